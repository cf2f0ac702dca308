package draft

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func words(f *flint.Poly) int { return f.Len() * (1 + f.Bits()/64) }

func monomial(n int, m flint.Monomial) *flint.Poly {
	return flint.NewSparse(n, []flint.SparseTerm{{Coefficient: big.NewInt(1), Monomial: m}})
}

// Factors returns those of f ≠ 0, which are irreducible unless f is huge.
func (D *Draft) Factors(f *flint.Poly) []flint.Factor {
	if f.Degree() == 1 || words(f) > budget.CertifyFactored || f.Degree() > budget.FactoredDegree || !D.Spend(40+words(f)*(4+f.Degree())) {
		return []flint.Factor{{Base: f.Normal(), Exponent: 1}}
	}
	return f.Factors()
}

// relation returns an identity u·h^m = f·v, for a polynomial f and a product h of powers of some of its factors. u has the
// other factors. With odd, m is odd, so that h has a sign if f and u have, and their common factors occur evenly in v.
func relation(f *flint.Poly, factors []flint.Factor, h *flint.Poly, kept []flint.Factor, odd bool) []Product {
	left, right, m := Times(1), Times(-1, f.Normal()), 1
	shared := func(g flint.Factor) int {
		if k := slices.IndexFunc(kept, func(own flint.Factor) bool { return own.Base.Equal(g.Base) }); k >= 0 {
			return kept[k].Exponent
		}
		return 0
	}
	for _, g := range factors {
		for e := shared(g); e > 0 && (m*e < g.Exponent || odd && m%2 == 0); {
			m++
		}
	}
	for _, g := range factors {
		excess := m*shared(g) - g.Exponent
		left.factors = append(left.factors, slices.Repeat([]*flint.Poly{g.Base}, max(-excess, 0))...)
		right.factors = append(right.factors, slices.Repeat([]*flint.Poly{g.Base}, max(excess, 0))...)
	}
	if h != nil {
		left.factors = append(left.factors, slices.Repeat([]*flint.Poly{h.Normal()}, m)...)
	}
	return []Product{left, right}
}

// Factorization passes signs between f and its factors.
func (D *Draft) Factorization(f *flint.Poly, factors []flint.Factor) {
	D.Identity(relation(f, factors, nil, nil, false)...)
}

// Propagate passes signs between the conditions of C, those that are wanted, their factors, the terms of those, and the
// variables. It reports whether the wanted ones are known then.
func (D *Draft) Propagate(C, wanted semialgebraic.Clause) bool {
	var identities [][]Product
	factorsOf := map[certificate.Ref][]flint.Factor{}
	var composite []*flint.Poly
	var visit func(f *flint.Poly) []flint.Factor
	visit = func(f *flint.Poly) []flint.Factor {
		r := D.Ref(f)
		if factors, seen := factorsOf[r]; seen || f.Degree() < 1 {
			return factors
		}
		factors := D.Factors(f)
		if factorsOf[r] = factors; len(factors) > 1 || factors[0].Exponent > 1 {
			identities, composite = append(identities, relation(f, factors, nil, nil, false)), append(composite, f)
			for _, g := range factors {
				visit(g.Base)
			}
		} else if f.Len() > 1 && D.maySum(f, len(C.Inequalities)) {
			sum := []Product{Times(-1, f)}
			for _, t := range f.SparseTerms() {
				m := monomial(f.N(), t.Monomial)
				sum = append(sum, Product{new(big.Rat).SetInt(t.Coefficient), []*flint.Poly{m}})
				visit(m)
			}
			identities = append(identities, sum)
		}
		return factors
	}
	for f := range Plain(C).Atoms() {
		visit(f)
	}
	// A product whose factors have no known sign gets its own from a longer one.
	sources := composite
	for h := range D.Missing(wanted).Atoms() {
		kept := visit(h)
		for _, f := range sources {
			if len(kept) > 1 && among(kept, visit(f)) {
				identities = append(identities, relation(f, visit(f), h, kept, true))
			}
		}
	}
	for news := true; news && !D.Empty; {
		news = false
		for _, I := range slices.Backward(identities) {
			news = D.Identity(I...) || news
		}
	}
	return D.Missing(wanted).IsEverything()
}

// among reports whether a list of factors has only bases of another.
func among(some, all []flint.Factor) bool {
	return !slices.ContainsFunc(some, func(g flint.Factor) bool {
		return !slices.ContainsFunc(all, func(h flint.Factor) bool { return g.Base.Equal(h.Base) })
	})
}

// maySum guesses that the signs of the terms of f could tell something: few of them have an unknown sign.
func (D *Draft) maySum(f *flint.Poly, inequalities int) bool {
	unknown := 0
	for _, m := range f.Monomials() {
		if slices.ContainsFunc(m, func(p flint.VarPower) bool {
			return p.Exponent%2 == 1 && D.Signs(flint.Var(D.N(), p.Variable)) == certificate.Any
		}) {
			if unknown++; unknown > min(inequalities, 3) {
				return false
			}
		}
	}
	return true
}

// Derive shows the conditions of a clause from those of C: by the signs of factors, or in the ideal of its equations.
func (D *Draft) Derive(C, wanted semialgebraic.Clause) bool {
	if wanted = D.Missing(wanted); wanted.IsEverything() {
		return true
	}
	// Equations of a higher degree are seldom needed, and may be long.
	degree := wanted.Degree()
	B := D.BasisOf(slices.DeleteFunc(slices.Clone(C.Equations), func(f *flint.Poly) bool { return f.Degree() > degree }))
	if wanted.Equations = B.Unreduced(wanted.Equations); wanted.IsEverything() || D.Propagate(C, wanted) {
		return true
	}
	// What may have come from a choice is not worth a basis.
	if len(C.Choices) > 0 {
		return false
	}
	B.Absorb(C.Equations)
	return len(B.Show(wanted.Equations)) == 0 && D.Missing(wanted).IsEverything()
}
