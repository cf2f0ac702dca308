/* Polynomials over Z, flattened: n exponents for each term. */
#ifndef REALDIM_POLY_H
#define REALDIM_POLY_H

#include <stdint.h>
#include <flint/fmpz_mpoly.h>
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

static inline void rd_poly_exponents(int32_t *exps, const fmpz_mpoly_t f, slong n, const fmpz_mpoly_ctx_t ring)
{
    ulong *e = flint_calloc(n + 1, sizeof(ulong));
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(e, f, t, ring);
        for (slong i = 0; i < n; i++)
            exps[t * n + i] = (int32_t)FLINT_MIN(e[i], (ulong)INT32_MAX);
    }
    flint_free(e);
}

static inline void rd_poly_mod(uint32_t *residues, const fmpz_mpoly_t f, ulong p)
{
    for (slong t = 0; t < f->length; t++)
        residues[t] = fmpz_fdiv_ui(f->coeffs + t, p);
}

#endif
