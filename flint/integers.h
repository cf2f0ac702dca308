/* Vectors of integers as limbs: sizes[i] is the signed number of limbs of entry i, as in GMP. */
#ifndef REALDIM_INTEGERS_H
#define REALDIM_INTEGERS_H

#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>

static inline void rd_import(fmpz *v, slong n, const slong *sizes, const ulong *limbs)
{
    for (slong i = 0; i < n; i++) {
        slong size = FLINT_ABS(sizes[i]);
        if (size == 0)
            fmpz_zero(v + i);
        else
            fmpz_set_ui_array(v + i, limbs, size);
        if (sizes[i] < 0)
            fmpz_neg(v + i, v + i);
        limbs += size;
    }
}

static inline slong rd_sizes(slong *sizes, const fmpz *v, slong n)
{
    slong total = 0;
    for (slong i = 0; i < n; i++) {
        slong size = fmpz_size(v + i);
        sizes[i] = size * fmpz_sgn(v + i);
        total += size;
    }
    return total;
}

static inline void rd_export(ulong *limbs, const fmpz *v, slong n)
{
    fmpz_t a;
    fmpz_init(a);
    for (slong i = 0; i < n; i++) {
        slong size = fmpz_size(v + i);
        fmpz_abs(a, v + i);
        if (size > 0)
            fmpz_get_ui_array(limbs, size, a);
        limbs += size;
    }
    fmpz_clear(a);
}

#endif
