package algebraic

import (
	"context"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/paper/fibers"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
)

// Fibers finishes whatever algebraic set is left.
var Fibers = &rule.Rule{
	Name:      "fibers",
	Statement: "the paper's recursion",
	Scope:     rule.Whole, Hypothesis: semialgebraic.Set.IsAlgebraic,
	Apply: byFibers,
}

func byFibers(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	floor, ceiling := p.Window()
	problem := fibers.Problem{N: p.S.N(), F: p.S.Equations, Floor: floor, Ceiling: ceiling}
	point := limitPoint(p.Solver, problem)
	// A stopped run keeps the bounds on the way. Those that end the recursion come with its whole argument instead.
	problem.Report = func(lower, upper int) {
		if lower >= upper {
			return
		}
		if lower > p.Floor() && lower < ceiling {
			_ = p.Report(ctx, rule.Lower(lower, point).Say(rule.Lucky, "the recursion on fibers shows at least %d", lower))
		}
		if upper > floor && upper < p.Ceiling() {
			_ = p.Report(ctx, rule.Upper(upper).Say(rule.Lucky, "the recursion on fibers shows at most %d", upper))
		}
	}
	result, err := fibers.Dimension(ctx, p.Solver, problem)
	if err != nil {
		return nil, err
	}
	proof := result.Proof.Under("the recursion on fibers finishes")
	switch d := result.Dimension; {
	case d <= floor:
		return rule.Upper(floor).Argue(proof), nil
	case d >= ceiling:
		return rule.Lower(d, point).Argue(proof), nil
	default:
		return rule.Settle(d, point).Argue(proof), nil
	}
}

// limitPoint is a point of a set that is not empty, which is looked for only if it is asked for.
func limitPoint(s solve.Solver, problem fibers.Problem) witness.Point {
	return witness.Later(func(ctx context.Context) (witness.Point, error) {
		x, err := fibers.Point(ctx, s, problem)
		if err != nil {
			return nil, err
		}
		return witness.Algebraic(x), nil
	})
}
