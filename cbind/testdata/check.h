/* A small harness for the programs that cbind_test.go compiles. A case that passes prints nothing. */
#include <realdim.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define LENGTH(array) (sizeof(array) / sizeof *(array))

#define CHECK(condition)                                                                                               \
    ((condition) ? (void)0                                                                                             \
                 : (fprintf(stderr, "%s:%d: failed: %s\nlast error: %s\n", __FILE__, __LINE__, #condition,             \
                            realdim_last_error()),                                                                     \
                    exit(1)))
#define OK(call) CHECK((call) == REALDIM_OK)
#define FAILS(call, status, words) CHECK((call) == REALDIM_ERROR_##status && strstr(realdim_last_error(), words))

typedef struct {
    const char *name;
    void (*run)(void);
} test_case;
#define CASE(function) {#function, function}

/* run_case runs the case with the given name, or lists the cases if there is no name. */
static inline int run_case(const test_case *cases, size_t n, const char *name) {
    for (size_t i = 0; i < n; i++) {
        if (!name) {
            puts(cases[i].name);
        } else if (!strcmp(name, cases[i].name)) {
            cases[i].run();
            return 0;
        }
    }
    return name != NULL;
}

static inline double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec / 1e9;
}

static inline realdim_system *parsed(const char *text, const char *variables) {
    realdim_system *system;
    OK(realdim_system_parse(text, variables, &system));
    return system;
}

static inline realdim_options *new_options(void) {
    realdim_options *options;
    OK(realdim_options_new(&options));
    return options;
}

/* solved and dimension_of free the system. */
static inline realdim_result *solved(realdim_system *system, const realdim_options *options) {
    realdim_result *result;
    OK(realdim_dimension(system, options, &result));
    realdim_system_free(system);
    return result;
}

static inline int dimension_of(realdim_system *system, const realdim_options *options) {
    realdim_result *result = solved(system, options);
    int dimension = realdim_result_dimension(result);
    realdim_result_free(result);
    return dimension;
}

/* The z axis, in a form that the workers have to look at. */
static inline realdim_system *axis(void) { return parsed("x^2 + x*y + y^2 + x^2*z^2", "x,y,z"); }

/* endless gives p_12 of the paper, and chooses the method for which that takes longer than anyone waits. */
static inline realdim_system *endless(realdim_options *options) {
    OK(realdim_options_set_method(options, REALDIM_FIBERS));
    OK(realdim_options_set_jobs(options, 1));
    return parsed("(a^2+b^2+c^2+d^2+f^2+g^2+h^2+j^2+k^2+l^2+m^2+n^2)^2 - 4*(a^2*b^2+b^2*c^2+c^2*d^2+d^2*f^2+f^2*g^2"
                  "+g^2*h^2+h^2*j^2+j^2*k^2+k^2*l^2+l^2*m^2+m^2*n^2+n^2*a^2)",
                  NULL);
}

/* status_of makes a call that must fail with sound bounds, and frees the system. */
static inline realdim_status status_of(realdim_system *system, const realdim_options *options) {
    realdim_result *result;
    realdim_status status = realdim_dimension(system, options, &result);
    CHECK(result && realdim_result_dimension(result) == REALDIM_UNKNOWN);
    CHECK(-1 <= realdim_result_lower(result) && realdim_result_lower(result) <= realdim_result_upper(result));
    realdim_result_free(result);
    realdim_system_free(system);
    return status;
}
