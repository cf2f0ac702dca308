package certificate

import "math/big"

// charge pays for an operation on two rationals, whose cost is that of a gcd.
func (m *meter) charge(a, b *big.Rat) {
	size := words(a.Num()) + words(a.Denom()) + words(b.Num()) + words(b.Denom())
	m.spend(4 + size + size*size/64)
}

func (m *meter) plus(a, b *big.Rat) *big.Rat { m.charge(a, b); return new(big.Rat).Add(a, b) }

func (m *meter) product(a, b *big.Rat) *big.Rat { m.charge(a, b); return new(big.Rat).Mul(a, b) }

func (m *meter) quotient(a, b *big.Rat) *big.Rat { m.charge(a, b); return new(big.Rat).Quo(a, b) }

func (m *meter) compare(a, b *big.Rat) int { m.charge(a, b); return a.Cmp(b) }

// An end bounds an interval from above. A nil value is +∞. An open end is not attained.
type end struct {
	value *big.Rat
	open  bool
}

// An interval is the set of the x such that x is within high, and −x within low. The zero value is the whole line.
type interval struct{ low, high end }

func point(x *big.Rat) interval {
	return interval{end{value: new(big.Rat).Neg(x)}, end{value: x}}
}

func (I interval) negated() interval { return interval{I.high, I.low} }

// exceeds reports whether a lets in a number that b does not.
func (m *meter) exceeds(a, b end) bool {
	if a.value == nil || b.value == nil {
		return b.value != nil
	}
	order := m.compare(a.value, b.value)
	return order > 0 || order == 0 && b.open && !a.open
}

func (m *meter) larger(a, b end) end {
	if m.exceeds(a, b) {
		return a
	}
	return b
}

func (m *meter) smaller(a, b end) end {
	if m.exceeds(a, b) {
		return b
	}
	return a
}

func (m *meter) endSum(a, b end) end {
	if a.value == nil || b.value == nil {
		return end{}
	}
	return end{m.plus(a.value, b.value), a.open || b.open}
}

func (a end) allowsPositive() bool { return a.value == nil || a.value.Sign() > 0 }

func (a end) allowsZero() bool { return a.allowsPositive() || a.value.Sign() == 0 && !a.open }

func (m *meter) isEmpty(I interval) bool { return !m.endSum(I.low, I.high).allowsZero() }

// signs returns those of the points of an interval that is not empty.
func (I interval) signs() (s Signs) {
	if I.low.allowsPositive() {
		s |= Negative
	}
	if I.low.allowsZero() && I.high.allowsZero() {
		s |= Zero
	}
	if I.high.allowsPositive() {
		s |= Positive
	}
	return s
}

func (m *meter) add(I, J interval) interval {
	return interval{m.endSum(I.low, J.low), m.endSum(I.high, J.high)}
}

// multiply returns the products of two intervals that are not empty. The extremes are at the corners. A corner with a
// zero and an infinite end counts as 0, and a corner is attained if both ends are, or one that is zero.
func (m *meter) multiply(I, J interval) interval {
	var hull *interval
	for i, a := range []end{I.low, I.high} {
		for j, b := range []end{J.low, J.high} {
			isZero := func(e end) bool { return e.value != nil && e.value.Sign() == 0 }
			var corner interval
			switch {
			case isZero(a) || isZero(b):
				zero := end{new(big.Rat), (!isZero(a) || a.open) && (!isZero(b) || b.open)}
				corner = interval{zero, zero}
			case a.value != nil && b.value != nil:
				corner = point(m.product(a.value, b.value))
				corner.low.open, corner.high.open = a.open || b.open, a.open || b.open
			default:
				// Another corner bounds the other side, unless that is infinite as well.
				corner = interval{low: minusInfinity}
				if a.allowsPositive() != b.allowsPositive() {
					corner = corner.negated()
				}
			}
			if i != j {
				corner = corner.negated()
			}
			if hull != nil {
				corner = interval{m.outer(hull.low, corner.low), m.outer(hull.high, corner.high)}
			}
			hull = &corner
		}
	}
	return *hull
}

// minusInfinity marks an end that lets nothing in. Only multiply and outer see it.
var minusInfinity = end{value: new(big.Rat)}

func (m *meter) outer(a, b end) end {
	switch minusInfinity {
	case a:
		return b
	case b:
		return a
	}
	return m.larger(a, b)
}

// power returns the e-th powers of the points of an interval that is not empty, for e ≥ 1.
func (m *meter) power(I interval, e int) interval {
	if e%2 == 0 {
		switch s := I.signs(); {
		case s == Any:
			I = interval{end{value: new(big.Rat)}, m.larger(I.low, I.high)}
		case s&Negative != 0:
			I = I.negated()
		}
	}
	// Now t ↦ t·|t|^(e−1) increases, and is the power on I.
	of := func(a end) end {
		if a.value != nil && e > 1 {
			a.value = m.product(a.value, raise(new(big.Rat).Abs(a.value), e-1, nil, m.product))
		}
		return a
	}
	return interval{of(I.low), of(I.high)}
}

// A box has an interval, not empty, for some variables. The others take any value.
type box map[int]interval

// enclose returns the sum of the ranges of the terms of f.
func (m *meter) enclose(f poly, B box) interval {
	total := point(new(big.Rat))
	for _, t := range m.read(f) {
		I := point(new(big.Rat).SetInt(t.c))
		for v, e := range t.x.powers() {
			I = m.multiply(I, m.power(B[v], e))
		}
		total = m.add(total, I)
	}
	return total
}

// rangeOf reads a box from the signs of polynomials a·x + b, and evaluates another polynomial on it.
func (s *state) rangeOf(step *Range) {
	B := box{}
	for _, r := range step.Bounds {
		f := s.poly(r)
		need(!f.isConstant() && f[0].x.degree() == 1 && f[1:].isConstant(), "polynomial %d is not a·x + b", r)
		v, _ := f[0].x.first()
		root := new(big.Rat)
		if len(f) == 2 {
			root.Neg(s.quotient(new(big.Rat).SetInt(f[1].c), new(big.Rat).SetInt(f[0].c)))
		}
		I, side, at := B[v], s.signs(r).Times(Only(f[0].c.Sign())), point(root)
		at.low.open, at.high.open = side&Zero == 0, side&Zero == 0
		if side&Negative == 0 {
			I.low = s.smaller(I.low, at.low)
		}
		if side&Positive == 0 {
			I.high = s.smaller(I.high, at.high)
		}
		if s.isEmpty(I) {
			s.empty = true
			return
		}
		B[v] = I
	}
	s.learn(step.Polynomial, s.enclose(s.poly(step.Polynomial), B).signs())
}
