package rewrite

import (
	"context"

	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Blocks: if the constraints fall into groups with no variable in common, S is a product, and dimensions add.
// Every variable occurs, and no constraint is constant.
var Blocks = &rule.Rule{
	Name:      "blocks",
	Statement: "constraints in separate variables are treated apart, and the dimensions add",
	Scope:     rule.Whole | rule.Germs,
	Apply:     blocks,
}

func blocks(_ context.Context, p *rule.Pass) (*rule.Step, error) {
	S, parts := p.S, p.S.Conjuncts()
	supports := make([][]int, len(parts))
	for i, C := range parts {
		if supports[i] = C.Support(); len(supports[i]) == 0 {
			return nil, nil
		}
	}
	groups := semialgebraic.Connected(S.N(), supports)
	if len(groups) < 2 {
		return nil, nil
	}
	step := &rule.Step{Claim: rule.Product, Simpler: true, Map: rule.OneToOne, Evidence: rule.Rewritten{}}
	groupOf, clauses := make([]int, S.N()), make([]semialgebraic.Clause, len(groups))
	for k, group := range groups {
		for _, j := range group {
			groupOf[j] = k
		}
	}
	for i, part := range parts {
		C := &clauses[groupOf[supports[i][0]]]
		C.Equations, C.Inequalities = append(C.Equations, part.Equations...), append(C.Inequalities, part.Inequalities...)
		C.Choices = append(C.Choices, part.Choices...)
	}
	for k, group := range groups {
		T := S.Where(clauses[k]).Select(group)
		step.Pieces = append(step.Pieces, rule.Piece{Set: T, Name: "the group in " + rule.ShowNames(T.Names...), Variables: group})
	}
	return step.Say(0, "the constraints fall into %d groups with no variable in common, whose dimensions add up", len(groups)), nil
}
