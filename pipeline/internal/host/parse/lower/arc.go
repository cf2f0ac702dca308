package lower

import (
	"cmp"
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/wire/system"
)

// A chord is a line through the point of the circle at some position. Its side is positive on the arc that starts
// there and has the given length, and negative on the rest.
type chord struct {
	length *position
	cost   int // 0 if its coefficients are rational
	side   func() value
}

func cost(r *position) int {
	if r.division() <= 3 {
		return 0
	} else if t := r.times(ratio(2, 1)).plus(piTimes(1, 2)); r.division() == unending && cosineSign(t.complement()) > 0 {
		return unending + 1 // the cosine is flatter there than the sine, so its enclosure says less of the angle
	}
	return r.division()
}

// chords lists the vertical and the horizontal chord at the position t, and the diameter. The cheapest is first.
func (l *lowerer) chords(θ rotation, t *position) []chord {
	diameter := chord{piTimes(1, 1), cost(t) + cost(t.complement()), func() value {
		return l.Difference(l.Product(θ.sin, l.cosine(t)), l.Product(θ.cos, l.sine(t)))
	}}
	if t.division() == 4 {
		diameter.cost, diameter.side = 0, func() value {
			return l.Difference(l.Product(θ.sin, expand.Int(cosineSign(t))), l.Product(θ.cos, expand.Int(cosineSign(t.complement()))))
		}
	}
	chords := []chord{diameter}
	if slope := -cosineSign(t.complement()); slope != 0 {
		chords = append(chords, chord{t.times(ratio(-2, 1)).reduced(), cost(t), func() value {
			return l.Product(l.Difference(θ.cos, l.cosine(t)), expand.Int(slope))
		}})
	}
	if slope := cosineSign(t); slope != 0 {
		chords = append(chords, chord{piTimes(1, 1).minus(t.times(ratio(2, 1))).reduced(), cost(t.complement()), func() value {
			return l.Product(l.Difference(θ.sin, l.sine(t)), expand.Int(slope))
		}})
	}
	slices.SortStableFunc(chords, func(a, b chord) int { return cmp.Compare(a.cost, b.cost) })
	return chords
}

// cosineSign returns the sign of cos(r).
func cosineSign(r *position) int {
	r = r.reduced()
	return r.Cmp(piTimes(1, 2)) * r.Cmp(piTimes(3, 2))
}

// arc says that θ is in an interval, up to whole turns. It takes the cheapest chords through the two ends that cut it out.
func (l *lowerer) arc(θ rotation, i interval) *condition {
	length, turn := i.length(), piTimes(2, 1)
	switch {
	case length == nil || length.Cmp(turn) > 0 || length.Cmp(turn) == 0 && (!i.low.open || !i.high.open):
		return always
	case length.Sign() == 0:
		return l.isAt(θ, i.low.at)
	case length.Cmp(turn) == 0:
		return l.isNotAt(θ, i.low.at)
	}
	relation := map[bool]system.Relation{false: system.NonNegative, true: system.Positive}
	var best func() *condition
	least := 0
	consider := func(fits bool, cost int, c func() *condition) {
		if fits && (best == nil || cost < least) {
			best, least = c, cost
		}
	}
	for _, a := range l.chords(θ, i.low.at) {
		after := func() *condition { return l.constraint(a.side(), relation[i.low.open]) }
		consider(a.length.Cmp(length) == 0 && i.low.open == i.high.open, 4*a.cost, after)
		for _, b := range l.chords(θ, i.high.at) {
			before := func() *condition { return l.constraint(b.side().Negated(), relation[i.high.open]) }
			back := turn.minus(b.length)
			overlap, cost := a.length.plus(back).minus(length), 4*(a.cost+b.cost)
			consider(a.length.Cmp(length) > 0 && back.Cmp(length) > 0 && overlap.Cmp(turn) < 0, cost+1, func() *condition { return and(after(), before()) })
			consider(a.length.Cmp(length) < 0 && back.Cmp(length) < 0 && overlap.Sign() > 0, cost+2, func() *condition { return or(after(), before()) })
		}
	}
	if best != nil {
		return best()
	}
	// It is half a turn with one end.
	closed := map[bool]*position{false: i.low.at, true: i.high.at}[i.low.open]
	return or(l.arc(θ, interval{end{i.low.at, true}, end{i.high.at, true}}), l.isAt(θ, closed))
}

// coordinates returns a coordinate of θ less its value at the position t, and the other one times its sign at t.
func (l *lowerer) coordinates(θ rotation, t *position) (fixed, signed value) {
	if t.division() == 1 || t.division() > 2 && cost(t.complement()) < cost(t) {
		θ, t = rotation{θ.sin, θ.cos}, t.complement()
	}
	return l.Difference(θ.cos, l.cosine(t)), l.Product(θ.sin, expand.Int(cosineSign(t.complement())))
}

// isAt says that θ is at the position t, up to whole turns.
func (l *lowerer) isAt(θ rotation, t *position) *condition {
	fixed, signed := l.coordinates(θ, t)
	return and(l.constraint(fixed, system.Zero), l.constraint(signed, system.Positive))
}

func (l *lowerer) isNotAt(θ rotation, t *position) *condition {
	if t.division() <= 2 {
		return l.constraint(l.Difference(expand.Int(1), l.Plus(l.Product(θ.cos, l.cosine(t)), l.Product(θ.sin, l.sine(t)))), system.Positive)
	}
	fixed, signed := l.coordinates(θ, t)
	return or(l.constraint(fixed, system.NonZero), l.constraint(signed.Negated(), system.Positive))
}
