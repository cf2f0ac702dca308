#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("O3", "fp-contract=off", "no-loop-unroll-and-jam")
#endif

#include <math.h>
#include "hessian.h"

#if defined(__x86_64__) && defined(__GLIBC__)
#define VECTORISED __attribute__((target_clones("fma", "default")))
#else
#define VECTORISED
#endif
#define INLINE static inline __attribute__((always_inline))

/* hi + lo = (a + a_lo)·x + (b + b_lo)·y, for vectors a and b. */
INLINE void combine(double *restrict hi, double *restrict lo, const double *a, const double *a_lo, double x,
                    const double *b, const double *b_lo, double y, long length)
{
    for (long t = 0; t < length; t++) {
        double p = a[t] * x, q = b[t] * y, sum = p + q, part = sum - p;
        double error = (p - (sum - part)) + (q - part) + fma(a[t], x, -p) + fma(b[t], y, -q);
        hi[t] = sum;
        lo[t] = fma(a_lo[t], x, fma(b_lo[t], y, error));
    }
}

VECTORISED static void monomials(double *table, long size, const int32_t *runs, const double *y)
{
    double *re = table, *re_lo = re + size, *im = re_lo + size, *im_lo = im + size;
    re[0] = 1;
    re_lo[0] = im[0] = im_lo[0] = 0;
    for (long to = 1; to < size; to += runs[2], runs += 3) {
        double a = y[2 * runs[0]], b = y[2 * runs[0] + 1];
        long from = runs[1];
        combine(re + to, re_lo + to, re + from, re_lo + from, a, im + from, im_lo + from, -b, runs[2]);
        combine(im + to, im_lo + to, re + from, re_lo + from, b, im + from, im_lo + from, a, runs[2]);
    }
}

/* hi + lo += (a + a_lo)·(x + x_lo). The sum starts from an offset four times the size of all its terms, so that
   hi stays within a factor 2 of it, and the difference of two values of hi is exact. */
INLINE void accumulate(double *hi, double *lo, double a, double a_lo, double x, double x_lo)
{
    double sum = fma(a, x, *hi);
    *lo += fma(a_lo, x, fma(a, x_lo, fma(a, x, *hi - sum)));
    *hi = sum;
}

VECTORISED static void hessian(double *g, double *h, long m, const double *c, const double *table, long size,
                               const double *y, double bound)
{
    double offset = 4 * bound, g_offset = 0, g_lo[2 * m];
    for (long i = 0; i < 2 * m; i++)
        g_offset += offset * fabs(y[i]);
    for (long i = 0; i < 2 * m; i++)
        g[i] = g_offset, g_lo[i] = 0;

    for (long i = 0, j = 0; i < m;) {
        double re[RD_LANES], re_lo[RD_LANES], im[RD_LANES], im_lo[RD_LANES];
        for (int k = 0; k < RD_LANES; k++)
            re[k] = im[k] = offset, re_lo[k] = im_lo[k] = 0;
        for (long t = 0; t < size; t++, c += 2 * RD_LANES)
#pragma GCC unroll 1
            for (int k = 0; k < RD_LANES; k++) {
                accumulate(re + k, re_lo + k, c[k], c[RD_LANES + k], table[t], table[size + t]);
                accumulate(im + k, im_lo + k, c[k], c[RD_LANES + k], table[2 * size + t], table[3 * size + t]);
            }
        for (int k = 0; k < RD_LANES && i < m; k++) {
            double a = re[k] - offset, b = im[k] - offset;
            for (int side = 0; side <= (i != j); side++) {
                long row = side ? j : i, column = side ? i : j;
                const double *z = y + 2 * column;
                h[2 * (row * m + column)] = a + re_lo[k];
                h[2 * (row * m + column) + 1] = b + im_lo[k];
                accumulate(g + 2 * row, g_lo + 2 * row, a, re_lo[k], z[0], 0);
                accumulate(g + 2 * row, g_lo + 2 * row, b, im_lo[k], -z[1], 0);
                accumulate(g + 2 * row + 1, g_lo + 2 * row + 1, a, re_lo[k], z[1], 0);
                accumulate(g + 2 * row + 1, g_lo + 2 * row + 1, b, im_lo[k], z[0], 0);
            }
            if (j++ == i)
                i++, j = 0;
        }
    }
    for (long i = 0; i < 2 * m; i++)
        g[i] = (g[i] - g_offset) + g_lo[i];
}

void rd_monomials(double *table, long size, const int32_t *runs, const double *y) { monomials(table, size, runs, y); }

void rd_hessian(double *g, double *h, long m, const double *blocks, const double *table, long size, const double *y,
                double bound)
{
    hessian(g, h, m, blocks, table, size, y, bound);
}
