package flint

/*
#include <flint/acb.h>
#include <flint/fmpq.h>
#include <flint/fmpz_mpoly.h>
#include <flint/qqbar.h>
#include "integers.h"

// The argument of e^(−iπ·centre)·∏ (x[2k] + i·x[2k+1])^times[k], plus π·centre. It returns whether that is near the cut.
static int angle_near(arb_t angle, arb_srcptr x, const slong *times, slong n, const fmpq_t centre, slong prec)
{
    acb_t z, factor;
    arb_t turn;
    acb_init(z);
    acb_init(factor);
    arb_init(turn);
    arb_sin_cos_pi_fmpq(acb_imagref(z), acb_realref(z), centre, prec);
    acb_conj(z, z);
    for (slong k = 0; k < n; k++) {
        acb_set_arb_arb(factor, x + 2 * k, x + 2 * k + 1);
        acb_pow_si(factor, factor, times[k], prec);
        acb_mul(z, z, factor, prec);
    }
    int cut = arb_contains_zero(acb_imagref(z)) && !arb_is_positive(acb_realref(z));
    if (cut)
        acb_neg(z, z);
    acb_arg(angle, z, prec);
    arb_set_fmpq(turn, centre, prec);
    arb_add_si(turn, turn, cut, prec);
    arb_const_pi(acb_realref(z), prec);
    arb_addmul(angle, turn, acb_realref(z), prec);
    acb_clear(z);
    acb_clear(factor);
    arb_clear(turn);
    return cut;
}

*/
import "C"

import (
	"math/big"
	"runtime"
	"unsafe"
)

// An Algebraic is a real algebraic number. It is immutable, and the one owner of its C object.
type Algebraic struct{ c C.qqbar_struct }

func makeAlgebraic(set func(*C.qqbar_struct)) *Algebraic {
	a := new(Algebraic)
	C.qqbar_init(&a.c)
	set(&a.c)
	runtime.SetFinalizer(a, func(a *Algebraic) { C.qqbar_clear(&a.c) })
	return a
}

// withRatio lends r to use.
func withRatio(r *big.Rat, use func(*C.fmpq)) {
	parts := newVector(r.Num(), r.Denom())
	defer parts.free()
	use(&C.fmpq{num: parts[0], den: parts[1]})
}

// NewAlgebraic returns a rational number.
func NewAlgebraic(r *big.Rat) *Algebraic {
	return makeAlgebraic(func(x *C.qqbar_struct) { withRatio(r, func(q *C.fmpq) { C.qqbar_set_fmpq(x, q) }) })
}

// CosPi returns cos(πr), for an r with a small numerator and denominator.
func CosPi(r *big.Rat) *Algebraic {
	return makeAlgebraic(func(x *C.qqbar_struct) { C.qqbar_cos_pi(x, C.slong(r.Num().Int64()), C.ulong(r.Denom().Uint64())) })
}

// AlgebraicRoots returns the real roots of u, which is not constant.
func (u *UPoly) AlgebraicRoots() (roots []*Algebraic) {
	degree := C.slong(u.Degree())
	all := C._qqbar_vec_init(degree)
	defer C._qqbar_vec_clear(all, degree)
	C.qqbar_roots_fmpz_poly(all, &u.c, C.QQBAR_ROOTS_UNSORTED)
	for _, z := range unsafe.Slice((*C.qqbar_struct)(all), degree) {
		if C.qqbar_is_real(&z) != 0 {
			roots = append(roots, makeAlgebraic(func(x *C.qqbar_struct) { C.qqbar_set(x, &z) }))
		}
	}
	return roots
}

// Neg returns −a.
func (a *Algebraic) Neg() *Algebraic {
	return makeAlgebraic(func(x *C.qqbar_struct) { C.qqbar_neg(x, &a.c) })
}

// Div returns a/b, for b ≠ 0.
func (a *Algebraic) Div(b *Algebraic) *Algebraic {
	return makeAlgebraic(func(x *C.qqbar_struct) { C.qqbar_div(x, &a.c, &b.c) })
}

// Root returns the k-th root of a ≥ 0 that is not negative.
func (a *Algebraic) Root(k int) *Algebraic {
	return makeAlgebraic(func(x *C.qqbar_struct) { C.qqbar_root_ui(x, &a.c, C.ulong(k)) })
}

// Sign is −1, 0 or 1.
func (a *Algebraic) Sign() int { return int(C.qqbar_sgn_re(&a.c)) }

// Equal reports whether a = b.
func (a *Algebraic) Equal(b *Algebraic) bool { return C.qqbar_equal(&a.c, &b.c) != 0 }

// Minimal returns the minimal polynomial, from its constant term on. Its coefficients are coprime, and the last is positive.
func (a *Algebraic) Minimal() []*big.Int {
	defer runtime.KeepAlive(a)
	return integers(a.c.poly.coeffs, int(a.c.poly.length))
}

// Rat returns a, or nil if it is not rational.
func (a *Algebraic) Rat() *big.Rat {
	if a.c.poly.length != 2 {
		return nil
	}
	m := a.Minimal()
	return new(big.Rat).SetFrac(m[0].Neg(m[0]), m[1])
}

// Ball encloses a to prec significant bits.
func (a *Algebraic) Ball(prec int) *Ball {
	return makeBall(func(r *C.arb_struct) { C.qqbar_get_arb(r, &a.c, C.slong(prec)) })
}

// AtAlgebraic returns f(x). Only the variables that occur need a value.
func (f *Poly) AtAlgebraic(x []*Algebraic) *Algebraic {
	defer runtime.KeepAlive(x)
	support := f.Support()
	f = f.Select(support)
	borrowed := make([]C.qqbar_struct, len(support)+1)
	for k, i := range support {
		borrowed[k] = x[i].c
	}
	return makeAlgebraic(func(r *C.qqbar_struct) {
		if len(support) == 0 {
			withRatio(new(big.Rat).SetInt(f.ConstantTerm()), func(q *C.fmpq) { C.qqbar_set_fmpq(r, q) })
		} else if C.qqbar_evaluate_fmpz_mpoly(r, f.ptr(), &borrowed[0], C.WORD_MAX, C.WORD_MAX, f.ring) == 0 {
			panic("flint: an algebraic number is too large")
		}
	})
}

// SubMul returns a − b·c.
func (a *Ball) SubMul(b, c *Ball, prec int) *Ball {
	return makeBall(func(r *C.arb_struct) {
		C.arb_set(r, &a.c)
		C.arb_submul(r, &b.c, &c.c, C.slong(prec))
	})
}

// TimesPi encloses πr.
func TimesPi(r *big.Rat, prec int) *Ball {
	factor := NewBall(r, r, prec)
	return makeBall(func(x *C.arb_struct) {
		C.arb_const_pi(x, C.slong(prec))
		C.arb_mul(x, x, &factor.c, C.slong(prec))
	})
}

// AngleNear encloses the value nearest to π·centre, up to whole turns, of ∑ times[k]·θ_k. circles has the cosine and the
// sine of each θ_k. With tie, the value may be half a turn from the centre, and the ball is around the larger choice.
func AngleNear(circles []*Ball, times []int, centre *big.Rat, prec int) (angle *Ball, tie bool) {
	defer runtime.KeepAlive(circles)
	borrowed, multiples := make([]C.arb_struct, len(circles)), make([]C.slong, len(times))
	for k, m := range times {
		borrowed[2*k], borrowed[2*k+1], multiples[k] = circles[2*k].c, circles[2*k+1].c, C.slong(m)
	}
	angle = makeBall(func(r *C.arb_struct) {
		withRatio(centre, func(q *C.fmpq) {
			tie = C.angle_near(r, first(borrowed), first(multiples), C.slong(len(times)), q, C.slong(prec)) != 0
		})
	})
	return angle, tie
}
