/* Living in somebody else's process: its signals, its forks, and its threads' error messages.
 *
 * A handler that the host installed without SA_ONSTACK would run on whatever stack its thread is using, and overflow
 * a goroutine's. So the host's signals are blocked wherever Go code runs: for good on Go's own threads, and on the
 * host's threads while they are in Go. That is never for long, since realdim_dimension waits in C. */
#include "private.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

static pid_t loader;
static char *path;
static pthread_key_t last_error; /* not __thread: Go's TLS model leaves a dlopened library little room */
static bool has_last_error;
static sigset_t hosts_signals, mask_at_load;

static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
static const int unblocked_by_go[] = {SIGCHLD, SIGURG, SIGPROF};
#define LENGTH(array) (sizeof(array) / sizeof *(array))

/* The Go runtime starts in a constructor between these two, and all its threads inherit the mask that it saw. */
__attribute__((constructor(101))) static void before_go_starts(void) {
    loader = getpid();
    has_last_error = pthread_key_create(&last_error, free) == 0;
    Dl_info library;
    if (dladdr(&loader, &library))
        path = realpath(library.dli_fname, NULL); /* now, before the host changes its directory */

    sigfillset(&hosts_signals);
    for (size_t i = 0; i < LENGTH(faults); i++)
        sigdelset(&hosts_signals, faults[i]);
    sigdelset(&hosts_signals, SIGURG); /* Go preempts with it */
    pthread_sigmask(SIG_BLOCK, &hosts_signals, &mask_at_load);
}

__attribute__((constructor)) static void after_go_starts(void) { pthread_sigmask(SIG_SETMASK, &mask_at_load, NULL); }

const char *library_path(void) { return path; }

/* Go does the same to the handlers that it finds when it starts; this is for those installed later. */
static void move_to_signal_stack(int signal) {
    struct sigaction action;
    if (sigaction(signal, NULL, &action) || action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN ||
        action.sa_flags & SA_ONSTACK)
        return;
    action.sa_flags |= SA_ONSTACK;
    sigaction(signal, &action, NULL);
}

realdim_status enter_go(sigset_t *saved) {
    if (getpid() != loader)
        return fail(REALDIM_ERROR_INTERNAL, "the library's threads do not survive fork: load it after forking");
    for (size_t i = 0; i < LENGTH(unblocked_by_go); i++)
        move_to_signal_stack(unblocked_by_go[i]);
    pthread_sigmask(SIG_BLOCK, &hosts_signals, saved);
    return REALDIM_OK;
}

realdim_status leave_go(const sigset_t *saved, realdim_status status) {
    pthread_sigmask(SIG_SETMASK, saved, NULL);
    return status;
}

realdim_status fail(realdim_status status, const char *message) {
    if (has_last_error) {
        char *old = pthread_getspecific(last_error), *copy = strdup(message);
        free(pthread_setspecific(last_error, copy) == 0 ? old : copy);
    }
    return status;
}

const char *realdim_last_error(void) {
    const char *message = has_last_error ? pthread_getspecific(last_error) : NULL;
    return message ? message : "";
}
