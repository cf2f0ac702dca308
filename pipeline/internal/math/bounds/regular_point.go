package bounds

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/guide"
	"realdim/pipeline/internal/wire/job"
)

// regularPoint: near a real zero where the Jacobian of all s equations has rank s, V is a manifold of dimension n − s.
// Krawczyk's test proves such a zero on a slice, whose values may be as short as we like. It says nothing of a system
// with more equations than its rank.
func (V *node) regularPoint(context.Context) error {
	const starts, most = 32, 8
	s := len(V.F)
	if V.n-s <= V.level() || V.n-s > V.upper {
		return nil
	}
	system := guide.NewSystem(V.F)
	for x := range V.approximateZeros(min(V.n-s, 1), starts, most) {
		order, sizes := system.Pivots(x)
		if s > 0 && sizes[s-1] < 1e-10*sizes[0] {
			continue
		}
		for _, tolerance := range []float64{1. / 8, 1e-3, 1e-8} {
			values, guess := make([]*big.Rat, V.n), []float64{}
			for j := range x {
				if slices.Contains(order[s:], j) {
					values[j] = guide.Near(x[j], tolerance*max(1, math.Abs(x[j])))
				} else {
					guess = append(guess, x[j])
				}
			}
			if point := V.certify(flint.Fix(values), guess); point != nil {
				if s == V.n {
					V.say(0, "there is a real point where the Jacobian has full rank, so at least 0")
				} else {
					V.say(0, "the slice %s has a real point where the Jacobian has full rank, so at least %d", V.showValues(values), V.n-s)
				}
				V.atLeast(V.n-s, point)
				return nil
			}
		}
	}
	return nil
}

// certify returns the regular zero near guess of the square system on a slice, or nil.
func (V *node) certify(slice flint.Map, guess []float64) Witness {
	const prec = 128
	square := slice.PullAll(V.F)
	var box []*flint.Ball
	if len(square) > 0 {
		var ok bool
		if box, ok = flint.Krawczyk(square, guess, prec); !ok {
			return nil
		}
	}
	for _, c := range V.open {
		if !c.Relation.Holds(slice.Pull(c.G).Ball(box, prec).Sign()) {
			return nil
		}
	}
	first := boxOf(box)
	return Witness(func(_ context.Context, bits int) ([]job.Interval, error) {
		if isNarrow(first, bits) {
			return first, nil
		}
		// A finer box holds the same zero if it lies in the first.
		centre := make([]float64, len(first))
		for i, side := range first {
			centre[i], _ = side.Low.Float64()
		}
		for finer := bits + prec; finer < 64*(bits+prec); finer *= 2 {
			if balls, ok := flint.Krawczyk(square, centre, finer); ok && isNarrow(boxOf(balls), bits) && contains(first, boxOf(balls)) {
				return boxOf(balls), nil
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
