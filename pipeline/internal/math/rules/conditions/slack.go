package conditions

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
)

// Slack makes the method complete in any number of variables: the set with slack variables projects onto S with finite
// fibers. In a germ, g = u² lifts the origin to itself, but a strict inequality would send it to infinity.
var Slack = &rule.Rule{
	Name:      "slack",
	Statement: "an inequality is an equation in one more variable",
	Scope:     rule.Whole | rule.Germs,
	Hypothesis: func(S semialgebraic.Set) bool {
		return len(S.Inequalities) > 0 && len(S.Choices) == 0 &&
			(!S.Germ || !slices.ContainsFunc(S.Inequalities, func(c semialgebraic.Inequality) bool { return c.Strict() || c.G.ConstantTerm().Sign() != 0 }))
	},
	Apply: func(_ context.Context, p *rule.Pass) (*rule.Step, error) {
		n := p.S.N()
		piece := rule.Piece{Set: p.S.Algebraic(true), Lift: func(w witness.Point) witness.Point { return w.First(n) }}
		piece.Variables = piece.Alone()
		for j := range n {
			piece.Variables[j] = j
		}
		step := rule.Split(piece).Tentative()
		step.Map = rule.FiniteToOne
		return step.Say(0, "write the inequalities as equations in further variables, as g >= 0 is g = u^2, which keeps the dimension"), nil
	},
}
