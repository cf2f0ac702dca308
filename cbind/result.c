/* A result is plain C memory, which result.go fills in. */
#include "private.h"

struct block {
    struct block *next;
    max_align_t data[];
};

void *result_alloc(realdim_result *result, size_t size) {
    struct block *block = calloc(1, sizeof *block + size);
    if (!block)
        return NULL;
    block->next = result->blocks;
    result->blocks = block;
    return block->data;
}

void realdim_result_free(realdim_result *result) {
    while (result && result->blocks) {
        struct block *block = result->blocks;
        result->blocks = block->next;
        free(block);
    }
    free(result);
}

static const realdim_result no_result = {
    .dimension = REALDIM_UNKNOWN,
    .lower = REALDIM_UNKNOWN,
    .upper = REALDIM_UNKNOWN,
    .max_degree = REALDIM_UNKNOWN,
    .primes = REALDIM_UNKNOWN,
    .seconds = REALDIM_UNKNOWN,
};

static const realdim_result *checked(const realdim_result *result) {
    if (result)
        return result;
    fail(REALDIM_ERROR_INPUT, "the result is NULL");
    return &no_result;
}

static const char *string_at(list strings, size_t i) { return i < strings.length ? ((char **)strings.items)[i] : NULL; }

int realdim_result_dimension(const realdim_result *r) { return checked(r)->dimension; }
int realdim_result_lower(const realdim_result *r) { return checked(r)->lower; }
int realdim_result_upper(const realdim_result *r) { return checked(r)->upper; }
uint64_t realdim_result_seed(const realdim_result *r) { return checked(r)->seed; }
double realdim_result_seconds(const realdim_result *r) { return checked(r)->seconds; }
int realdim_result_max_degree(const realdim_result *r) { return checked(r)->max_degree; }
int realdim_result_primes(const realdim_result *r) { return checked(r)->primes; }
const char *realdim_result_explanation(const realdim_result *r) { return checked(r)->explanation; }
const char *realdim_result_variable(const realdim_result *r, size_t i) { return string_at(checked(r)->variables, i); }
const char *realdim_result_rests_on(const realdim_result *r, size_t i) { return string_at(checked(r)->rests_on, i); }
const char *realdim_result_note(const realdim_result *r, size_t i) { return string_at(checked(r)->notes, i); }

const char *realdim_result_plot(const realdim_result *r) { return checked(r)->plot; }
const char *realdim_result_certificate(const realdim_result *r) { return checked(r)->certificate; }
const char *realdim_result_mechanism(const realdim_result *r) { return checked(r)->mechanism; }
const char *realdim_result_equations(const realdim_result *r) { return checked(r)->equations; }
const char *realdim_result_conflict(const realdim_result *r, size_t i) { return string_at(checked(r)->conflict, i); }
const char *realdim_result_range(const realdim_result *r, size_t i) { return string_at(checked(r)->ranges, i); }
const realdim_count *realdim_result_count(const realdim_result *r) { return checked(r)->count; }

const char *realdim_result_adjustment(const realdim_result *r, size_t i) {
    return string_at(checked(r)->adjustments, i);
}

static list list_at(list lists, size_t i) { return i < lists.length ? ((list *)lists.items)[i] : (list){0}; }

static piece piece_at(list pieces, size_t i) {
    return i < pieces.length ? ((piece *)pieces.items)[i] : (piece){.dimension = REALDIM_UNKNOWN};
}

static int with_ends(piece p, const realdim_end **low, const realdim_end **high) {
    if (low)
        *low = p.low;
    if (high)
        *high = p.high;
    return p.dimension;
}

int realdim_result_piece(const realdim_result *r, size_t i, const realdim_end **low, const realdim_end **high) {
    return with_ends(piece_at(checked(r)->pieces, i), low, high);
}

int realdim_result_range_piece(const realdim_result *r, size_t i, size_t j, const realdim_end **low,
                               const realdim_end **high) {
    return with_ends(piece_at(list_at(checked(r)->range_pieces, i), j), low, high);
}

int realdim_result_region(const realdim_result *r, size_t i, const char **condition) {
    piece region = piece_at(checked(r)->regions, i);
    if (condition)
        *condition = region.condition;
    return region.dimension;
}

const realdim_count *realdim_result_row_count(const realdim_result *r, size_t i) {
    r = checked(r);
    return piece_at(r->regions.length ? r->regions : r->pieces, i).count;
}

const realdim_side *realdim_result_solution(const realdim_result *r, size_t i, size_t j) {
    list box = list_at(checked(r)->solutions, i);
    return j < box.length ? (realdim_side *)box.items + j : NULL;
}

int realdim_result_fibers(const realdim_result *r, size_t i) {
    list fibers = checked(r)->fibers;
    return i < fibers.length ? ((int *)fibers.items)[i] : REALDIM_UNKNOWN;
}

const char *realdim_result_phase(const realdim_result *r, size_t i, double *seconds) {
    const char *name = string_at(checked(r)->phases, i);
    if (name && seconds)
        *seconds = ((double *)r->phase_seconds.items)[i];
    return name;
}

/* side_at gives the side i of the box, or records why not. */
static const side *side_at(const realdim_result *r, size_t i, bool has_place) {
    const char *fault = !r                     ? "the result is NULL"
                        : !has_place           ? "the place for the coordinate is NULL"
                        : r->point.length == 0 ? "the result has no point: none was asked for, or none was found"
                        : i >= r->point.length ? "the point has no coordinate with this index"
                                               : NULL;
    if (!fault)
        return (side *)r->point.items + i;
    fail(REALDIM_ERROR_INPUT, fault);
    return NULL;
}

realdim_status realdim_result_point(const realdim_result *r, size_t i, mpq_srcptr *low, mpq_srcptr *high) {
    const side *s = side_at(r, i, low && high);
    if (!s)
        return REALDIM_ERROR_INPUT;
    *low = &s->low;
    *high = &s->high;
    return REALDIM_OK;
}

realdim_status realdim_result_point_approx(const realdim_result *r, size_t i, double *value) {
    const side *s = side_at(r, i, value);
    if (!s)
        return REALDIM_ERROR_INPUT;
    *value = s->approx;
    return REALDIM_OK;
}
