package parse

import "math/big"

type term struct {
	monomial    monomial
	coefficient integer
}

// weight counts a term once, and once more for each 64 bytes that it allocates.
func (t term) weight() int { return 1 + (len(t.monomial)+8*t.coefficient.words())/64 }

// A polynomial is (∑ terms)/denominator, with distinct monomials, nonzero coefficients and a positive denominator.
// Its terms are never changed, and may be shared.
type polynomial struct {
	terms       []term
	denominator integer
	degree      int
	weight      int // its share of arithmetic.held
}

func constant(numerator, denominator integer) polynomial {
	if numerator.isZero() {
		return polynomial{denominator: one}
	}
	return polynomial{terms: []term{{coefficient: numerator}}, denominator: denominator}
}

// rat returns the value of a polynomial of degree 0.
func (f polynomial) rat() *big.Rat {
	if len(f.terms) == 0 {
		return new(big.Rat)
	}
	return new(big.Rat).SetFrac(f.terms[0].coefficient.big(), f.denominator.big())
}

// An arithmetic expands polynomials within the limits on time and memory. Its operations use their operands up.
type arithmetic struct {
	steps   int
	held    int // the weight of the terms in use
	scratch []byte
}

// begin starts an operation, giving it its free steps.
func (a *arithmetic) begin() meter { return meter{a, freeSteps} }

// A meter counts the steps of one operation.
type meter struct {
	*arithmetic
	free int
}

func (m *meter) spend(steps int) {
	if m.free -= steps; m.free < 0 {
		m.steps, m.free = m.steps-m.free, 0
		if m.steps > maxSteps {
			panic(tooManySteps)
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

// add adds sign·f to s.
func (a *arithmetic) add(s *sum, sign int64, f polynomial) {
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

// difference returns f − g.
func (a *arithmetic) difference(f, g polynomial) polynomial {
	if len(g.terms) == 0 && f.weight > 0 {
		return f
	}
	s := newSum()
	a.add(&s, 1, f)
	a.add(&s, -1, g)
	return s.total()
}

func (a *arithmetic) product(f, g polynomial) polynomial {
	m := a.begin()
	a.held -= f.weight + g.weight
	return m.product(f, g)
}

func (m *meter) product(f, g polynomial) polynomial {
	if f.degree+g.degree > maxDegree {
		panic(tooHighDegree)
	}
	denominator := m.mul(f.denominator, g.denominator)
	if len(f.terms) == 1 && len(g.terms) == 1 {
		t, u := f.terms[0], g.terms[0]
		m.scratch = appendProduct(m.scratch[:0], t.monomial, u.monomial)
		m.spend(len(m.scratch) / 32)
		terms := []term{{monomial(m.scratch), m.mul(t.coefficient, u.coefficient)}}
		return polynomial{terms: terms, denominator: denominator, degree: f.degree + g.degree}
	}
	if len(f.terms)*len(g.terms) > maxSteps {
		panic(tooManySteps)
	}
	s := sum{polynomial: polynomial{denominator: denominator}}
	for _, t := range f.terms {
		m.collectProducts(&s, t, g)
	}
	return s.total()
}

// power returns f^k, for 0 ≤ k ≤ maxBits + 1.
func (a *arithmetic) power(f polynomial, k int) polynomial {
	if f.degree*k > maxDegree {
		panic(tooHighDegree)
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
		terms := []term{{monomial(a.scratch), m.pow(f.terms[0].coefficient, k)}}
		return polynomial{terms: terms, denominator: m.pow(f.denominator, k), degree: f.degree * k}
	}
	return m.expand(f, k)
}

// expand returns f^k by the binomial theorem: (t + g)^k = ∑ C(k, j)·t^(k−j)·g^j for a term t.
func (m *meter) expand(f polynomial, k int) polynomial {
	t, g := f.terms[0], polynomial{terms: f.terms[1:], denominator: one, degree: f.degree}
	s := sum{polynomial: polynomial{denominator: m.pow(f.denominator, k)}}
	binomial, power := one, constant(one, one) // C(k, j) and g^j
	for j := range k {
		x, c := monomial(appendPower(nil, t.monomial, k-j)), m.mul(binomial, m.pow(t.coefficient, k-j))
		m.collectProducts(&s, term{x, c}, power)
		binomial = m.mul(binomial, integer{small: int64(k - j)}).quo(integer{small: int64(j + 1)})
		m.held -= power.weight
		power = m.product(power, g)
	}
	m.held -= power.weight
	m.collectProducts(&s, term{coefficient: one}, power)
	return s.total()
}

// collectProducts adds t times the numerator of g to the numerator of s.
func (m *meter) collectProducts(s *sum, t term, g polynomial) {
	for _, u := range g.terms {
		m.scratch = appendProduct(m.scratch[:0], t.monomial, u.monomial)
		m.collect(s, m.scratch, m.mul(t.coefficient, u.coefficient))
	}
}

// inverse returns 1/f for a nonzero constant f.
func (a *arithmetic) inverse(f polynomial) polynomial {
	a.held -= f.weight
	c := f.terms[0].coefficient
	sign := integer{small: int64(c.big().Sign())}
	return constant(f.denominator.mul(sign), c.mul(sign))
}

// numerator returns the terms of f times their least common denominator.
func (a *arithmetic) numerator(f polynomial) []term {
	common := f.denominator
	for _, t := range f.terms {
		if common == one {
			break
		}
		m := a.begin()
		common = m.gcd(common, t.coefficient)
	}
	if common == one {
		return f.terms
	}
	terms := make([]term, len(f.terms))
	for i, t := range f.terms {
		terms[i] = term{t.monomial, t.coefficient.quo(common)}
	}
	return terms
}
