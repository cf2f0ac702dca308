package conditions

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Choices splits one choice, so a formula is expanded only as far as the bounds ask for. In few variables the rules that
// take the formula whole go on beside it.
var Choices = &rule.Rule{
	Name:       "choices",
	Statement:  "the set is the union of its parts in the alternatives of one choice",
	Scope:      rule.Whole | rule.Germs,
	Hypothesis: func(S semialgebraic.Set) bool { return len(S.Choices) > 0 },
	Apply: func(_ context.Context, p *rule.Pass) (*rule.Step, error) {
		S, i := p.S, 0
		for k, choice := range S.Choices {
			if len(choice) < len(S.Choices[i]) {
				i = k
			}
		}
		rest := S.Where(semialgebraic.Clause{Equations: S.Equations, Inequalities: S.Inequalities, Choices: slices.Delete(slices.Clone(S.Choices), i, i+1)})
		// An alternative with fewer equations is likely to be larger, and to make the others idle.
		alternatives := slices.Clone(S.Choices[i])
		slices.SortStableFunc(alternatives, func(C, D semialgebraic.Clause) int { return len(C.Equations) - len(D.Equations) })
		step := rule.Split().Using(semialgebraic.Clause{Choices: S.Choices[i : i+1]}.Polynomials()...).Say(0, "a choice of %s makes the set a union", rule.Count(len(alternatives), "alternative"))
		for _, C := range alternatives {
			step.Pieces = append(step.Pieces, rule.Piece{Set: rest.And(C), Name: "the part where " + p.ShowClause(C)})
		}
		step.Simpler = S.N() > budget.FewVariables
		return step, nil
	},
}
