package proof

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// lower returns the witness of dim T ≥ d. If the search's point leads to none, other seeds give other points, and every
// second search goes without the rules whose points have failed, since some rules prefer special ones.
func lower(D *draft.Draft, T *search.Tree, d int) []certificate.Witness {
	if d < 0 {
		return nil
	}
	S, used := T.Set, map[string]bool{}
	for k := 0; k < budget.CertifyPoints && D.Spend(0); k++ {
		if k > 0 {
			D.Within(budget.CertifyPoint, func(E *draft.Draft) bool {
				E.Seed += uint64(k)
				rules := rulesWith(func(r *rule.Rule, _ bool, step *rule.Step) bool {
					return k%2 == 0 || step.Point == nil || !used[r.Name]
				})
				result, _ := search.Between(E.Ctx, E.Solver, S, rules, d-1, d, nil)
				T = result.Tree
				return false
			})
		}
		for _, v := range []survey{{D, budget.CertifyBits, true, used}, {D, 8 * budget.CertifyBits, k%2 == 1, used}} {
			if T.Lower != d {
				break
			}
			if M := v.manifold(S, v.patchOf(T)); M != nil {
				return []certificate.Witness{{Manifold: M}}
			}
		}
	}
	return asserting(d).Lower
}

// manifold turns a patch into a witness that the checker accepts, or returns nil.
func (v survey) manifold(S semialgebraic.Set, P *patch) *certificate.Manifold {
	if P == nil {
		return nil
	}
	J := newJacobian(place{P.x, v.bits})
	for _, f := range P.equations {
		if !J.add(f.Normal()) {
			return nil
		}
	}
	unknowns, free := J.variables()
	if v.move && len(free) > 0 {
		J.move(v.Random("offset", S.Equations))
	}
	ψ, found := draft.Coordinates(P.φ, free)
	D := draft.New(v.Ctx, v.Solver, v.Table, P.φ.M)
	M := &certificate.Manifold{Unknowns: unknowns, Equations: D.Refs(P.equations), Map: D.Map(P.φ), Coordinates: v.Refs(ψ.Images)}
	if !found || !D.Within(budget.CertifyPoint, func(E *draft.Draft) bool { return v.inside(E, S, P, J.place, M) }) {
		return nil
	}
	for _, step := range D.Steps {
		M.Identities = append(M.Identities, step.Identity)
	}
	M.Preconditioner = J.preconditioner()
	// Short numbers spare the checker much, if their wider box will do.
	for _, bits := range []int{v.bits / 4, v.bits} {
		centre := make([]*big.Rat, len(J.x))
		for j, x := range J.x {
			centre[j] = rounded(x, bits)
		}
		M.Centre, M.Radius = written(centre), flint.Dyadic(big.NewInt(1), -place{bits: bits}.radiusBits()).RatString()
		trial := certificate.Certificate{Dimension: len(free), System: certificate.System{Variables: S.Names, Clause: v.Clause(S.Clause)}, Steps: asserting(len(free))}
		trial.Steps.Lower = []certificate.Witness{{Manifold: M}}
		trial = v.Compact(trial)
		if _, err := trial.Check(certificate.MostWork); err == nil {
			return M
		}
	}
	return nil
}

// inside shows that the map of a patch takes it into S near a place. It gives the witness its units and pullbacks.
func (v survey) inside(D *draft.Draft, S semialgebraic.Set, P *patch, p place, M *certificate.Manifold) bool {
	D.Assume(semialgebraic.Clause{Equations: P.equations})
	B, sign := D.BasisOf(nil), p.signs()
	B.IsUnit = func(g *flint.Poly) bool { return sign(g) != 0 }
	B.UseUnit = func(g *flint.Poly) {
		if D.Learn(g, certificate.Only(sign(g))) {
			M.Units = append(M.Units, D.Ref(g))
		}
	}
	pulled := map[*flint.Poly]*flint.Poly{}
	var vanishing []*flint.Poly
	for f := range S.Atoms() {
		g := P.φ.Pull(f)
		if pulled[f] = g; B.IsUnit(g) {
			B.UseUnit(g)
		} else if !D.Knows(g, draft.Zero) && !slices.ContainsFunc(vanishing, g.Normal().Equal) {
			vanishing = append(vanishing, g.Normal())
		}
		M.Pullbacks = append(M.Pullbacks, certificate.Pullback{Of: v.Ref(f), Is: D.Ref(g)})
	}
	holds := func() bool {
		return S.Satisfied(func(f *flint.Poly, r system.Relation) bool { return D.Holds(pulled[f], r) })
	}
	if len(vanishing) > 1 && !holds() {
		D.Within(budget.CertifySyzygy, func(E *draft.Draft) bool {
			M.Syzygies = syzygies(E, p, vanishing, P.equations)
			return M.Syzygies != nil
		})
	}
	if !holds() {
		B.Absorb(P.equations)
		locally(B, P, vanishing)
	}
	return holds()
}

// locally shows that some polynomials vanish near the point of a patch. For each f, that takes an h with h·f in the
// ideal and no zero there. The basis finds most by itself, as factors. The others come from a saturation.
func locally(B *draft.Basis, P *patch, F []*flint.Poly) {
	for F = B.Show(F); len(F) > 0; F = B.Show(F) {
		f := F[0]
		if others := B.Unreduced(P.others); len(others) > 0 {
			f = others[0]
		}
		H, _ := B.Basis(B.Ctx, solve.Of(B.N(), B.Elements()...).Saturate(f), solve.AnyDegree)
		i := slices.IndexFunc(H, B.IsUnit)
		if i < 0 {
			return
		}
		B.UseUnit(H[i])
		if !B.Reduces(H[i], f) && !B.Reduces(H[i], f, f) && !B.Reduces(H[i], f, f, f, f) {
			return
		}
		B.Absorb([]*flint.Poly{f})
	}
}
