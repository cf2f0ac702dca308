package lower

import (
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// An atom is split into at most this many cases. Beyond that, its piecewise parts become variables.
const mostPieces = 16

// piecewise lists the abs, max, min and ite in f that are not variables already.
func (l *lowerer) piecewise(f syntax.Term) []int {
	return slices.DeleteFunc(f.Symbols(syntax.FirstPart), func(symbol int) bool {
		_, named := l.values[symbol]
		return named || l.Part(symbol).Function < syntax.Abs || l.Part(symbol).Function > syntax.If
	})
}

// countPieces bounds the number of cases of f, or returns a large number.
func (l *lowerer) countPieces(f syntax.Term) int {
	const many = 1 << 20
	count := 1
	for _, symbol := range l.piecewise(f) {
		if l.pieces[symbol] == 0 {
			n := 0
			for _, g := range l.Part(symbol).Args {
				n = min(many, n+l.countPieces(g))
			}
			l.pieces[symbol] = n
		}
		count = min(many, count*l.pieces[symbol])
	}
	return count
}

// byCases compares f with zero in each case of its outermost piecewise part. It returns nil if there is none, or too many.
func (l *lowerer) byCases(f syntax.Term, r system.Relation) *condition {
	symbols := l.piecewise(f)
	if len(symbols) == 0 {
		return nil
	}
	symbol := symbols[len(symbols)-1]
	p, pieces := l.Part(symbol), l.countPieces(f)
	is := func(s int) bool { return s == symbol }
	slope := 0
	if p.Function != syntax.If && (r == system.Positive || r == system.NonNegative) {
		slope = l.slope(f, symbol)
	}
	if pieces > mostPieces && (slope == 0 || pieces > len(p.Args)) {
		return nil
	}
	cases := make([]*condition, len(p.Args))
	for i, g := range p.Args {
		l.Spend(f.Len() + g.Len())
		cases[i] = l.compareNumbers(l.Substitute(f.Kept(), is, func(int) syntax.Term { return g }), r)
		if slope == 0 {
			cases[i] = and(l.isCase(p, i), cases[i])
		}
	}
	// max(a, b) > c says that a > c or b > c, and max(a, b) < c that both are less.
	if slope*orientation(p) < 0 {
		return and(cases...)
	}
	return or(cases...)
}

// slope returns the sign of c if f is c·symbol plus terms without the symbol, and otherwise 0.
func (l *lowerer) slope(f syntax.Term, symbol int) (slope int) {
	for x, g := range l.Collect(f.Kept(), func(s int) bool { return s == symbol }) {
		for _, e := range x.Factors() {
			if e > 1 || g.Degree() > 0 {
				return 0
			}
			slope = g.Rat().Sign()
		}
	}
	return slope
}

// orientation is 1 for a maximum and −1 for a minimum.
func orientation(p *syntax.Part) int {
	if p.Function == syntax.Min {
		return -1
	}
	return 1
}

// isCase says that a piecewise part equals its i-th argument.
func (l *lowerer) isCase(p *syntax.Part, i int) *condition {
	if p.Function == syntax.If {
		return l.formula(literal{p.Condition, i == 1})
	}
	var members []*condition
	for j, g := range p.Args {
		if j != i {
			members = append(members, l.compareNumbers(l.Product(l.Difference(p.Args[i], g), expand.Int(orientation(p))), system.NonNegative))
		}
	}
	return and(members...)
}

// pieceVariable returns the value of a piecewise part through a variable y. If the arguments are p_i/q, with q ≥ 0,
// the value is y/q and y is one of the p_i. So y is bounded near every point, those where q = 0 included.
func (l *lowerer) pieceVariable(p *syntax.Part) value {
	args := make([]value, len(p.Args))
	for i, g := range p.Args {
		args[i] = l.value(g)
	}
	q := l.commonDenominator(args...).even(l)
	for i := range args {
		args[i] = l.times(args[i], q).Kept()
	}
	cases := make([]*condition, len(args))
	for i := range cases {
		if cases[i] = always; p.Function == syntax.If {
			cases[i] = l.isCase(p, i)
		}
	}
	s := unknown
	if p.Function == syntax.Abs {
		s = nonNegative
	}
	return l.defineOver(q, p, s, func(y value) *condition {
		var bounds []*condition
		for i, g := range args {
			excess := l.Product(l.Difference(y, g), expand.Int(orientation(p)))
			if cases[i] = and(l.stated(excess, system.Zero), cases[i]); p.Function != syntax.If {
				bounds = append(bounds, l.stated(excess, system.NonNegative))
			}
		}
		return and(append(bounds, or(cases...))...)
	})
}

// branchDomains says that an ite is defined.
func (l *lowerer) branchDomains(p *syntax.Part) *condition {
	var cases []*condition
	for i, partial := range p.Partial {
		members := []*condition{l.isCase(p, i)}
		for _, symbol := range partial {
			members = append(members, l.domain(symbol))
		}
		cases = append(cases, and(members...))
	}
	return or(cases...)
}

// partialPiece is pieceVariable for an ite whose branches p_i/q_i need not both be defined. Its numerator and its
// denominator are each a variable, so both are bounded.
func (l *lowerer) partialPiece(p *syntax.Part) value {
	var above, below [2]value
	for i, g := range p.Args {
		f := l.value(g).Kept()
		q := l.commonDenominator(f)
		above[i], below[i] = l.times(f, q).Kept(), l.times(expand.Int(1), q).Kept()
	}
	first := l.isCase(p, 0)
	either := func(name string, values [2]value) value {
		return l.define(name, unknown, func(y value) *condition {
			is := func(i int) *condition { return l.stated(l.Difference(y, values[i]), system.Zero) }
			return or(and(first, is(0)), and(l.negation(first), is(1)))
		})
	}
	if below[0].Degree()+below[1].Degree() == 0 {
		return either(p.Name, above)
	}
	return l.Product(either("numerator("+p.Name+")", above), l.inverse(either("denominator("+p.Name+")", below)))
}
