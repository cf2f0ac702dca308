package expand

import (
	"fmt"
	"iter"
	"maps"
	"math/big"
	"slices"
	"strings"
)

// Degree is the total degree, and 0 for the zero polynomial.
func (f Polynomial) Degree() int { return f.degree }

// Len is the number of terms.
func (f Polynomial) Len() int { return len(f.terms) }

// Terms yields each monomial with its coefficient.
func (f Polynomial) Terms() iter.Seq2[Monomial, *big.Rat] {
	return func(yield func(Monomial, *big.Rat) bool) {
		for _, t := range f.terms {
			if !yield(t.monomial, new(big.Rat).SetFrac(t.coefficient.big(), f.denominator.big())) {
				return
			}
		}
	}
}

// Signs yields each monomial with the sign of its coefficient.
func (f Polynomial) Signs() iter.Seq2[Monomial, int] {
	return func(yield func(Monomial, int) bool) {
		for _, t := range f.terms {
			if !yield(t.monomial, t.coefficient.sign()) {
				return
			}
		}
	}
}

// Symbols lists the symbols from first on that occur, in increasing order.
func (f Polynomial) Symbols(first int) (symbols []int) {
	for _, t := range f.terms {
		for i := range t.monomial.Factors() {
			if i >= first {
				symbols = append(symbols, i)
			}
		}
	}
	slices.Sort(symbols)
	return slices.Compact(symbols)
}

// Linear returns the coefficient of each symbol, if f is a linear form: of degree 1, and with no constant term.
func (f Polynomial) Linear() (coefficients map[int]*big.Rat, ok bool) {
	if f.degree > 1 {
		return nil, false
	}
	coefficients = map[int]*big.Rat{}
	for x, c := range f.Terms() {
		if x == "" {
			return nil, false
		}
		i, _ := x.first()
		coefficients[i] = c
	}
	return coefficients, true
}

// sorted returns f with its terms in the order of their symbols, and the constant last.
func (f Polynomial) sorted() Polynomial {
	f.terms = slices.SortedFunc(slices.Values(f.terms), func(t, u term) int {
		if t.monomial == "" || u.monomial == "" {
			return len(u.monomial) - len(t.monomial)
		}
		return strings.Compare(string(t.monomial), string(u.monomial))
	})
	return f
}

// Lead returns the coefficient of the first term that Format writes. f is not zero.
func (f Polynomial) Lead() *big.Rat { return f.sorted().Rat() }

// Key is the same for equal polynomials, and only for them.
func (f Polynomial) Key() string {
	var key []byte
	for x, c := range f.sorted().Terms() {
		key = fmt.Appendf(key, "%x/%x*%x+", c.Num(), c.Denom(), string(x))
	}
	return string(key)
}

// Format writes the start of f for a person.
func (f Polynomial) Format(name func(symbol int) string) string {
	const mostTerms, mostBits = 8, 64
	text := ""
	f = f.sorted()
	if len(f.terms) > mostTerms {
		f.terms = f.terms[:mostTerms]
		return f.Format(name) + " + …"
	}
	for x, c := range f.Terms() {
		var factors []string
		if max(c.Num().BitLen(), c.Denom().BitLen()) > mostBits {
			factors = append(factors, "…")
		} else if size := new(big.Int).Abs(c.Num()).String(); size != "1" || x == "" {
			factors = append(factors, size)
		}
		for i, e := range x.Factors() {
			factors = append(factors, strings.TrimSuffix(fmt.Sprintf("%s^%d", name(i), e), "^1"))
		}
		text += map[int]string{-1: " - ", 1: " + "}[c.Sign()] + strings.Join(factors, "*")
		if !c.IsInt() && c.Denom().BitLen() <= mostBits {
			text += "/" + c.Denom().String()
		}
	}
	if rest, negative := strings.CutPrefix(text, " - "); negative {
		return "-" + rest
	} else if text == "" {
		return "0"
	}
	return text[len(" + "):]
}

// Collect writes f as a polynomial in the chosen symbols. It yields each monomial in them, with its coefficient.
func (a *Arithmetic) Collect(f Polynomial, chosen func(symbol int) bool) iter.Seq2[Monomial, Polynomial] {
	m := a.begin()
	m.spend(len(f.terms) / 4)
	a.held -= f.weight
	groups := map[Monomial]Polynomial{}
	var in, out []byte
	for _, t := range f.terms {
		in, out = in[:0], out[:0]
		for i, e := range t.monomial.Factors() {
			if chosen(i) {
				in = appendFactor(in, i, e)
			} else {
				out = appendFactor(out, i, e)
			}
		}
		g, rest := groups[Monomial(in)], Monomial(out)
		groups[Monomial(in)] = Polynomial{terms: append(g.terms, term{rest, t.coefficient}), denominator: f.denominator, degree: max(g.degree, rest.degree())}
	}
	return func(yield func(Monomial, Polynomial) bool) {
		for _, x := range slices.Sorted(maps.Keys(groups)) {
			if !yield(x, groups[x]) {
				return
			}
		}
	}
}

// Substitute replaces each chosen symbol by its image, which it does not use up.
func (a *Arithmetic) Substitute(f Polynomial, chosen func(symbol int) bool, image func(symbol int) Polynomial) Polynomial {
	s := NewSum()
	for x, g := range a.Collect(f, chosen) {
		for i, e := range x.Factors() {
			g = a.Product(g, a.Power(image(i).Kept(), e))
		}
		a.Add(&s, 1, g)
	}
	return s.Total()
}
