package flint

/*
#include "square.h"

// Sets column to that of the inverse for equation l, times 2^e and rounded, and returns e. The rounding of all the
// columns moves no row of the product with the matrix by more than 1/16. The entries are left as they were.
static slong rd_inverse_column(fmpz *column, slong l, arb_srcptr entries, slong k, slong size, const int32_t *starts,
                               const int32_t *columns, const int32_t *diagonal, slong prec)
{
    arb_ptr a = _arb_vec_init(size), b = _arb_vec_init(k);
    slong e = -ARF_PREC_EXACT;
    for (slong p = starts[l]; p < starts[l + 1]; p++)
        e = FLINT_MAX(e, arf_abs_bound_lt_2exp_si(arb_midref(entries + p)));
    e = FLINT_MAX(e, -COEFF_MAX) + FLINT_BIT_COUNT(k * (starts[l + 1] - starts[l])) + 3;
    _arb_vec_set(a, entries, size);
    arb_one(b + l);
    arb_mul_2exp_si(b + l, b + l, e);
    int regular = rd_solve(a, b, k, starts, columns, diagonal, 1, prec);
    for (slong i = 0; i < k; i++)
        if (regular && arb_is_finite(b + i))
            arf_get_fmpz(column + i, arb_midref(b + i), ARF_RND_NEAR);
    _arb_vec_clear(a, size);
    _arb_vec_clear(b, k);
    return e;
}
*/
import "C"

import "math/big"

// Preconditioner returns a matrix A of short binary fractions for which the absolute values in each row of A·J(x) − I
// add up to about 1/16 at most, if J(x) is invertible and prec is enough. Its entries are not to be written to.
func (s *Square) Preconditioner(x []*Ball, prec int) (A [][]*big.Rat) {
	A, zero := make([][]*big.Rat, len(s.unknowns)), new(big.Rat)
	s.at(x, func(w workspace) {
		w.linearize(w.values, prec)
		for l := range w.k {
			column := make(vector, w.k)
			e := C.rd_inverse_column(&column[0], l, w.entries, w.k, w.size, int32s(s.starts), int32s(s.columns), int32s(s.diagonal), C.slong(prec))
			for i, m := range column.integers() {
				if A[i] = append(A[i], zero); m.Sign() != 0 {
					A[i][l] = Dyadic(m, -int(e))
				}
			}
			column.free()
		}
	})
	return A
}
