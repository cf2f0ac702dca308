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
    return __builtin_cpu_supports("avx512dq") ? RD_WIDE_VECTORS : __builtin_cpu_supports("avx2") ? RD_VECTORS : 0;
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

/* With all lanes in one vector, the factors come from a division in doubles, whose quotient is off by at most 1.
 * Of a and a ± p, the one in range is the smallest without sign. */
__attribute__((target("avx512dq"))) static void reduce_wide(int64_t *block, int32_t from, int32_t to,
                                                            const rd_row *pivots, const int32_t *all_columns,
                                                            const uint32_t *all_coefficients, uint32_t p)
{
    const __m512i primes = _mm512_set1_epi64(p), squares = _mm512_set1_epi64((int64_t)p * p);
    const __m512d inverse = _mm512_set1_pd(1.0 / p);
    for (int64_t c = from; c < to; c++) {
        rd_row row = pivots[c];
        if (row.length == 0)
            continue;
        __m512i f = _mm512_loadu_si512(block + c * RD_LANES);
        if (_mm512_test_epi64_mask(f, f) == 0)
            continue;
        _mm512_storeu_si512(block + c * RD_LANES, _mm512_setzero_si512());
        __m512i quotients = _mm512_cvttpd_epi64(_mm512_mul_pd(_mm512_cvtepi64_pd(f), inverse));
        f = _mm512_sub_epi64(f, _mm512_mul_epu32(quotients, primes));
        f = _mm512_min_epu64(f, _mm512_add_epi64(f, primes));
        f = _mm512_min_epu64(f, _mm512_sub_epi64(f, primes));
        const int32_t *columns = all_columns + row.columns;
        const uint32_t *coefficients = all_coefficients + row.coefficients;
#pragma GCC unroll 4
        for (int32_t k = 1; k < row.length; k++) {
            int64_t *entry = block + (int64_t)columns[k] * RD_LANES;
            __m512i a = _mm512_sub_epi64(_mm512_loadu_si512(entry), _mm512_mul_epu32(f, _mm512_set1_epi32(coefficients[k])));
            _mm512_storeu_si512(entry, _mm512_min_epu64(a, _mm512_add_epi64(a, squares)));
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
#ifdef __x86_64__
    if (vectors == RD_WIDE_VECTORS) {
        reduce_wide(block, from, to, pivots, columns, coefficients, p);
        return;
    }
#endif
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
