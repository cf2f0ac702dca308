package bounds

import (
	"context"
	"slices"
	"time"

	"realdim/flint"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/progress"
	"realdim/pipeline/internal/math/solve"
)

// basis: the elements of a Gröbner basis vanish on V, and may be linear or factor where the equations do not.
// A proper factor of an element of a reduced basis is not in the ideal, so each part has a larger one.
func (V *node) basis(ctx context.Context) error {
	if V.irreducible {
		return nil
	}
	basis, err := solve.Try(ctx, budget.Limit{Primes: 40, Time: 500 * time.Millisecond}, func(ctx context.Context) ([]*flint.Poly, error) {
		return V.Basis(ctx, V.ideal(), V.degree())
	})
	if err != nil {
		return err
	}
	if linear := slices.DeleteFunc(slices.Clone(basis), func(g *flint.Poly) bool { return g.Degree() > 1 }); len(linear) > 0 {
		V.say(progress.RandomPrimes, "a Gröbner basis holds %s", count(len(linear), "linear equation"))
		return V.adjoin(ctx, linear...)
	}
	for _, g := range basis {
		if factors := g.Factors(); len(factors) > 1 || factors[0].Exponent > 1 {
			V.say(progress.RandomPrimes, "a Gröbner basis holds %s", V.show(g))
			return V.split(ctx, V.F, g, factors)
		}
	}
	return nil
}
