package lower

import (
	"maps"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// A denominator is a product of divisors. It maps the symbol of each one's reciprocal to its exponent.
type denominator map[int]int

func (d denominator) symbols() []int { return slices.Sorted(maps.Keys(d)) }

func (l *lowerer) divisor(symbol int) *value {
	if symbol < firstAdded {
		return nil
	}
	return l.added[symbol-firstAdded].divisor
}

// commonDenominator returns the least one that clears the reciprocals of all the values.
func (l *lowerer) commonDenominator(values ...value) denominator {
	d := denominator{}
	for _, f := range values {
		for x := range f.Signs() {
			for symbol, e := range x.Factors() {
				if l.divisor(symbol) != nil {
					d[symbol] = max(d[symbol], e)
				}
			}
		}
	}
	return d
}

// even returns the least multiple of d that is evidently not negative.
func (d denominator) even(l *lowerer) denominator {
	for symbol, e := range d {
		if l.signOf(*l.divisor(symbol)) == unknown {
			d[symbol] += e % 2
		}
	}
	return d
}

// times returns f·d, for a d that clears the reciprocals of f.
func (l *lowerer) times(f value, d denominator) value {
	for _, symbol := range d.symbols() {
		s := expand.NewSum()
		for x, g := range l.Collect(f, func(s int) bool { return s == symbol }) {
			left := d[symbol]
			for _, e := range x.Factors() {
				left -= e
			}
			l.Add(&s, 1, l.Product(g, l.Power(*l.divisor(symbol), left)))
		}
		f = s.Total()
	}
	return f
}

// defineOver returns the value of a part as y/d, for a new variable y.
func (l *lowerer) defineOver(d denominator, p *syntax.Part, s sign, pin func(y value) *condition) value {
	if len(d) == 0 {
		return l.meaning(l.define(p.Name, s, pin), p)
	}
	f := l.define("numerator("+p.Name+")", s, pin)
	for _, symbol := range d.symbols() {
		f = l.Product(f, l.Power(expand.Symbol(symbol), d[symbol]))
	}
	return f
}

// cleared compares a value with zero, where its divisors are not zero.
func (l *lowerer) cleared(f value, r system.Relation) *condition {
	d := l.commonDenominator(f)
	if r == system.Positive || r == system.NonNegative {
		d = d.even(l)
	}
	return l.constraint(l.times(f, d), r)
}

// inverse returns 1/f where f is not zero.
func (l *lowerer) inverse(f value) value {
	d := l.commonDenominator(f)
	q, result := l.times(f, d).Kept(), l.times(expand.Int(1), d)
	if q.Len() == 0 {
		return q
	}
	scale := expand.Rational(new(big.Rat).Inv(q.Lead()))
	if result = l.Product(result, scale); q.Len() > 1 {
		return l.Product(result, l.reciprocal(l.Product(q, scale)))
	}
	for x := range q.Signs() {
		for symbol, e := range x.Factors() {
			result = l.Product(result, l.Power(l.reciprocal(expand.Symbol(symbol)), e))
		}
	}
	return result
}

func (l *lowerer) reciprocal(q value) value {
	key := q.Key()
	if _, known := l.reciprocals[key]; !known {
		q = q.Kept()
		l.symbol(added{divisor: &q, sign: l.signOf(q)})
		l.reciprocals[key] = firstAdded + len(l.added) - 1
	}
	return expand.Symbol(l.reciprocals[key])
}

// nameReciprocals gives variables to the quotients of a term that has too many to clear. It takes only those that are
// defined on the whole set, so that the variables are continuous there.
func (l *lowerer) nameReciprocals(f syntax.Term) {
	const mostCleared = 5
	symbols := slices.DeleteFunc(f.Symbols(syntax.FirstPart), func(symbol int) bool { return l.Part(symbol).Function != syntax.Reciprocal })
	if len(symbols) <= mostCleared {
		return
	}
	for _, symbol := range symbols {
		if _, known := l.values[symbol]; known || !l.asserted[symbol] || l.Part(symbol).Constant && l.hasConstant(l.value(l.Part(symbol).Args[0])) {
			continue
		}
		leave := l.within(0)
		g := l.value(l.Part(symbol).Args[0]).Kept()
		d := l.commonDenominator(g)
		p, q := l.times(g, d), l.times(expand.Int(1), d)
		l.values[symbol] = l.defineOver(nil, l.Part(symbol), l.signOf(g), func(y value) *condition {
			return l.stated(l.Difference(l.Product(y, p), q), system.Zero)
		})
		l.restsOnDomain(symbol)
		leave()
	}
}

// totalQuotient returns a variable for a quotient that has a value where its divisor is 0. It is not bounded there, which
// does no harm as it is never free.
func (l *lowerer) totalQuotient(p *syntax.Part) value {
	f, g, otherwise := l.value(p.Args[0]).Kept(), l.value(p.Args[1]).Kept(), l.value(p.Args[2])
	return l.define(p.Name, unknown, func(y value) *condition {
		return or(
			and(l.cleared(g, system.NonZero), l.cleared(l.Difference(l.Product(g, y), f), system.Zero)),
			and(l.cleared(g, system.Zero), l.cleared(l.Difference(y, otherwise), system.Zero)))
	})
}
