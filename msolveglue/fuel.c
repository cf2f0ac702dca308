#include <pthread.h>

#include <msolve/neogb/libneogb.h>

#include "fuel.h"

/* Work is counted where F4 reduces a row and where it sorts its pairs, through global function pointers. */
static __typeof__(spair_cmp) compare_pairs;
static __typeof__(reduce_dense_row_by_known_pivots_sparse_ff_32) reduce_row;
static rd_fuel *tank;
static int new_matrix, new_pairs;
static int64_t new_elements;

/* What the watcher knows, as of the latest matrix. md is NULL unless F4 is sure to reduce another row before it ends. */
static struct {
    pthread_mutex_t lock;
    md_t *md;
    bs_t *bs;
    mat_t *mat;
    int64_t pairs, column_work, room;
    bl_t hidden; /* the number of reducers, while they are hidden */
} watch = {.lock = PTHREAD_MUTEX_INITIALIZER};

/* Out of fuel, no further pair is taken, and F4 frees all that it holds. */
static void wind_down(md_t *md)
{
    md->max_gb_degree = 0;
    md->reduce_gb = 0;
}

static void count_matrix(mat_t *mat, bs_t *bs, md_t *md)
{
    int64_t terms = 0, length = bs->ht->evl;
    for (len_t i = 0; i < mat->nru; i++)
        terms += mat->rr[i][LENGTH];
    pthread_mutex_lock(&watch.lock);
    if (watch.hidden > 0)
        bs->lml = watch.hidden;
    watch.column_work = 400 + 40 * length;
    tank->used += 15000 + terms * (10 + 4 * length) + (int64_t)md->ht->eld * (watch.column_work + bs->lml);
    watch.md = md->trace_level == APPLY_TRACER ? NULL : md;
    watch.bs = bs;
    watch.mat = mat;
    watch.pairs = md->num_pairsred;
    watch.room = tank->limit - tank->used;
    watch.hidden = 0;
    pthread_mutex_unlock(&watch.lock);
    new_matrix = new_elements = 0;
    new_pairs = 1;
}

static void stop_watching(void)
{
    pthread_mutex_lock(&watch.lock);
    watch.md = NULL;
    watch.hidden = 0;
    pthread_mutex_unlock(&watch.lock);
}

static hm_t *reduce_and_count(int64_t *row, mat_t *mat, const bs_t *const bs, hm_t *const *pivots, const hi_t first,
                              const hm_t position, const len_t multiplier, const len_t element, const len_t tracing, md_t *md)
{
    if (new_matrix)
        count_matrix(mat, (bs_t *)bs, md);
    /* A row may be dropped while the reducers are there, unless this is a replay or the last matrix. */
    int free_to_stop = md->trace_level != APPLY_TRACER && !md->in_final_reduction_step;
    int from_a_pair = free_to_stop && mat->ncl > 0 && pivots[0] != NULL;
    if (md->in_final_reduction_step || tank->used > tank->limit)
        stop_watching();
    if (free_to_stop && tank->used > tank->limit) {
        wind_down(md);
        if (from_a_pair)
            return NULL;
    }
    md->application_nr_mult = 0;
    hm_t *reduced = reduce_row(row, mat, bs, pivots, first, position, multiplier, element, tracing, md);
    tank->used += (int64_t)(md->application_nr_mult * 600) + 2 * (int64_t)(mat->nc - first);
    if (from_a_pair && reduced != NULL) /* it will be paired with every other element */
        tank->used += (bs->ld + ++new_elements) * (150 + 5 * (int64_t)bs->ht->evl);
    return reduced;
}

/* The pairs of least degree are the first rows of the next matrix. They are paid for before it is built. */
static int compare_and_count(const void *a, const void *b, void *table)
{
    if (new_pairs && watch.md != NULL) {
        const ps_t *pairs = watch.md->ps;
        int64_t terms = 0, least = INT64_MAX;
        for (const spair_t *p = pairs->p; p < pairs->p + pairs->ld; p++) {
            if (p->deg < least) {
                least = p->deg;
                terms = 0;
            }
            if (p->deg == least)
                terms += watch.bs->hm[p->gen1][LENGTH] + watch.bs->hm[p->gen2][LENGTH];
        }
        tank->used += terms * (20 + 6 * (int64_t)watch.bs->ht->evl);
        if (tank->used > tank->limit) {
            wind_down(watch.md);
            stop_watching();
        }
    }
    new_pairs = 0;
    return compare_pairs(a, b, table);
}

void rd_fuel_begin(rd_fuel *fuel)
{
    tank = fuel;
    compare_pairs = spair_cmp;
    spair_cmp = compare_and_count;
}

/* F4 chooses its routine for rows after it has begun. */
void rd_fuel_matrix(void)
{
    if (reduce_dense_row_by_known_pivots_sparse_ff_32 != reduce_and_count) {
        reduce_row = reduce_dense_row_by_known_pivots_sparse_ff_32;
        reduce_dense_row_by_known_pivots_sparse_ff_32 = reduce_and_count;
    }
    new_matrix = 1;
}

void rd_fuel_end(void)
{
    stop_watching();
    if (reduce_dense_row_by_known_pivots_sparse_ff_32 == reduce_and_count)
        reduce_dense_row_by_known_pivots_sparse_ff_32 = reduce_row;
    spair_cmp = compare_pairs;
    tank = NULL;
}

enum { FEW_COLUMNS = 1000 };

#define PEEK(x) __atomic_load_n(&(x), __ATOMIC_ACQUIRE)

/* One matrix can be a hundred times the last, and msolve calls no hook while it builds one. It does read the number of
 * reducers afresh for each column, so with none the matrix is soon complete. */
void rd_fuel_watch(void)
{
    pthread_mutex_lock(&watch.lock);
    md_t *md = watch.md;
    if (md != NULL && watch.hidden == 0) {
        /* The last matrix first copies the basis, which must stay in sight until it looks for reducers. */
        int building = PEEK(md->in_final_reduction_step) ? PEEK(watch.mat->rr) != NULL : PEEK(md->num_pairsred) != watch.pairs;
        int64_t columns = PEEK(md->ht->eld);
        if (building && columns > FEW_COLUMNS && columns * watch.column_work > watch.room)
            watch.hidden = __atomic_exchange_n(&watch.bs->lml, 0, __ATOMIC_ACQ_REL);
    }
    pthread_mutex_unlock(&watch.lock);
}
