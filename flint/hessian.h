/* The gradient and the Hessian of a dense real form at a complex point, in double-double arithmetic. */
#ifndef REALDIM_HESSIAN_H
#define REALDIM_HESSIAN_H

#include <stdint.h>

enum { RD_LANES = 8 };

/* Sets the table to the monomials in y. It has four rows of size entries: the high and low real parts, then the
   imaginary ones. Entry 0 is 1, and a run (i, from, length) appends y[i] times length earlier entries. */
void rd_monomials(double *table, long size, const int32_t *runs, const double *y);

/* Sets h to the m×m Hessian at y and g to h·y. The entries of its lower triangle are taken RD_LANES at a time, and such
   a block has, for each monomial, their high coefficients and then their low ones. The absolute values of the terms
   of an entry add up to at most bound. Complex numbers are pairs of doubles. */
void rd_hessian(double *g, double *h, long m, const double *blocks, const double *table, long size, const double *y,
                double bound);

#endif
