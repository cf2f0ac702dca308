/* realdim_dimension waits in C while a goroutine works. So the host's signal handlers and its progress callback run
 * on its own thread and stack, as they would in a library written in C. */
#include "_cgo_export.h"

#include <pthread.h>

static void await(sem_t *turn) {
    while (sem_wait(turn)) /* a signal was handled */
        ;
}

void call_report(call *c) {
    sem_post(&c->callers_turn);
    await(&c->goroutines_turn);
}

void call_finish(call *c) {
    c->finished = true;
    sem_post(&c->callers_turn);
}

realdim_status realdim_dimension(const realdim_system *system, const realdim_options *options,
                                 realdim_result **result) {
    if (!result)
        return fail(REALDIM_ERROR_INPUT, "the place for the result is NULL");
    *result = NULL;
    call c = {.result = calloc(1, sizeof(realdim_result))};
    if (!c.result)
        return fail(REALDIM_ERROR_MEMORY, "out of memory");

    /* The goroutine points into this frame, which pthread_cancel must therefore not unwind. */
    int cancel_state;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
    sem_init(&c.callers_turn, 0, 0);
    sem_init(&c.goroutines_turn, 0, 0);

    realdim_status status = GO(startCall(&c, (uintptr_t)system, (uintptr_t)options));
    if (status == REALDIM_OK) {
        for (await(&c.callers_turn); !c.finished; await(&c.callers_turn)) {
            c.callback(&c.progress, (void *)c.data);
            sem_post(&c.goroutines_turn);
        }
        *result = c.result;
        if ((status = c.result->status) != REALDIM_OK)
            fail(status, c.result->error ? c.result->error : "out of memory");
    } else {
        realdim_result_free(c.result);
    }

    sem_destroy(&c.callers_turn);
    sem_destroy(&c.goroutines_turn);
    pthread_setcancelstate(cancel_state, NULL);
    return status;
}
