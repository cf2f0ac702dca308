#include <setjmp.h>

#include <msolve/neogb/libneogb.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "groebner.h"

enum {
    GREVLEX = 0,
    HASH_TABLE_BITS = 10, /* it grows as needed; a large one costs more than a small system */
    EXACT_SPARSE_ALGEBRA = 2, /* the probabilistic options give wrong bases */
    LEARN = 1,
    REPLAY = 2
};

#ifdef __GLIBC__
/* Each prime allocates the same large blocks again. Keeping them saves the page faults. */
__attribute__((constructor)) static void keep_freed_memory(void)
{
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
    mallopt(M_ARENA_MAX, 1);
}
#endif

/* Exponents have 16 bits, and msolve adds them unchecked. Every product that it forms is a column of a matrix, and
 * its factors divide earlier columns or terms of the input. So while no column passes RD_MAX_DEGREE in a block of
 * variables, nothing has overflowed. Sorting the columns, through a global function pointer, shows them all. */
static int (*compare_columns)(const void *, const void *, void *);
static jmp_buf too_high;

static int compare_and_watch(const void *a, const void *b, void *table)
{
    const ht_t *ht = table;
    const exp_t *x = ht->ev[*(const hi_t *)a], *y = ht->ev[*(const hi_t *)b];
    if ((x[0] | x[ht->ebl] | y[0] | y[ht->ebl]) > RD_MAX_DEGREE)
        longjmp(too_high, 1);
    rd_fuel_matrix();
    return compare_columns(a, b, table);
}

/* Runs F4 right after an import. If a degree grows too high it returns NULL, and what msolve held is lost. */
static bs_t *watched_f4(bs_t *bs, md_t *md, int32_t *error, uint32_t p, rd_fuel *fuel)
{
    bs_t *volatile basis = NULL;
    rd_fuel_begin(fuel);
    compare_columns = hcm_cmp;
    hcm_cmp = compare_and_watch;
    if (setjmp(too_high) == 0)
        basis = core_gba(bs, md, error, p);
    hcm_cmp = compare_columns; /* not every version of msolve sets it again */
    rd_fuel_end();
    return basis;
}

rd_basis rd_groebner(const int32_t *lengths, const int32_t *exponents, uint32_t *coefficients, int32_t count,
                     int32_t n, int32_t eliminate, uint32_t p, rd_fuel *fuel)
{
    rd_basis b = {0};
    bs_t *bs = NULL;
    ht_t *ht = NULL;
    md_t *md = NULL;
    int32_t error = 0;
    if (initialize_gba_input_data(&bs, &ht, &md, lengths, exponents, coefficients, p, GREVLEX, eliminate, n, count, 0,
                                  HASH_TABLE_BITS, 1, 0, 0, EXACT_SPARSE_ALGEBRA, 0, 1, 0, 0, 0) != 1)
        abort();
    bs = watched_f4(bs, md, &error, p, fuel);
    if (bs == NULL)
        return (rd_basis){.too_high = 1};
    if (error != 0)
        abort();
    b.terms = export_results_from_gba(&b.count, &b.lengths, &b.exponents, &b.coefficients, malloc, &bs, &ht, &md);
    free_shared_hash_data(ht);
    free_basis(&bs);
    free(md);
    return b;
}

/* msolve traces only generators over Z, which it sorts and then reduces modulo each prime. Ours exist only modulo
 * the prime, so each coefficient starts as its own position, and is overwritten before every run. */
struct rd_trace {
    bs_t *generators;
    md_t *md;
    int32_t n, eliminate, *position;
    int learnt;
};

static void import(bs_t **bs, md_t **md, const int32_t *lengths, const int32_t *exponents, int32_t count, int32_t n,
                   int32_t eliminate)
{
    size_t terms = 0;
    for (int32_t i = 0; i < count; i++)
        terms += lengths[i];
    mpz_t one, *values = malloc(terms * sizeof(mpz_t)), **fractions = malloc(2 * terms * sizeof(mpz_t *));
    mpz_init_set_ui(one, 1);
    for (size_t i = 0, t = 0; t < terms; i++)
        for (int32_t j = 0; j < lengths[i]; j++, t++) {
            mpz_init_set_ui(values[t], j + 1); /* the content is 1, so none is divided out */
            fractions[2 * t] = values + t;
            fractions[2 * t + 1] = &one;
        }
    ht_t *ht = NULL;
    if (initialize_gba_input_data(bs, &ht, md, lengths, exponents, fractions, 0, GREVLEX, eliminate, n, count, 0,
                                  HASH_TABLE_BITS, 1, 0, 0, EXACT_SPARSE_ALGEBRA, 0, 1, 0, 0, 0) != 1)
        abort();
    for (size_t t = 0; t < terms; t++)
        mpz_clear(values[t]);
    mpz_clear(one);
    free(values);
    free(fractions);
}

static void release(bs_t *bs, md_t *md)
{
    free_trace(&md->tr);
    free_shared_hash_data(bs->ht);
    free_basis(&bs);
    free(md);
}

/* The monomial order lives in global function pointers, which only an import sets. */
static void restore_order(const rd_trace *trace)
{
    int32_t length = 1, *exponents = calloc(trace->n, sizeof(int32_t));
    bs_t *bs = NULL;
    md_t *md = NULL;
    exponents[0] = 1;
    import(&bs, &md, &length, exponents, 1, trace->n, trace->eliminate);
    release(bs, md);
    free(exponents);
}

rd_trace *rd_trace_new(const int32_t *lengths, const int32_t *exponents, int32_t count, int32_t n, int32_t eliminate)
{
    rd_trace *trace = calloc(1, sizeof(rd_trace));
    trace->n = n;
    trace->eliminate = eliminate;
    import(&trace->generators, &trace->md, lengths, exponents, count, n, eliminate);
    int32_t *start = calloc(count + 1, sizeof(int32_t));
    for (int32_t i = 0; i < count; i++)
        start[i + 1] = start[i] + lengths[i];
    int32_t *position = trace->position = malloc(start[count] * sizeof(int32_t));
    const bs_t *bs = trace->generators;
    for (len_t i = 0; i < bs->ld; i++) {
        hm_t generator = bs->hm[i][COEFFS];
        for (len_t j = 0; j < bs->hm[i][LENGTH]; j++)
            *position++ = start[generator] + mpz_get_ui(bs->cf_qq[generator][j]) - 1;
    }
    free(start);
    return trace;
}

int rd_trace_run(rd_basis *out, rd_trace *trace, const uint32_t *coefficients, uint32_t p, rd_fuel *fuel)
{
    if (trace->learnt && trace->md->tr->ltd == 0)
        return 0; /* msolve would read the first round of an empty trace */
    bs_t *bs = trace->generators;
    const int32_t *position = trace->position;
    for (len_t i = 0; i < bs->ld; i++)
        for (len_t j = 0; j < bs->hm[i][LENGTH]; j++)
            mpz_set_ui(bs->cf_qq[bs->hm[i][COEFFS]][j], coefficients[*position++]);
    restore_order(trace);
    int32_t error = 0;
    trace->md->f4_qq_round = trace->learnt ? REPLAY : LEARN;
    bs_t *basis = watched_f4(bs, trace->md, &error, p, fuel);
    if (basis == NULL && error == 0)
        return out->too_high = 1;
    if (error != 0)
        return 0;
    md_t modular = *trace->md, *md = &modular;
    modular.ff_bits = 32;
    out->terms = export_results_from_gba(&out->count, &out->lengths, &out->exponents, &out->coefficients, malloc,
                                         &basis, &basis->ht, &md);
    if (trace->learnt)
        free_basis_and_only_local_hash_table_data(&basis);
    else
        free_basis_without_hash_table(&basis);
    trace->learnt = 1;
    return 1;
}

void rd_trace_free(rd_trace *trace)
{
    release(trace->generators, trace->md);
    free(trace->position);
    free(trace);
}

int32_t rd_trace_generator(const rd_trace *trace, int32_t element)
{
    return trace->generators->hm[element][COEFFS];
}

int32_t rd_trace_rounds(const rd_trace *trace)
{
    return trace->md->tr->ltd;
}

rd_round rd_trace_round(const rd_trace *trace, int32_t round)
{
    const td_t *td = trace->md->tr->td + round;
    return (rd_round){{td->rri, td->rld}, {td->tri, td->tld}, {td->nlms, td->nlm}};
}

/* Each block of exponents follows its degree. */
void rd_trace_monomial(int32_t *exponents, const rd_trace *trace, uint32_t hash)
{
    const exp_t *e = trace->generators->ht->ev[hash];
    for (int32_t i = 0; i < trace->n; i++)
        exponents[i] = e[1 + i + (trace->eliminate > 0 && i >= trace->eliminate)];
}
