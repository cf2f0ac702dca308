// Package sparse holds the upper bounds that need no whole Gröbner basis.
package sparse

import (
	"context"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
)

// LeadingMonomials: an ideal has the dimension of its leading monomials, and those of the equations are among them.
// So these alone give an upper bound, with no basis and no prime. It is sharp if the equations are a Gröbner basis.
var LeadingMonomials = &rule.Rule{
	Name:      "leading_monomials",
	Statement: "at most the dimension of the equations' leading monomials",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.IsSystem,
	Apply: func(_ context.Context, p *rule.Pass) (*rule.Step, error) {
		var supports [][]int
		for _, f := range p.S.Equations {
			var support []int
			for _, power := range f.Monomials()[0] {
				support = append(support, int(power.Variable))
			}
			supports = append(supports, support)
		}
		d := p.S.N() - solve.Transversal(p.S.N(), supports, budget.TransversalSteps)
		return rule.Upper(d).Using(p.S.Equations...).By(rule.Ideal{}).Say(0, "complex dimension at most %d, by the equations' leading monomials", d), nil
	},
}
