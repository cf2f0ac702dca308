package conditions

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/rules/points"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Saturation: S has no point where a strict inequality g vanishes, so it lies in the projection of the complex zeros of
// its equations and of each t·g − 1. Those have the dimension of the components that are not inside any g = 0.
var Saturation = &rule.Rule{
	Name:      "saturation",
	Statement: "at most the dimension of the complex components on which no strict inequality vanishes",
	Scope:     rule.Whole,
	Hypothesis: func(S semialgebraic.Set) bool {
		return len(S.Equations) > 0 && slices.ContainsFunc(S.Inequalities, semialgebraic.Inequality.Strict)
	},
	Apply: saturation,
}

func saturation(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	S, I := p.S, p.Ideal()
	for _, c := range S.Inequalities {
		if c.Strict() {
			I = I.Saturate(c.G)
		}
	}
	d, err := p.Dimension(ctx, I, p.Floor(), S.N()-1)
	if err != nil || d >= p.Ceiling() {
		return nil, err
	}
	step := rule.Upper(d).By(rule.Ideal{}).Say(rule.Lucky, "leaving out the components on which a >, < or != has equal sides, the complex dimension is at most %d", d)
	if err := p.Report(ctx, step); err != nil || !p.Matters(d) {
		return nil, err
	}
	if d == 0 {
		return points.Among(ctx, p, I)
	}
	return points.OnSlice(ctx, p, I, d)
}
