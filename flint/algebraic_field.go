package flint

// #include <flint/fmpq_poly.h>
// #include <flint/qqbar.h>
import "C"

import (
	"runtime"
)

// Cmp is the sign of a − b.
func (a *Algebraic) Cmp(b *Algebraic) int { return max(-1, min(1, int(C.qqbar_cmp_re(&a.c, &b.c)))) }

// Ratio returns u(a)/v(a), for v(a) ≠ 0. It stays in the field Q(a), which Div does not know of.
func (a *Algebraic) Ratio(u, v *UPoly) *Algebraic {
	defer runtime.KeepAlive(a)
	var all [6]C.fmpq_poly_struct
	for i := range all {
		C.fmpq_poly_init(&all[i])
		defer C.fmpq_poly_clear(&all[i])
	}
	w, top, bottom, gcd, inverse, unused := &all[0], &all[1], &all[2], &all[3], &all[4], &all[5]
	C.fmpq_poly_set_fmpz_poly(w, &a.c.poly)
	C.fmpq_poly_set_fmpz_poly(top, &u.c)
	C.fmpq_poly_set_fmpz_poly(bottom, &v.c)
	C.fmpq_poly_rem(bottom, bottom, w)
	C.fmpq_poly_xgcd(gcd, inverse, unused, bottom, w)
	C.fmpq_poly_mul(top, top, inverse)
	C.fmpq_poly_rem(top, top, w)
	return makeAlgebraic(func(x *C.qqbar_struct) { C.qqbar_evaluate_fmpq_poly(x, top, &a.c) })
}
