package flint

/*
#include "poly.h"
#include <flint/mpoly.h>

// The term t has the next counts[t] pairs of a variable and an exponent in powers.
static void rd_poly_set_sparse(fmpz_mpoly_t f, const fmpz *c, const int32_t *counts, const uint32_t *powers, slong len,
                               ulong degree, const fmpz_mpoly_ctx_t ring)
{
    flint_bitcnt_t bits = mpoly_fix_bits(FLINT_MAX(MPOLY_MIN_BITS, 1 + FLINT_BIT_COUNT(degree)), ring->minfo);
    slong words = mpoly_words_per_exp_sp(bits, ring->minfo);
    ulong *x = flint_malloc(words * sizeof(ulong));
    fmpz_mpoly_fit_length_reset_bits(f, len, bits, ring);
    for (slong t = 0; t < len; t++) {
        ulong *monomial = f->exps + words * t;
        mpoly_monomial_zero(monomial, words);
        for (slong k = 0; k < counts[t]; k++, powers += 2) {
            mpoly_gen_monomial_sp(x, powers[0], bits, ring->minfo);
            mpoly_monomial_madd(monomial, monomial, powers[1], x, words);
        }
        fmpz_set(f->coeffs + t, c + t);
    }
    _fmpz_mpoly_set_length(f, len, ring);
    fmpz_mpoly_sort_terms(f, ring);
    fmpz_mpoly_combine_like_terms(f, ring);
    flint_free(x);
}
*/
import "C"

import "math/big"

// A Builder gathers the terms of a polynomial, naming only the variables that occur. The zero value has no terms.
type Builder struct {
	coefficients   []*big.Int
	counts         []int32
	powers         []uint32
	last, greatest uint64 // degrees of terms
	variables      int
}

// Add starts a term.
func (b *Builder) Add(coefficient *big.Int) {
	b.coefficients, b.counts, b.last = append(b.coefficients, coefficient), append(b.counts, 0), 0
}

// Times multiplies the last term by a power of a variable.
func (b *Builder) Times(variable, exponent uint32) {
	b.counts[len(b.counts)-1]++
	b.powers, b.last = append(b.powers, variable, exponent), b.last+uint64(exponent)
	b.greatest, b.variables = max(b.greatest, b.last), max(b.variables, int(variable)+1)
}

// Poly returns the sum of the terms, in n variables.
func (b *Builder) Poly(n int) *Poly {
	if b.variables > n {
		panic("flint: a term has a variable that its ring lacks")
	}
	v := newVector(b.coefficients...)
	defer v.free()
	return makePoly(n, func(f *C.fmpz_mpoly_struct) {
		C.rd_poly_set_sparse(f, first(v), (*C.int32_t)(first(b.counts)), (*C.uint32_t)(first(b.powers)), C.slong(len(b.counts)), C.ulong(b.greatest), ringOf(n))
	})
}
