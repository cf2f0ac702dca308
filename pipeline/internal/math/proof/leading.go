package proof

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// sufficient returns the places of some of the leading monomials that allow a dimension of at most d, if all do.
func sufficient(n int, leads []flint.Monomial, d int) (places []int, found bool) {
	radicals := make([]flint.Monomial, len(leads))
	for i, m := range leads {
		for _, p := range m {
			radicals[i] = append(radicals[i], flint.VarPower{Variable: p.Variable, Exponent: 1})
		}
		places = append(places, i)
	}
	slices.SortStableFunc(places, func(i, j int) int { return len(leads[i]) - len(leads[j]) })
	var minimal []int
	var supports [][]int
	for _, i := range places {
		if !slices.ContainsFunc(minimal, func(j int) bool { return divides(radicals[j], radicals[i]) }) {
			support := []int{}
			for _, p := range leads[i] {
				support = append(support, p.Variable)
			}
			minimal, supports = append(minimal, i), append(supports, support)
		}
	}
	return minimal, len(minimal) >= min(n-d, 1) && (len(minimal) >= n-d || d < 0) && n-solve.Transversal(n, supports, budget.TransversalSteps) <= d
}

// byLeading needs no basis.
func (s *scope) byLeading(S semialgebraic.Set, d int) bool {
	var leads []flint.Monomial
	for _, f := range S.Equations {
		leads = append(leads, f.LeadingMonomial())
	}
	places, found := sufficient(S.N(), leads, d)
	if found {
		step := &certificate.Leading{Dimension: d}
		for _, i := range places {
			step.Equations = append(step.Equations, s.ref(S.Equations[i]))
		}
		s.add(certificate.Step{Leading: step})
	}
	return found
}

// bounds lets the basis grow until its leading monomials give the bound d.
func (B *basis) bounds(d int) bool {
	for more := true; more; more = B.advance() {
		var leads []flint.Monomial
		for _, l := range B.minimal {
			leads = append(leads, l.lead)
		}
		if places, found := sufficient(B.n, leads, d); found {
			step := &certificate.Leading{Dimension: d}
			for _, i := range places {
				B.prove(B.minimal[i])
				step.Equations = append(step.Equations, B.ref(B.minimal[i].Poly))
			}
			if !B.empty {
				B.add(certificate.Step{Leading: step})
			}
			return true
		}
	}
	return false
}

// byBasis tries the complex dimension. If that is too large, the basis may describe S better than its equations did.
func (s *scope) byBasis(S semialgebraic.Set, d int) bool {
	B := s.basisOf(S.N(), S.Equations)
	if B.bounds(d) {
		return true
	} else if B.stuck || len(S.Equations) < 2 {
		return false
	}
	T := S.WithEquations(B.reduced())
	if s.try(func(t *scope) bool { return t.byFactors(T, d) }) {
		return true
	}
	lowest := func(F []*flint.Poly) (count int) {
		for _, f := range F {
			if f.Degree() == 1 {
				count++
			}
		}
		return count
	}
	if lowest(T.Equations) > lowest(S.Equations) {
		return s.anew(T, d)
	}
	return s.try(func(t *scope) bool { return t.byKeptSign(T, d) }) || s.byShadow(B, S, d)
}

// byShadow adds the equation of a projection of the complex zeros onto a hypersurface, which may factor or keep its sign.
func (s *scope) byShadow(B *basis, S semialgebraic.Set, d int) bool {
	I, n := solve.Of(S.N(), S.Equations...), S.N()
	e, _, err := s.Measure(s.ctx, I)
	for first := n - 1; err == nil && first >= 0 && e+1 < n; first-- {
		var coordinates []*flint.Poly
		for k := range e + 1 {
			coordinates = append(coordinates, flint.Var(n, (first+k)%n))
		}
		var image []*flint.Poly
		if image, err = s.Image(s.ctx, I, coordinates...); err != nil || len(image) == 0 {
			continue
		}
		g := image[0].Compose(n, coordinates)
		if slices.ContainsFunc(S.Equations, func(f *flint.Poly) bool { return s.ref(f) == s.ref(g) }) || !B.reduces(g) {
			continue
		}
		T := s.propagate(S.WithEquations(append([]*flint.Poly{g}, S.Equations...)))
		if s.empty || s.try(func(t *scope) bool { return t.byFactors(T, d) }) || s.try(func(t *scope) bool { return t.bySignOf(T, g, d) }) {
			return true
		}
		if S = T; e == 0 && first == 0 {
			return s.byBoxes(S, d)
		}
	}
	return false
}

// byRank shows that the gradients of n − d equations are independent, but on a small set.
func (s *scope) byRank(S semialgebraic.Set, d int) bool {
	n, k := S.N(), len(S.Equations)
	if k != n-d || k < 2 {
		return false
	}
	singular, F := s.inner(), flint.EmbedAll(S.Equations, 0, k)
	relations, norm := slices.Repeat([]*flint.Poly{flint.Int(n+k, 0)}, n), flint.Int(n+k, 0)
	var multipliers []*flint.Poly
	for i, f := range F {
		λ := flint.Var(n+k, n+i)
		multipliers, norm = append(multipliers, λ), norm.Add(λ.Mul(λ))
		for _, j := range f.Support() {
			relations[j] = relations[j].Add(λ.Mul(f.Normal().Derivative(j)))
		}
	}
	singular.learn(norm, positive)
	singular.assume(semialgebraic.Clause{Equations: relations})
	B := singular.basisOf(n+k, slices.Concat(F, relations))
	// The relations are linear in the multipliers, and so are the identities that give those.
	B.wanted = func(m flint.Monomial) bool {
		return slices.DeleteFunc(slices.Clone(m), func(p flint.VarPower) bool { return p.Variable < n }).Degree() <= 1
	}
	if len(B.show(multipliers)) > 0 || !B.reduces(norm) {
		return false
	}
	s.add(certificate.Step{Rank: &certificate.Rank{Equations: s.refsOf(F), Relations: s.refsOf(relations), Norm: s.ref(norm), Proof: singular.steps}})
	return true
}
