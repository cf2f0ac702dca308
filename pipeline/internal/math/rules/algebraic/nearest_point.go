package algebraic

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/system"
)

// NearestPoint finds what floats miss. Let the s equations have complex dimension n − s, and let Lagrange's system for
// the distance to a centre have finitely many solutions. Its multipliers are then unique, so at a real solution the
// Jacobian has rank s, and the real zeros V have dimension n − s there. If there is none, the point of V nearest to the
// centre would be singular. So V is empty if it has no singular point; with one, as on the cusp y² = x³, nothing follows.
var NearestPoint = &rule.Rule{
	Name:      "nearest_point",
	Statement: "for complex dimension n − s, a real critical point of a distance gives n − s; with none, a smooth set is empty",
	Cost:      budget.Costly, Scope: rule.Whole, Hypothesis: rule.IsSystem,
	Apply: nearestPoint,
}

func nearestPoint(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	S, s := p.S, len(p.S.Equations)
	if d, err := rule.ComplexDimension.Of(ctx, p); d != S.N()-s || d == 0 || err != nil || p.Ceiling() < d {
		return nil, err
	}
	critical := p.Ideal().Eliminate(s, solve.Lagrange(S.Equations, flint.SquaredDistance(p.Random("centre", S.Equations).Vector(S.N(), 5)))...)
	if d, _, err := p.Measure(ctx, critical); d > 0 || err != nil {
		return nil, err
	}
	solved := false
	zeros, err := solve.Try(ctx, budget.NearestPoint, func(ctx context.Context) ([]solve.RealPoint, error) {
		zeros, err := p.RealPoints(ctx, critical)
		solved = err == nil
		return zeros, err
	})
	for _, x := range zeros {
		if S.WithEquations(nil).Satisfied(func(g *flint.Poly, r system.Relation) bool { σ := x.Sign(g); return σ != 0 && r.Holds(σ) }) {
			return rule.Lower(S.N()-s, witness.Algebraic(x)).
				Say(progress.RandomPrimes, "among the solutions that could be nearest to a random point, one is real, and the Jacobian has full rank there, so at least %d", S.N()-s), nil
		}
	}
	if !solved || len(zeros) > 0 {
		return nil, err
	}
	if smooth, err := p.IsSmooth(ctx, S.N(), S.Equations); !smooth {
		return nil, err
	}
	return rule.Empty().Say(progress.RandomPrimes, "every complex solution is regular, and none that could be nearest to a random point is real, so the set is empty"), nil
}
