package sparse

import (
	"context"

	"realdim/pipeline/internal/math/bounds/rule"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/solve"
)

// LeadingMonomials: an ideal has the dimension of its leading monomials, and those of the equations are among them.
// So these alone give an upper bound, with no basis and no prime. It is sharp if they are pairwise coprime.
var LeadingMonomials = &rule.Rule{
	Name:      "leading_monomials",
	Statement: "at most the dimension of the equations' leading monomials",
	Cost:      budget.Quick, Scope: rule.Whole | rule.Germs, Hypothesis: rule.IsSystem,
	Apply: func(_ context.Context, p *rule.Pass) (*rule.Step, error) {
		const mostEquations = 64
		var monomials [][]int32
		for _, f := range p.S.Equations[:min(len(p.S.Equations), mostEquations)] {
			monomials = append(monomials, f.Terms()[0].Exponents)
		}
		d := solve.MonomialDimension(p.S.N(), monomials)
		return rule.Upper(d).Say(0, "complex dimension at most %d, by the equations' leading monomials", d), nil
	},
}
