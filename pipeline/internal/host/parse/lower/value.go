package lower

import (
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// isSpecial reports whether a symbol of the tree is not a variable of the system.
func (l *lowerer) isSpecial(symbol int) bool { return symbol >= syntax.Pi || l.angles[symbol] != nil }

func (l *lowerer) isPlain(f syntax.Term) bool {
	first := syntax.Pi
	if len(l.angles) > 0 {
		first = 0
	}
	return !slices.ContainsFunc(f.Symbols(first), l.isSpecial)
}

// value returns what a term equals wherever it is defined.
func (l *lowerer) value(f syntax.Term) value {
	if l.isPlain(f) {
		return f
	}
	l.nameReciprocals(f)
	s := expand.NewSum()
	for x, g := range l.Collect(f, l.isSpecial) {
		for symbol, e := range x.Factors() {
			v := l.image(symbol).Kept()
			if e > easyIndex && symbol > syntax.Pi && l.Part(symbol).Constant && l.hasConstant(v) && l.number(expand.Symbol(symbol)).Bounded() {
				v, e = l.power(symbol, e), 1
			}
			g = l.Product(g, l.Power(v, e))
		}
		l.Add(&s, 1, g)
	}
	return s.Total()
}

const angleCause = "is an angle, and here a number: that is not supported. " +
	"An angle may occur in sin, cos and tan, alone against a constant, or in a linear equation with other angles that is always asserted"

func (l *lowerer) image(symbol int) value {
	if symbol == syntax.Pi {
		l.needed = true
		return l.power(symbol, 1)
	} else if symbol < syntax.Pi {
		l.Where.Fail("%s %s", source.Quote(l.Name(symbol)), angleCause)
	}
	v, known := l.values[symbol]
	if known {
		return v
	}
	p := l.Part(symbol)
	defer l.within(p.Scopes.Innermost())()
	if l.isEnclosed(p) {
		l.values[symbol] = l.power(symbol, 1)
		return l.values[symbol]
	}
	switch p.Function {
	case syntax.Reciprocal:
		v = l.inverse(l.value(p.Args[0]))
	case syntax.RealRoot, syntax.OddPower:
		if v = l.root(p, l.asserted[symbol]); l.asserted[symbol] {
			l.restsOnDomain(symbol)
		}
	case syntax.Cos, syntax.Sin:
		v = l.circular(p)
	case syntax.Algebraic:
		v = l.algebraic(p)
	case syntax.Quotient:
		v = l.totalQuotient(p)
	case syntax.If:
		if p.Partial != nil {
			v = l.partialPiece(p)
			break
		}
		fallthrough
	default:
		v = l.pieceVariable(p)
	}
	l.values[symbol] = v.Kept()
	return v.Kept()
}

// root returns the k-th root of p/q through a variable y, which is continuous on the whole set.
//
// If the root is defined on the whole set, y is the root: q·y^k = p. Otherwise y is q times the root, so that
// y^k = p·q^(k−1), and y = 0 where an even root is undefined.
func (l *lowerer) root(part *syntax.Part, asserted bool) value {
	k, g := part.Index, l.value(part.Args[0]).Kept()
	d := l.commonDenominator(g)
	p, q := l.times(g, d).Kept(), l.times(expand.Int(1), d).Kept()
	lead, direction := q, expand.Int(1)
	if asserted {
		d = nil
	} else {
		p, lead = l.Product(p, l.Power(q, k-1)).Kept(), expand.Int(1)
		if l.signOf(q) == unknown {
			direction = q
		}
	}
	s := unknown
	if direction.Degree() == 0 {
		if s = min(l.signOf(p), l.signOf(lead)); k%2 == 0 {
			s = max(s, nonNegative)
		}
	}
	return l.defineOver(d, part, s, func(y value) *condition {
		equation := l.stated(l.Difference(l.Product(lead, l.Power(y, k)), p), system.Zero)
		if k%2 == 1 {
			return equation
		}
		defined := and(equation, l.stated(l.Product(y, direction), system.NonNegative))
		if asserted {
			return defined
		}
		return or(defined, and(l.constraint(p.Negated(), system.Positive), l.stated(y, system.Zero)))
	})
}
