package certificate

import (
	"fmt"
	"slices"
)

// Signs is a set of signs.
type Signs uint8

// The signs.
const (
	Negative Signs = 1 << iota
	Zero
	Positive
	Any = Negative | Zero | Positive
)

var signNames = []string{"", "-", "0", "-0", "+", "-+", "0+", "-0+"}

// MarshalText lists the signs in the order "-0+".
func (s Signs) MarshalText() ([]byte, error) { return []byte(signNames[s]), nil }

// UnmarshalText reads what MarshalText writes.
func (s *Signs) UnmarshalText(text []byte) error {
	i := slices.Index(signNames, string(text))
	if i < 0 {
		return fmt.Errorf("%.20q is not a set of signs", text)
	}
	*s = Signs(i)
	return nil
}

// Only is the set of one sign: −1, 0 or 1.
func Only(sign int) Signs { return Negative << (sign + 1) }

// Within reports whether s is a subset of t.
func (s Signs) Within(t Signs) bool { return s&^t == 0 }

// Times returns the signs of a product.
func (s Signs) Times(t Signs) (product Signs) {
	for a := -1; a <= 1; a++ {
		for b := -1; b <= 1; b++ {
			if s&Only(a) != 0 && t&Only(b) != 0 {
				product |= Only(a * b)
			}
		}
	}
	return product
}

// Plus returns the signs of a sum.
func (s Signs) Plus(t Signs) Signs {
	if s == 0 || t == 0 {
		return 0
	}
	sum := (s | t) &^ Zero
	if s&t&Zero != 0 || s.Times(t)&Negative != 0 {
		sum |= Zero
	}
	return sum
}

// Power returns the signs of a positive power.
func (s Signs) Power(exponent int) Signs {
	if exponent%2 == 0 && s&Negative != 0 {
		return s&Zero | Positive
	}
	return s
}

// allBut returns, for each i, the sum or product of all the entries but the i-th, and then that of them all.
func allBut(entries []Signs, neutral Signs, op func(Signs, Signs) Signs) (others []Signs, all Signs) {
	others, all = make([]Signs, len(entries)), neutral
	for i, s := range entries {
		others[i], all = all, op(all, s)
	}
	for i, after := len(entries)-1, neutral; i >= 0; i-- {
		others[i], after = op(others[i], after), op(after, entries[i])
	}
	return others, all
}

// Consequences returns the signs that an identity, if it is true, leaves to its factors. Each term has a sign opposite
// to the sum of the others. It is not possible if the terms cannot add up to zero.
func (I Identity) Consequences(known func(Ref) Signs) (learnt []Condition, possible bool) {
	type product struct {
		factors   []Ref
		exponents []int
		others    []Signs // for each factor, the product of the others and the weight
	}
	products, terms := make([]product, len(I)), make([]Signs, len(I))
	for k, t := range I {
		p := &products[k]
		for _, f := range slices.Sorted(slices.Values(t.Factors)) {
			if len(p.factors) == 0 || f != p.factors[len(p.factors)-1] {
				p.factors, p.exponents = append(p.factors, f), append(p.exponents, 0)
			}
			p.exponents[len(p.factors)-1]++
		}
		entries := make([]Signs, len(p.factors), len(p.factors)+1)
		for j, f := range p.factors {
			entries[j] = known(f).Power(p.exponents[j])
		}
		p.others, terms[k] = allBut(append(entries, signOfInteger(t.Weight)), Positive, Signs.Times)
	}
	rest, sum := allBut(terms, Zero, Signs.Plus)
	for k, p := range products {
		for j, f := range p.factors {
			var left Signs
			for _, s := range []Signs{Negative, Zero, Positive} {
				if s.Power(p.exponents[j]).Times(p.others[j]).Plus(rest[k])&Zero != 0 {
					left |= s
				}
			}
			learnt = append(learnt, Condition{f, left})
		}
	}
	return learnt, sum&Zero != 0
}

// signOfInteger reads the sign of an integer in its one valid spelling.
func signOfInteger(text string) Signs {
	switch {
	case text == "0":
		return Zero
	case text[0] == '-':
		return Negative
	}
	return Positive
}
