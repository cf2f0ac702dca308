package points

import (
	"context"
	"math/big"

	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/witness"
)

// RationalPoint tries the origin, and simple rationals near the approximate zeros. The check is exact, so the point may
// be singular, and weak inequalities may be tight there.
var RationalPoint = &rule.Rule{
	Name:      "rational_point",
	Statement: "a rational point that meets every condition gives at least 0",
	Scope:     rule.Whole,
	Apply:     rationalPoint,
}

func rationalPoint(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	const starts, most = 4, 8
	found := func(x []*big.Rat) (*rule.Step, error) {
		return rule.Lower(0, witness.Exactly(x)).Say(0, "the point %s is in the set, so at least 0", p.ShowValues(x)), nil
	}
	if p.Floor() >= 0 || p.S.N() == 0 {
		return nil, nil
	}
	if origin := witness.Origin(p.S.N()); p.S.Contains(origin) {
		return found(origin)
	}
	for z := range zeros(ctx, p, 0, starts, most, approximate.Close) {
		for _, tolerance := range []float64{0.2, 1e-2, 1e-4, 1e-9} {
			if err := budget.Spend(ctx, 10*p.S.N()); err != nil || p.Floor() >= 0 {
				return nil, err
			}
			if x := approximate.AllNear(z.X, tolerance); p.S.Contains(x) {
				return found(x)
			}
		}
	}
	return nil, ctx.Err()
}
