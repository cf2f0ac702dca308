/* Simple real roots of a polynomial whose coefficients are balls. What is found holds for every polynomial in them. */
#ifndef REALDIM_BALL_POLY_H
#define REALDIM_BALL_POLY_H

#include <flint/arb_poly.h>
#include "poly.h"

/* r = f(x_0, …, x_{k−1}, T), where no later variable occurs in f. */
static inline void rd_over(arb_poly_t r, const fmpz_mpoly_t f, arb_srcptr x, slong k, slong prec,
                           const fmpz_mpoly_ctx_t ring)
{
    slong n = ring->minfo->nvars, *degrees = flint_calloc(n + 1, sizeof(slong));
    ulong *e = flint_calloc(n + 1, sizeof(ulong));
    arb_ptr *powers = flint_calloc(k + 1, sizeof(arb_ptr));
    arb_t term;
    arb_init(term);
    fmpz_mpoly_degrees_si(degrees, f, ring);
    for (slong i = 0; i < k; i++)
        if (degrees[i] > 0) {
            powers[i] = _arb_vec_init(degrees[i] + 1);
            _arb_vec_set_powers(powers[i], x + i, degrees[i] + 1, prec);
        }
    arb_poly_fit_length(r, degrees[k] + 1);
    _arb_poly_set_length(r, degrees[k] + 1);
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(e, f, t, ring);
        arb_set_round_fmpz(term, f->coeffs + t, prec);
        for (slong i = 0; i < k; i++)
            if (e[i] > 0)
                arb_mul(term, term, powers[i] + e[i], prec);
        arb_add(r->coeffs + e[k], r->coeffs + e[k], term, prec);
    }
    for (slong i = 0; i < k; i++)
        if (degrees[i] > 0)
            _arb_vec_clear(powers[i], degrees[i] + 1);
    arb_clear(term);
    flint_free(powers);
    flint_free(e);
    flint_free(degrees);
}

/* Replaces p by its quotient by g, unless a leading coefficient could be zero. */
static inline int rd_divide(arb_poly_t p, const arb_poly_t g, slong prec)
{
    if (arb_contains_zero(p->coeffs + p->length - 1))
        return 0;
    arb_poly_t remainder;
    arb_poly_init(remainder);
    int done = arb_poly_divrem(p, remainder, p, g, prec);
    arb_poly_clear(remainder);
    return done;
}

/* A probe is an exact point x and the value y there. */
typedef struct {
    arb_t x, y;
} probe;

static inline void probe_init(probe *a)
{
    arb_init(a->x);
    arb_init(a->y);
}

static inline void probe_clear(probe *a)
{
    arb_clear(a->x);
    arb_clear(a->y);
}

static inline void probe_set(probe *a, const probe *b)
{
    arb_set(a->x, b->x);
    arb_set(a->y, b->y);
}

/* Fills in the value, and returns its sign, or 0 if that is not certain. */
static inline int probe_sign(probe *a, const arb_poly_t p, slong prec)
{
    arb_poly_evaluate(a->y, p, a->x, prec);
    return arb_sgn_nonzero(a->y);
}

static inline slong magnitude(const arb_t x)
{
    return arb_is_zero(x) ? 0 : arf_abs_bound_lt_2exp_si(arb_midref(x));
}

/* Finds m strictly between a and b where the sign is certain. Ends of unlike size are split by their exponents. */
static inline int split(probe *m, const probe *a, const probe *b, const arb_poly_t p, slong prec)
{
    int sa = arf_sgn(arb_midref(a->x)), sb = arf_sgn(arb_midref(b->x));
    slong ea = magnitude(a->x), eb = magnitude(b->x);
    if (sa * sb < 0 || FLINT_ABS(ea - eb) > 3) {
        arb_set_si(m->x, sa * sb < 0 ? 0 : sa + sb > 0 ? 1 : -1);
        arb_mul_2exp_si(m->x, m->x, (ea + eb) / 2);
        if (arb_lt(a->x, m->x) && arb_lt(m->x, b->x) && probe_sign(m, p, prec))
            return 1;
    }
    /* More points than p has roots, the middle first. */
    slong shift = FLINT_BIT_COUNT(p->length) + 2, half = WORD(1) << (shift - 1);
    for (slong i = 0; i < p->length; i++) {
        slong offset = i == 0 ? 0 : p->length - i;
        arb_mul_si(m->x, a->x, half + offset, ARF_PREC_EXACT);
        arb_addmul_si(m->x, b->x, half - offset, ARF_PREC_EXACT);
        arb_mul_2exp_si(m->x, m->x, -shift);
        if (probe_sign(m, p, prec))
            return 1;
    }
    return 0;
}

/* Moves to m the end that has its sign. */
static inline void move_end(probe *a, probe *b, const probe *m)
{
    probe_set(arb_sgn_nonzero(m->y) == arb_sgn_nonzero(a->y) ? a : b, m);
}

/* Shrinks a change of sign to a width of 2^−bits, or as far as prec allows. The secant guesses `gain` more bits, signs
   confirm them, and the gain doubles while they do. */
static inline void narrow(probe *a, probe *b, const arb_poly_t p, slong bits, slong prec)
{
    probe m;
    arb_t width, guess;
    fmpz_t centre;
    probe_init(&m);
    arb_init(width);
    arb_init(guess);
    fmpz_init(centre);
    for (slong gain = 4;;) {
        arb_sub(width, b->x, a->x, ARF_PREC_EXACT);
        if (magnitude(width) <= -bits)
            break;
        slong step = FLINT_MAX(magnitude(width) - gain, -bits - 2);
        arf_sub(arb_midref(guess), arb_midref(a->y), arb_midref(b->y), prec, ARF_RND_NEAR);
        arf_div(arb_midref(guess), arb_midref(a->y), arb_midref(guess), prec, ARF_RND_NEAR);
        arb_mul(guess, guess, width, ARF_PREC_EXACT);
        arb_add(guess, guess, a->x, ARF_PREC_EXACT);
        arf_get_fmpz_fixed_si(centre, arb_midref(guess), step);
        for (int side = -1; side <= 1; side += 2) {
            arb_set_fmpz(m.x, centre);
            arb_add_si(m.x, m.x, side, ARF_PREC_EXACT);
            arb_mul_2exp_si(m.x, m.x, step);
            if (arb_lt(a->x, m.x) && arb_lt(m.x, b->x) && probe_sign(&m, p, prec))
                move_end(a, b, &m);
        }
        arb_sub(width, b->x, a->x, ARF_PREC_EXACT);
        if (magnitude(width) <= step + 2) {
            gain *= 2;
        } else if (split(&m, a, b, p, prec)) {
            move_end(a, b, &m);
            gain = FLINT_MAX(gain / 2, 4);
        } else {
            break;
        }
    }
    probe_clear(&m);
    arb_clear(width);
    arb_clear(guess);
    fmpz_clear(centre);
}

/* Narrows the change of sign between ends[0]·2^ends[1] and ends[2]·2^ends[3], if prec shows it. */
static inline void rd_narrow(fmpz *ends, const arb_poly_t p, slong bits, slong prec)
{
    probe a, b;
    probe_init(&a);
    probe_init(&b);
    arb_set_fmpz_2exp(a.x, ends, ends + 1);
    arb_set_fmpz_2exp(b.x, ends + 2, ends + 3);
    if (probe_sign(&a, p, prec) * probe_sign(&b, p, prec) < 0)
        narrow(&a, &b, p, bits, prec);
    arf_get_fmpz_2exp(ends, ends + 1, arb_midref(a.x));
    arf_get_fmpz_2exp(ends + 2, ends + 3, arb_midref(b.x));
    probe_clear(&a);
    probe_clear(&b);
}

/* Descartes' rule: 0 or 1 is the number of roots in (a, b), with multiplicity. Anything more tells nothing. */
static inline int variations(const probe *a, const probe *b, const arb_poly_t p, slong prec)
{
    slong len = p->length;
    arb_ptr q = _arb_vec_init(len + 2), width = q + len, power = width + 1;
    _arb_vec_set(q, p->coeffs, len);
    _arb_poly_taylor_shift(q, a->x, len, prec);
    arb_sub(width, b->x, a->x, prec);
    arb_one(power);
    for (slong i = 1; i < len; i++) {
        arb_mul(power, power, width, prec);
        arb_mul(q + i, q + i, power, prec);
    }
    _arb_poly_reverse(q, q, len, len);
    arb_one(power);
    _arb_poly_taylor_shift(q, power, len, prec);
    /* The outer coefficients are p(b) and p(a). One unknown sign between opposite ones makes no difference. */
    int count = 0, last = arb_sgn_nonzero(b->y), unknown = 0;
    for (slong i = 1; i < len && count < 2; i++) {
        int sign = arb_sgn_nonzero(i == len - 1 ? a->y : q + i);
        if (sign == 0) {
            unknown++;
            continue;
        }
        count += (sign != last) + (unknown > (sign != last) ? 2 : 0);
        last = sign;
        unknown = 0;
    }
    _arb_vec_clear(q, len + 2);
    return count;
}

/* The roots so far, four integers each as for rd_narrow, and the number of intervals tested. */
typedef struct {
    slong roots, tests;
} rd_tally;

static inline int isolate(fmpz *ends, rd_tally *tally, const probe *a, const probe *b, const arb_poly_t p, slong depth,
                          slong prec)
{
    tally->tests++;
    int count = variations(a, b, p, prec);
    if (count == 1) {
        ends += 4 * tally->roots++;
        arf_get_fmpz_2exp(ends, ends + 1, arb_midref(a->x));
        arf_get_fmpz_2exp(ends + 2, ends + 3, arb_midref(b->x));
        rd_narrow(ends, p, 24, prec);
    }
    if (count <= 1)
        return 1;
    probe m;
    probe_init(&m);
    int done = depth > 0 && split(&m, a, b, p, prec) && isolate(ends, tally, a, &m, p, depth - 1, prec) &&
               isolate(ends, tally, &m, b, p, depth - 1, prec);
    probe_clear(&m);
    return done;
}

static inline int rd_isolate(fmpz *ends, rd_tally *tally, arb_poly_t p, slong prec)
{
    if (arb_contains_zero(p->coeffs + p->length - 1))
        return 0;
    probe a, b;
    mag_t bound;
    probe_init(&a);
    probe_init(&b);
    mag_init(bound);
    arb_poly_root_bound_fujiwara(bound, p);
    arb_one(b.x);
    if (!mag_is_special(bound))
        arb_mul_2exp_fmpz(b.x, b.x, MAG_EXPREF(bound));
    arb_mul_2exp_si(b.x, b.x, 1);
    arb_neg(a.x, b.x);
    int done = mag_is_finite(bound) && probe_sign(&a, p, prec) && probe_sign(&b, p, prec) &&
               isolate(ends, tally, &a, &b, p, prec / 4, prec);
    probe_clear(&a);
    probe_clear(&b);
    mag_clear(bound);
    return done;
}

#endif
