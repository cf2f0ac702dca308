package solve

import (
	"context"
	"sync"

	"realdim/flint"
	"realdim/pipeline/internal/math/budget"
)

func (q question) dimension(c *chain) (image, error) {
	b, err := c.basis(q.Ideal, everything)
	if err != nil {
		return image{}, err
	}
	im := image{Dimension: b.dimension()}
	if im.Dimension == 0 {
		im.Points = len(b.staircase())
	}
	return im, nil
}

// Measure returns the dimension of the complex zeros of I, from a Gröbner basis, and if it is 0 their number with
// multiplicity. The auxiliary variables of I's last step count as coordinates.
func (s Solver) Measure(ctx context.Context, I Ideal) (dimension, length int, err error) {
	// A question holds every exponent of every term, so a wide one waits until it has had turns to match.
	for _, step := range I.Steps {
		terms := 0
		for _, g := range step.Generators {
			terms += g.Len()
		}
		if err := budget.Spend(ctx, terms*(I.N+step.Auxiliary)/4); err != nil {
			return 0, 0, err
		}
	}
	im, _, err := s.ask(ctx, "complex dimension", question{Want: wantDimension, Ideal: I}, always)
	return im.Dimension, im.Points, err
}

// Dimension returns the dimension of the complex zeros of I, or some number between it and floor if that is larger.
// It is known to be at most ceiling. The later steps of I are saturations.
//
// A basis of I is cheap for sparse systems, and slices are for dense ones of high dimension. They take turns on a
// growing clock. Generic slices are drawn modulo the primes, so the answer rests on nothing but those.
func (s Solver) Dimension(ctx context.Context, I Ideal, floor, ceiling int) (int, error) {
	if ceiling <= floor {
		return ceiling, nil
	}
	hyperplanes := sync.OnceValue(func() []*flint.Poly { return s.GenericHyperplanes(I, ceiling) })
	byBasis := func(ctx context.Context) (bool, error) {
		d, _, err := s.Measure(ctx, I)
		if err == nil {
			ceiling = d
		}
		return true, err
	}
	// A generic affine subspace of codimension k meets the zeros exactly when their dimension is at least k.
	bySlices := func(ctx context.Context) (bool, error) {
		for ; ceiling > floor; ceiling-- {
			if d, _, err := s.Measure(ctx, I.Slice(hyperplanes()[:ceiling]...)); err != nil || d >= 0 {
				return true, err
			}
		}
		return true, nil
	}
	attempts := []func(context.Context) (bool, error){byBasis, bySlices}
	if I.N > budget.DenseVariables {
		_, err := byBasis(ctx)
		return ceiling, err
	}
	if len(I.Steps[0].Generators) > I.N && !I.isTiny() && !I.isSparse() {
		attempts[0], attempts[1] = bySlices, byBasis
	}
	for clock := budget.BasisOrSlices; ; clock.Time *= 3 {
		for _, attempt := range attempts {
			if done, err := Try(ctx, clock, attempt); done || err != nil {
				return ceiling, err
			}
		}
	}
}

// IsSmooth reports whether the gradients of F are independent at all of its complex zeros.
func (s Solver) IsSmooth(ctx context.Context, n int, F []*flint.Poly) (bool, error) {
	// If they are dependent, one is a combination of the later ones.
	for i := len(F) - 1; i >= 0; i-- {
		if d, _, err := s.Measure(ctx, Of(n, F...).Eliminate(len(F)-i-1, Lagrange(F[i+1:], F[i])...)); d >= 0 || err != nil {
			return false, err
		}
	}
	return true, nil
}
