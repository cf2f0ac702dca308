package bounds

import (
	"context"
	"errors"
	"math"
	"math/big"
	"time"

	"realdim/flint"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/guide"
	"realdim/pipeline/internal/math/progress"
	"realdim/pipeline/internal/math/solve"
)

// slice: if k linear forms take random values at a real point of V, then dim V ≥ k. For a smaller V projects into a
// hypersurface of degree at most (2D)^n, which the values miss unless they are very unlucky. Floats propose the place,
// fresh random bits are appended, and the slice is solved exactly. Here k is the complex dimension.
func (V *node) slice(ctx context.Context) error {
	if !V.measured || V.sliced || V.complex > V.upper {
		return nil
	}
	V.sliced = true
	return V.sliceOf(ctx, V.ideal(), V.complex)
}

// The budgets for a slice through a doubtful point, and through a promising one.
const fewPrimes, manyPrimes = 60, 20_000

// sliceOf looks for a real point on a random slice of codimension k ≥ 1 of the k-dimensional zeros of I ⊃ F.
func (V *node) sliceOf(ctx context.Context, I solve.Ideal, k int) error {
	const starts, mostAttempts = 40, 2
	system, c, attempts := guide.NewSystem(V.F), V.n-k, 0
	var doubtful []float64
	for x := range V.approximateZeros(k, starts, starts) {
		// At a smooth point of a reduced component, the rank is c.
		switch _, sizes := system.Pivots(x); {
		case sizes[c] < 1e-5*sizes[c-1] && sizes[c-1] > 1e-7*sizes[0]:
			if err := V.sliceAt(ctx, I, k, x, manyPrimes); err != nil || V.best.Dimension >= k {
				return err
			}
			if attempts++; attempts == mostAttempts {
				return nil
			}
		case sizes[c] < 1e-4*sizes[0] && doubtful == nil:
			doubtful = x
		}
	}
	if doubtful == nil || V.splits() {
		return nil
	}
	return V.sliceAt(ctx, I, k, doubtful, fewPrimes)
}

// randomBits is the size of a value that makes one slice mislead with a chance below 2^−56.
func (V *node) randomBits() int {
	return 56 + int(math.Ceil(float64(V.n)*math.Log2(float64(2*V.degree()))))
}

// sliceAt fixes the k coordinates that move most freely near x.
func (V *node) sliceAt(ctx context.Context, I solve.Ideal, k int, x []float64, primes int) error {
	const window = 12 // the values stay within 2^−window of x
	order, _ := guide.NewSystem(V.F).Pivots(x)
	values, bits, stream := make([]*big.Rat, V.n), V.randomBits(), V.Random("slice", V.F, x)
	for _, j := range order[V.n-k:] {
		near, _ := big.NewFloat(math.Ldexp(x[j], window)).Int(nil)
		values[j] = flint.Dyadic(near.Lsh(near, uint(bits)).Add(near, stream.Natural(bits)), -bits-window)
	}
	slice := flint.Fix(values)
	points, err := V.slicePoints(ctx, I.Pull(slice), primes)
	if points = V.admissible(points, &slice); len(points) > 0 {
		V.say(progress.RandomPrimes|progress.GenericChoices, "the random slice %s has a real point, so at least %d", V.showValues(values), k)
		V.atLeast(k, algebraic(points[0]).Mapped(slice))
	}
	return err
}

// slicePoints returns the real points of a slice, or none if it is not finite or too costly.
func (V *node) slicePoints(ctx context.Context, I solve.Ideal, primes int) ([]solve.RealPoint, error) {
	points, err := solve.Try(ctx, budget.Limit{Primes: primes, Time: time.Hour}, func(ctx context.Context) ([]solve.RealPoint, error) {
		return V.RealPoints(ctx, I)
	})
	if errors.Is(err, solve.ErrInfinite) {
		return nil, nil
	}
	return points, err
}
