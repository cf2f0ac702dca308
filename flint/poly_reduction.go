package flint

/*
#include "poly.h"

static void rd_divide_by_all(fmpz *scale, fmpz_mpoly_struct *quotients, fmpz_mpoly_t r, const fmpz_mpoly_t f,
                             fmpz_mpoly_struct *divisors, slong len, const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_struct **q = flint_malloc(2 * len * sizeof(*q)), **g = q + len;
    for (slong i = 0; i < len; i++) {
        fmpz_mpoly_init(quotients + i, ring);
        q[i] = quotients + i;
        g[i] = divisors + i;
    }
    fmpz_mpoly_quasidivrem_ideal_heap(scale, q, r, f, g, len, ring);
    flint_free(q);
}
*/
import "C"

import (
	"math/big"
	"runtime"
)

// Divide returns scale·f = Σ quotients[i]·G[i] + remainder, where scale ≠ 0 and no leading monomial of G divides a term
// of the remainder. A quotient that is zero is nil. No divisor is zero.
func (f *Poly) Divide(G []*Poly) (scale *big.Int, quotients []*Poly, remainder *Poly) {
	quotients = make([]*Poly, len(G))
	if len(G) == 0 || f.IsZero() {
		return big.NewInt(1), quotients, f
	}
	defer runtime.KeepAlive(G)
	divisors, raw := make([]C.fmpz_mpoly_struct, len(G)), make([]C.fmpz_mpoly_struct, len(G))
	for i, g := range G {
		divisors[i] = *g.ptr()
	}
	factor := newVector(new(big.Int))
	defer factor.free()
	remainder = makePoly(f.n, func(r *C.fmpz_mpoly_struct) {
		C.rd_divide_by_all(&factor[0], &raw[0], r, f.ptr(), &divisors[0], C.slong(len(G)), f.ring)
	})
	for i := range raw {
		if raw[i].length > 0 {
			quotients[i] = makePoly(f.n, func(q *C.fmpz_mpoly_struct) { *q = raw[i] })
		} else {
			C.fmpz_mpoly_clear(&raw[i], f.ring)
		}
	}
	return integers(&factor[0], 1)[0], quotients, remainder
}

// LeadingCoefficient is the first coefficient of f, which is not zero.
func (f *Poly) LeadingCoefficient() *big.Int {
	defer runtime.KeepAlive(f)
	return integers(f.c.coeffs, 1)[0]
}

// LeadingMonomial is the first monomial of f, which is not zero.
func (f *Poly) LeadingMonomial() Monomial {
	defer runtime.KeepAlive(f)
	return packing(f.ptr(), f.n).appendPowers(nil, 0)
}
