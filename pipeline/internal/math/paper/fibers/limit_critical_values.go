package fibers

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
)

// limitPoints returns, for each stratum, the ideal of V ∩ closure(W_{I,σ,e}): the limits as r → 0 of the critical points
// of h on the stratum of S_{re}.
func (V variety) limitPoints(h *flint.Poly, e []*big.Int, signs bool) []solve.Ideal {
	if V.smooth {
		return []solve.Ideal{solve.Of(V.n, V.equations()...).Eliminate(len(V.equations()), solve.Lagrange(V.equations(), h)...)}
	}
	if V.codimension > 0 {
		minors := flint.Minors(jacobian(append(V.spheres(), h)), jacobian(V.normals), V.codimension)
		return []solve.Ideal{solve.Of(V.n, slices.Concat(V.equations(), minors)...)}
	}
	var ideals []solve.Ideal
	for _, A := range V.strata(e, V.n-len(V.spheres()), signs) {
		equations := V.spheres()
		for i := 1; i < len(A.F); i++ {
			equations = append(equations, A.F[i].Scale(A.e[0]).Sub(A.F[0].Scale(A.e[i])))
		}
		for _, W := range V.polar(solve.Of(V.n, equations...), A.F, h) {
			ideals = append(ideals, W.Add(slices.Concat(V.F, V.vanishing)...))
		}
	}
	return ideals
}

// polar returns ideals whose zeros make up the closure of the points of a stratum where ∇h = Σ λ_i·∇f_i + μ·∇sphere.
func (V variety) polar(stratum solve.Ideal, F []*flint.Poly, h *flint.Poly) []solve.Ideal {
	if !V.transverse {
		normals := slices.Concat(F, V.spheres())
		return []solve.Ideal{stratum.Eliminate(len(normals), solve.Lagrange(normals, h)...)}
	}
	// Here h = x_n, and a multiplier can be saved. Either μ = 0, or dividing by μ makes ∇sphere a combination of the
	// ∇f_i in all coordinates but the last. That lets in the points where it is one in all, but none of them is on V.
	return []solve.Ideal{
		stratum.Eliminate(len(F), solve.Lagrange(F, h)...),
		stratum.Eliminate(len(F), solve.Lagrange(F, V.sphere)[:V.n-1]...),
	}
}

// An eliminator returns the polynomial of the values of h on the zeros of an ideal.
type eliminator func(ctx context.Context, J solve.Ideal, h *flint.Poly) (*flint.UPoly, error)

// limitCriticalValues returns a finite set Z outside which t ↦ dim V(t) is locally constant (Algorithm 2).
// h must be proper on a neighbourhood of V, and e generic, or checked if the signs σ are kept.
//
// With SeparatingValues, each member of Z is the value of a real limit point, so Z is empty exactly when V is.
func (r recursion) limitCriticalValues(ctx context.Context, V variety, h *flint.Poly, e []*big.Int, values eliminator) ([]solve.Root, error) {
	ideals := V.limitPoints(h, e, r.lasVegas)
	// A refusal of h does not cancel the other strata, so that the primes used do not depend on timing.
	refusals := make([]error, len(ideals))
	roots, err := budget.All(ctx, len(ideals), func(ctx context.Context, i int) ([]solve.Root, error) {
		p, err := values(ctx, ideals[i], h)
		if refuses(err) {
			refusals[i] = err
			return nil, nil
		}
		if err != nil {
			return nil, err
		}
		return r.RealRoots(ctx, p)
	})
	err = cmp.Or(err, cmp.Or(refusals...))
	if roots = slices.DeleteFunc(roots, func(Z []solve.Root) bool { return len(Z) == 0 }); len(roots) == 0 || err != nil {
		return nil, err
	}
	p := roots[0][0].W
	for _, Z := range roots[1:] {
		p = p.Mul(Z[0].W).Squarefree()
	}
	if p.Degree() == roots[0][0].W.Degree() {
		return roots[0], nil
	}
	return r.RealRoots(ctx, p)
}

// refuses reports whether err says that h is not generic enough.
func refuses(err error) bool {
	return errors.Is(err, solve.ErrInfinite) || errors.Is(err, solve.ErrNotSeparated)
}
