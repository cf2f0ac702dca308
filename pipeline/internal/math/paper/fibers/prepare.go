package fibers

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/positivity/sign"
	"realdim/pipeline/internal/math/run/progress"
)

// prepare learns what makes the limit points of V and of all its fibers cheaper: that V is smooth, perhaps as the zeros
// of the squares in its equation, or that the squares or the gradient of an equation vanish on it.
func (r recursion) prepare(ctx context.Context, p Problem, effort sign.Effort) (V variety, proof progress.Proof, err error) {
	V = newVariety(p.N, p.F)
	if slices.ContainsFunc(V.F, func(f *flint.Poly) bool { return f.Degree() == 0 }) {
		return V, nil, nil
	}
	if len(V.F) > 1 {
		effort = sign.Certificates
	}
	// Unless it is sure to be singular, W is the same set with the equations to try.
	W := V
	for _, f := range V.F {
		verdict, err := sign.Test(ctx, r.Solver, f, effort)
		if err != nil {
			return V, nil, err
		}
		if verdict.Keeps == nil {
			continue
		}
		vanishing, what := f.Gradient(), "its gradient vanishes"
		if verdict.Squares != nil { // their ideal holds the gradient
			vanishing, what = verdict.Squares, "its squares vanish"
		}
		V.vanishing, W.F = append(V.vanishing, vanishing...), nil
		proof = proof.Then(verdict.Keeps.Under("an equation of degree %d keeps its sign, so %s on the set", f.Degree(), what))
		if len(V.F) == 1 {
			W.F = distinct(verdict.Squares)
		}
	}
	if len(W.F) > 0 && len(W.equations()) < V.n {
		if W.smooth, err = r.IsSmooth(ctx, W.n, W.equations()); W.smooth {
			return W, proof.Then(progress.Say(progress.RandomPrimes, "the set is a smooth complete intersection, so it needs no perturbation")), nil
		}
	}
	return V, proof, err
}
