package draft

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
)

// sufficient returns some of the F whose leading monomials allow a dimension of at most d, if all do.
func (D *Draft) sufficient(F []*flint.Poly, d int) (needed []*flint.Poly, found bool) {
	radicals := map[*flint.Poly]flint.Monomial{}
	F = slices.DeleteFunc(slices.Clone(F), (*flint.Poly).IsZero)
	for _, f := range F {
		for _, p := range f.LeadingMonomial() {
			radicals[f] = append(radicals[f], flint.VarPower{Variable: p.Variable, Exponent: 1})
		}
	}
	slices.SortStableFunc(F, func(f, g *flint.Poly) int { return len(radicals[f]) - len(radicals[g]) })
	var supports [][]int
	for _, f := range F {
		if radical := radicals[f]; !slices.ContainsFunc(needed, func(g *flint.Poly) bool { return radicals[g].Divides(radical) }) {
			support := []int{}
			for _, p := range radical {
				support = append(support, p.Variable)
			}
			needed, supports = append(needed, f), append(supports, support)
		}
	}
	n := D.N()
	D.Spend(len(F) + len(F)*len(needed)/20)
	return needed, len(needed) > 0 && (len(needed) >= n-d || len(supports[0]) == 0) && n-solve.Transversal(n, supports, budget.TransversalSteps) <= d
}

// Leading bounds the dimension by d, if the leading monomials of some equations do.
func (D *Draft) Leading(F []*flint.Poly, d int) bool {
	needed, found := D.sufficient(F, d)
	if found && !D.Empty {
		D.add(certificate.Step{Leading: &certificate.Leading{Equations: D.Refs(needed), Dimension: d}})
	}
	return found || D.Empty
}

// Bounds lets the basis grow until its leading monomials give the bound d.
func (B *Basis) Bounds(d int) bool {
	for more := true; more; more = B.advance() {
		if needed, found := B.sufficient(B.Elements(), d); found {
			for _, l := range B.minimal {
				if slices.Contains(needed, l.Poly) {
					B.prove(l)
				}
			}
			return B.Leading(needed, d)
		}
	}
	return false
}
