package flint

/*
#include <math.h>
#include <stdint.h>
#include <flint/arb.h>
#include <flint/fmpz_mat.h>

#define POINT 56 // bits after the point of a fixed-point number
#define FINE 62  // the same for the entries of u
#define PREC 128

// fixed sets *out to an integer within 1 of x·2^point, if x is that narrow and below 2. It overwrites x.
static int fixed(int64_t *out, arb_t x, slong point)
{
    arb_mul_2exp_si(x, x, point);
    if (!arb_is_finite(x) || mag_cmp_2exp_si(arb_radref(x), -1) > 0 || arf_cmpabs_2exp_si(arb_midref(x), point + 1) >= 0)
        return 0;
    *out = arf_get_si(arb_midref(x), ARF_RND_NEAR);
    return 1;
}

// exceeds proves M > bound·I, for each symmetric M whose lower triangle is within 1 of the given one. It rounds a
// Cholesky factor L of a smaller matrix, and checks in integers that M − bound·I − L·Lᵀ is diagonally dominant.
// The entries of L are below 2 and m < 2^12, so nothing overflows.
static int exceeds(const int64_t *M, slong m, int64_t bound)
{
    double *factor = flint_calloc(m * m, sizeof *factor), shift = ldexp(bound, 1 - POINT) + ldexp(m, -47);
    int64_t *L = flint_malloc(m * m * sizeof *L);
    __int128 *margin = flint_calloc(m, sizeof *margin);
    int ok = m < 1 << 12;
    for (slong i = 0; ok && i < m; i++)
        for (slong j = 0; ok && j <= i; j++) {
            double *a = factor + i * m, *b = factor + j * m, sums[4] = {0};
            for (slong k = 0; k + 4 <= j; k += 4)
                for (int lane = 0; lane < 4; lane++)
                    sums[lane] += a[k + lane] * b[k + lane];
            double rest = ldexp(M[i * m + j], -POINT) - (sums[0] + sums[1]) - (sums[2] + sums[3]);
            for (slong k = j - j % 4; k < j; k++)
                rest -= a[k] * b[k];
            a[j] = i == j ? sqrt(rest - shift) : rest / b[j];
            if (!(ok = fabs(a[j]) < 2))
                break;
            L[i * m + j] = ldexp(a[j], POINT);

            __int128 one = (__int128)1 << POINT, left = M[i * m + j] * one;
            for (slong k = 0; k <= j; k++)
                left -= (__int128)L[i * m + k] * L[j * m + k];
            left = i == j ? (left - (bound + 1) * one) / one - 1 : -((left < 0 ? -left : left) / one + 2);
            margin[i] += left;
            margin[j] += i == j ? 0 : left;
        }
    for (slong i = 0; i < m; i++)
        ok = ok && margin[i] > 0;
    flint_free(factor);
    flint_free(L);
    flint_free(margin);
    return ok;
}

// entry is Σ_b (u_b·v_b)², within 17·2^−POINT, for u and v shorter than √2 whose r < 2^12 entries are each within
// 2^−FINE. Each u_b·v_b is within δ = (3√r + 2)·2^−FINE, and their sizes add up to less than 2, so the sum is within 5δ.
static int64_t entry(const int64_t *u, const int64_t *v, const slong *starts, slong blocks)
{
    __int128 sum = 0;
    for (slong b = 0; b < blocks; b++) {
        __int128 dot = 0;
        for (slong j = starts[b]; j < starts[b + 1]; j++)
            dot += (__int128)u[j] * v[j];
        sum += (dot >> FINE) * (dot >> FINE);
    }
    return sum >> (2 * FINE - POINT);
}

// Block b has the columns from starts[b] up to starts[b + 1]. The last column of samples holds the targets.
static int fits(const fmpz_mat_t samples, const slong *starts, slong blocks, const double *T)
{
    slong m = samples->r, r = starts[blocks];
    arb_ptr u = _arb_vec_init(m * r), column = _arb_vec_init(r), scratch = _arb_vec_init(2);
    arb_ptr x = scratch, residual = scratch + 1;
    int64_t *M = flint_malloc(m * m * sizeof *M), *U = flint_malloc(m * r * sizeof *U), bound = 0;
    int ok = r < 1 << 12;
    for (slong b = 0; b < blocks; b++)
        for (slong size = starts[b + 1] - starts[b], j = starts[b]; j < starts[b + 1]; j++) {
            for (slong i = 0; i < size; i++)
                arb_set_d(column + i, *T++);
            for (slong k = 0; k < m; k++)
                arb_dot_fmpz(u + k * r + j, NULL, 0, column, 1, fmpz_mat_entry(samples, k, starts[b]), 1, size, PREC);
        }
    for (slong k = 0; ok && k < m; k++) {
        arb_set_fmpz(x, fmpz_mat_entry(samples, k, r));
        arb_rsqrt(x, x, PREC);
        _arb_vec_scalar_mul(u + k * r, u + k * r, r, x, PREC);
        arb_dot(x, NULL, 0, u + k * r, 1, u + k * r, 1, r, PREC);
        arb_sub_ui(x, x, 1, PREC);
        arb_addmul(residual, x, x, PREC);
        arb_sub_ui(x, x, 1, PREC);
        ok = arb_is_negative(x);
        for (slong j = k * r; ok && j < (k + 1) * r; j++)
            ok = fixed(U + j, u + j, FINE);
        for (slong l = 0; ok && l <= k; l++)
            M[k * m + l] = entry(U + k * r, U + l * r, starts, blocks);
    }
    // Errors of 16 more than exceeds allows for move an eigenvalue by at most 16·m.
    ok = ok && fixed(&bound, residual, POINT) && exceeds(M, m, bound + 1 + 16 * m);
    _arb_vec_clear(u, m * r);
    _arb_vec_clear(column, r);
    _arb_vec_clear(scratch, 2);
    flint_free(U);
    flint_free(M);
    return ok;
}
*/
import "C"

import (
	"math/big"
	"slices"
)

// DefiniteFit proves that some symmetric G_b > 0 satisfy Σ_b u_kbᵀ·G_b·u_kb = 1 for each k, and that these equations
// are independent. Here u_kb is T_b·values[b][k]/√targets[k], for square matrices T_b listed row by row, which should
// make G = I nearly a solution. A failure proves nothing.
//
// Theorem. Let ρ be the residual at G = I, and M_kl = Σ_b (u_kb·u_lb)². The least correction has the squared Frobenius
// norm ρᵀM⁻¹ρ. That is below 1 if M > |ρ|²·I, and then the corrected G is still positive definite.
func DefiniteFit(values []Matrix, targets []*big.Int, T [][]float64) (ok bool) {
	samples, starts := make(Matrix, len(targets)), []C.slong{0}
	for b, block := range values {
		size := len(block[0])
		if len(T[b]) != size*size {
			panic("flint: a matrix of the wrong size")
		}
		starts = append(starts, starts[b]+C.slong(size))
	}
	for k, target := range targets {
		for _, block := range values {
			samples[k] = append(samples[k], block[k]...)
		}
		samples[k] = append(samples[k], target)
	}
	entries := slices.Concat(T...)
	samples.inFLINT(func(c *C.fmpz_mat_struct) {
		ok = C.fits(c, &starts[0], C.slong(len(values)), (*C.double)(&entries[0])) != 0
	})
	return ok
}
