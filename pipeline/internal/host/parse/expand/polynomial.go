// Package expand multiplies out sparse polynomials over Q, within the limits on input.
// Their variables are numbers below 2^16, called symbols.
package expand

import (
	"math/big"

	"realdim/pipeline/internal/host/parse/source"
)

type term struct {
	monomial    Monomial
	coefficient integer
}

// weight counts a term once, and once more for each 64 bytes that it allocates.
func (t term) weight() int { return 1 + (len(t.monomial)+8*t.coefficient.words())/64 }

// A Polynomial is (∑ terms)/denominator, with distinct monomials, nonzero coefficients and a positive denominator.
// Its terms are never changed, and may be shared.
type Polynomial struct {
	terms       []term
	denominator integer
	degree      int
	weight      int // its share of Arithmetic.held
}

func constant(numerator, denominator integer) Polynomial {
	if numerator.isZero() {
		return Polynomial{denominator: one}
	}
	return Polynomial{terms: []term{{coefficient: numerator}}, denominator: denominator}
}

// Rat returns the value of a polynomial of degree 0.
func (f Polynomial) Rat() *big.Rat {
	if len(f.terms) == 0 {
		return new(big.Rat)
	}
	return new(big.Rat).SetFrac(f.terms[0].coefficient.big(), f.denominator.big())
}

// An Arithmetic expands polynomials within the limits on time and memory. Its operations use their operands up.
type Arithmetic struct {
	Watch   *source.Watch
	steps   int
	held    int // the weight of the terms in use
	scratch []byte
}

// Each operation has freeSteps for nothing, which keeps the time linear in the length of the input.
// All of them share source.MaxSteps.
const freeSteps = 64

// Spend counts steps of work that is done elsewhere.
func (a *Arithmetic) Spend(steps int) { (&meter{a, 0}).spend(steps) }

// Hold counts something that is kept as one term.
func (a *Arithmetic) Hold() {
	if a.held++; a.held > source.MaxTerms {
		panic(source.TooManyTerms)
	}
}

// Drop uses f up.
func (a *Arithmetic) Drop(f Polynomial) { a.held -= f.weight }

// Copy returns f for one more use.
func (a *Arithmetic) Copy(f Polynomial) Polynomial {
	a.held += f.weight
	return f
}

// Kept returns f for any number of uses. It then counts against the limit for good.
func (f Polynomial) Kept() Polynomial {
	f.weight = 0
	return f
}

// begin starts an operation, giving it its free steps.
func (a *Arithmetic) begin() meter {
	a.Watch.Step(1)
	return meter{a, freeSteps}
}

// A meter counts the steps of one operation.
type meter struct {
	*Arithmetic
	free int
}

func (m *meter) spend(steps int) {
	m.Watch.Step(steps)
	if m.free -= steps; m.free < 0 {
		m.steps, m.free = m.steps-m.free, 0
		if m.steps > source.MaxSteps {
			panic(source.TooManySteps)
		}
	}
}

func (m *meter) mul(a, b integer) integer {
	if a != one && b != one {
		m.spend(steps(a, b))
	}
	return a.mul(b)
}

func (m *meter) pow(a integer, k int) integer {
	power := a.pow(k)
	m.spend(steps(power, power) / 8)
	return power
}

func (m *meter) gcd(a, b integer) integer {
	m.spend(4 * steps(a, b))
	return a.gcd(b)
}

// Add adds sign·f to s.
func (a *Arithmetic) Add(s *Sum, sign int64, f Polynomial) {
	m := a.begin()
	a.held -= f.weight
	scale := integer{small: sign}
	if !f.denominator.equals(s.denominator) {
		common := m.gcd(s.denominator, f.denominator)
		scale = scale.mul(s.denominator.quo(common))
		if missing := f.denominator.quo(common); missing != one {
			s.denominator = m.mul(s.denominator, missing)
			for i, t := range s.terms {
				m.spend(1)
				s.terms[i].coefficient = m.mul(t.coefficient, missing)
				a.hold(s, s.terms[i].weight()-t.weight())
			}
		}
	}
	for _, t := range f.terms {
		a.scratch = append(a.scratch[:0], t.monomial...)
		m.collect(s, a.scratch, m.mul(t.coefficient, scale))
	}
}

// Difference returns f − g.
func (a *Arithmetic) Difference(f, g Polynomial) Polynomial {
	if len(g.terms) == 0 && f.weight > 0 {
		return f
	}
	s := NewSum()
	a.Add(&s, 1, f)
	a.Add(&s, -1, g)
	return s.Total()
}

// Plus returns f + g.
func (a *Arithmetic) Plus(f, g Polynomial) Polynomial { return a.Difference(f, g.Negated()) }

// Negated returns −f, in place of f.
func (f Polynomial) Negated() Polynomial {
	terms := make([]term, len(f.terms))
	for i, t := range f.terms {
		terms[i] = term{t.monomial, t.coefficient.mul(integer{small: -1})}
	}
	f.terms = terms
	return f
}

// Product returns f·g.
func (a *Arithmetic) Product(f, g Polynomial) Polynomial {
	m := a.begin()
	a.held -= f.weight + g.weight
	return m.product(f, g)
}

func (m *meter) product(f, g Polynomial) Polynomial {
	if f.degree+g.degree > source.MaxDegree {
		panic(source.TooHighDegree)
	}
	denominator := m.mul(f.denominator, g.denominator)
	if len(f.terms) == 1 && len(g.terms) == 1 {
		t, u := f.terms[0], g.terms[0]
		m.scratch = appendProduct(m.scratch[:0], t.monomial, u.monomial)
		m.spend(len(m.scratch) / 32)
		terms := []term{{Monomial(m.scratch), m.mul(t.coefficient, u.coefficient)}}
		return Polynomial{terms: terms, denominator: denominator, degree: f.degree + g.degree}
	}
	if len(f.terms)*len(g.terms) > source.MaxSteps {
		panic(source.TooManySteps)
	}
	s := Sum{Polynomial: Polynomial{denominator: denominator}}
	for _, t := range f.terms {
		m.collectProducts(&s, t, g)
	}
	return s.Total()
}

// Power returns f^k, for 0 ≤ k ≤ source.MaxBits + 1.
func (a *Arithmetic) Power(f Polynomial, k int) Polynomial {
	if f.degree*k > source.MaxDegree {
		panic(source.TooHighDegree)
	}
	m := a.begin()
	a.held -= f.weight
	switch {
	case k == 0:
		return constant(one, one)
	case len(f.terms) == 0:
		return constant(integer{}, one)
	case len(f.terms) == 1:
		a.scratch = appendPower(a.scratch[:0], f.terms[0].monomial, k)
		terms := []term{{Monomial(a.scratch), m.pow(f.terms[0].coefficient, k)}}
		return Polynomial{terms: terms, denominator: m.pow(f.denominator, k), degree: f.degree * k}
	}
	return m.expand(f, k)
}

// expand returns f^k by the binomial theorem: (t + g)^k = ∑ C(k, j)·t^(k−j)·g^j for a term t.
func (m *meter) expand(f Polynomial, k int) Polynomial {
	t, g := f.terms[0], Polynomial{terms: f.terms[1:], denominator: one, degree: f.degree}
	s := Sum{Polynomial: Polynomial{denominator: m.pow(f.denominator, k)}}
	binomial, power := one, constant(one, one) // C(k, j) and g^j
	for j := range k {
		x, c := Monomial(appendPower(nil, t.monomial, k-j)), m.mul(binomial, m.pow(t.coefficient, k-j))
		m.collectProducts(&s, term{x, c}, power)
		binomial = m.mul(binomial, integer{small: int64(k - j)}).quo(integer{small: int64(j + 1)})
		m.held -= power.weight
		power = m.product(power, g)
	}
	m.held -= power.weight
	m.collectProducts(&s, term{coefficient: one}, power)
	return s.Total()
}

// collectProducts adds t times the numerator of g to the numerator of s.
func (m *meter) collectProducts(s *Sum, t term, g Polynomial) {
	for _, u := range g.terms {
		m.scratch = appendProduct(m.scratch[:0], t.monomial, u.monomial)
		m.collect(s, m.scratch, m.mul(t.coefficient, u.coefficient))
	}
}

// Inverse returns 1/f for a nonzero constant f.
func (a *Arithmetic) Inverse(f Polynomial) Polynomial {
	a.held -= f.weight
	c := f.terms[0].coefficient
	sign := integer{small: int64(c.big().Sign())}
	return constant(f.denominator.mul(sign), c.mul(sign))
}
