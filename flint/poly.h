/* Polynomials over Z, flattened: n exponents for each term. */
#ifndef REALDIM_POLY_H
#define REALDIM_POLY_H

#include <stdint.h>
#include <flint/fmpz_mpoly.h>
#include <flint/mpoly.h>
#include "integers.h"

static inline void rd_poly_set(fmpz_mpoly_t f, const fmpz *c, const int32_t *exps, slong len, slong n,
                               const fmpz_mpoly_ctx_t ring)
{
    ulong *e = flint_calloc(n + 1, sizeof(ulong));
    for (slong t = 0; t < len; t++) {
        for (slong i = 0; i < n; i++)
            e[i] = exps[t * n + i];
        fmpz_mpoly_push_term_fmpz_ui(f, c + t, e, ring);
    }
    fmpz_mpoly_sort_terms(f, ring);
    fmpz_mpoly_combine_like_terms(f, ring);
    flint_free(e);
}

/* Gives a zero f this many terms, all with the monomial 1, and fields of at least this many bits. */
static inline void rd_poly_blank(fmpz_mpoly_t f, slong len, ulong bits, const fmpz_mpoly_ctx_t ring)
{
    bits = mpoly_fix_bits(FLINT_MAX(bits, MPOLY_MIN_BITS), ring->minfo);
    fmpz_mpoly_fit_length_reset_bits(f, len, bits, ring);
    mpoly_monomial_zero(f->exps, len * mpoly_words_per_exp(bits, ring->minfo));
    f->length = len;
}

static inline void rd_poly_mod(uint32_t *residues, const fmpz_mpoly_t f, ulong p)
{
    for (slong t = 0; t < f->length; t++)
        residues[t] = fmpz_fdiv_ui(f->coeffs + t, p);
}

#endif
