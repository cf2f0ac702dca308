package conditions

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// Faces: each point of S has all weak inequalities strict, or a first one that is an equation there.
// The faces of a face are split again only while the bounds ask for it.
var Faces = &rule.Rule{
	Name:      "faces",
	Statement: "the set is the part where its weak inequalities are strict, with the parts where one is an equation",
	Scope:     rule.Whole,
	Hypothesis: func(S semialgebraic.Set) bool {
		return len(S.Choices) == 0 && slices.ContainsFunc(S.Inequalities, func(c semialgebraic.Inequality) bool { return !c.Strict() })
	},
	Apply: func(_ context.Context, p *rule.Pass) (*rule.Step, error) {
		S, G := p.S, slices.Clone(p.S.Inequalities)
		var faces []rule.Piece
		var sides walls
		for i, c := range G {
			if !c.Strict() {
				face := S.WithInequalities(slices.Delete(slices.Clone(G), i, i+1)).Adjoin(c.G)
				faces = append(faces, rule.Piece{Set: face, Name: "the face where " + p.Show(c.G) + " = 0"})
				G[i].Relation, sides = system.Positive, append(sides, c.G)
			}
		}
		inside := rule.Piece{Set: S.WithInequalities(G), Name: "the part where none is an equation"}
		step := rule.Split(slices.Insert(faces, 0, inside)...).Tentative().Using(sides...).By(sides)
		step.Disjoint = true
		return step.Say(0, "each >= holds as > or as =, so take these parts one by one"), nil
	},
}

// walls are the weak inequalities, in the order of their faces.
type walls []*flint.Poly

func (W walls) Write(D *draft.Draft, g rule.Goal) bool {
	for k, wall := range W {
		if !D.Split(wall, draft.Zero, func(face *draft.Draft) bool { return g.Piece(face, k+1) }) {
			return false
		}
	}
	return g.Piece(D, 0)
}
