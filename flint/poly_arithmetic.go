package flint

// #include <flint/fmpz_mpoly_factor.h>
// #include "poly.h"
import "C"

import (
	"math/big"
	"runtime"
	"unsafe"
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
func (f *Poly) Scale(c *big.Int) *Poly { return f.Mul(Constant(f.n, c)) }

// Minus returns a positive multiple of f − t.
func (f *Poly) Minus(t *big.Rat) *Poly { return f.Scale(t.Denom()).Sub(Constant(f.n, t.Num())) }

// Derivative returns ∂f/∂x_i.
func (f *Poly) Derivative(i int) *Poly {
	return makePoly(f.n, func(r *C.fmpz_mpoly_struct) { C.fmpz_mpoly_derivative(r, f.ptr(), C.slong(i), f.ring) })
}

// Gradient returns the n partial derivatives.
func (f *Poly) Gradient() []*Poly {
	gradient := make([]*Poly, f.n)
	for i := range gradient {
		gradient[i] = f.Derivative(i)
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

// A Factor is a power of a primitive polynomial with a positive leading coefficient.
type Factor struct {
	Base     *Poly
	Exponent int
}

// Factors returns the irreducible factors of f, which is not zero. Its constant factor has the sign LeadingSign.
func (f *Poly) Factors() []Factor {
	return f.factors(func(r *C.fmpz_mpoly_factor_struct) C.int { return C.fmpz_mpoly_factor(r, f.ptr(), f.ring) })
}

// SquarefreeFactors is like Factors, but the bases are only squarefree and coprime.
func (f *Poly) SquarefreeFactors() []Factor {
	return f.factors(func(r *C.fmpz_mpoly_factor_struct) C.int {
		return C.fmpz_mpoly_factor_squarefree(r, f.ptr(), f.ring)
	})
}

func (f *Poly) factors(factor func(*C.fmpz_mpoly_factor_struct) C.int) []Factor {
	var c C.fmpz_mpoly_factor_struct
	C.fmpz_mpoly_factor_init(&c, f.ring)
	defer C.fmpz_mpoly_factor_clear(&c, f.ring)
	succeed(factor(&c))
	C.fmpz_mpoly_factor_sort(&c, f.ring)
	bases, factors := unsafe.Slice(c.poly, c.num), make([]Factor, c.num)
	for i := range factors {
		base := makePoly(f.n, func(r *C.fmpz_mpoly_struct) { C.fmpz_mpoly_swap(r, &bases[i], f.ring) })
		factors[i] = Factor{base.Normal(), int(C.fmpz_mpoly_factor_get_exp_si(&c, C.slong(i), f.ring))}
	}
	return factors
}

// Squarefree returns the product of the distinct irreducible factors of f, and 0 for f = 0.
func (f *Poly) Squarefree() *Poly {
	if f.Degree() <= 1 {
		return f.Normal()
	}
	product := Int(f.n, 1)
	for _, factor := range f.SquarefreeFactors() {
		product = product.Mul(factor.Base)
	}
	return product
}

// Compose returns f(images), a polynomial in m variables, as each image is.
func (f *Poly) Compose(m int, images []*Poly) *Poly {
	if len(images) != f.n {
		panic("flint: the wrong number of images")
	}
	if f.n == 0 {
		return f.Rename(m, nil)
	}
	var pinner runtime.Pinner
	defer pinner.Unpin()
	pointers := make([]*C.fmpz_mpoly_struct, f.n)
	for i, g := range images {
		if g.n != m {
			panic("flint: an image is in another ring")
		}
		pinner.Pin(g)
		pointers[i] = g.ptr()
	}
	return makePoly(m, func(r *C.fmpz_mpoly_struct) {
		succeed(C.fmpz_mpoly_compose_fmpz_mpoly(r, f.ptr(), &pointers[0], f.ring, ringOf(m)))
	})
}
