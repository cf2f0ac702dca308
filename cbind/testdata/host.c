/* The library in a host with habits of its own. It is linked with decoy.c, as libflint. */
#include "check.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* handle installs a handler the careless way, without SA_ONSTACK or SA_RESTART. */
static void handle(int signal, void (*handler)(int)) {
    CHECK(sigaction(signal, &(struct sigaction){.sa_handler = handler}, NULL) == 0);
}

static int is_handled_by(int signal, void (*handler)(int)) {
    struct sigaction action;
    return sigaction(signal, NULL, &action) == 0 && action.sa_handler == handler;
}

static realdim_cancel *cancel;

static void on_interrupt(int signal) {
    (void)signal;
    realdim_cancel_request(cancel);
}

static void interrupt(const realdim_progress *progress, void *data) {
    (void)progress, (void)data;
    kill(getpid(), SIGINT);
}

static void sigint_handler_cancels(void) {
    realdim_options *options = new_options();
    OK(realdim_cancel_new(&cancel));
    OK(realdim_options_set_cancel(options, cancel));
    OK(realdim_options_set_progress(options, interrupt, NULL));
    handle(SIGINT, on_interrupt);
    CHECK(status_of(endless(options), options) == REALDIM_ERROR_INTERRUPTED);
    CHECK(is_handled_by(SIGINT, on_interrupt));
    realdim_options_free(options);
    realdim_cancel_free(cancel);
}

/* Were SIGINT open on any thread of the library, it would end this process. */
static void sigint_awaited(void) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGINT);
    sigprocmask(SIG_BLOCK, &set, NULL);
    CHECK(dimension_of(axis(), NULL) == 1);
    kill(getpid(), SIGINT);
    usleep(50000);
    CHECK(sigwaitinfo(&set, NULL) == SIGINT);
}

static volatile sig_atomic_t handled;

/* use_stack needs more stack than a young goroutine has. */
static void use_stack(int signal) {
    volatile char frame[12000];
    for (size_t i = 0; i < sizeof frame; i++)
        frame[i] = (char)signal;
    handled = 1;
}

static void use_stack_and_send_sigchld(int signal) {
    use_stack(signal);
    kill(getpid(), SIGCHLD);
}

static void signal_storm(void) {
    handle(SIGALRM, use_stack_and_send_sigchld);
    handle(SIGCHLD, use_stack);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
    for (int i = 0; i < 3000; i++)
        realdim_system_free(parsed("(x + y + z)^6", NULL));
    for (int i = 0; i < 5; i++)
        CHECK(dimension_of(axis(), NULL) == 1);
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    CHECK(handled);
}

static void reap_all(int signal) {
    (void)signal;
    while (waitpid(-1, NULL, WNOHANG) > 0)
        handled = 1;
}

static void calls_work_with_sigchld(void (*handler)(int)) {
    handle(SIGCHLD, handler);
    for (int i = 0; i < 5; i++)
        CHECK(dimension_of(axis(), NULL) == 1);
    realdim_options *options = new_options();
    OK(realdim_options_set_timeout(options, 0.2));
    CHECK(status_of(endless(options), options) == REALDIM_ERROR_TIMEOUT);
    realdim_options_free(options);
    CHECK(is_handled_by(SIGCHLD, handler));
}

static void sigchld_reaps_everything(void) { calls_work_with_sigchld(reap_all); }
static void sigchld_ignored(void) { calls_work_with_sigchld(SIG_IGN); }

/* The library refuses to run in a forked child, and leaves that child for the host to reap. */
static void forks(void) {
    realdim_system *system = axis();
    pid_t child = fork();
    if (child == 0) {
        realdim_result *result;
        FAILS(realdim_dimension(system, NULL, &result), INTERNAL, "fork");
        _exit(42);
    }
    CHECK(dimension_of(system, NULL) == 1);
    int status;
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 42);
}

/* A kept process that held the host's end of a pipe would hide the end of file from the reader. */
static void kept_processes_hold_no_descriptor_of_the_host(void) {
    int ends[2];
    CHECK(pipe(ends) == 0);
    realdim_pool *pool;
    realdim_options *options = new_options();
    OK(realdim_pool_new(&pool));
    OK(realdim_options_set_pool(options, pool));
    CHECK(dimension_of(axis(), options) == 1);
    close(ends[1]);
    CHECK(poll(&(struct pollfd){.fd = ends[0], .events = POLLIN}, 1, 10000) == 1);
    realdim_options_free(options);
    realdim_pool_free(pool);
}

static int allocations;

static void *counting_malloc(size_t size) {
    allocations++;
    return malloc(size);
}

static void own_gmp_allocator(void) {
    mp_set_memory_functions(counting_malloc, NULL, NULL);
    mpz_t three;
    mpz_init_set_ui(three, 3);
    int before = allocations;
    CHECK(before > 0);

    realdim_system *system;
    realdim_options *options = new_options();
    OK(realdim_options_set_point(options, 1));
    OK(realdim_system_from_mpz(2, NULL, 1, &(size_t){1}, NULL, &(mpz_srcptr){three}, (uint32_t[]){1, 1}, &system));
    CHECK(dimension_of(system, options) == 1);
    realdim_options_free(options);

    void *(*allocate)(size_t);
    mp_get_memory_functions(&allocate, NULL, NULL);
    CHECK(allocate == counting_malloc && allocations == before);
    mpz_clear(three);
}

/* The decoy is on LD_LIBRARY_PATH under FLINT's soname, and a worker that loaded it could not run. */
static void own_flint(void) {
    extern char flint_version[];
    CHECK(dimension_of(axis(), NULL) == 1);
    CHECK(!strcmp(flint_version, "the host's"));
}

int main(int argc, char **argv) {
    const test_case cases[] = {
        CASE(sigint_handler_cancels),
        CASE(sigint_awaited),
        CASE(signal_storm),
        CASE(sigchld_reaps_everything),
        CASE(sigchld_ignored),
        CASE(forks),
        CASE(kept_processes_hold_no_descriptor_of_the_host),
        CASE(own_gmp_allocator),
        CASE(own_flint),
    };
    return run_case(cases, LENGTH(cases), argv[argc > 0]);
}
