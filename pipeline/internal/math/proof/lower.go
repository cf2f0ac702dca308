package proof

import (
	"context"
	"math/big"
	"slices"
	"time"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// lower returns the witness of dim T ≥ d. If the search's point leads to none, other searches give other points.
func (w *writer) lower(ctx context.Context, T *search.Tree, d int, limit time.Duration) []certificate.Witness {
	if d < 0 {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	S := T.Set
	for k := 0; k < budget.CertifyPoints && ctx.Err() == nil; k++ {
		if k > 0 {
			solver, rules := w.Solver, search.Rules
			if solver.Seed += uint64(k); k%2 == 1 {
				// These rules prefer special points.
				rules = slices.DeleteFunc(slices.Clone(rules), func(r *rule.Rule) bool { return r.Name == "cells" || r.Name == "hypersurface" })
			}
			limited, cancel := context.WithTimeout(ctx, limit/3)
			result, _ := search.Between(limited, solver, S, rules, d-1, d, nil)
			cancel()
			T = result.Tree
		}
		for _, v := range []survey{{w, ctx, budget.CertifyBits, true}, {w, ctx, 8 * budget.CertifyBits, k%2 == 1}} {
			if T.Lower != d {
				break
			}
			if P := v.patchOf(T); P != nil {
				if M := v.manifold(S, P); M != nil {
					return []certificate.Witness{{Manifold: M}}
				}
			}
		}
	}
	return asserting(d).Lower
}

// manifold turns a patch into a witness, or returns nil.
func (v survey) manifold(S semialgebraic.Set, P *patch) *certificate.Manifold {
	p := place{P.x, v.bits}
	M := v.regularZero(p, P.equations)
	if M == nil {
		return nil
	}
	ψ, found := coordinates(P.φ, slices.DeleteFunc(upTo(len(p.x)), func(j int) bool { return slices.Contains(M.Unknowns, j) }))
	if !found {
		return nil
	}

	ctx, cancel := context.WithTimeout(v.ctx, budget.Certify/5)
	defer cancel()
	s, sign := v.space(ctx), p.signs()
	s.assume(semialgebraic.Clause{Equations: P.equations})
	B := &basis{scope: s, n: len(p.x), isUnit: func(g *flint.Poly) bool { return sign(g) != 0 }}
	B.useUnit = func(g *flint.Poly) {
		if s.note(s.condition(g, certificate.Only(sign(g)))) {
			M.Units = append(M.Units, s.ref(g))
		}
	}
	pulled := map[*flint.Poly]*flint.Poly{}
	var vanishing []*flint.Poly
	for f := range S.Atoms() {
		g := P.φ.Pull(f)
		if pulled[f] = g; B.isUnit(g) {
			B.useUnit(g)
		} else if !s.knows(g, zero) && !slices.ContainsFunc(vanishing, g.Normal().Equal) {
			vanishing = append(vanishing, g.Normal())
		}
		M.Pullbacks = append(M.Pullbacks, certificate.Pullback{Of: s.ref(f), Is: s.ref(g)})
	}
	if len(vanishing) > 1 {
		s.within(budget.Certify/10, func(t *scope) bool {
			M.Syzygies = t.syzygies(p, vanishing, normals(P.equations))
			return M.Syzygies != nil
		})
	}
	if len(vanishing) > 0 && M.Syzygies == nil {
		B.absorb(P.equations)
		B.locally(P, vanishing)
	}
	if !S.Satisfied(func(f *flint.Poly, r system.Relation) bool { return s.knows(pulled[f], certificate.Allowed(r)) }) {
		return nil
	}
	for _, step := range s.steps {
		M.Identities = append(M.Identities, step.Identity)
	}
	M.Map, M.Coordinates = v.mapOf(P.φ), v.refsOf(ψ.Images)
	return M
}

// locally shows that some polynomials vanish near the point of a patch. For each f, that takes an h with h·f in the
// ideal and no zero there. The basis finds most by itself, as factors. The others come from a saturation.
func (B *basis) locally(P *patch, F []*flint.Poly) {
	for F = B.show(F); len(F) > 0 && !B.stuck; F = B.show(F) {
		f := F[0]
		if others := B.unreduced(P.others); len(others) > 0 {
			f = others[0]
		}
		var G []*flint.Poly
		for _, l := range B.minimal {
			G = append(G, l.Poly)
		}
		H, _ := B.Basis(B.ctx, solve.Of(B.n, G...).Saturate(f), solve.AnyDegree)
		i := slices.IndexFunc(H, B.isUnit)
		if i < 0 {
			return
		}
		B.useUnit(H[i])
		if !B.reduces(H[i], f) && !B.reduces(H[i], f, f) && !B.reduces(H[i], f, f, f, f) {
			return
		}
		B.absorb([]*flint.Poly{f})
	}
}

// regularZero returns a witness that has only its box and Krawczyk's test, or nil if the checker does not accept that.
func (v survey) regularZero(p place, equations []*flint.Poly) *certificate.Manifold {
	J := newJacobian(p)
	for _, f := range equations {
		J.add(f.Normal())
	}
	if len(J.rows) < len(equations) {
		return nil
	}
	M := &certificate.Manifold{Radius: flint.Dyadic(big.NewInt(1), -p.radiusBits()).RatString(), Unknowns: J.pivots, Equations: v.refsOf(equations)}
	for _, x := range p.x {
		M.Centre = append(M.Centre, x.RatString())
	}
	M.Preconditioner = J.preconditioner()

	// On its own, it is a witness for the empty system.
	alone, n := *M, len(p.x)
	alone.Map = v.mapOf(identity(n))
	for j := range n {
		if !slices.Contains(J.pivots, j) {
			alone.Coordinates = append(alone.Coordinates, alone.Map.Images[j])
		}
	}
	trial := v.compact(certificate.Certificate{
		Dimension: n - len(equations), System: certificate.System{Variables: make([]string, n)},
		Steps: certificate.Steps{
			Lower: []certificate.Witness{{Manifold: &alone}},
			Upper: certificate.Proof{{Assert: &certificate.Assertion{Dimension: n - len(equations)}}},
		},
	})
	if _, err := trial.Check(certificate.MostWork); err != nil {
		return nil
	}
	return M
}
