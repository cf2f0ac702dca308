package flint

// #include "poly.h"
import "C"

import (
	"math/big"
	"runtime"
	"slices"
)

func (f *Poly) with(g *Poly, set func(*C.fmpz_mpoly_struct)) *Poly {
	if f.n != g.n {
		panic("flint: operands in different rings")
	}
	return makePoly(f.n, set)
}

func succeed(status C.int) {
	if status == 0 {
		panic("flint: a polynomial is too large")
	}
}

// Add returns f + g.
func (f *Poly) Add(g *Poly) *Poly {
	return f.with(g, func(r *C.fmpz_mpoly_struct) { C.fmpz_mpoly_add(r, f.ptr(), g.ptr(), f.ring) })
}

// Sub returns f − g.
func (f *Poly) Sub(g *Poly) *Poly {
	return f.with(g, func(r *C.fmpz_mpoly_struct) { C.fmpz_mpoly_sub(r, f.ptr(), g.ptr(), f.ring) })
}

// Mul returns f·g.
func (f *Poly) Mul(g *Poly) *Poly {
	return f.with(g, func(r *C.fmpz_mpoly_struct) { C.fmpz_mpoly_mul(r, f.ptr(), g.ptr(), f.ring) })
}

// Neg returns −f.
func (f *Poly) Neg() *Poly { return f.Scale(big.NewInt(-1)) }

// Scale returns c·f.
func (f *Poly) Scale(c *big.Int) *Poly {
	v := newVector(c)
	defer v.free()
	return makePoly(f.n, func(r *C.fmpz_mpoly_struct) { C.fmpz_mpoly_scalar_mul_fmpz(r, f.ptr(), &v[0], f.ring) })
}

// Minus returns a positive multiple of f − t.
func (f *Poly) Minus(t *big.Rat) *Poly { return f.Scale(t.Denom()).Sub(Constant(f.n, t.Num())) }

// Derivative returns ∂f/∂x_i.
func (f *Poly) Derivative(i int) *Poly {
	return makePoly(f.n, func(r *C.fmpz_mpoly_struct) { C.fmpz_mpoly_derivative(r, f.ptr(), C.slong(i), f.ring) })
}

// Gradient returns the n partial derivatives.
func (f *Poly) Gradient() []*Poly {
	gradient := make([]*Poly, f.n)
	if f.n <= manyVariables {
		for i := range gradient {
			gradient[i] = f.Derivative(i)
		}
		return gradient
	}
	zero, terms := Int(f.n, 0), map[int][]SparseTerm{}
	for _, t := range f.SparseTerms() {
		for k, p := range t.Monomial {
			m := slices.Clone(t.Monomial)
			if m[k].Exponent--; p.Exponent == 1 {
				m = slices.Delete(m, k, k+1)
			}
			terms[p.Variable] = append(terms[p.Variable], SparseTerm{new(big.Int).Mul(t.Coefficient, big.NewInt(int64(p.Exponent))), m})
		}
	}
	for i := range gradient {
		if gradient[i] = zero; terms[i] != nil {
			gradient[i] = NewSparse(f.n, terms[i])
		}
	}
	return gradient
}

// Coefficient returns the coefficient of x_i^k in f, a polynomial in the other variables.
func (f *Poly) Coefficient(i, k int) *Poly {
	variable, exponent := C.slong(i), C.ulong(k)
	return makePoly(f.n, func(r *C.fmpz_mpoly_struct) {
		C.fmpz_mpoly_get_coeff_vars_ui(r, f.ptr(), &variable, &exponent, 1, f.ring)
	})
}

// Discriminant returns the discriminant of f in x_i.
func (f *Poly) Discriminant(i int) *Poly {
	return makePoly(f.n, func(r *C.fmpz_mpoly_struct) {
		succeed(C.fmpz_mpoly_discriminant(r, f.ptr(), C.slong(i), f.ring))
	})
}

// Resultant returns the resultant of f and g in x_i.
func (f *Poly) Resultant(g *Poly, i int) *Poly {
	return f.with(g, func(r *C.fmpz_mpoly_struct) {
		succeed(C.fmpz_mpoly_resultant(r, f.ptr(), g.ptr(), C.slong(i), f.ring))
	})
}

// Primitive divides f by the positive gcd of its coefficients, so that signs are kept.
func (f *Poly) Primitive() *Poly {
	if f.IsZero() {
		return f
	}
	content := make(vector, 1)
	defer content.free()
	C._fmpz_vec_content(&content[0], f.c.coeffs, f.c.length)
	if runtime.KeepAlive(f); content[0] == 1 {
		return f
	}
	return makePoly(f.n, func(r *C.fmpz_mpoly_struct) {
		C.fmpz_mpoly_scalar_divexact_fmpz(r, f.ptr(), &content[0], f.ring)
	})
}

// Normal returns the primitive multiple of f with a positive leading coefficient.
func (f *Poly) Normal() *Poly {
	if f.LeadingSign() < 0 {
		f = f.Neg()
	}
	return f.Primitive()
}

// Quo returns f/g, and whether the division is exact. g is not zero.
func (f *Poly) Quo(g *Poly) (q *Poly, exact bool) {
	q = f.with(g, func(r *C.fmpz_mpoly_struct) { exact = C.fmpz_mpoly_divides(r, f.ptr(), g.ptr(), f.ring) != 0 })
	return q, exact
}
