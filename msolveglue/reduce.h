/* Sparse elimination modulo a prime, on several rows at once. */
#ifndef REALDIM_REDUCE_H
#define REALDIM_REDUCE_H

#include <stdint.h>

#define RD_LANES 8

/* A monic row, as offsets into the arrays of columns and of coefficients. It is absent if its length is 0. */
typedef struct {
    int32_t columns, coefficients, length;
} rd_row;

/* rd_has_vectors returns the better of these that the processor has, AVX2 and AVX-512, or 0. */
enum { RD_VECTORS = 1, RD_WIDE_VECTORS };
int rd_has_vectors(void);

/* The block holds RD_LANES rows, column by column, with entries in [0, p²). Each column c in [from, to) that has a row
 * pivots[c], which starts there, is cleared by multiples of it. vectors is at most rd_has_vectors(). */
void rd_reduce(int64_t *block, int32_t from, int32_t to, const rd_row *pivots, const int32_t *columns,
               const uint32_t *coefficients, uint32_t p, int vectors);

#endif
