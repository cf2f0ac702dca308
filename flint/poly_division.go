package flint

/*
#include "poly.h"

static void divide_by_content(fmpz_mpoly_t r, const fmpz_mpoly_ctx_t ring)
{
    fmpz_t content;
    fmpz_init(content);
    _fmpz_vec_content(content, r->coeffs, r->length);
    if (r->length > 0 && !fmpz_is_one(content))
        fmpz_mpoly_scalar_divexact_fmpz(r, r, content, ring);
    fmpz_clear(content);
}

static void substitute(fmpz_mpoly_t r, const fmpz_mpoly_t f, slong i, const fmpz *fraction, const fmpz_mpoly_ctx_t ring)
{
    slong d = FLINT_MAX(fmpz_mpoly_degree_si(f, i, ring), 0);
    ulong *e = flint_calloc(ring->minfo->nvars, sizeof(ulong));
    fmpz *weights = _fmpz_vec_init(d + 2), *c = weights + d + 1;
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(e, f, t, ring);
        fmpz *weight = weights + e[i];
        if (fmpz_is_zero(weight)) {
            fmpz_pow_ui(weight, fraction, e[i]);
            fmpz_pow_ui(c, fraction + 1, d - e[i]);
            fmpz_mul(weight, weight, c);
        }
        fmpz_mul(c, f->coeffs + t, weight);
        e[i] = 0;
        fmpz_mpoly_push_term_fmpz_ui(r, c, e, ring);
    }
    fmpz_mpoly_sort_terms(r, ring);
    fmpz_mpoly_combine_like_terms(r, ring);
    divide_by_content(r, ring);
    _fmpz_vec_clear(weights, d + 2);
    flint_free(e);
}

static void reduce(fmpz_mpoly_t r, const fmpz_mpoly_t f, const fmpz_mpoly_t g, const fmpz_mpoly_ctx_t ring)
{
    fmpz_t scale;
    fmpz_mpoly_t q;
    fmpz_init(scale);
    fmpz_mpoly_init(q, ring);
    fmpz_mpoly_quasidivrem(scale, q, r, f, g, ring);
    if (fmpz_sgn(scale) < 0)
        fmpz_mpoly_neg(r, r, ring);
    divide_by_content(r, ring);
    fmpz_mpoly_clear(q, ring);
    fmpz_clear(scale);
}
*/
import "C"

import "math/big"

// DegreeIn is the degree in x_i, −1 for the zero polynomial.
func (f *Poly) DegreeIn(i int) int {
	if f.IsZero() {
		return -1
	}
	return f.highest().Exponent(i)
}

// ToThe returns f^k, for k ≥ 0.
func (f *Poly) ToThe(k int) *Poly {
	return makePoly(f.n, func(r *C.fmpz_mpoly_struct) { succeed(C.fmpz_mpoly_pow_ui(r, f.ptr(), C.ulong(k), f.ring)) })
}

// WithValue returns the primitive positive multiple of f at x_i = t, in the same ring.
func (f *Poly) WithValue(i int, t *big.Rat) *Poly {
	fraction := newVector(t.Num(), t.Denom())
	defer fraction.free()
	return makePoly(f.n, func(r *C.fmpz_mpoly_struct) { C.substitute(r, f.ptr(), C.slong(i), &fraction[0], f.ring) })
}

// Modulo returns the primitive positive multiple of the remainder of f on division by g ≠ 0 over Q.
func (f *Poly) Modulo(g *Poly) *Poly {
	return f.with(g, func(r *C.fmpz_mpoly_struct) { C.reduce(r, f.ptr(), g.ptr(), f.ring) })
}

// CommonFactor returns the greatest common divisor.
func (f *Poly) CommonFactor(g *Poly) *Poly {
	return f.with(g, func(r *C.fmpz_mpoly_struct) { succeed(C.fmpz_mpoly_gcd(r, f.ptr(), g.ptr(), f.ring)) })
}
