package local

import (
	"context"

	"realdim/pipeline/internal/math/paper/fibers"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// SmallSphere: the local dimension is 1 + dim(S ∩ {|x|² = t}), for t > 0 below every limit critical value of |x|².
var SmallSphere = &rule.Rule{
	Name:      "small_sphere",
	Statement: "1 more than the dimension on a sphere below every limit critical value of the distance to the point",
	Scope:     rule.Germs, Hypothesis: semialgebraic.Set.IsAlgebraic,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		S := p.S
		sphere, err := fibers.SmallSphere(ctx, p.Solver, fibers.Problem{N: S.N(), F: S.Equations}, false)
		if err != nil {
			return nil, err
		}
		step := rule.Split(rule.Piece{Set: semialgebraic.Set{Names: S.Names, Clause: S.Clause}.Adjoin(sphere), Free: 1})
		step.Dimension, step.Map = 0, rule.Covering // 0 is for the origin
		return step.Say(rule.Lucky, "all spheres around the point inside %s = 0 cut the set in the same dimension; add 1 to that of the cut", p.Show(sphere)), nil
	},
}
