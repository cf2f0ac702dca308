package proof

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func words(f *flint.Poly) int { return f.Len() * (1 + f.Bits()/64) }

// factored returns f ≠ 0 as a product of normal polynomials, which are irreducible unless f is huge.
func factored(f *flint.Poly) product {
	factors := []flint.Factor{{Base: f.Normal(), Exponent: 1}}
	if f.Degree() != 1 && words(f) <= budget.CertifyFactored && f.Degree() <= budget.CertifyDegree {
		factors = f.Factors()
	}
	p := scaled(content(f, f.Normal()))
	for _, factor := range factors {
		p.factors = append(p.factors, slices.Repeat([]*flint.Poly{factor.Base}, factor.Exponent)...)
	}
	return p
}

// distinct returns the factors of a factored polynomial, each once.
func (p product) distinct() []*flint.Poly { return slices.Compact(slices.Clone(p.factors)) }

func monomial(n int, m flint.Monomial) *flint.Poly {
	return flint.NewSparse(n, []flint.SparseTerm{{Coefficient: big.NewInt(1), Monomial: m}})
}

// propagate passes signs between the conditions of S, some other polynomials, their factors, the terms of those, and
// the variables. It returns S with what it has learnt of its own factors and terms.
func (s *scope) propagate(S semialgebraic.Set, others ...*flint.Poly) semialgebraic.Set {
	var identities [][]product
	seen := map[certificate.Ref]bool{}
	var parts []*flint.Poly
	var visit func(f *flint.Poly)
	visit = func(f *flint.Poly) {
		if r := s.ref(f); f.Degree() < 1 || seen[r] {
			return
		} else {
			seen[r] = true
		}
		parts = append(parts, f)
		if p := factored(f); len(p.factors) > 1 {
			identities = append(identities, []product{times(-1, f), p})
			for _, g := range p.distinct() {
				visit(g)
			}
		} else if f.Len() > 1 && s.maySum(S, f) {
			sum := []product{times(-1, f)}
			for _, t := range f.SparseTerms() {
				m := monomial(f.N(), t.Monomial)
				sum = append(sum, scaled(t.Coefficient, m))
				visit(m)
			}
			identities = append(identities, sum)
		}
	}
	for f := range plain(S.Clause).Atoms() {
		visit(f)
	}
	own := len(parts)
	for _, f := range others {
		visit(f)
	}
	for news := true; news && !s.empty; {
		news = false
		for _, I := range slices.Backward(identities) {
			news = s.identity(I...) || news
		}
	}
	stated := map[certificate.Ref]bool{}
	for f := range plain(S.Clause).Atoms() {
		stated[s.ref(f)] = true
	}
	parts = slices.DeleteFunc(parts[:own], func(f *flint.Poly) bool {
		return !stated[s.ref(f)] && f.Len() == 1 && f.Degree() > 1 && s.signs(f) != zero
	})
	return S.Where(s.describe(parts))
}

// maySum guesses that the signs of the terms of f could tell something: few of them have an unknown sign.
func (s *scope) maySum(S semialgebraic.Set, f *flint.Poly) bool {
	unknown := 0
	for _, m := range f.Monomials() {
		if slices.ContainsFunc(m, func(p flint.VarPower) bool {
			return p.Exponent%2 == 1 && s.signs(flint.Var(S.N(), p.Variable)) == anySign
		}) {
			if unknown++; unknown > min(len(S.Inequalities), 3) {
				return false
			}
		}
	}
	return true
}

// byFactors splits S by the factors of one equation.
func (s *scope) byFactors(S semialgebraic.Set, d int) bool {
	for i, f := range S.Equations {
		p := factored(f)
		factors := slices.DeleteFunc(p.distinct(), func(g *flint.Poly) bool { return s.knows(g, nonzero) })
		if len(factors) < 2 || slices.ContainsFunc(factors, func(g *flint.Poly) bool { return s.knows(g, zero) }) {
			continue
		}
		rest := S.WithEquations(slices.Delete(slices.Clone(S.Equations), i, i+1))
		for _, g := range factors {
			if !s.split(g, zero, func(part *scope) bool { return part.anew(rest.Adjoin(g), d) }) {
				return false
			}
		}
		s.identity(times(-1, f), p)
		return true
	}
	return false
}
