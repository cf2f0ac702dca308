/* Misuse and failures come back as errors, and the library works afterwards. */
#include "check.h"

#include <math.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>

static void null_pointers(void) {
    realdim_system *system;
    realdim_result *result;
    FAILS(realdim_system_parse(NULL, NULL, &system), INPUT, "text is NULL");
    FAILS(realdim_system_parse("x", NULL, NULL), INPUT, "handle is NULL");
    FAILS(realdim_options_new(NULL), INPUT, "handle is NULL");
    FAILS(realdim_dimension(NULL, NULL, &result), INPUT, "system handle is NULL");
    CHECK(!system && !result);
    FAILS(realdim_pool_new(NULL), INPUT, "new handle is NULL");
    FAILS(realdim_dimension(NULL, NULL, NULL), INPUT, "result is NULL");
    FAILS(realdim_cancel_new(NULL), INPUT, "new handle is NULL");
    FAILS(realdim_engines(NULL, 128), INPUT, "buffer is NULL");
    FAILS(realdim_options_set_seed(NULL, 1), INPUT, "options handle is NULL");

    CHECK(realdim_result_dimension(NULL) == REALDIM_UNKNOWN && strstr(realdim_last_error(), "result is NULL"));
    CHECK(!realdim_result_explanation(NULL) && !realdim_result_variable(NULL, 0) && !realdim_result_phase(NULL, 0, NULL));
    CHECK(realdim_result_fibers(NULL, 0) == REALDIM_UNKNOWN);
    FAILS(realdim_result_point_approx(NULL, 0, NULL), INPUT, "result is NULL");
    realdim_system_free(NULL);
    realdim_options_free(NULL);
    realdim_result_free(NULL);
    realdim_pool_free(NULL);
    realdim_cancel_request(NULL);
    realdim_cancel_reset(NULL);
    realdim_cancel_free(NULL);
}

static void bad_arrays(void) {
    mpq_t q;
    mpq_init(q);
    const mpq_srcptr c[] = {q, NULL};
    const uint32_t e[] = {1, 1}, huge_exponent = UINT32_MAX;
    const size_t one = 1, two = 2, wrapping[] = {SIZE_MAX, 2};
    const realdim_relation relation = 6;
    const char *no_name = NULL, *twins[] = {"x", "x"};
    realdim_system *s;
    mpq_set_ui(q, 1, 1);
    FAILS(realdim_system_from_mpq(1, NULL, 1, NULL, NULL, c, e, &s), INPUT, "lengths is NULL");
    FAILS(realdim_system_from_mpq(1, NULL, 1, &one, NULL, NULL, e, &s), INPUT, "coefficients is NULL");
    FAILS(realdim_system_from_mpq(1, NULL, 1, &one, NULL, c, NULL, &s), INPUT, "exponents is NULL");
    FAILS(realdim_system_from_mpq(1, NULL, 1, &two, NULL, c, e, &s), INPUT, "coefficients[1] is NULL");
    FAILS(realdim_system_from_mpq(1, &no_name, 1, &one, NULL, c, e, &s), INPUT, "names[0] is NULL");
    FAILS(realdim_system_from_mpq(2, twins, 1, &one, NULL, c, e, &s), INPUT, "x");
    FAILS(realdim_system_from_mpq(SIZE_MAX, NULL, 1, &one, NULL, c, e, &s), INPUT, "variables");
    FAILS(realdim_system_from_mpq(1, NULL, SIZE_MAX, &one, NULL, c, e, &s), INPUT, "limit");
    FAILS(realdim_system_from_mpq(1, NULL, 2, wrapping, NULL, c, e, &s), INPUT, "lengths[0]");
    FAILS(realdim_system_from_mpq(1, NULL, 1, &one, &relation, c, e, &s), INPUT, "relation");
    FAILS(realdim_system_from_mpq(1, NULL, 1, &one, NULL, c, &huge_exponent, &s), INPUT, "degree");
    FAILS(realdim_system_parse_bytes(NULL, "x", SIZE_MAX, NULL, &s), INPUT, "limit");
    mpz_set_ui(mpq_denref(q), 0);
    FAILS(realdim_system_from_mpq(1, NULL, 1, &one, NULL, c, e, &s), INPUT, "denominator");
    mpq_clear(q);
}

static void bad_options(void) {
    realdim_options *options = new_options();
    FAILS(realdim_options_set_method(options, 3), INPUT, "method");
    FAILS(realdim_options_set_timeout(options, NAN), INPUT, "time limit");
    FAILS(realdim_options_set_timeout(options, -1), INPUT, "time limit");
    FAILS(realdim_options_set_at_mpq(options, 1, NULL), INPUT, "coordinates is NULL");
    OK(realdim_options_set_jobs(options, -1));
    FAILS(status_of(axis(), options), INPUT, "jobs");
    OK(realdim_options_set_jobs(options, 0));
    OK(realdim_options_set_seed(options, UINT64_MAX));
    FAILS(status_of(axis(), options), INPUT, "seed");
    realdim_options_free(options);
}

static void stale_handles(void) {
    realdim_system *system = axis();
    realdim_options *options = new_options();
    realdim_pool *pool;
    realdim_result *result;
    FAILS(realdim_dimension((realdim_system *)options, NULL, &result), INPUT, "invalid");
    OK(realdim_pool_new(&pool));
    OK(realdim_options_set_pool(options, pool));
    realdim_pool_free(pool);
    CHECK(dimension_of(system, options) == 1);
    FAILS(realdim_options_set_pool(options, pool), INPUT, "freed");
    FAILS(realdim_dimension(system, NULL, &result), INPUT, "freed");
    realdim_options_free(options);
    realdim_options_free(options);
}

/* Reading unmapped memory is a real panic in Go. */
static void panic(void) {
    const size_t *lengths = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    realdim_system *system;
    FAILS(realdim_system_from_mpz(1, NULL, 1, lengths, NULL, NULL, NULL, &system), INTERNAL, "invalid memory address");
    CHECK(dimension_of(axis(), NULL) == 1);
}

static void *fail_elsewhere(void *unused) {
    CHECK(!*realdim_last_error());
    FAILS(realdim_pool_new(NULL), INPUT, "handle");
    return unused;
}

static void each_thread_has_its_error(void) {
    FAILS(realdim_engines(NULL, 0), INPUT, "buffer");
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, fail_elsewhere, NULL) == 0);
    pthread_join(thread, NULL);
    CHECK(strstr(realdim_last_error(), "buffer"));
}

static void broken_workers(void) {
    setenv("REALDIM_WORKER", "./missing", 1);
    FAILS(status_of(axis(), NULL), INTERNAL, "missing");

    const char *ends[] = {"exit 0", "echo noise; echo noise >&2; exit 1", "kill -SEGV $$"};
    setenv("REALDIM_WORKER", "./broken", 1);
    for (size_t i = 0; i < LENGTH(ends); i++) {
        FILE *script = fopen("broken", "w");
        fprintf(script, "#!/bin/sh\n%s\n", ends[i]);
        CHECK(fclose(script) == 0 && chmod("broken", 0700) == 0);
        CHECK(status_of(axis(), NULL) == REALDIM_ERROR_INTERNAL);
    }

    unsetenv("REALDIM_WORKER");
    CHECK(dimension_of(axis(), NULL) == 1);
}

static void no_descriptor_left(void) {
    realdim_system *system = axis();
    struct rlimit old;
    CHECK(getrlimit(RLIMIT_NOFILE, &old) == 0);
    CHECK(setrlimit(RLIMIT_NOFILE, &(struct rlimit){3, old.rlim_max}) == 0);
    FAILS(status_of(system, NULL), INTERNAL, "too many open files");
    CHECK(setrlimit(RLIMIT_NOFILE, &old) == 0);
    CHECK(dimension_of(axis(), NULL) == 1);
}

int main(int argc, char **argv) {
    const test_case cases[] = {
        CASE(null_pointers), CASE(bad_arrays),
        CASE(bad_options),   CASE(stale_handles),
        CASE(panic),         CASE(each_thread_has_its_error),
        CASE(broken_workers), CASE(no_descriptor_left),
    };
    return run_case(cases, LENGTH(cases), argv[argc > 0]);
}
