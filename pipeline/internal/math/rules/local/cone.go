package local

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Cone: a cone has all of its dimension at its vertex.
var Cone = &rule.Rule{
	Name:      "cone",
	Statement: "homogeneous constraints have their whole dimension at the origin",
	Scope:     rule.Germs,
	Hypothesis: func(S semialgebraic.Set) bool {
		return !slices.ContainsFunc(S.Polynomials(), func(f *flint.Poly) bool { return !f.IsHomogeneous() })
	},
	Apply: func(_ context.Context, p *rule.Pass) (*rule.Step, error) {
		step := rule.Same(semialgebraic.Set{Names: p.S.Names, Clause: p.S.Clause})
		step.Map = rule.Covering
		return step.Say(0, "the set is made of rays from the point, so the local dimension is that of the whole set"), nil
	},
}
