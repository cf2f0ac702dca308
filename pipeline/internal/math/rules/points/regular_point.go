// Package points holds the rules that give lower bounds by finding real points.
package points

import (
	"context"
	"errors"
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
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// RegularPoint: near a real zero where the Jacobian of all s equations has rank s, and the other conditions hold
// strictly, S is a manifold of dimension n − s. The interval Newton test proves such a zero on a slice, whose values may
// be as short as we like. With choices, the equations include those of the alternatives taken, and the manifold is a
// subset. It says nothing of a system with more equations than its rank.
var RegularPoint = &rule.Rule{
	Name:      "regular_point",
	Statement: "a real zero where the Jacobian has rank s, and the other conditions hold strictly, gives at least n − s",
	Cost:      budget.Quick, Scope: rule.Whole,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		return regularPoint(ctx, p, budget.FirstStarts, 8)
	},
}

// LongSearch is RegularPoint with many more starts.
var LongSearch = &rule.Rule{
	Name:      "long_search",
	Statement: "as `regular_point`, with many more starts",
	Cost:      budget.Costly, Scope: rule.Whole,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		return regularPoint(ctx, p, budget.LaterStarts, 200)
	},
}

// A Regular point is the only zero of the Equations in the Box. The box is a single value in the free coordinates, and
// the Jacobian by the pivots' variables is invertible on it.
type Regular struct {
	Equations []*flint.Poly
	Pivots    []flint.Pivot
	Box       []job.Interval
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

// regular gives the free coordinates ever longer values near z, until the zero that goes with them is certified.
func (z zero) regular(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	const share, singular = 0.5, 1e-10
	n := p.S.N()
	pivots := z.Equations.Eliminate(z.x, nil, share, singular)
	if len(pivots) < len(z.equations) {
		return nil, nil
	}
	free := approximate.Free(n, pivots)
	for _, tolerance := range []float64{1. / 8, 1e-3, 1e-8, 0} {
		values, x := make([]*big.Rat, n), slices.Clone(z.x)
		for _, j := range free {
			values[j] = short(x[j], tolerance, len(free))
			x[j], _ = values[j].Float64()
		}
		if len(free) > 0 && tolerance > 0 {
			if outcome, err := z.Solve(ctx, x, free...); err != nil {
				return nil, err
			} else if outcome != approximate.Found {
				continue
			}
		}
		switch point, box, err := certify(ctx, p.Solver, p.S, z.equations, pivots, values, x); {
		case err != nil || point == nil && len(free) == 0:
			return nil, err
		case point == nil:
		case len(free) == 0:
			return rule.Lower(0, point).With(Regular{z.equations, pivots, box}).
				Say(0, "there is a real point where the Jacobian has full rank, so at least 0"), nil
		default:
			return rule.Lower(len(free), point).With(Regular{z.equations, pivots, box}).
				Say(0, "the slice %s has a real point where the Jacobian has full rank, so at least %d", p.ShowValues(values), len(free)), nil
		}
	}
	return nil, nil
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

// certify returns the point of S near x that is a regular zero of the equations and has these values, or nil.
func certify(ctx context.Context, s solve.Solver, S semialgebraic.Set, equations []*flint.Poly, pivots []flint.Pivot, values []*big.Rat, x []float64) (witness.Point, []job.Interval, error) {
	centre := slices.Clone(values)
	for _, pivot := range pivots {
		centre[pivot.Variable] = new(big.Rat).SetFloat64(x[pivot.Variable])
	}
	if len(pivots) == 0 {
		if !holdsStrictly(S, nil, func(g *flint.Poly) int { return g.At(centre).Sign() }) {
			return nil, nil, nil
		}
		box, err := witness.Exactly(centre).Box(ctx, 0)
		return witness.Exactly(centre), box, err
	}
	square := flint.NewSquare(equations, pivots)
	isolate := func(centre []*big.Rat, prec int) (balls []*flint.Ball, box []job.Interval, converged bool) {
		for _, c := range centre {
			balls = append(balls, flint.NewBall(c, c, 2*prec))
		}
		balls, converged, ok := square.Isolate(balls, prec)
		if !ok {
			return nil, nil, converged
		}
		for j, v := range values {
			if box = append(box, job.Interval{Low: v, High: v}); v == nil {
				box[j].Low, box[j].High, _ = balls[j].Bounds()
			}
		}
		return balls, box, true
	}
	for prec := 64; prec <= budget.CertifiedBits; prec *= 4 {
		if err := budget.Spend(ctx, square.Operations*prec/200); err != nil {
			return nil, nil, err
		}
		balls, first, converged := isolate(centre, prec)
		if first != nil && holdsStrictly(S, equations, func(g *flint.Poly) int { return g.Ball(balls, 2*prec).Sign() }) {
			return witness.Regular(s, equations, refined(first, prec, func(centre []*big.Rat, prec int) []job.Interval {
				_, box, _ := isolate(centre, prec)
				return box
			})), first, nil
		}
		if !converged || first != nil {
			break
		}
	}
	return nil, nil, nil
}

// holdsStrictly reports whether S follows from some equations and the nonzero signs of other polynomials.
func holdsStrictly(S semialgebraic.Set, equations []*flint.Poly, sign func(*flint.Poly) int) bool {
	vanishes := map[*flint.Poly]bool{}
	for _, f := range equations {
		vanishes[f] = true
	}
	return S.Satisfied(func(g *flint.Poly, r system.Relation) bool {
		if r == system.Zero {
			return vanishes[g]
		}
		s := sign(g)
		return s != 0 && r.Holds(s)
	})
}

// refined is the only zero in the first box, which was found at prec bits. A finer box that lies in it holds the same.
// Newton's method starts again from the middle of the first, where it converges at its full speed.
func refined(first []job.Interval, prec int, isolate func(centre []*big.Rat, prec int) []job.Interval) witness.Enclosure {
	return func(_ context.Context, bits int) ([]job.Interval, error) {
		if witness.IsNarrow(first, bits) {
			return first, nil
		}
		centre := make([]*big.Rat, len(first))
		for j, side := range first {
			centre[j] = witness.Middle(side)
		}
		for finer := bits + 2*prec; finer < 64*(bits+prec); finer *= 2 {
			if box := isolate(centre, finer); box != nil && witness.IsNarrow(box, bits) && contains(first, box) {
				return box, nil
			}
		}
		return nil, errors.New("a certified point could not be refined")
	}
}

func contains(outer, inner []job.Interval) bool {
	for i := range outer {
		if inner[i].Low.Cmp(outer[i].Low) < 0 || inner[i].High.Cmp(outer[i].High) > 0 {
			return false
		}
	}
	return true
}
