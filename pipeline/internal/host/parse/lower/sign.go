package lower

import (
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// A sign is what is evident of a quantity, wherever it is defined.
type sign int

const (
	unknown sign = iota
	nonNegative
	positive
)

// evidentSign reads the sign of a polynomial off those of its terms.
func evidentSign(f expand.Polynomial, of func(symbol int) sign) sign {
	total := nonNegative
	for x, coefficient := range f.Signs() {
		if coefficient < 0 {
			return unknown
		}
		term := positive
		for symbol, e := range x.Factors() {
			s := of(symbol)
			if s == unknown && e%2 == 1 {
				return unknown
			}
			term = min(term, max(s, nonNegative))
		}
		total = max(total, term)
	}
	return total
}

func (l *lowerer) signOf(f value) sign {
	return evidentSign(f, func(symbol int) sign {
		if symbol < firstAdded {
			return unknown
		}
		return l.added[symbol-firstAdded].sign
	})
}

// checkOddPowers refuses x^(1/3) and the like, unless x is evidently not negative on the set.
func (l *lowerer) checkOddPowers(asserted []literal) {
	var floors map[string]*big.Rat // the lower bounds that are asserted for shapes
	signs := map[int]sign{syntax.Pi: nonNegative}
	of := func(symbol int) sign {
		if c := floors[expand.Symbol(symbol).Key()]; c != nil && c.Sign() >= 0 {
			return nonNegative
		}
		return signs[symbol]
	}
	isEvident := func(f syntax.Term) bool {
		key, floor := l.shape(f)
		return evidentSign(f, of) != unknown || floors[key] != nil && floors[key].Cmp(floor) >= 0
	}
	last := -1
	for i, p := range l.Parts {
		if p.Function == syntax.OddPower {
			last = i
		}
	}
	if last >= 0 {
		for i := range l.Binders {
			asserted = slices.Concat(asserted, l.given(i+1))
		}
		floors = l.floors(asserted)
	}
	for i, p := range l.Parts[:last+1] {
		l.Where = p.At
		evident := false
		switch p.Function {
		case syntax.Abs, syntax.Exp:
			evident = true
		case syntax.Reciprocal, syntax.RealRoot:
			evident = p.Function == syntax.RealRoot && p.Index%2 == 0 || isEvident(p.Args[0])
		case syntax.Max, syntax.Min:
			count := 0
			for _, g := range p.Args {
				if isEvident(g) {
					count++
				}
			}
			evident = count == len(p.Args) || count > 0 && p.Function == syntax.Max
		case syntax.OddPower:
			if evident = isEvident(p.Args[0]); !evident {
				base := source.Shorten(p.Args[0].Format(l.Name))
				p.At.Fail("programs disagree on an odd root of a negative number: write surd(%s, %d) for the real root, or add the constraint %[1]s >= 0", base, p.Index)
			}
		}
		if evident {
			signs[syntax.FirstPart+i] = nonNegative
		}
	}
}

// shape writes f ≥ 0 as g ≥ floor, for a g with no constant term and a leading coefficient ±1, and returns g's key.
func (l *lowerer) shape(f syntax.Term) (key string, floor *big.Rat) {
	floor = new(big.Rat)
	if f.Degree() == 0 {
		return "", floor
	}
	f = l.Product(f.Kept(), expand.Rational(floor.Inv(floor.Abs(f.Lead()))))
	floor = new(big.Rat)
	for x, c := range f.Terms() {
		if x == "" {
			floor.Neg(c)
		}
	}
	f = l.Plus(f, expand.Rational(floor))
	l.Drop(f)
	return f.Key(), floor
}

func (l *lowerer) floors(asserted []literal) map[string]*big.Rat {
	floors := map[string]*big.Rat{}
	for _, a := range asserted {
		if a.Kind != syntax.Comparison {
			continue
		}
		f, r := a.comparison()
		for _, g := range map[system.Relation][]syntax.Term{system.Zero: {f, f.Negated()}, system.NonNegative: {f}, system.Positive: {f}}[r] {
			if key, floor := l.shape(g); key != "" && (floors[key] == nil || floors[key].Cmp(floor) < 0) {
				floors[key] = floor
			}
		}
	}
	return floors
}
