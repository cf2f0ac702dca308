package lower

import (
	"cmp"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/wire/system"
)

// A chord is a line through the point of the circle at some position. Its side is positive on the arc that starts
// there and has the given length, and negative on the rest.
type chord struct {
	length *big.Rat
	cost   int // 0 if its coefficients are rational
	side   func() value
}

func cost(r *big.Rat) int {
	if division(r) <= 3 {
		return 0
	}
	return division(r)
}

// chords lists the vertical and the horizontal chord at the position t, and the diameter. The cheapest is first.
func (l *lowerer) chords(θ rotation, t *big.Rat) []chord {
	diameter := chord{ratio(1, 1), cost(t) + cost(complement(t)), func() value {
		return l.Difference(l.Product(θ.sin, l.cosine(t)), l.Product(θ.cos, l.sine(t)))
	}}
	if division(t) == 4 {
		diameter.cost, diameter.side = 0, func() value {
			return l.Difference(l.Product(θ.sin, expand.Int(cosineSign(t))), l.Product(θ.cos, expand.Int(cosineSign(complement(t)))))
		}
	}
	chords := []chord{diameter}
	if slope := -cosineSign(complement(t)); slope != 0 {
		chords = append(chords, chord{reduced(times(t, ratio(-2, 1))), cost(t), func() value {
			return l.Product(l.Difference(θ.cos, l.cosine(t)), expand.Int(slope))
		}})
	}
	if slope := cosineSign(t); slope != 0 {
		chords = append(chords, chord{reduced(minus(ratio(1, 1), times(t, ratio(2, 1)))), cost(complement(t)), func() value {
			return l.Product(l.Difference(θ.sin, l.sine(t)), expand.Int(slope))
		}})
	}
	slices.SortStableFunc(chords, func(a, b chord) int { return cmp.Compare(a.cost, b.cost) })
	return chords
}

// cosineSign returns the sign of cos(πr).
func cosineSign(r *big.Rat) int {
	r = reduced(r)
	return r.Cmp(ratio(1, 2)) * r.Cmp(ratio(3, 2))
}

// arc says that θ is in an interval, up to whole turns. It takes the cheapest chords through the two ends that cut it out.
func (l *lowerer) arc(θ rotation, i interval) *condition {
	length, turn := i.length(), ratio(2, 1)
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
			back := minus(turn, b.length)
			overlap, cost := minus(plus(a.length, back), length), 4*(a.cost+b.cost)
			consider(a.length.Cmp(length) > 0 && back.Cmp(length) > 0 && overlap.Cmp(turn) < 0, cost+1, func() *condition { return and(after(), before()) })
			consider(a.length.Cmp(length) < 0 && back.Cmp(length) < 0 && overlap.Sign() > 0, cost+2, func() *condition { return or(after(), before()) })
		}
	}
	if best != nil {
		return best()
	}
	// It is half a turn with one end.
	closed := map[bool]*big.Rat{false: i.low.at, true: i.high.at}[i.low.open]
	return or(l.arc(θ, interval{end{i.low.at, true}, end{i.high.at, true}}), l.isAt(θ, closed))
}

// coordinates returns a coordinate of θ less its value at the position t, and the other one times its sign at t.
func (l *lowerer) coordinates(θ rotation, t *big.Rat) (fixed, signed value) {
	if division(t) == 1 || division(t) > 2 && cost(complement(t)) < cost(t) {
		θ, t = rotation{θ.sin, θ.cos}, complement(t)
	}
	return l.Difference(θ.cos, l.cosine(t)), l.Product(θ.sin, expand.Int(cosineSign(complement(t))))
}

// isAt says that θ is at the position t, up to whole turns.
func (l *lowerer) isAt(θ rotation, t *big.Rat) *condition {
	fixed, signed := l.coordinates(θ, t)
	return and(l.constraint(fixed, system.Zero), l.constraint(signed, system.Positive))
}

func (l *lowerer) isNotAt(θ rotation, t *big.Rat) *condition {
	if division(t) <= 2 {
		return l.constraint(l.Difference(expand.Int(1), l.Plus(l.Product(θ.cos, l.cosine(t)), l.Product(θ.sin, l.sine(t)))), system.Positive)
	}
	fixed, signed := l.coordinates(θ, t)
	return or(l.constraint(fixed, system.NonZero), l.constraint(signed.Negated(), system.Positive))
}
