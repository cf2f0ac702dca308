package points

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/bounds/rule"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/guide"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/math/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// RegularPoint: near a real zero where the Jacobian of all s equations has rank s, and the other conditions hold
// strictly, S is a manifold of dimension n − s. Krawczyk's test proves such a zero on a slice, whose values may be as
// short as we like. It says nothing of a system with more equations than its rank.
var RegularPoint = &rule.Rule{
	Name:      "regular_point",
	Statement: "a real zero where the Jacobian has rank s, and the other conditions hold strictly, gives at least n − s",
	Cost:      budget.Quick, Scope: rule.Whole,
	Apply: regularPoint,
}

func regularPoint(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	const starts, most = 32, 8
	S, s := p.S, len(p.S.Equations)
	if !p.Matters(S.N() - s) {
		return nil, nil
	}
	equations := guide.NewSystem(S.Equations)
	for x := range Approximate(ctx, p, min(S.N()-s, 1), starts, most) {
		order, sizes := equations.Pivots(x)
		if s > 0 && sizes[s-1] < 1e-10*sizes[0] {
			continue
		}
		for _, tolerance := range []float64{1. / 8, 1e-3, 1e-8} {
			values, guess := make([]*big.Rat, S.N()), []float64{}
			for j := range x {
				if slices.Contains(order[s:], j) {
					values[j] = guide.Near(x[j], tolerance*max(1, math.Abs(x[j])))
				} else {
					guess = append(guess, x[j])
				}
			}
			switch point := certify(S, flint.Fix(values), guess); {
			case point == nil:
			case s == S.N():
				return rule.Lower(0, point).Say(0, "there is a real point where the Jacobian has full rank, so at least 0"), nil
			default:
				return rule.Lower(S.N()-s, point).
					Say(0, "the slice %s has a real point where the Jacobian has full rank, so at least %d", p.ShowValues(values), S.N()-s), nil
			}
		}
	}
	return nil, ctx.Err()
}

// certify returns the regular zero near guess of the square system on a slice, or nil.
func certify(S semialgebraic.Set, slice flint.Map, guess []float64) witness.Point {
	const prec = 128
	square := slice.PullAll(S.Equations)
	var box []*flint.Ball
	if len(square) > 0 {
		var ok bool
		if box, ok = flint.Krawczyk(square, guess, prec); !ok {
			return nil
		}
	}
	if !S.WithEquations(nil).Satisfied(func(g *flint.Poly, r system.Relation) bool {
		sign := slice.Pull(g).Ball(box, prec).Sign()
		return sign != 0 && r.Holds(sign)
	}) {
		return nil
	}
	first := witness.Box(box)
	return witness.Point(func(_ context.Context, bits int) ([]job.Interval, error) {
		if witness.IsNarrow(first, bits) {
			return first, nil
		}
		// A finer box holds the same zero if it lies in the first.
		centre := make([]float64, len(first))
		for i, side := range first {
			centre[i], _ = side.Low.Float64()
		}
		for finer := bits + prec; finer < 64*(bits+prec); finer *= 2 {
			if balls, ok := flint.Krawczyk(square, centre, finer); ok && witness.IsNarrow(witness.Box(balls), bits) && contains(first, witness.Box(balls)) {
				return witness.Box(balls), nil
			}
		}
		return nil, errors.New("a certified point could not be refined")
	}).Mapped(slice)
}

func contains(outer, inner []job.Interval) bool {
	for i := range outer {
		if inner[i].Low.Cmp(outer[i].Low) < 0 || inner[i].High.Cmp(outer[i].High) > 0 {
			return false
		}
	}
	return true
}
