package points

import (
	"context"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
)

// Finite: finitely many complex solutions are found exactly, and S has dimension 0 if one is a point of it.
var Finite = &rule.Rule{
	Name:      "finite",
	Statement: "finitely many complex zeros are solved exactly",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.IsSystem,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		if d, err := rule.ComplexDimension.Of(ctx, p); d != 0 || err != nil || p.Floor() >= 0 {
			return nil, err
		}
		return Among(ctx, p, p.Ideal())
	},
}

// Among returns the dimension of the part of p.S among the finitely many zeros of an ideal I that holds the equations.
// The step is about all of p.S only if no other point is in it.
func Among(ctx context.Context, p *rule.Pass, I solve.Ideal) (*rule.Step, error) {
	if p.S.Germ && p.S.Contains(witness.Origin(p.S.N())) {
		return rule.Settle(0, nil).Say(rule.Lucky, "the point is isolated among finitely many complex solutions"), nil
	} else if p.S.Germ {
		return rule.Empty().Say(rule.Lucky, "none of the finitely many complex solutions is the point"), nil
	}
	all, err := p.RealPoints(ctx, I)
	if err != nil {
		return nil, err
	}
	if point := Admissible(p.S, all); point != nil {
		return rule.Settle(0, point).By(rule.Ideal{}).Say(progress.RandomPrimes, "solved exactly: the complex solutions are finitely many, and one is a point of the set"), nil
	}
	return rule.Empty().By(rule.Eliminants{}).Say(progress.RandomPrimes, "solved exactly: none of the finitely many complex solutions is a point of the set"), nil
}

// Admissible returns the first of some zeros of S's equations that meets its other conditions, or nil.
func Admissible(S semialgebraic.Set, zeros []solve.RealPoint) witness.Point {
	for _, x := range zeros {
		if S.WithEquations(nil).Holds(x.Sign) {
			return witness.Algebraic(x)
		}
	}
	return nil
}
