package gram

import (
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/monomials"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
)

// isDefiniteIn reports whether it has proved that f = Σ_b q_bᵀ·G_b·q_b with each G_b > 0, where q_b is block b.
//
// Both sides lie in the span of the products, of dimension m. So they are equal if they agree at m points whose
// conditions on G are independent, and flint.DefiniteFit proves that there is such a G.
func isDefiniteIn(ctx context.Context, stream random.Stream, f *flint.Poly, blocks []block) (bool, error) {
	m, err := spanOfProducts(ctx, stream, f, blocks)
	if m == 0 || err != nil {
		return false, err
	}
	// A task that is short of fuel starts again, and this one is now likely to succeed.
	return fitTask.Do(budget.Insist(ctx, int64(m*m*m/100)), claim{f, blocks, m, stream.Uint64()})
}

var fitTask = budget.Define("gram/fit", fits)

func fits(ctx context.Context, c claim) (bool, error) {
	m := c.Dimension
	if err := budget.Spend(ctx, m*m*m/1000+m*c.F.Len()/20); err != nil {
		return false, err
	}
	values, targets := sample(random.For(c.Seed), c.F, c.Blocks, m+m/2+20)
	if targets == nil {
		return false, nil
	}
	fit := newFit(values, targets)
	chosen := fit.choose(m)
	if chosen == nil {
		return false, nil
	}
	T, err := fit.solve(ctx)
	if T == nil || err != nil {
		return false, err
	}
	for b := range values {
		values[b] = pick(values[b], chosen)
	}
	return flint.DefiniteFit(values, pick(targets, chosen), T), budget.Spend(ctx, m*m*m/2000)
}

// sample evaluates the blocks and f, made homogeneous, at random integer points off the zeros of f.
// It returns nil if f is negative at one.
func sample(stream random.Stream, f *flint.Poly, blocks []block, count int) (values []flint.Matrix, targets []*big.Int) {
	points := make([][]int, count)
	for k := range points {
		for range f.N() + 1 {
			points[k] = append(points[k], int(math.Floor(16*stream.NormFloat64()))|1)
		}
	}
	var kept [][]int
	for k, value := range single(f).homogeneousValues(f.Degree(), points) {
		switch value[0].Sign() {
		case -1:
			return nil, nil
		case 1:
			kept, targets = append(kept, points[k]), append(targets, value[0])
		}
	}
	for _, b := range blocks {
		values = append(values, b.homogeneousValues(f.Degree()/2, kept))
	}
	return values, targets
}

func (b block) homogeneousValues(degree int, points [][]int) flint.Matrix {
	homogeneous := make([][]int32, len(b.Monomials))
	for j, e := range b.Monomials {
		homogeneous[j] = append(slices.Clip(e), int32(degree-monomials.Degree(e)))
	}
	return b.Basis.Values(homogeneous, points)
}
