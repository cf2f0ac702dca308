package lower

import (
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// A joint limit is not periodic, so it is no condition on the circle by itself. The limits of an angle cut its line
// into cells, on each of which they are all true or false, and each cell covers an arc of the circle. Most often the
// asserted limits leave one cell. Otherwise a variable numbers the cells, and the limits are conditions on that.

// A limit is a term that has the sign of direction·(θ − at). With no angle, it has the sign of direction.
type limit struct {
	*angle
	at        *position
	direction int
}

func (l *lowerer) asLimit(f syntax.Term) (limit, bool) {
	if !l.isBetweenAngles(f) {
		return limit{}, false
	}
	coefficients, offset := l.linear(f)
	for i, c := range coefficients {
		a := l.angles[i]
		return limit{a, offset.times(new(big.Rat).Quo(a.unit, negated(c))), c.Sign()}, len(coefficients) == 1
	}
	return limit{direction: offset.Sign()}, true
}

// A placement is how an angle's line lies over its circle.
type placement struct {
	centres []*position // a point of each cell, in increasing order
	cell    value       // the number of the cell, if there are several
	ties    []system.Tie
	spans   []system.Span
	rough   bool
	seam    *condition
	// local says that only the positions next to the one centre count.
	local bool
}

// An end bounds an interval of positions. Its position is nil if there is no bound.
type end struct {
	at   *position
	open bool
}

type interval struct{ low, high end }

// tighten moves e to another end, if that lies further in the given direction.
func (e *end) tighten(to end, direction int) {
	if e.at == nil || to.at.Cmp(e.at) == direction || to.at.Cmp(e.at) == 0 && to.open {
		*e = to
	}
}

// length is nil if the interval is unbounded.
func (i interval) length() *position {
	if i.low.at == nil || i.high.at == nil {
		return nil
	}
	return i.high.at.minus(i.low.at)
}

// span rounds the ends outwards.
func (i interval) span() system.Span {
	s := system.Span{LowOpen: i.low.open, HighOpen: i.high.open}
	if i.low.at != nil {
		s.Low, _ = i.low.at.ends()
	}
	if i.high.at != nil {
		_, s.High = i.high.at.ends()
	}
	return s
}

func (i interval) contains(t *position) bool {
	inside := func(e end, direction int) bool {
		return e.at == nil || t.Cmp(e.at) == direction || t.Cmp(e.at) == 0 && !e.open
	}
	return inside(i.low, 1) && inside(i.high, -1)
}

// centre is the middle of the interval, or if that is longer than a turn, a point near 0 that has a whole turn around it.
func (i interval) centre() *position {
	if length := i.length(); length != nil && length.Cmp(piTimes(3, 1)) <= 0 {
		return i.low.at.plus(i.high.at).times(ratio(1, 2))
	}
	centre, margin := piTimes(0, 1), piTimes(3, 2)
	if i.low.at != nil && i.low.at.plus(margin).Sign() > 0 {
		centre = i.low.at.plus(margin)
	}
	if i.high.at != nil && i.high.at.minus(margin).Sign() < 0 {
		centre = i.high.at.minus(margin)
	}
	return centre
}

// placeAngles finds the cells of each angle of a binder, and defines the system to lie over them.
func (l *lowerer) placeAngles(binder int, asserted []literal) {
	angles := l.anglesOf(binder)
	if len(angles) == 0 {
		return
	}
	conditional := slices.ContainsFunc(l.Parts, func(p syntax.Part) bool { return p.Function == syntax.If })
	bounds := map[*syntax.Formula]bool{}
	for _, f := range asserted {
		if f.Kind != syntax.Comparison || binder > 0 && !f.Total {
			continue
		}
		term, r := f.comparison()
		if limit, ok := l.asLimit(term); ok && limit.angle != nil && limit.binder == binder && r != system.NonZero {
			if binder == 0 {
				if limit.entries = append(limit.entries, l.entryOf[f]); conditional {
					l.boundsInParts = append(l.boundsInParts, l.entryOf[f])
				}
			}
			e := end{limit.at, r == system.Positive}
			if bounds[f.Formula] = true; limit.direction > 0 || r == system.Zero {
				limit.within.low.tighten(e, 1)
			}
			if limit.direction < 0 || r == system.Zero {
				limit.within.high.tighten(e, -1)
			}
		}
	}
	l.Spend(len(l.Atoms) / 8)
	where := map[*angle]*syntax.Formula{}
	for _, f := range l.Atoms {
		if limit, ok := l.asLimit(f.Term); ok && limit.angle != nil && limit.binder == binder {
			if where[limit.angle] = f; !bounds[f] {
				limit.cuts = append(limit.cuts, limit.at)
			}
		}
	}
	for _, i := range angles {
		a := l.angles[i]
		if f := where[a]; f != nil {
			l.Where = f.At
		}
		l.label = "the limits of " + l.Name(i)
		arcs, definitions := len(l.arcs), len(l.definitions)
		l.place(a, l.Name(i), a.within.cells(a.cuts))
		if len(l.arcs) > arcs {
			l.rests(l.arcs[arcs], a.entries)
		} else if len(l.definitions) > definitions && len(a.centres) > 1 && binder == 0 {
			l.rests(l.definitions[len(l.definitions)-1], a.entries)
		}
	}
	l.label = ""
}

// cells cuts an interval. Only a single cell can be a whole turn with a closed end, and that end is on an axis.
func (i interval) cells(cuts []*position) (cells []interval) {
	length := i.length()
	if length != nil && (length.Sign() < 0 || length.Sign() == 0 && (i.low.open || i.high.open)) {
		return nil
	}
	cuts = slices.DeleteFunc(cuts, func(t *position) bool { return !i.contains(t) })
	oblique := length != nil && length.Cmp(piTimes(2, 1)) == 0 && i.low.at.division() > 2
	if len(cuts) == 0 && !oblique {
		return []interval{i}
	}
	for _, e := range []end{i.low, i.high} {
		if e.at != nil && !e.open {
			cuts = append(cuts, e.at)
		}
	}
	slices.SortFunc(cuts, (*position).Cmp)
	from := i.low.at
	between := func(to *position) {
		if from == nil || to == nil || from.Cmp(to) < 0 {
			cells = append(cells, interval{end{from, true}, end{to, true}})
		}
		from = to
	}
	for _, t := range slices.CompactFunc(cuts, func(s, t *position) bool { return s.Cmp(t) == 0 }) {
		between(t)
		cells = append(cells, interval{end{at: t}, end{at: t}})
	}
	between(i.high.at)
	return cells
}

func (l *lowerer) place(a *angle, name string, cells []interval) {
	var θ rotation
	if a.limited {
		θ = l.turned(a.multiples)
	}
	arcs := make([]*condition, len(cells))
	for k, cell := range cells {
		a.centres, a.ties, arcs[k] = append(a.centres, cell.centre()), append(a.ties, system.Inside), l.arc(θ, cell)
		a.spans = append(a.spans, cell.span())
		a.rough = a.rough || cell.low.at != nil && !cell.low.at.isExact() || cell.high.at != nil && !cell.high.at.isExact()
		if length := cell.length(); length != nil && length.Cmp(piTimes(2, 1)) == 0 {
			a.ties[k] = system.Never
		}
	}
	switch {
	case len(cells) == 0:
		a.centres, a.ties = []*position{piTimes(0, 1)}, []system.Tie{system.Inside}
		l.require(&l.arcs, l.stated(expand.Int(1), system.Zero))
	case len(cells) > 1:
		a.cell = l.define("the range of "+name, unknown, func(y value) *condition {
			for k := range arcs {
				arcs[k] = and(l.stated(l.Difference(y, expand.Int(k)), system.Zero), arcs[k])
			}
			return or(arcs...)
		})
	case a.ties[0] == system.Never && !cells[0].low.open:
		a.ties[0], a.seam = system.Smaller, l.isAt(θ, cells[0].low.at)
	case a.ties[0] == system.Never && !cells[0].high.open:
		a.ties[0], a.seam = system.Larger, l.isAt(θ, cells[0].low.at)
	default:
		l.require(&l.arcs, arcs[0])
	}
}

// limit compares a limit with zero.
func (l *lowerer) limit(f limit, r system.Relation) *condition {
	if f.angle == nil {
		return truth(r.Holds(f.direction))
	}
	below, on := slices.BinarySearchFunc(f.centres, f.at, (*position).Cmp)
	if f.local && on {
		return l.constraint(l.Product(l.chords(l.turned(f.multiples), f.at)[0].side(), expand.Int(f.direction)), r)
	}
	holds := func(k int) bool { return r.Holds(f.direction * f.centres[k].Cmp(f.at)) }
	if last := len(f.centres) - 1; last == 0 || !on && (below == 0 || below > last) {
		return truth(holds(0))
	}
	// The limit is at a cell of one point, or else beyond all the cells.
	return l.constraint(l.Product(l.Difference(f.cell, expand.Int(below)), expand.Int(f.direction)), r)
}
