package flint

// #include "ball_poly.h"
import "C"

import (
	"math/big"
	"runtime"
)

// A BallPoly is the polynomial F(X, T) in one variable T, evaluated at Prec bits. T is the variable after those that X
// encloses, and no later one occurs in F. The ball of a variable that does not occur may be nil.
type BallPoly struct {
	F    *Poly
	X    []*Ball
	Prec int
}

// A Bracket is an open interval whose ends are dyadic.
type Bracket struct{ Low, High *big.Rat }

// inFLINT lends the polynomial, with balls for coefficients, to use.
func (s BallPoly) inFLINT(use func(*C.arb_poly_struct)) {
	defer runtime.KeepAlive(s.X)
	borrowed := make([]C.arb_struct, len(s.X))
	for i, x := range s.X {
		if x != nil {
			borrowed[i] = x.c
		}
	}
	var p C.arb_poly_struct
	C.arb_poly_init(&p)
	defer C.arb_poly_clear(&p)
	C.rd_over(&p, s.F.ptr(), first(borrowed), C.slong(len(s.X)), C.slong(s.Prec), s.F.ring)
	use(&p)
}

// Sign is the sign of F(X), in which T does not occur, or 0 if the precision does not show it.
func (s BallPoly) Sign() (sign int) {
	s.inFLINT(func(p *C.arb_poly_struct) {
		if p.length > 0 {
			sign = int(C.arb_sgn_nonzero(p.coeffs))
		}
	})
	return sign
}

// Isolate returns a bracket for each real root of the quotient of F by G, in increasing order, with no root at an end.
// G is nil for 1, and divides F at X. The quotient is not constant. If its real roots are simple, and no leading
// coefficient is zero, then a high enough precision succeeds. The work is that of some tests, each quadratic in the degree.
func (s BallPoly) Isolate(G *Poly) (roots []Bracket, tests int, ok bool) {
	s.inFLINT(func(p *C.arb_poly_struct) {
		if ok = true; G != nil {
			BallPoly{G, s.X, s.Prec}.inFLINT(func(g *C.arb_poly_struct) { ok = C.rd_divide(p, g, C.slong(s.Prec)) != 0 })
		}
		ends := make(vector, 4*p.length)
		defer ends.free()
		var tally C.rd_tally
		ok = ok && C.rd_isolate(&ends[0], &tally, p, C.slong(s.Prec)) != 0
		if tests = int(tally.tests); ok {
			roots = brackets(ends[:4*tally.roots])
		}
	})
	return roots, tests, ok
}

// Narrow shrinks a bracket over which the sign changes to a width of 2^−bits, or as far as the precision allows.
func (s BallPoly) Narrow(b Bracket, bits int) Bracket {
	exponent := func(x *big.Rat) *big.Int { return big.NewInt(int64(1 - x.Denom().BitLen())) }
	ends := newVector(b.Low.Num(), exponent(b.Low), b.High.Num(), exponent(b.High))
	defer ends.free()
	s.inFLINT(func(p *C.arb_poly_struct) { C.rd_narrow(&ends[0], p, C.slong(bits), C.slong(s.Prec)) })
	return brackets(ends)[0]
}

func brackets(ends vector) (all []Bracket) {
	for v := ends.integers(); len(v) > 0; v = v[4:] {
		all = append(all, Bracket{Dyadic(v[0], int(v[1].Int64())), Dyadic(v[2], int(v[3].Int64()))})
	}
	return all
}
