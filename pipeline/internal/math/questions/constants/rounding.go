package constants

import (
	"fmt"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A Direction says which set a rounding gives. A formula in negation normal form is monotone in its constraints,
// under quantifiers too, so it is enough to round each of them.
type Direction int

// The directions.
const (
	Inwards  Direction = -1 // to a subset
	Nearest  Direction = 0  // to a nearby set, which is fit for a picture only
	Outwards Direction = 1  // to a superset
)

// Rounded returns a system without constants, whose coefficients are within 2^−bits of their size from those of sys.
func Rounded(sys system.System, d Direction, bits int) system.System {
	r := rounding{Direction: d, bits: bits, first: sys.Width() - len(sys.Constants), values: ballsOf(sys.Constants)}
	if lift := sys.Lift; lift != nil {
		r.circles = [2]int{len(lift.Names) - len(lift.Angles), len(sys.Variables) - len(lift.Definitions)}
		own := *lift
		own.Definitions, own.Angles, sys.Lift = slices.Clone(lift.Definitions), slices.Clone(lift.Angles), &own
		for k, definition := range own.Definitions {
			own.Definitions[k] = r.clause(definition)
		}
	}
	C := r.clause(sys.Clause())
	sys.Constraints, sys.Choices, sys.Quantifiers, sys.Constants, sys.Sources, sys.Proxy = C.Constraints, C.Choices, C.Quantifiers, nil, nil, nil
	if !sys.Quantified() {
		sys.Bound = nil
	}
	return sys
}

// HasConstant reports whether one occurs in a constraint of sys.
func HasConstant(sys system.System, c system.Constraint) bool {
	first := sys.Width() - len(sys.Constants)
	return slices.ContainsFunc(c.Polynomial, func(t system.Term) bool { return len(t.Powers) > 0 && int(t.Powers[len(t.Powers)-1].Variable) >= first })
}

type rounding struct {
	Direction
	bits    int
	first   int    // the number of the first constant
	circles [2]int // the variables from one number up to the other are between −1 and 1
	values  []*flint.Ball
}

func (r rounding) clause(C system.Clause) (D system.Clause) {
	for _, c := range C.Constraints {
		E := r.constraint(c)
		D.Constraints, D.Choices = append(D.Constraints, E.Constraints...), append(D.Choices, E.Choices...)
	}
	for _, choice := range C.Choices {
		var rounded system.Choice
		for _, alternative := range choice {
			rounded = append(rounded, r.clause(alternative))
		}
		D.Choices = append(D.Choices, rounded)
	}
	for _, q := range C.Quantifiers {
		q.Body = r.clause(q.Body)
		D.Quantifiers = append(D.Quantifiers, q)
	}
	return D
}

// A term has a coefficient between two rationals.
type term struct {
	powers    []system.Power
	low, high *big.Rat
}

// terms collects f by its monomials in the variables. It returns nil if f has no constant.
func (r rounding) terms(f system.Polynomial) (terms []term) {
	var coefficients []system.Polynomial
	place, enclosed := map[string]int{}, false
	for _, t := range f {
		k := slices.IndexFunc(t.Powers, func(p system.Power) bool { return int(p.Variable) >= r.first })
		if enclosed = enclosed || k >= 0; k < 0 {
			k = len(t.Powers)
		}
		key := fmt.Sprint(t.Powers[:k])
		if _, known := place[key]; !known {
			place[key], terms, coefficients = len(terms), append(terms, term{powers: t.Powers[:k]}), append(coefficients, nil)
		}
		rest := system.Term{Coefficient: t.Coefficient, Powers: slices.Clone(t.Powers[k:])}
		for j := range rest.Powers {
			rest.Powers[j].Variable -= uint32(r.first)
		}
		coefficients[place[key]] = append(coefficients[place[key]], rest)
	}
	if !enclosed {
		return nil
	}
	for k, c := range coefficients {
		if len(c) == 1 && len(c[0].Powers) == 0 {
			terms[k].low = new(big.Rat).SetInt(c[0].Coefficient)
			terms[k].high = terms[k].low
			continue
		}
		g := semialgebraic.Polynomial(len(r.values), c)
		content := new(big.Int)
		for _, t := range c {
			content.GCD(nil, nil, content, t.Coefficient)
		}
		low, high, _ := g.Scale(content).Ball(r.values, prec).Bounds()
		terms[k].low, terms[k].high = widened(low, high, r.bits)
	}
	return terms
}

func (r rounding) constraint(c system.Constraint) system.Clause {
	f := r.terms(c.Polynomial)
	if f == nil {
		return system.Clause{Constraints: []system.Constraint{c}}
	}
	opposite := make([]term, len(f))
	for k, t := range f {
		opposite[k] = term{t.powers, new(big.Rat).Neg(t.high), new(big.Rat).Neg(t.low)}
	}
	switch {
	case r.Direction == Nearest:
		c.Polynomial = polynomial(f)
		return system.Clause{Constraints: []system.Constraint{c}}
	case c.Relation == system.NonZero:
		c.Relation = system.Positive
		return system.Clause{Choices: []system.Choice{{r.inequality(f, c), r.inequality(opposite, c)}}}
	case c.Relation == system.Zero:
		c.Relation = system.NonNegative
		above, below := r.inequality(f, c), r.inequality(opposite, c)
		return system.Clause{Constraints: append(above.Constraints, below.Constraints...), Choices: append(above.Choices, below.Choices...)}
	}
	return r.inequality(f, c)
}

// mostCorners bounds the polynomials that one inequality becomes.
const mostCorners = 4

// inequality says that f is in the relation of c for all its coefficients, or outwards for some. A term that is not
// negative takes one end. The first of the others take each end in turn, and the rest a margin, as 2|m| ≤ 1 + m².
func (r rounding) inequality(f []term, c system.Constraint) (C system.Clause) {
	corners := [][]term{nil}
	add := func(t ...term) {
		for k := range corners {
			corners[k] = append(corners[k], t...)
		}
	}
	for _, t := range f {
		far, near := t.low, t.high
		if r.Direction == Outwards {
			far, near = near, far
		}
		var even, square []system.Power
		signed, bounded := false, true
		for _, p := range t.powers {
			i, e := int(p.Variable), p.Exponent
			signed, bounded = signed || e%2 == 1, bounded && r.circles[0] <= i && i < r.circles[1]
			if square = append(square, system.Power{Variable: p.Variable, Exponent: e + e%2}); e > 1 {
				even = append(even, system.Power{Variable: p.Variable, Exponent: e - e%2})
			}
		}
		margin := new(big.Rat).Sub(far, near)
		switch {
		case !signed || margin.Sign() == 0:
			add(term{powers: t.powers, low: far})
		case bounded:
			add(term{powers: t.powers, low: far}, term{low: margin})
		case len(corners) < mostCorners:
			for k, corner := range slices.Clone(corners) {
				corners[k] = append(slices.Clip(corner), term{powers: t.powers, low: far})
				corners = append(corners, append(slices.Clip(corner), term{powers: t.powers, low: near}))
			}
		default:
			add(term{powers: t.powers, low: far}, term{powers: even, low: margin}, term{powers: square, low: margin})
		}
	}
	var some system.Choice
	for _, corner := range corners {
		c.Polynomial = polynomial(corner)
		C.Constraints, some = append(C.Constraints, c), append(some, system.Clause{Constraints: []system.Constraint{c}})
	}
	if r.Direction == Outwards && len(corners) > 1 {
		return system.Clause{Choices: []system.Choice{some}}
	}
	return C
}

// polynomial adds up terms at their low ends, and clears the denominators.
func polynomial(terms []term) (f system.Polynomial) {
	var sums []*big.Rat
	place := map[string]int{}
	for _, t := range terms {
		key := fmt.Sprint(t.powers)
		if _, known := place[key]; !known {
			place[key], f, sums = len(f), append(f, system.Term{Powers: t.powers}), append(sums, new(big.Rat))
		}
		sums[place[key]].Add(sums[place[key]], t.low)
	}
	numerators, _ := flint.CommonDenominator(sums)
	for k := range f {
		f[k].Coefficient = numerators[k]
	}
	return slices.DeleteFunc(f, func(t system.Term) bool { return t.Coefficient.Sign() == 0 })
}
