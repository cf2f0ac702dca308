package points

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Slice: if k linear forms take random values at a point of S, then dim S ≥ k. For a smaller S projects into a
// hypersurface of bounded degree, which the values miss unless they are very unlucky. Floats propose the place,
// fresh random bits are appended, and the slice is solved exactly. At the usual effort, k is the complex dimension.
var Slice = &rule.Rule{
	Name:      "slice",
	Statement: "a real point where k coordinates have random values gives at least k",
	Scope:     rule.Whole, Hypothesis: rule.IsSystem,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		switch p.Effort {
		case rule.Light:
			return linearChain(ctx, p)
		case rule.Thorough:
			return easySlice(ctx, p)
		}
		k, err := rule.ComplexDimension.Of(ctx, p)
		if k < 1 || err != nil || !p.Matters(k) {
			return nil, err
		}
		return OnSlice(ctx, p, p.Ideal(), k)
	},
}

// OnSlice looks for a point of p.S on a random slice of codimension k ≥ 1 of the k-dimensional zeros of an ideal I that
// holds the equations.
func OnSlice(ctx context.Context, p *rule.Pass, I solve.Ideal, k int) (*rule.Step, error) {
	const starts, mostAttempts = 40, 2
	equations, c, attempts := approximate.NewSystem(p.S.Equations), p.S.N()-k, 0
	var doubtful []float64
	for z := range zeros(ctx, p, k, starts, starts, approximate.Found) {
		// At a smooth point of a reduced component, the rank is c.
		switch order, sizes := equations.Pivots(z.X); {
		case sizes[c] < 1e-5*sizes[c-1] && sizes[c-1] > 1e-7*sizes[0]:
			step, err := sliceAt(budget.Insist(ctx, budget.Insistence), p, I, order[c:], z.X, budget.PromisingSlice)
			if attempts++; step != nil || err != nil || attempts == mostAttempts {
				return step, err
			}
		case sizes[c] < 1e-4*sizes[0] && doubtful == nil:
			doubtful = z.X
		}
	}
	if doubtful == nil || slices.ContainsFunc(p.S.Equations, func(f *flint.Poly) bool { return f.Degree() > 1 && len(f.Factors()) > 1 }) {
		return nil, ctx.Err()
	}
	order, _ := equations.Pivots(doubtful)
	return sliceAt(ctx, p, I, order[c:], doubtful, budget.DoubtfulSlice)
}

// RandomBits is the size of a value that makes one slice of S mislead with a chance below 2^−56. The hypersurface to
// miss has degree at most (2D)^n for each subset of the other conditions that may hold with equality.
func RandomBits(S semialgebraic.Set) int {
	faces := 0
	for _, relation := range S.WithEquations(nil).Atoms() {
		if relation.Holds(0) {
			faces++
		}
	}
	return 56 + faces + int(math.Ceil(float64(S.N())*math.Log2(float64(2*S.Degree()))))
}

// onSlice explains a step of Slice.
const onSlice = "there is a real solution with the random values %s, so at least %d"

// randomNear returns a value within 2^−12 of x, with so many random bits.
func randomNear(x float64, bits int, stream random.Stream) *big.Rat {
	const window = 12
	near, _ := big.NewFloat(math.Ldexp(x, window)).Int(nil)
	return flint.Dyadic(near.Lsh(near, uint(bits)).Add(near, stream.Natural(bits)), -bits-window)
}

// sliceAt fixes the free coordinates near x.
func sliceAt(ctx context.Context, p *rule.Pass, I solve.Ideal, free []int, x []float64, limit budget.Limit) (*rule.Step, error) {
	S, k := p.S, len(free)
	values, bits, stream := make([]*big.Rat, S.N()), RandomBits(S), p.Random("slice", S.Equations, x)
	for _, j := range free {
		values[j] = randomNear(x[j], bits, stream)
	}
	slice := flint.Fix(values)
	zeros, err := Within(ctx, p, I.Pull(slice), limit)
	if point := Admissible(S.WithEquations(nil).Pull(slice, make([]string, slice.M)), zeros); point != nil {
		return rule.Lower(k, point.Mapped(slice)).
			Say(rule.Lucky, onSlice, p.ShowValues(values), k), err
	}
	return nil, err
}

// Within returns the real zeros of I, or none if its zeros are not finite or too costly.
func Within(ctx context.Context, p *rule.Pass, I solve.Ideal, limit budget.Limit) ([]solve.RealPoint, error) {
	zeros, err := solve.Try(ctx, limit, func(ctx context.Context) ([]solve.RealPoint, error) { return p.RealPoints(ctx, I) })
	if errors.Is(err, solve.ErrInfinite) {
		return nil, nil
	}
	return zeros, err
}
