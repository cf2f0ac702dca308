package rewrite

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Blocks: if the constraints fall into groups with no variable in common, S is a product, and dimensions add.
// Every variable occurs, and no constraint is constant.
var Blocks = &rule.Rule{
	Name:      "blocks",
	Statement: "constraints in separate variables are treated apart, and the dimensions add",
	Cost:      budget.Rewriting, Scope: rule.Whole | rule.Germs,
	Apply: blocks,
}

func blocks(_ context.Context, p *rule.Pass) (*rule.Step, error) {
	S, parts := p.S, p.S.Conjuncts()
	supports := make([][]int, len(parts))
	for i, C := range parts {
		if supports[i] = C.Support(); len(supports[i]) == 0 {
			return nil, nil
		}
	}
	groups := connected(S.N(), supports)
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

// connected partitions n variables so that each of the sets lies in one part. The smallest part comes first.
func connected(n int, sets [][]int) [][]int {
	parent := make([]int, n)
	for i := range parent {
		parent[i] = i
	}
	root := func(i int) int {
		for parent[i] != i {
			parent[i], i = parent[parent[i]], parent[i]
		}
		return i
	}
	for _, set := range sets {
		for _, i := range set {
			parent[root(i)] = root(set[0])
		}
	}
	groups := make([][]int, n)
	for i := range n {
		groups[root(i)] = append(groups[root(i)], i)
	}
	groups = slices.DeleteFunc(groups, func(group []int) bool { return group == nil })
	slices.SortStableFunc(groups, func(a, b []int) int { return len(a) - len(b) })
	return groups
}
