package rewrite

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/system"
)

// A solved equation is A·x + B = 0, where x is the variable and A is not zero on the set.
type solved struct {
	Variable int
	A, B     *flint.Poly
}

// solveByQuotient: where a ≠ 0, the equation a·x + b = 0 is the graph of x = −b/a. A condition on g of degree e in x
// becomes one on a^e·g(−b/a), with one more factor a if e is odd and the sign matters.
func solveByQuotient(p *rule.Pass, mostDegree int) *rule.Step {
	S := p.S
	for i, f := range S.Equations {
		for _, k := range f.Support() {
			if f.DegreeIn(k) != 1 {
				continue
			}
			s := solved{k, f.Coefficient(k, 1), f.Coefficient(k, 0)}
			if !keptFromZero(s.A, S.Inequalities) {
				continue
			}
			rest := S.WithEquations(slices.Delete(slices.Clone(S.Equations), i, i+1))
			if !s.fits(rest, mostDegree) {
				continue
			}
			var others []int
			for j := range S.N() {
				if j != k {
					others = append(others, j)
				}
			}
			T := S.Where(s.substitute(rest.Clause)).And(semialgebraic.Condition(s.A, system.NonZero)).Select(others)
			lift := func(w witness.Point) witness.Point {
				return w.WithQuotient(k, s.B.Neg().Select(others), s.A.Select(others))
			}
			return rule.Split(rule.Piece{Set: T, Lift: lift, Variables: others}).
				Say(0, "solve %s = 0 for %s, whose coefficient is not 0", p.Show(f), rule.ShowNames(S.Names[k]))
		}
	}
	return nil
}

// keptFromZero reports whether each factor of a polynomial that is not constant divides a strict inequality.
func keptFromZero(a *flint.Poly, inequalities []semialgebraic.Inequality) bool {
	return a.Degree() > 0 && !slices.ContainsFunc(a.Factors(), func(factor flint.Factor) bool {
		variable := factor.Base.Support()[0]
		return !slices.ContainsFunc(inequalities, func(c semialgebraic.Inequality) bool {
			if !c.Strict() || c.G.Degree() < factor.Base.Degree() || c.G.DegreeIn(variable) < 1 {
				return false
			}
			_, divides := c.G.Quo(factor.Base)
			return divides
		})
	})
}

// fits reports whether the substitution keeps the polynomials small.
func (s solved) fits(S semialgebraic.Set, mostDegree int) bool {
	for g := range S.Atoms() {
		e, degree := g.DegreeIn(s.Variable), 0
		for k := 0; k <= e && e > 0; k++ {
			if c := g.Coefficient(s.Variable, k); !c.IsZero() {
				degree = max(degree, c.Degree()+k*s.B.Degree()+(e-k)*s.A.Degree())
			}
		}
		if degree > mostDegree || swells(g, []int{s.Variable}, s.A.Len()+s.B.Len()-1, degree) {
			return false
		}
	}
	return true
}

func (s solved) substitute(C semialgebraic.Clause) (D semialgebraic.Clause) {
	cleared := func(g *flint.Poly, signed bool) *flint.Poly {
		e := g.DegreeIn(s.Variable)
		if e <= 0 {
			return g
		}
		sum := semialgebraic.Cleared(g, s.Variable, s.A, s.B)
		if signed && e%2 == 1 {
			sum = sum.Mul(s.A)
		}
		return sum.Primitive()
	}
	for _, f := range C.Equations {
		D.Equations = append(D.Equations, cleared(f, false))
	}
	for _, c := range C.Inequalities {
		D.Inequalities = append(D.Inequalities, semialgebraic.Inequality{G: cleared(c.G, c.Relation != system.NonZero), Relation: c.Relation})
	}
	for _, choice := range C.Choices {
		alternatives := make(semialgebraic.Choice, len(choice))
		for k, alternative := range choice {
			alternatives[k] = s.substitute(alternative)
		}
		D.Choices = append(D.Choices, alternatives)
	}
	return D
}
