package fibers

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
)

// checkWhitneyStratification reports whether the strata of S_{re} are smooth for all but finitely many r, and so for all
// small r > 0 (Algorithm 1, with r as a variable). It says yes for a generic e.
//
// If the gradients of a stratum are dependent at a point, then so are those of a smaller one, whose first gradient is a
// combination of the rest. A stratum is fine when the ideal of such points has a nonzero eliminant in r.
func (r recursion) checkWhitneyStratification(ctx context.Context, V variety, e []*big.Int) (bool, error) {
	if slices.ContainsFunc(e, func(a *big.Int) bool { return a.Sign() == 0 }) {
		return false, nil
	}
	// By Sard's theorem, a single equation has finitely many bad levels.
	strata := slices.DeleteFunc(V.strata(e, V.n+1, true), func(A stratum) bool { return len(A.F) < 2 })
	level := flint.Var(V.n+1, V.n)
	smooth, err := budget.All(ctx, len(strata), func(ctx context.Context, k int) (bool, error) {
		F, equations := flint.EmbedAll(strata[k].F, 0, 1), flint.EmbedAll(V.spheres(), 0, 1)
		others := slices.Concat(F[1:], equations)
		for i, f := range F {
			equations = append(equations, f.Sub(level.Scale(strata[k].e[i])))
		}
		// The multipliers are coordinates too, so that the one elimination is to r.
		n := len(others) + V.n + 1
		singular := solve.Of(n, slices.Concat(flint.EmbedAll(equations, len(others), 0), solve.Lagrange(others, F[0])[:V.n])...)
		return r.HasFiniteImage(ctx, singular, flint.Var(n, n-1))
	})
	return !slices.Contains(smooth, false), err
}
