#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include "survive.h"

/* Only C frames lie between the jump and its target, since both are within one call from Go. */
static _Thread_local jmp_buf *target;

__attribute__((noreturn)) static void escape(void)
{
    if (target != NULL) {
        puts(" (trying again)"); /* FLINT's message leaves its line open */
        fflush(stdout);
        longjmp(*target, 1);
    }
    abort();
}

__attribute__((constructor)) static void catch_aborts(void)
{
    flint_set_abort(escape);
}

int rd_factor_or_fail(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring)
{
    jmp_buf here;
    volatile int done = 0;
    target = &here;
    if (setjmp(here) == 0)
        done = fmpz_mpoly_factor(factors, f, ring);
    else
        fmpz_mpoly_factor_init(factors, ring);
    target = NULL;
    return done;
}
