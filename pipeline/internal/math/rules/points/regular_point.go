// Package points holds the rules that give lower bounds by finding real points.
package points

import (
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
)

// RegularPoint: near a real zero where the Jacobian of all s equations has rank s, and the other conditions hold
// strictly, S is a manifold of dimension n − s. The interval Newton test proves such a zero on a slice, whose values may
// be as short as we like. With choices, the equations include those of the alternatives taken, and the manifold is a
// subset. It says nothing of a system with more equations than its rank.
var RegularPoint = &rule.Rule{
	Name:      "regular_point",
	Statement: "a real zero where the Jacobian has rank s, and the other conditions hold strictly, gives at least n − s",
	Scope:     rule.Whole,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		switch p.Effort {
		case rule.Light:
			return regularPoint(ctx, p, budget.FirstStarts/4, 1)
		case rule.Thorough:
			return regularPoint(ctx, p, budget.LaterStarts, 200)
		}
		return regularPoint(ctx, p, budget.FirstStarts, 8)
	},
}

func regularPoint(ctx context.Context, p *rule.Pass, starts, most int) (*rule.Step, error) {
	n, proved := p.S.N(), -1
	top := n - len(p.S.Equations)
	worthwhile := func() bool { return p.Matters(top) || len(p.S.Choices) > 0 && top > p.Floor() }
	if !worthwhile() {
		return nil, nil
	}
	for z := range zeros(ctx, p, min(top, 1), starts, most, approximate.Found) {
		d := n - len(z.equations)
		if !worthwhile() {
			break
		} else if d <= proved || !p.Matters(d) {
			continue
		}
		step, err := z.regular(ctx, p)
		if step != nil && d < top && err == nil {
			step, proved, err = nil, d, p.Report(ctx, step)
		}
		if step != nil || err != nil {
			return step, err
		}
	}
	return nil, ctx.Err()
}

// regular returns the step of a regular point near z, or nil.
func (z zero) regular(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	point, values, err := z.certified(ctx, p.Solver, p.S)
	if point == nil || err != nil {
		return nil, err
	}
	d, with := p.S.N()-len(z.equations), ""
	if d > 0 {
		with = " with " + p.ShowValues(values)
	}
	if len(z.equations) == 0 {
		return rule.Lower(d, point).Say(0, "the conditions hold all around the point %s, so at least %d", p.ShowValues(values), d), nil
	}
	return rule.Lower(d, point).Say(0, "there is a real solution%s where the equations are independent, so at least %d", with, d), nil
}

// Near returns a point of S that Newton's method reaches from x, if the Jacobian has full rank there, or else nil.
func Near(ctx context.Context, s solve.Solver, S semialgebraic.Set, x []float64) (witness.Point, error) {
	b := new(branch)
	b.follow(S.Clause, x, s.Random("near"), 0)
	b.Equations = slices.DeleteFunc(b.Equations, (*flint.Poly).IsZero)
	b.Positive = slices.DeleteFunc(b.Positive, func(g *flint.Poly) bool { return g.Degree() < 1 })
	z := zero{X: x, equations: b.Equations, problem: approximate.NewProblem(S.N(), b.Equations, b.Positive)}
	if outcome, err := z.problem.Solve(ctx, x); outcome != approximate.Found || err != nil {
		return nil, err
	}
	point, _, err := z.certified(ctx, s, S)
	return point, err
}

// certified gives the free coordinates ever longer values near z, until the zero that goes with them is certified.
func (z zero) certified(ctx context.Context, s solve.Solver, S semialgebraic.Set) (_ witness.Point, values []*big.Rat, _ error) {
	const share, singular = 0.5, 1e-10
	pivots := z.problem.Equations.Eliminate(z.X, nil, share, singular)
	if len(pivots) < len(z.equations) {
		return nil, nil, nil
	}
	free := approximate.Free(S.N(), pivots)
	for _, tolerance := range []float64{1. / 8, 1e-3, 1e-8, 0} {
		values, x := make([]*big.Rat, S.N()), slices.Clone(z.X)
		for _, j := range free {
			values[j] = short(x[j], tolerance, len(free))
			x[j], _ = values[j].Float64()
		}
		if len(free) > 0 && tolerance > 0 {
			if outcome, err := z.problem.Solve(ctx, x, free...); err != nil {
				return nil, nil, err
			} else if outcome != approximate.Found {
				continue
			}
		}
		if point, err := certify(ctx, s, S, z.equations, pivots, values, x); point != nil || err != nil || len(free) == 0 {
			return point, values, err
		}
	}
	return nil, nil, nil
}

// short returns a rational within a relative tolerance of x, as one of several. Many get a small common denominator.
func short(x, tolerance float64, among int) *big.Rat {
	const many = 16
	if among < many || tolerance == 0 {
		return approximate.Near(x, tolerance*max(1, math.Abs(x)))
	}
	_, e := math.Frexp(tolerance * max(1, math.Abs(x)))
	return new(big.Rat).SetFloat64(math.Ldexp(math.Round(math.Ldexp(x, -e)), e))
}
