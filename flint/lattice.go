package flint

// #include <flint/fmpz_lll.h>
// #include <flint/fmpz_mat.h>
// #include "integers.h"
import "C"

// Shortened returns a basis of short vectors, by LLL, for the lattice that the independent rows of m span.
// It is reduced as far as floats can tell.
func (m Matrix) Shortened() (short Matrix) {
	m.inFLINT(func(c *C.fmpz_mat_struct) {
		var context C.fmpz_lll_struct
		C.fmpz_lll_context_init(&context, 0.75, 0.51, C.Z_BASIS, C.APPROX)
		if C.fmpz_lll_d(c, nil, &context) < 0 {
			C.fmpz_lll(c, nil, &context)
		}
		short = rowsOf(c)
	})
	return short
}

// Recombined returns U·m, for a square U.
func (m Matrix) Recombined(U Matrix) (product Matrix) {
	if len(U) != len(m) || len(U[0]) != len(m) {
		panic("flint: a matrix of the wrong size")
	}
	m.inFLINT(func(c *C.fmpz_mat_struct) {
		U.inFLINT(func(u *C.fmpz_mat_struct) { C.fmpz_mat_mul(c, u, c) })
		product = rowsOf(c)
	})
	return product
}

func rowsOf(c *C.fmpz_mat_struct) (m Matrix) {
	for i := range c.r {
		m = append(m, integers(C.fmpz_mat_entry(c, i, 0), int(c.c)))
	}
	return m
}
