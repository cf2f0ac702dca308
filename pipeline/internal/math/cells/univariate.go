package cells

import (
	"slices"

	"realdim/flint"
)

// The polynomials of this file are special at a point s, and are read as polynomials in the next variable, whose
// coefficients are the real numbers that they take at s. One is trimmed if it keeps its degree at s.

func (e *effort) mul(f, g *flint.Poly) *flint.Poly {
	e.spend(productWork(f, g))
	return f.Mul(g)
}

func (e *effort) power(f *flint.Poly, k int) *flint.Poly {
	g := flint.Int(f.N(), 1)
	for range k {
		g = e.mul(g, f)
	}
	return g
}

// quo divides exactly.
func (e *effort) quo(f, g *flint.Poly) *flint.Poly {
	e.spend(productWork(f, g))
	q, exact := f.Quo(g)
	if !exact {
		panic("cells: a division is not exact")
	}
	return q
}

func leading(f *flint.Poly, y int) *flint.Poly { return f.Coefficient(y, f.DegreeIn(y)) }

// trim drops the leading terms that vanish at s.
func (s *point) trim(f *flint.Poly) *flint.Poly {
	for y := s.level + 1; !f.IsZero(); {
		c := leading(f, y)
		if s.signOf(c) != 0 {
			break
		}
		f = f.Sub(c.Mul(flint.Var(f.N(), y).ToThe(f.DegreeIn(y))))
	}
	return f
}

// pseudoRemainder is the remainder in y of lc(g)^(deg f − deg g + 1)·f by g.
func (e *effort) pseudoRemainder(f, g *flint.Poly, y int) *flint.Poly {
	c, d, variable := leading(g, y), g.DegreeIn(y), flint.Var(f.N(), y)
	for k := f.DegreeIn(y); k >= d; k-- {
		term := f.Coefficient(y, k).Mul(variable.ToThe(k - d))
		f = e.mul(c, f).Sub(e.mul(term, g))
	}
	return f
}

// subresultants returns, up to sign and by decreasing degree, the subresultants in y of A and B whose degree is their
// index, for deg A ≥ deg B > 0.
func (e *effort) subresultants(A, B *flint.Poly, y int) (regular []*flint.Poly) {
	c := e.power(leading(B, y), A.DegreeIn(y)-B.DegreeIn(y))
	A, B = B, e.pseudoRemainder(A, B, y)
	for !B.IsZero() {
		δ, C := A.DegreeIn(y)-B.DegreeIn(y), B
		for range δ - 1 {
			C = e.quo(e.mul(C, leading(B, y)), c)
		}
		if regular = append(regular, C); C.DegreeIn(y) == 0 {
			break
		}
		B = e.quo(e.pseudoRemainder(A, B, y), e.mul(e.power(c, δ), leading(A, y)))
		A, c = C, leading(C, y)
	}
	return regular
}

// gcd returns a trimmed greatest common divisor at s of two trimmed polynomials that are not constant.
// It is the subresultant of least degree that keeps its degree there.
func (s *point) gcd(f, g *flint.Poly) *flint.Poly {
	y := s.level + 1
	if isUnivariate(f, y) && isUnivariate(g, y) {
		s.spend(5 + productWork(f, g))
		return f.CommonFactor(g)
	}
	if f.DegreeIn(y) < g.DegreeIn(y) {
		f, g = g, f
	}
	for _, h := range slices.Backward(s.subresultants(f, g, y)) {
		if s.signOf(leading(h, y)) != 0 {
			return s.reduce(h)
		}
	}
	return g
}

// reduce returns a special polynomial that is a positive multiple of f above s.
func (s *point) reduce(f *flint.Poly) *flint.Poly {
	if s.level < 0 {
		return f.Primitive()
	}
	return s.withLast(s.base.reduce(f))
}
