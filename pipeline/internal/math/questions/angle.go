package questions

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// A reading turns a point of a system into one in its author's variables.
type reading struct {
	*system.Lift
	onSeam map[int]bool // for the angles whose tie is settled: whether the point is on the seam
}

// circles is the index of the first cosine.
func (r reading) circles() int { return len(r.Names) - len(r.Angles) }

// angle encloses the k-th angle at a point in the box. With tie, the box does not show which of two values it has.
func (r reading) angle(k int, box []job.Interval, bits int) (side job.Interval, tie bool) {
	move := r.Angles[k].Moved
	if move == nil {
		return r.unmoved(k, box, bits)
	}
	shares := move.Shares
	if !move.Follows {
		shares = []system.Share{{Angle: k, Times: big.NewRat(1, 1)}}
	}
	side = job.Interval{Low: move.Radians, High: move.Radians}
	add := func(term job.Interval, times *big.Rat) {
		if times.Sign() < 0 {
			term.Low, term.High = term.High, term.Low
		}
		side = job.Interval{Low: new(big.Rat).Add(side.Low, new(big.Rat).Mul(term.Low, times)), High: new(big.Rat).Add(side.High, new(big.Rat).Mul(term.High, times))}
	}
	add(witness.Box([]*flint.Ball{flint.TimesPi(big.NewRat(1, 1), bits+64)})[0], move.Turns)
	for _, share := range shares {
		term, doubt := r.unmoved(share.Angle, box, bits)
		if tie = tie || doubt; term.Low == nil {
			return term, tie
		}
		add(term, share.Times)
	}
	return side, tie
}

// unmoved is angle, for the value that is read from the circles.
func (r reading) unmoved(k int, box []job.Interval, bits int) (side job.Interval, tie bool) {
	a := r.Angles[k]
	cell := int64(0)
	if len(a.Centres) > 1 {
		rounded := new(big.Rat).Add(box[a.Cell].Low, big.NewRat(1, 2))
		cell = new(big.Int).Div(rounded.Num(), rounded.Denom()).Int64()
	}
	centre, rule := a.Centres[cell], a.Ties[cell]
	var sides []job.Interval
	var times []int
	for _, m := range a.Multiples {
		i := r.circles() + 2*m.Circle
		sides, times = append(sides, box[i], box[i+1]), append(times, m.Times)
	}
	bits += 64 + centre.Num().BitLen()
	θ, tie := flint.AngleNear(witness.Balls(sides, bits), times, centre, bits)
	if r.onSeam[k] {
		θ, tie = flint.TimesPi(new(big.Rat).Add(centre, big.NewRat(map[system.Tie]int64{system.Smaller: -1, system.Larger: 1}[rule], 1)), bits), false
	}
	if θ.Sign() == 0 && isWholeTurn(sides, times) {
		return job.Interval{Low: new(big.Rat), High: new(big.Rat)}, tie && rule != system.Inside
	}
	side.Low, side.High, _ = θ.Div(flint.NewBall(a.Unit, a.Unit, bits), bits).Bounds()
	return side, tie && rule != system.Inside
}

// isWholeTurn reports whether the cosines and sines are exact, and their angles add up to whole turns.
func isWholeTurn(sides []job.Interval, times []int) bool {
	if slices.ContainsFunc(sides, func(side job.Interval) bool { return !witness.IsExact(side) }) {
		return false
	}
	product := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
	x, y := big.NewRat(1, 1), new(big.Rat)
	for k, m := range times {
		c, s := sides[2*k].Low, product(sides[2*k+1].Low, big.NewRat(int64(cmp.Compare(m, 0)), 1))
		for range max(m, -m) {
			x, y = new(big.Rat).Sub(product(x, c), product(y, s)), new(big.Rat).Add(product(x, s), product(y, c))
		}
	}
	return y.Sign() == 0 && x.Sign() > 0
}

// read returns the author's box, or nil if the system's must be narrower. An angle that is 0 may not be known to be, so
// once patience is over, a side may hold 0.
func (r reading) read(box []job.Interval, bits, significant int) []job.Interval {
	if r.Lift == nil {
		return append([]job.Interval{}, box...)
	}
	read := append([]job.Interval{}, box[:r.circles()]...)
	for k, a := range r.Angles {
		side, tie := r.angle(k, box, bits)
		patient := bits < 4*significant
		if tie || side.Low == nil || !isSignificant(side, significant) && (patient || !witness.IsNarrow([]job.Interval{side}, 2*significant)) {
			return nil
		}
		read = slices.Insert(read, a.Name, shortened([]job.Interval{side}, bits+8)[0])
	}
	return read
}

// isSignificant reports whether a side is exact or fixes so many bits.
func isSignificant(side job.Interval, bits int) bool {
	return witness.IsExact(side) || side.Low.Sign() == side.High.Sign() && witness.IsNarrow([]job.Interval{side}, bits-8-solve.Log2(side.High))
}

// settleTies returns a point of S whose angles can be read. Where one is too close to its seam, it asks whether S
// meets the seam. If so it takes a point there, and if not the angle is off the seam, as enough digits will show.
func (r reading) settleTies(ctx context.Context, s solve.Solver, S semialgebraic.Set, w witness.Point) (witness.Point, error) {
	const bits = 256
	if r.Lift == nil {
		return w, nil
	}
	box, err := w.Box(ctx, bits)
	if err != nil {
		return nil, err
	}
	for k, a := range r.Angles {
		if _, settled := r.onSeam[k]; settled || a.Ties[0] != system.Smaller && a.Ties[0] != system.Larger {
			continue
		} else if _, tie := r.angle(k, box, bits); !tie {
			continue
		}
		seam := S.And(semialgebraic.ClauseOf(S.N(), a.Seam))
		found, err := search.Dimension(ctx, s, seam, nil)
		if err != nil {
			return nil, err
		}
		if r.onSeam[k] = found.Dimension >= 0; r.onSeam[k] {
			if w, err = withRationalsExact(ctx, s, seam, found.Point); err != nil {
				return nil, err
			}
			return r.settleTies(ctx, s, seam, w)
		}
	}
	return w, nil
}
