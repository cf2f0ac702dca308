package flint

/*
#include <stdint.h>
#include <flint/fmpq.h>
#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include "integers.h"

// A fraction is believed once the modulus has this many bits to spare.
#define SLACK 16

// shared_denominator looks for a d that makes all of d·r[0..k) small modulo the modulus, as a short vector of a lattice.
// That takes (k + 1)/k times the size of d, where one fraction alone takes twice its size.
static int shared_denominator(fmpz_t d, const fmpz *r, slong k, const fmpz_t modulus)
{
    fmpz_mat_t lattice;
    fmpz_lll_t context;
    fmpz_mat_init(lattice, k + 1, k + 1);
    fmpz_one(fmpz_mat_entry(lattice, k, k));
    for (slong j = 0; j < k; j++) {
        fmpz_set(fmpz_mat_entry(lattice, j, j), modulus);
        fmpz_set(fmpz_mat_entry(lattice, k, j), r + j);
    }
    fmpz_lll_context_init(context, 0.75, 0.51, Z_BASIS, APPROX);
    fmpz_lll(lattice, NULL, context);
    fmpz_abs(d, fmpz_mat_entry(lattice, 0, k));
    slong bits = FLINT_ABS(_fmpz_vec_max_bits(fmpz_mat_entry(lattice, 0, 0), k + 1));
    fmpz_mat_clear(lattice);
    return !fmpz_is_zero(d) && (bits + SLACK) * (k + 1) < (slong)fmpz_bits(modulus) * k;
}

// reconstruct sets v/den to the vector with the given residues, one row of n for each prime, or returns 0.
// The denominator found so far multiplies each entry, so that most entries are integers and need no spare half.
static int reconstruct(fmpz *v, fmpz_t den, const uint32_t *residues, slong n, const ulong *primes, slong count,
                       slong together)
{
    fmpz_comb_t comb;
    fmpz_comb_temp_t temp;
    fmpz_t modulus, bound, r, d;
    ulong *column = flint_malloc(count * sizeof(ulong));
    int ok = 1;
    fmpz_comb_init(comb, primes, count);
    fmpz_comb_temp_init(temp, comb);
    fmpz_init_set_ui(modulus, 1);
    fmpz_init(bound);
    fmpz_init(r);
    fmpz_init(d);
    for (slong k = 0; k < count; k++)
        fmpz_mul_ui(modulus, modulus, primes[k]);
    fmpz_fdiv_q_2exp(bound, modulus, SLACK);
    fmpz_sqrt(bound, bound);
    fmpz_one(den);
    for (slong i = 0; i < n; i++) {
        for (slong k = 0; k < count; k++)
            column[k] = residues[k * n + i];
        fmpz_multi_CRT_ui(v + i, column, comb, temp, 0);
    }
    for (slong i = 0; ok && i < n; i++) {
        fmpz_mul(r, v + i, den);
        fmpz_smod(v + i, r, modulus);
        if (fmpz_bits(v + i) + SLACK < fmpz_bits(modulus))
            continue;
        fmpz_mod(r, v + i, modulus);
        ok = _fmpq_reconstruct_fmpz_2(v + i, d, r, modulus, bound, bound);
        if (!ok && together > 1 && i + together <= n) {
            fmpz *next = _fmpz_vec_init(together);
            fmpz_set(next, r);
            _fmpz_vec_scalar_mul_fmpz(next + 1, v + i + 1, together - 1, den);
            _fmpz_vec_scalar_mod_fmpz(next, next, together, modulus);
            ok = shared_denominator(d, next, together, modulus);
            _fmpz_vec_clear(next, together);
            fmpz_mul(r, r, d);
            fmpz_smod(v + i, r, modulus);
        }
        if (ok) {
            fmpz_mul(den, den, d);
            _fmpz_vec_scalar_mul_fmpz(v, v, i, d);
            ok = fmpz_bits(den) < fmpz_bits(modulus);
        }
    }
    fmpz_clear(modulus);
    fmpz_clear(bound);
    fmpz_clear(r);
    fmpz_clear(d);
    fmpz_comb_temp_clear(temp);
    fmpz_comb_clear(comb);
    flint_free(column);
    return ok;
}
*/
import "C"

import (
	"math/big"
	"slices"
)

// Reconstruct guesses the rational vector nums/den that reduces to images[k] modulo primes[k], by Chinese
// remaindering and rational reconstruction. It needs the fewest primes when entries of low height come first.
// With together > 1, that many entries share the search for the denominator, which is slower but needs fewer still.
// The primes are distinct. The caller confirms the guess.
func Reconstruct(images [][]uint32, primes []uint32, together int) (nums []*big.Int, den *big.Int, ok bool) {
	n, moduli := len(images[0]), make([]C.ulong, len(primes))
	for k, p := range primes {
		moduli[k] = C.ulong(p)
	}
	v := make(vector, n+1)
	defer v.free()
	residues := slices.Concat(images...)
	if C.reconstruct(&v[0], &v[n], (*C.uint32_t)(first(residues)), C.slong(n), &moduli[0], C.slong(len(primes)), C.slong(together)) == 0 {
		return nil, nil, false
	}
	ints := v.integers()
	return ints[:n], ints[n], true
}
