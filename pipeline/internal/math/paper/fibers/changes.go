package fibers

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
)

// Changes returns a finite set outside which the dimension of V ∩ {h = t} is locally constant, where V is the real zeros
// of p.F (Algorithm 2). h must be proper on a neighbourhood of V.
// With checked, that depends on no generic choice.
func Changes(ctx context.Context, s solve.Solver, p Problem, h *flint.Poly, checked bool) ([]solve.Root, error) {
	r, V := newRecursion(s, nil), variety{n: p.N, F: distinct(p.F)}
	r.lasVegas = checked
	e, err := r.perturbation(ctx, V)
	if err != nil {
		return nil, err
	}
	// This h is not generic, and its limit points may be infinitely many.
	return r.limitCriticalValues(ctx, V, h, e, r.Values)
}
