#include "reduce.h"

/* Subtracts factors[l] times a row from each lane l. A product is below p² < 2^62, so one addition restores the range. */
static void subtract(int64_t *block, const int64_t *factors, const int32_t *columns, const uint32_t *coefficients,
                     int32_t length, int64_t square)
{
    for (int32_t k = 0; k < length; k++) {
        int64_t *entry = block + (int64_t)columns[k] * RD_LANES;
        for (int l = 0; l < RD_LANES; l++) {
            int64_t a = entry[l] - factors[l] * coefficients[k];
            entry[l] = a + (a < 0 ? square : 0);
        }
    }
}

#ifdef __x86_64__
#include <immintrin.h>

int rd_has_vectors(void)
{
    return __builtin_cpu_supports("avx2");
}

__attribute__((target("avx2"))) static void subtract_vectors(int64_t *block, const int64_t *factors,
                                                             const int32_t *columns, const uint32_t *coefficients,
                                                             int32_t length, int64_t square)
{
    const __m256i zero = _mm256_setzero_si256(), squares = _mm256_set1_epi64x(square);
    const __m256i f[2] = {_mm256_loadu_si256((const __m256i *)factors), _mm256_loadu_si256((const __m256i *)factors + 1)};
    for (int32_t k = 0; k < length; k++) {
        __m256i *entry = (__m256i *)(block + (int64_t)columns[k] * RD_LANES), c = _mm256_set1_epi32(coefficients[k]);
        for (int half = 0; half < 2; half++) {
            __m256i a = _mm256_sub_epi64(_mm256_loadu_si256(entry + half), _mm256_mul_epu32(f[half], c));
            _mm256_storeu_si256(entry + half, _mm256_add_epi64(a, _mm256_and_si256(_mm256_cmpgt_epi64(zero, a), squares)));
        }
    }
}
#else
int rd_has_vectors(void)
{
    return 0;
}
#define subtract_vectors subtract
#endif

void rd_reduce(int64_t *block, int32_t from, int32_t to, const rd_row *pivots, const int32_t *columns,
               const uint32_t *coefficients, uint32_t p, int vectors)
{
    for (int64_t c = from; c < to; c++) {
        rd_row row = pivots[c];
        if (row.length == 0)
            continue;
        int64_t *entry = block + c * RD_LANES, factors[RD_LANES], any = 0;
        for (int l = 0; l < RD_LANES; l++) {
            any |= factors[l] = entry[l] == 0 ? 0 : (uint64_t)entry[l] % p;
            entry[l] = 0;
        }
        if (any != 0)
            (vectors ? subtract_vectors : subtract)(block, factors, columns + row.columns + 1,
                                                    coefficients + row.coefficients + 1, row.length - 1, (int64_t)p * p);
    }
}
