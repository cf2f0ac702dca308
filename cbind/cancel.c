/* The cancellation flag is plain C, so that a signal handler may raise it. Running calls poll it. */
#include "private.h"

#include <stdatomic.h>

struct realdim_cancel {
    atomic_bool requested;
    atomic_int holders;
};

realdim_status realdim_cancel_new(realdim_cancel **cancel) {
    if (!cancel)
        return fail(REALDIM_ERROR_INPUT, "the place for the new handle is NULL");
    if (!(*cancel = malloc(sizeof **cancel)))
        return fail(REALDIM_ERROR_MEMORY, "out of memory");
    atomic_init(&(*cancel)->requested, false);
    atomic_init(&(*cancel)->holders, 1);
    return REALDIM_OK;
}

void realdim_cancel_request(realdim_cancel *cancel) {
    if (cancel)
        cancel->requested = true;
}

void realdim_cancel_reset(realdim_cancel *cancel) {
    if (cancel)
        cancel->requested = false;
}

bool cancel_requested(realdim_cancel *cancel) { return cancel && cancel->requested; }

void cancel_hold(realdim_cancel *cancel) {
    if (cancel)
        cancel->holders++;
}

void realdim_cancel_free(realdim_cancel *cancel) {
    if (cancel && --cancel->holders == 0)
        free(cancel);
}
