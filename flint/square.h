/* Interval Gaussian elimination on the sparse Jacobian of a square system. square.go describes the arrays. */
#ifndef REALDIM_SQUARE_H
#define REALDIM_SQUARE_H

#include <stdint.h>
#include <flint/arb.h>
#include <flint/arb_mat.h>

/* Sets the k values and the entries of the Jacobian at x. */
static inline void rd_linearize(arb_ptr values, arb_ptr entries, slong k, slong size, const fmpz *c, const int32_t *code,
                                arb_srcptr x, slong prec)
{
    arb_t term, power;
    arb_init(term);
    arb_init(power);
    _arb_vec_zero(values, k);
    _arb_vec_zero(entries, size);
    for (slong i = 0; i < k; i++)
        for (slong terms = *code++; terms > 0; terms--, c++) {
            slong powers = *code++;
            /* The derivative by each variable in turn, after the term itself. */
            for (slong by = -1; by < powers; by++) {
                if (by >= 0 && code[3 * by + 2] < 0)
                    continue;
                arb_set_fmpz(term, c);
                for (slong p = 0; p < powers; p++) {
                    ulong e = code[3 * p + 1];
                    if (p == by)
                        arb_mul_ui(term, term, e--, prec);
                    arb_pow_ui(power, x + code[3 * p], e, prec);
                    arb_mul(term, term, power, prec);
                }
                arb_ptr sum = by < 0 ? values + i : entries + code[3 * by + 2];
                arb_add(sum, sum, term, prec);
            }
            code += 3 * powers;
        }
    arb_clear(term);
    arb_clear(power);
}

/* Overwrites b with the solutions of Ay = b, for all matrices in a. Returns 0 if a pivot may vanish.
   With roughly, radii are dropped on the way. */
static inline int rd_solve(arb_ptr a, arb_ptr b, slong k, const int32_t *starts, const int32_t *columns,
                           const int32_t *diagonal, int roughly, slong prec)
{
    int32_t *place = flint_malloc(k * sizeof(int32_t));
    int regular = 1;
    for (slong i = 0; regular && i < k; i++) {
        for (slong p = starts[i]; p < starts[i + 1]; p++)
            place[columns[p]] = p;
        for (slong p = starts[i]; p < diagonal[i]; p++) {
            slong j = columns[p];
            arb_div(a + p, a + p, a + diagonal[j], prec);
            for (slong q = diagonal[j] + 1; q < starts[j + 1]; q++)
                arb_submul(a + place[columns[q]], a + p, a + q, prec);
            arb_submul(b + i, a + p, b + j, prec);
        }
        for (slong p = diagonal[i]; roughly && p < starts[i + 1]; p++)
            mag_zero(arb_radref(a + p));
        regular = arb_is_finite(a + diagonal[i]) && arb_is_nonzero(a + diagonal[i]);
    }
    for (slong i = k - 1; regular && i >= 0; i--) {
        for (slong p = diagonal[i] + 1; p < starts[i + 1]; p++)
            arb_submul(b + i, a + p, b + columns[p], prec);
        arb_div(b + i, b + i, a + diagonal[i], prec);
    }
    flint_free(place);
    return regular;
}

/* Reports whether all matrices in a are invertible, as seen after a product with the inverse of their centre. */
static inline int rd_regular_preconditioned(arb_srcptr a, slong k, const int32_t *starts, const int32_t *columns, slong prec)
{
    arb_mat_t m, y;
    slong *order = flint_malloc(k * sizeof(slong));
    arb_mat_init(m, k, k);
    arb_mat_init(y, k, k);
    for (slong i = 0; i < k; i++)
        for (slong p = starts[i]; p < starts[i + 1]; p++)
            arb_set(arb_mat_entry(m, i, columns[p]), a + p);
    int regular = arb_mat_is_finite(m) && arb_mat_approx_inv(y, m, prec);
    if (regular) {
        arb_mat_get_mid(y, y);
        arb_mat_mul(m, y, m, prec);
        regular = arb_mat_lu_classical(order, y, m, prec);
    }
    arb_mat_clear(m);
    arb_mat_clear(y);
    flint_free(order);
    return regular;
}

/* Sets r to 2^−bits·max(1, |x|). */
static inline void rd_radius(mag_t r, const arb_t x, slong bits)
{
    arf_get_mag(r, arb_midref(x));
    if (mag_cmp_2exp_si(r, 0) < 0)
        mag_one(r);
    mag_mul_2exp_si(r, r, -bits);
}

/* Reports whether each step is below the radius of its unknown. */
static inline int rd_within(arb_srcptr x, arb_srcptr steps, const int32_t *unknowns, slong k, slong bits)
{
    mag_t r, size;
    mag_init(r);
    mag_init(size);
    int within = 1;
    for (slong i = 0; within && i < k; i++) {
        rd_radius(r, x + unknowns[i], bits);
        arb_get_mag(size, steps + i);
        within = mag_cmp(size, r) < 0;
    }
    mag_clear(r);
    mag_clear(size);
    return within;
}

/* Subtracts the steps from the unknowns, which stay exact. */
static inline void rd_move(arb_ptr x, arb_ptr steps, const int32_t *unknowns, slong k, slong prec)
{
    for (slong i = 0; i < k; i++) {
        arb_sub(x + unknowns[i], x + unknowns[i], steps + i, prec);
        mag_zero(arb_radref(x + unknowns[i]));
        mag_zero(arb_radref(steps + i));
    }
}

/* Gives the unknowns their radii. With negative bits, they become exact. */
static inline void rd_widen(arb_ptr x, const int32_t *unknowns, slong k, slong bits)
{
    for (slong i = 0; i < k; i++)
        if (bits < 0)
            mag_zero(arb_radref(x + unknowns[i]));
        else
            rd_radius(arb_radref(x + unknowns[i]), x + unknowns[i], bits);
}

#endif
