package convex

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/positivity/amgm"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Means: where one term of a condition outweighs all the others, it bounds their geometric mean. A product of such
// bounds in which the monomials cancel may be false, or an equality.
var Means = &rule.Rule{
	Name:       "means",
	Statement:  "multiply inequalities between arithmetic and geometric means until the monomials cancel",
	Scope:      rule.Whole,
	Hypothesis: func(S semialgebraic.Set) bool { return len(S.Inequalities) > 0 && isCurved(S) },
	Apply:      compareMeans,
}

func compareMeans(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	E, err := enclosure.Of(ctx, p)
	if err != nil || E.Box == nil {
		return nil, err
	}
	c, err := amgm.Compare(ctx, p.S.Clause, E.Box)
	if c == nil {
		return nil, err
	}
	conditions := rule.Count(len(c.Means), "condition")
	if c.Empty {
		return rule.Empty().Say(0, "%s would put a geometric mean above the arithmetic one, so the set is empty", conditions), nil
	}
	F := slices.DeleteFunc(slices.Clone(c.Equations), func(f *flint.Poly) bool {
		return slices.ContainsFunc(p.S.Equations, func(g *flint.Poly) bool { return g.Len() == f.Len() && f.Equal(g.Normal()) })
	})
	if len(F) == 0 || p.HasFired() {
		return nil, nil
	}
	return rule.Same(p.S.Adjoin(F...)).
		Say(0, "%s put a geometric mean as high as the arithmetic one, so %s", conditions, vanishing(p, F)), nil
}
