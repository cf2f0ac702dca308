package fibers

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/solve"
)

// Changes returns a finite set outside which the dimension of V ∩ {h = t} is locally constant, where V is the real zeros
// of p.F (Algorithm 2). h must be proper on a neighbourhood of V.
func Changes(ctx context.Context, s solve.Solver, p Problem, h *flint.Poly) ([]solve.Root, error) {
	r, V := newRecursion(s, nil), variety{n: p.N, F: distinct(p.F)}
	e, err := r.perturbation(ctx, V)
	if err != nil {
		return nil, err
	}
	return r.limitCriticalValues(ctx, V, h, e, r.Values)
}
