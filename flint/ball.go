package flint

/*
#include <flint/acb.h>
#include <flint/arb_fmpz_poly.h>
#include "poly.h"

static void set_interval(arb_t x, const fmpz *ends, slong prec)
{
    arb_t y;
    arb_init(y);
    arb_fmpz_div_fmpz(x, ends, ends + 1, prec);
    arb_fmpz_div_fmpz(y, ends + 2, ends + 3, prec);
    arb_union(x, x, y, prec);
    arb_clear(y);
}

static void evaluate(arb_t r, const fmpz_mpoly_t f, const int32_t *exps, arb_srcptr x, slong n, slong prec)
{
    arb_t term, power;
    arb_init(term);
    arb_init(power);
    for (slong t = 0; t < f->length; t++, exps += n) {
        arb_set_fmpz(term, f->coeffs + t);
        for (slong i = 0; i < n; i++)
            if (exps[i] > 0) {
                arb_pow_ui(power, x + i, exps[i], prec);
                arb_mul(term, term, power, prec);
            }
        arb_add(r, r, term, prec);
    }
    arb_clear(term);
    arb_clear(power);
}
*/
import "C"

import (
	"math/big"
	"runtime"
	"unsafe"
)

// A Ball is a real interval. The result of an operation, at prec bits, contains every possible exact result.
type Ball struct{ c C.arb_struct }

func makeBall(set func(*C.arb_struct)) *Ball {
	b := new(Ball)
	C.arb_init(&b.c)
	set(&b.c)
	runtime.SetFinalizer(b, func(b *Ball) { C.arb_clear(&b.c) })
	account(int(C.arb_allocated_bytes(&b.c)))
	return b
}

// NewBall returns a ball that contains [low, high].
func NewBall(low, high *big.Rat, prec int) *Ball {
	ends := newVector(low.Num(), low.Denom(), high.Num(), high.Denom())
	defer ends.free()
	return makeBall(func(r *C.arb_struct) { C.set_interval(r, &ends[0], C.slong(prec)) })
}

// Sub returns a − b.
func (a *Ball) Sub(b *Ball, prec int) *Ball {
	return makeBall(func(r *C.arb_struct) { C.arb_sub(r, &a.c, &b.c, C.slong(prec)) })
}

// Div returns a/b, which is the whole line if b contains 0.
func (a *Ball) Div(b *Ball, prec int) *Ball {
	return makeBall(func(r *C.arb_struct) { C.arb_div(r, &a.c, &b.c, C.slong(prec)) })
}

// Sign is the sign of every point of a, or 0 if a contains 0.
func (a *Ball) Sign() int { return int(C.arb_sgn_nonzero(&a.c)) }

// Bounds returns the ends of a, unless it is the whole line.
func (a *Ball) Bounds() (low, high *big.Rat, finite bool) {
	if C.arb_is_finite(&a.c) == 0 {
		return nil, nil, false
	}
	v := make(vector, 3)
	defer v.free()
	C.arb_get_interval_fmpz_2exp(&v[0], &v[1], &v[2], &a.c)
	parts := v.integers()
	return Dyadic(parts[0], int(parts[2].Int64())), Dyadic(parts[1], int(parts[2].Int64())), true
}

// Dyadic returns m·2^e.
func Dyadic(m *big.Int, e int) *big.Rat {
	if e >= 0 {
		return new(big.Rat).SetInt(new(big.Int).Lsh(m, uint(e)))
	}
	return new(big.Rat).SetFrac(m, new(big.Int).Lsh(big.NewInt(1), uint(-e)))
}

// Ball encloses u(t).
func (u *UPoly) Ball(t *Ball, prec int) *Ball {
	return makeBall(func(r *C.arb_struct) { C.arb_fmpz_poly_evaluate_arb(r, &u.c, &t.c, C.slong(prec)) })
}

// Ball encloses f(x).
func (f *Poly) Ball(x []*Ball, prec int) *Ball {
	defer runtime.KeepAlive(x)
	var borrowed []C.arb_struct
	if f.isThin() {
		for _, i := range f.Support() {
			borrowed = append(borrowed, x[i].c)
		}
		f = f.Select(f.Support())
	} else {
		for _, b := range x[:f.n] {
			borrowed = append(borrowed, b.c)
		}
	}
	return makeBall(func(r *C.arb_struct) {
		C.evaluate(r, f.ptr(), (*C.int32_t)(first(f.exponents())), first(borrowed), C.slong(f.n), C.slong(prec))
	})
}

// CentredBall encloses f(x) by the mean value theorem, which is tighter than Ball on a narrow box far from the origin.
// The centre holds a point of x.
func (f *Poly) CentredBall(x, centre []*Ball, prec int) *Ball {
	support := f.Support()
	own, box, c := f.Select(support), make([]*Ball, len(support)), make([]*Ball, len(support))
	for k, i := range support {
		box[k], c[k] = x[i], centre[i]
	}
	return makeBall(func(r *C.arb_struct) {
		C.arb_set(r, &own.Ball(c, prec).c)
		for k, slope := range own.Gradient() {
			C.arb_addmul(r, &slope.Ball(box, prec).c, &box[k].Sub(c[k], prec).c, C.slong(prec))
		}
	})
}

// RealRoots returns disjoint balls around the real roots of a squarefree u, in increasing order.
// It finds all complex roots, which is robust but slow in high degree.
func (u *UPoly) RealRoots() []*Ball {
	degree := C.slong(u.Degree())
	if degree < 1 {
		return nil
	}
	all := C._acb_vec_init(degree)
	defer C._acb_vec_clear(all, degree)
	C.arb_fmpz_poly_complex_roots(all, &u.c, 0, 32)
	var roots []*Ball
	for _, z := range unsafe.Slice((*C.acb_struct)(all), degree) {
		if C.arb_is_zero(&z.imag) != 0 {
			roots = append(roots, makeBall(func(r *C.arb_struct) { C.arb_set(r, &z.real) }))
		}
	}
	return roots
}
