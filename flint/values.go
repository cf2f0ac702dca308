package flint

/*
#include <stdint.h>
#include <flint/fmpz_mat.h>
#include "integers.h"

static void values(fmpz *out, const fmpz_mat_t coefficients, const int32_t *exponents, slong degree, const slong *x,
                   slong n)
{
    slong terms = coefficients->c;
    fmpz *powers = _fmpz_vec_init(n * (degree + 1)), *monomials = _fmpz_vec_init(terms);
    for (slong i = 0; i < n; i++)
        fmpz_one(powers + i);
    for (slong i = n; i < n * (degree + 1); i++)
        fmpz_mul_si(powers + i, powers + i - n, x[i % n]);
    for (slong t = 0; t < terms; t++, exponents += n) {
        slong word = 1, product, i = 0; // most monomials fit in one
        for (fmpz p; i < n && !COEFF_IS_MPZ(p = powers[exponents[i] * n + i]) && !__builtin_mul_overflow(word, p, &product); i++)
            word = product;
        for (fmpz_set_si(monomials + t, word); i < n; i++)
            fmpz_mul(monomials + t, monomials + t, powers + exponents[i] * n + i);
    }
    for (slong j = 0; j < coefficients->r; j++)
        _fmpz_vec_dot(out + j, fmpz_mat_entry(coefficients, j, 0), monomials, terms);
    _fmpz_vec_clear(powers, n * (degree + 1));
    _fmpz_vec_clear(monomials, terms);
}
*/
import "C"

import "slices"

// Values reads the rows of the non-empty m as combinations of some monomials, and returns their values at each point.
func (m Matrix) Values(monomials [][]int32, points [][]int) (values Matrix) {
	exponents, out := slices.Concat(monomials...), make(vector, len(m))
	defer out.free()
	degree, x := slices.Max(exponents), make([]C.slong, len(monomials[0]))
	m.inFLINT(func(c *C.fmpz_mat_struct) {
		for _, point := range points {
			for i := range x {
				x[i] = C.slong(point[i])
			}
			C.values(&out[0], c, (*C.int32_t)(&exponents[0]), C.slong(degree), &x[0], C.slong(len(x)))
			values = append(values, out.integers())
		}
	})
	return values
}
