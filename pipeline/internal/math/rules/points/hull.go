package points

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Hull: any subset bounds the dimension from below. Floats guess the linear equations of one component, and once those
// are solved, the equations that were too many often vanish.
var Hull = &rule.Rule{
	Name:      "hull",
	Statement: "at least the dimension of the part in an affine subspace that seems to hold a component",
	Scope:     rule.Whole, Hypothesis: rule.HasEquations,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		for _, z := range deficient(ctx, p, budget.CurveStarts) {
			if L, err := z.problem.Hull(ctx, p.Random("hull", z.X), z.X); err != nil {
				return nil, err
			} else if L != nil {
				piece := rule.Piece{Set: p.S.Adjoin(L...), Name: "the part where " + p.ShowClause(semialgebraic.Clause{Equations: L})}
				return (&rule.Step{Claim: rule.Subsets, Pieces: []rule.Piece{piece}}).Say(0, "a part of the set seems to be flat, so look at that alone"), nil
			}
		}
		return nil, ctx.Err()
	},
}

// A smooth zero seems to be a regular point of a component, with these coordinates as its parameters.
type smooth struct {
	zero
	free []int
}

// deficient returns a few zeros where the Jacobian has a clear rank below the number of equations, if their components
// would matter. The largest comes first.
func deficient(ctx context.Context, p *rule.Pass, starts int) (found []smooth) {
	const enough, kept, share = 12, 2, 0.5
	if p.Ceiling() <= max(p.Floor(), 0) {
		return nil
	}
	seen := 0
	for z := range zeros(ctx, p, min(1+p.S.N()/5, p.Ceiling()), starts, starts+enough, approximate.Found) {
		pivots := z.problem.Equations.Eliminate(z.X, nil, share, 1e-4)
		free := approximate.Free(p.S.N(), pivots)
		if len(pivots) < len(z.equations) && len(free) > 0 && p.Matters(len(free)) && len(z.problem.Equations.Eliminate(z.X, nil, share, 1e-10)) == len(pivots) {
			found = append(found, smooth{z, free})
		}
		if seen++; seen >= enough && found != nil {
			break
		}
	}
	slices.SortStableFunc(found, func(a, b smooth) int { return len(b.free) - len(a.free) })
	return found[:min(len(found), kept)]
}
