package certificate

import (
	"math/big"
	"slices"
)

// A univariate lists the coefficients of a polynomial in one of its variables, from the constant one up.
// The last is not zero.
type univariate []poly

func (m *meter) in(f poly, v int) (u univariate) {
	for _, t := range m.read(f) {
		x, rest := t.x.part(func(w int) bool { return w == v })
		for len(u) <= x.degree() {
			m.spend(4)
			u = append(u, nil)
		}
		u[x.degree()] = append(u[x.degree()], term{rest, t.c})
	}
	return u
}

func (u univariate) degree() int { return len(u) - 1 }

func (u univariate) lead() poly { return u[len(u)-1] }

// each applies φ to the coefficients, and drops the zeros at the top.
func (u univariate) each(φ func(k int, c poly) poly) univariate {
	w, size := make(univariate, len(u)), 0
	for k, c := range u {
		w[k] = φ(k, c)
		size += w[k].bytes()
		fits(size)
	}
	for len(w) > 0 && len(w.lead()) == 0 {
		w = w[:len(w)-1]
	}
	return w
}

// remainder returns that of lead(b)^(deg a − deg b + 1)·a by b, for deg a ≥ deg b ≥ 0.
func (m *meter) remainder(a, b univariate) univariate {
	for top := a.degree(); top >= b.degree(); top-- {
		var lead poly
		if top == a.degree() {
			lead = a.lead()
		}
		a = a.each(func(k int, c poly) poly {
			if j := k - top + b.degree(); j >= 0 {
				return m.cross(c, b.lead(), lead, b[j])
			}
			return m.mul(c, b.lead())
		})
	}
	return a
}

// resultant returns that of two polynomials that are not zero, up to sign, by the subresultant sequence (Collins, 1967).
func (m *meter) resultant(a, b univariate) poly {
	over := func(f, g poly) poly {
		q, exact := m.divide(f, g)
		need(exact, "a division in a resultant is not exact")
		return q
	}
	if a.degree() < b.degree() {
		a, b = b, a
	}
	g, h := constant(one), constant(one)
	for b.degree() > 0 {
		δ := a.degree() - b.degree()
		divisor := m.mul(g, m.pow(h, δ))
		a, b = b, m.remainder(a, b).each(func(_ int, c poly) poly { return over(c, divisor) })
		if g = a.lead(); δ > 0 {
			h = over(m.pow(g, δ), m.pow(h, δ-1))
		}
	}
	if len(b) == 0 {
		return nil
	}
	return over(m.pow(b[0], a.degree()), m.pow(h, max(a.degree()-1, 0)))
}

// primitive divides constant coefficients by their gcd, times a sign.
func (m *meter) primitive(u univariate, sign int) univariate {
	content := new(big.Int)
	for _, c := range slices.Concat(u...) {
		m.spend(8*cost(c.c, content) + 4*words(content))
		content.GCD(nil, nil, content, c.c)
	}
	content.Mul(content, big.NewInt(int64(sign)))
	return u.each(func(_ int, c poly) poly {
		q, _ := m.divide(c, constant(content))
		return q
	})
}

// realRoots counts the distinct real roots of f ≠ 0, whose only variable is v, by Sturm's theorem.
func (m *meter) realRoots(f poly, v int) (count int) {
	sign := func(u univariate) int { return u.lead()[0].c.Sign() }
	for a, b := m.in(f, v), m.in(m.derivative(f, v), v); len(b) > 0; {
		// If the degrees have one parity, the pair has a change of sign at both ends of the line or at neither.
		factor := 1
		if (a.degree()-b.degree())%2 == 1 {
			count += sign(a) * sign(b)
		} else {
			factor = sign(b)
		}
		a, b = b, m.primitive(m.remainder(a, b), -factor)
	}
	return count
}
