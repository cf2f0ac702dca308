package flint

// #include <flint/fmpz_poly.h>
// #include <flint/fmpz_poly_factor.h>
// #include <flint/fmpz_mpoly.h>
// #include "integers.h"
import "C"

import (
	"math/big"
	"runtime"
	"unsafe"
)

// A UPoly is a polynomial over Z in one variable T.
type UPoly struct{ c C.fmpz_poly_struct }

func makeUPoly(set func(*C.fmpz_poly_struct)) *UPoly {
	u := new(UPoly)
	C.fmpz_poly_init(&u.c)
	set(&u.c)
	runtime.SetFinalizer(u, (*UPoly).free)
	account(int(u.c.length) * (16 + u.Bits()/8))
	return u
}

func (u *UPoly) free() { C.fmpz_poly_clear(&u.c) }

// NewUPoly returns Σ c_k·T^k.
func NewUPoly(c []*big.Int) *UPoly {
	return makeUPoly(func(r *C.fmpz_poly_struct) {
		C.fmpz_poly_fit_length(r, C.slong(len(c)))
		setIntegers(r.coeffs, c)
		r.length = C.slong(len(c))
		C._fmpz_poly_normalise(r)
	})
}

// Univariate returns f, which involves at most one variable, as a polynomial in T.
func (f *Poly) Univariate() *UPoly {
	c := Zeros(f.Degree() + 1)
	for _, t := range f.Terms() {
		c[t.Degree()] = t.Coefficient
	}
	return NewUPoly(c)
}

// Degree is −1 for the zero polynomial.
func (u *UPoly) Degree() int { return int(u.c.length) - 1 }

// Bits is the size of the largest coefficient.
func (u *UPoly) Bits() int {
	bits := int(C.fmpz_poly_max_bits(&u.c))
	return max(bits, -bits)
}

// Coefficients returns a copy of the coefficients, from the constant one up.
func (u *UPoly) Coefficients() []*big.Int {
	defer runtime.KeepAlive(u)
	return integers(u.c.coeffs, int(u.c.length))
}

// Mul returns u·v.
func (u *UPoly) Mul(v *UPoly) *UPoly {
	return makeUPoly(func(r *C.fmpz_poly_struct) { C.fmpz_poly_mul(r, &u.c, &v.c) })
}

// Derivative returns u′.
func (u *UPoly) Derivative() *UPoly {
	return makeUPoly(func(r *C.fmpz_poly_struct) { C.fmpz_poly_derivative(r, &u.c) })
}

// GCD returns the greatest common divisor.
func (u *UPoly) GCD(v *UPoly) *UPoly {
	return makeUPoly(func(r *C.fmpz_poly_struct) { C.fmpz_poly_gcd(r, &u.c, &v.c) })
}

// Squarefree returns the primitive polynomial with the roots of u ≠ 0, all simple.
func (u *UPoly) Squarefree() *UPoly {
	g := u.GCD(u.Derivative())
	return makeUPoly(func(r *C.fmpz_poly_struct) {
		C.fmpz_poly_div(r, &u.c, &g.c)
		C.fmpz_poly_primitive_part(r, r)
	})
}

// Factors returns the distinct irreducible factors of u ≠ 0.
func (u *UPoly) Factors() []*UPoly {
	var c C.fmpz_poly_factor_struct
	C.fmpz_poly_factor_init(&c)
	defer C.fmpz_poly_factor_clear(&c)
	C.fmpz_poly_factor(&c, &u.c)
	bases, factors := unsafe.Slice(c.p, c.num), make([]*UPoly, c.num)
	for i := range factors {
		factors[i] = makeUPoly(func(r *C.fmpz_poly_struct) { C.fmpz_poly_swap(r, &bases[i]) })
	}
	return factors
}

// SignAt returns the sign of u(t).
func (u *UPoly) SignAt(t *big.Rat) int {
	for prec := 64 + t.Num().BitLen(); prec < 4*(u.Bits()+t.Num().BitLen()+t.Denom().BitLen()); prec *= 4 {
		if sign := u.Ball(NewBall(t, t, prec), prec).Sign(); sign != 0 {
			return sign
		}
	}
	v := newVector(t.Num(), t.Denom(), new(big.Int), new(big.Int))
	defer v.free()
	if u.Degree() >= 0 {
		C._fmpz_poly_evaluate_fmpq(&v[2], &v[3], u.c.coeffs, u.c.length, &v[0], &v[1])
	}
	runtime.KeepAlive(u)
	return int(C.fmpz_sgn(&v[2]))
}

// ComposeUnivariate returns f(images). f has at least one variable.
func (f *Poly) ComposeUnivariate(images []*UPoly) *UPoly {
	var pinner runtime.Pinner
	defer pinner.Unpin()
	pointers := make([]*C.fmpz_poly_struct, f.n)
	for i := range pointers {
		pinner.Pin(images[i])
		pointers[i] = &images[i].c
	}
	return makeUPoly(func(r *C.fmpz_poly_struct) {
		succeed(C.fmpz_mpoly_compose_fmpz_poly(r, f.ptr(), &pointers[0], f.ring))
	})
}
