/* What the C and Go halves of the library share. */
#ifndef REALDIM_PRIVATE_H
#define REALDIM_PRIVATE_H

#include <semaphore.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>

#include "realdim.h"

/* host.c */

/* fail records this thread's last error, and returns status. */
realdim_status fail(realdim_status status, const char *message);

/* library_path is the file of this library, or NULL. */
const char *library_path(void);

/* Every call from the host into Go lies between enter_go, which may fail, and leave_go. */
realdim_status enter_go(sigset_t *saved);
realdim_status leave_go(const sigset_t *saved, realdim_status status);
#define GO(call) __extension__({ sigset_t saved; enter_go(&saved) ?: leave_go(&saved, call); })

/* cancel.c. A flag lives as long as the host or some options hold it. */

void cancel_hold(realdim_cancel *cancel);
bool cancel_requested(realdim_cancel *cancel);

/* result.c */

/* A side of a box. The rationals' limbs belong to the result, not to GMP. */
typedef struct {
    __mpq_struct low, high;
    double approx;
} side;

typedef struct {
    size_t length;
    void *items;
} list;

typedef struct {
    const realdim_end *low, *high;
    int dimension;
    const char *condition; /* of a region, which has no ends */
    const realdim_count *count;
} piece;

struct realdim_result {
    struct block *blocks; /* owns all that the fields below point to */
    realdim_status status;
    char *error, *explanation, *plot, *certificate, *mechanism, *equations;
    const realdim_count *count;
    int dimension, lower, upper, max_degree, primes;
    uint64_t seed;
    double seconds;
    list variables, rests_on, notes, phases; /* of char * */
    list phase_seconds;                      /* of double */
    list fibers;                             /* of int */
    list point;                              /* of side */
    list pieces, regions;                    /* of piece */
    list conflict, adjustments, ranges;      /* of char * */
    list range_pieces;                       /* of lists of piece */
    list solutions;                          /* of lists of realdim_side */
};

/* result_alloc gives zeroed memory that is freed with the result, or NULL. */
void *result_alloc(realdim_result *result, size_t size);

/* call.c */

/* A call is the meeting place of a thread in realdim_dimension and the goroutine that works for it. */
typedef struct {
    sem_t callers_turn, goroutines_turn;
    realdim_progress_callback callback;
    uintptr_t data; /* no pointer to Go, which rejects some values */
    realdim_progress progress;
    realdim_result *result;
    bool finished;
} call;

/* call_report has the caller run the callback on c->progress, and waits for it. */
void call_report(call *c);

/* call_finish lets the caller return. c is gone after it. */
void call_finish(call *c);

#endif
