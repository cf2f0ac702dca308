/* Everything that the command can do, through the C API. */
#include "check.h"

#include <pthread.h>
#include <unistd.h>

static void text(void) {
    CHECK(dimension_of(axis(), NULL) == 1);
    CHECK(dimension_of(parsed("x^2 + 1", NULL), NULL) == -1);
    CHECK(dimension_of(parsed("x,y\n0\nx^2+y^2-1,\nx-1\n", NULL), NULL) == 0);

    const char utf16[] = "\xff\xfex\0*\0y\0";
    realdim_system *system;
    OK(realdim_system_parse_bytes("cross.txt", utf16, sizeof utf16 - 1, NULL, &system));
    CHECK(dimension_of(system, NULL) == 1);
    FAILS(realdim_system_parse_bytes("bad.txt", "x + sin(x)", 10, NULL, &system), INPUT, "bad.txt:1:");
    CHECK(system == NULL);
}

/* x^2 + y^2 + 2^200 - (2^200 + offset): the low limb and the sign decide. */
static void integer_coefficients(void) {
    mpz_t one, big, other;
    mpz_inits(one, big, other, NULL);
    mpz_set_ui(one, 1);
    mpz_mul_2exp(big, one, 200);
    const mpz_srcptr coefficients[] = {one, one, big, other};
    const uint32_t exponents[] = {2, 0, 0, 2, 0, 0, 0, 0};
    const size_t length = 4;
    for (int offset = -1; offset <= 1; offset++) {
        mpz_set_si(other, -offset);
        mpz_sub(other, other, big);
        realdim_system *system;
        OK(realdim_system_from_mpz(2, NULL, 1, &length, NULL, coefficients, exponents, &system));
        mpz_set_ui(other, 7); /* the system has its own copy */
        CHECK(dimension_of(system, NULL) == offset);
    }
    mpz_clears(one, big, other, NULL);
}

/* Each relation, applied to -x^2/3 and to x^2/3 in the plane. The six pairs of dimensions differ. */
static void rational_coefficients_and_relations(void) {
    const struct {
        realdim_relation relation;
        int dimension[2];
    } rows[] = {
        {REALDIM_EQUAL, {1, 1}},    {REALDIM_GREATER_EQUAL, {1, 2}}, {REALDIM_LESS_EQUAL, {2, 1}},
        {REALDIM_GREATER, {-1, 2}}, {REALDIM_LESS, {2, -1}},         {REALDIM_NOT_EQUAL, {2, 2}},
    };
    mpq_t third;
    mpq_init(third);
    const mpq_srcptr coefficient = third;
    const char *names[] = {"x", "y"};
    const uint32_t exponents[] = {2, 0};
    const size_t length = 1;
    for (size_t i = 0; i < LENGTH(rows); i++) {
        for (int positive = 0; positive <= 1; positive++) {
            mpz_set_si(mpq_numref(third), 2);
            mpz_set_si(mpq_denref(third), positive ? 6 : -6);
            realdim_system *system;
            OK(realdim_system_from_mpq(2, names, 1, &length, &rows[i].relation, &coefficient, exponents, &system));
            CHECK(dimension_of(system, NULL) == rows[i].dimension[positive]);
        }
    }
    mpq_clear(third);
}

static void no_equation_is_the_whole_space(void) {
    realdim_system *system;
    OK(realdim_system_from_mpz(3, NULL, 0, NULL, NULL, NULL, NULL, &system));
    realdim_result *result = solved(system, NULL);
    CHECK(realdim_result_dimension(result) == 3);
    CHECK(!strcmp(realdim_result_variable(result, 2), "x3") && !realdim_result_variable(result, 3));
    realdim_result_free(result);
}

static void methods_and_reports(void) {
    realdim_options *options = new_options();
    OK(realdim_options_set_seed(options, 7));
    OK(realdim_options_set_jobs(options, 1));
    for (realdim_method method = REALDIM_AUTO; method <= REALDIM_LAS_VEGAS; method++) {
        OK(realdim_options_set_method(options, method));
        realdim_result *result = solved(parsed("x^2 + y^2 + z^2 = 1, x^2 + x*y + y^2 = z", NULL), options);
        CHECK(realdim_result_dimension(result) == 1);
        CHECK(realdim_result_lower(result) == 1 && realdim_result_upper(result) == 1);
        CHECK(realdim_result_seed(result) == 7 && realdim_result_seconds(result) > 0);
        CHECK(*realdim_result_explanation(result));
        CHECK(strstr(realdim_result_note(result, 0), "x, y"));
        if (method == REALDIM_FIBERS) {
            double seconds = -1;
            CHECK(realdim_result_phase(result, 0, &seconds) && seconds >= 0);
            CHECK(realdim_result_fibers(result, 0) > 0 && realdim_result_fibers(result, 9) == REALDIM_UNKNOWN);
            CHECK(realdim_result_max_degree(result) > 0 && realdim_result_primes(result) > 0);
            CHECK(realdim_result_rests_on(result, 1) && !realdim_result_rests_on(result, 2));
        }
        realdim_result_free(result);
    }
    realdim_options_free(options);
}

/* square_minus_two gives the sign of x^2 - 2. */
static int square_minus_two(mpq_srcptr x) {
    mpq_t square;
    mpq_init(square);
    mpq_mul(square, x, x);
    int sign = mpq_cmp_ui(square, 2, 1);
    mpq_clear(square);
    return sign;
}

static void point(void) {
    realdim_options *options = new_options();
    OK(realdim_options_set_point(options, 1));
    OK(realdim_options_set_digits(options, 50));
    realdim_result *result = solved(parsed("x^2 = 2, x < 0, 3*y = -1, z = 0", "x,y,z"), options);
    mpq_srcptr low, high;
    OK(realdim_result_point(result, 0, &low, &high));
    CHECK(mpq_sgn(high) < 0 && square_minus_two(low) > 0 && square_minus_two(high) < 0);
    mpq_t width;
    mpq_init(width);
    mpq_sub(width, high, low);
    CHECK(mpq_get_d(width) < 1e-49);
    mpq_clear(width);

    double y;
    OK(realdim_result_point_approx(result, 1, &y));
    OK(realdim_result_point(result, 1, &low, &high));
    CHECK(y == -1.0 / 3 && mpq_cmp_si(low, -1, 3) == 0 && mpq_equal(low, high));
    OK(realdim_result_point(result, 2, &low, &high));
    CHECK(mpq_sgn(low) == 0 && mpq_sgn(high) == 0);
    FAILS(realdim_result_point(result, 3, &low, &high), INPUT, "index");
    FAILS(realdim_result_point(result, 0, NULL, &high), INPUT, "NULL");
    realdim_result_free(result);

    result = solved(parsed("x^2 + 1", NULL), options);
    FAILS(realdim_result_point(result, 0, &low, &high), INPUT, "no point");
    realdim_result_free(result);
    realdim_options_free(options);
}

static realdim_system *umbrella(void) { return parsed("x^2 = y^2*z", "x,y,z"); }

static void local_dimension(void) {
    realdim_options *options = new_options();
    OK(realdim_options_set_at(options, "x=1,y=0,z=0"));
    realdim_result *result = solved(umbrella(), options);
    CHECK(realdim_result_dimension(result) == -1 && realdim_result_note(result, 0));
    realdim_result_free(result);

    mpq_t zero, z;
    mpq_inits(zero, z, NULL);
    mpq_set_si(z, -1, 2);
    const mpq_srcptr handle[] = {zero, zero, z};
    OK(realdim_options_set_at_mpq(options, 3, handle));
    CHECK(dimension_of(umbrella(), options) == 1);
    OK(realdim_options_set_at_mpq(options, 2, handle));
    FAILS(status_of(umbrella(), options), INPUT, "2 coordinates");
    mpq_clears(zero, z, NULL);

    OK(realdim_options_set_at(options, "x=sqrt(2),y=1,z=2"));
    CHECK(dimension_of(umbrella(), options) == 2);
    OK(realdim_options_set_near(options, "x=0.0001,y=0,z=-1", NULL));
    CHECK(dimension_of(umbrella(), options) == 1);
    OK(realdim_options_set_near(options, "x=0.0001,y=0,z=-1", "1e-5"));
    CHECK(dimension_of(umbrella(), options) == -1);
    FAILS(realdim_options_set_near(options, "x=0,y=0,z=0", "-1"), INPUT, "radius");

    OK(realdim_options_set_at(options, NULL));
    CHECK(dimension_of(umbrella(), options) == 2);
    realdim_options_free(options);
}

static void checkpoint(void) {
    realdim_options *options = new_options();
    OK(realdim_options_set_checkpoint(options, "saved"));
    realdim_result *first = solved(axis(), options), *second = solved(axis(), options);
    CHECK(realdim_result_seed(first) == realdim_result_seed(second));
    FAILS(status_of(umbrella(), options), INPUT, "saved");
    realdim_result_free(first);
    realdim_result_free(second);
    realdim_options_free(options);
}

static void slurm_outside_an_allocation(void) {
    realdim_options *options = new_options();
    OK(realdim_options_set_slurm(options, 1));
    FAILS(status_of(axis(), options), INPUT, "allocation");
    realdim_options_free(options);
}

static void limits(void) {
    realdim_options *options = new_options();
    OK(realdim_options_set_timeout(options, 0.2));
    FAILS(status_of(endless(options), options), TIMEOUT, "time");
    OK(realdim_options_set_timeout(options, 1e-30));
    FAILS(status_of(endless(options), options), TIMEOUT, "time");
    OK(realdim_options_set_timeout(options, 1e300));
    OK(realdim_options_set_memory(options, 1 << 20));
    FAILS(status_of(endless(options), options), MEMORY, "memory");
    realdim_options_free(options);
}

static void *cancel_soon(void *cancel) {
    usleep(200000);
    realdim_cancel_request(cancel);
    return NULL;
}

static void cancellation_from_another_thread(void) {
    realdim_options *options = new_options();
    realdim_cancel *cancel;
    OK(realdim_cancel_new(&cancel));
    OK(realdim_options_set_cancel(options, cancel));
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, cancel_soon, cancel) == 0);
    CHECK(status_of(endless(options), options) == REALDIM_ERROR_INTERRUPTED);
    pthread_join(thread, NULL);

    CHECK(status_of(axis(), options) == REALDIM_ERROR_INTERRUPTED);
    realdim_cancel_reset(cancel);
    realdim_cancel_free(cancel); /* the options keep it */
    CHECK(dimension_of(parsed("x*y", NULL), options) == 1);
    realdim_options_free(options);
}

static pthread_t caller;

static void nest_and_cancel(const realdim_progress *progress, void *cancel) {
    CHECK(pthread_equal(pthread_self(), caller));
    CHECK(-1 <= progress->lower && progress->lower <= progress->upper && progress->upper <= 12);
    CHECK(progress->phase && progress->seconds > 0);
    CHECK(dimension_of(axis(), NULL) == 1);
    realdim_cancel_request(cancel);
}

static void progress(void) {
    caller = pthread_self();
    realdim_options *options = new_options();
    realdim_cancel *cancel;
    OK(realdim_cancel_new(&cancel));
    OK(realdim_options_set_cancel(options, cancel));
    OK(realdim_options_set_progress(options, nest_and_cancel, cancel));
    CHECK(status_of(endless(options), options) == REALDIM_ERROR_INTERRUPTED);
    realdim_cancel_free(cancel);
    realdim_options_free(options);
}

static void parameter_and_plot(void) {
    realdim_system *system;
    realdim_result *result;
    realdim_options *options = new_options();
    const realdim_end *low, *high;
    OK(realdim_system_parse("x^2 + t^2 <= 2, t > -1", NULL, &system));
    OK(realdim_options_set_parameter(options, "t"));
    OK(realdim_dimension(system, options, &result));
    CHECK(realdim_result_dimension(result) == 2 && !realdim_result_plot(result));
    CHECK(realdim_result_piece(result, 0, &low, &high) == -1 && !low && high->closed && !high->polynomial);
    CHECK(realdim_result_piece(result, 1, &low, &high) == 1 && !low->closed && !high->closed);
    CHECK(mpq_cmp_si(low->low, -1, 1) == 0 && !strcmp(high->polynomial, "t^2 - 2") && mpq_cmp(high->low, high->high) < 0);
    CHECK(realdim_result_piece(result, 2, &low, NULL) == 0 && 1.414 < low->approx && low->approx < 1.415);
    CHECK(realdim_result_piece(result, 4, &low, &high) == REALDIM_UNKNOWN && !low && !high);
    realdim_result_free(result);

    const char *axes[] = {"t", "x"};
    OK(realdim_options_set_parameter(options, NULL));
    FAILS(realdim_options_set_plot(options, 1, 2, NULL), INPUT, "axes");
    OK(realdim_options_set_plot(options, 1, 2, axes));
    OK(realdim_dimension(system, options, &result));
    CHECK(strstr(realdim_result_plot(result), "local dimension 2"));
    realdim_result_free(result);
    realdim_system_free(system);
    realdim_options_free(options);
}

static void counts_and_solutions(void) {
    realdim_options *options = new_options();
    OK(realdim_options_set_solutions(options, 1));
    realdim_result *result = solved(parsed("x^2 = 2, 3*y = 1", NULL), options);
    CHECK(mpz_cmp_ui(realdim_result_count(result)->number, 2) == 0 && !realdim_result_count(result)->at_least);
    CHECK(realdim_result_solution(result, 0, 0)->approx < -1.414 && realdim_result_solution(result, 1, 0)->approx > 1.414);
    CHECK(mpq_cmp_si(realdim_result_solution(result, 1, 1)->low, 1, 3) == 0);
    CHECK(!realdim_result_solution(result, 2, 0) && !realdim_result_solution(result, 0, 2));
    realdim_result_free(result);

    result = solved(parsed("x = y", NULL), options);
    CHECK(!realdim_result_count(result)->number && !realdim_result_solution(result, 0, 0));
    realdim_result_free(result);

    const char *names[] = {"p", "q"}, *condition;
    OK(realdim_options_set_solutions(options, 0));
    OK(realdim_options_set_count(options, 1));
    FAILS(realdim_options_set_parameters(options, 2, NULL), INPUT, "NULL");
    OK(realdim_options_set_parameters(options, 2, names));
    result = solved(parsed("x^2 + p*x + q = 0", NULL), options);
    unsigned counts = 0;
    for (size_t i = 0; realdim_result_region(result, i, &condition) != REALDIM_UNKNOWN; i++) {
        unsigned long count = mpz_get_ui(realdim_result_row_count(result, i)->number);
        CHECK(dimension_of(parsed(condition, "p,q"), NULL) == (count == 1 ? 1 : 2));
        counts |= 1u << count;
    }
    CHECK(counts == 7 && !condition && !realdim_result_count(result));
    realdim_result_free(result);

    const realdim_end *high;
    OK(realdim_options_set_parameter(options, "a"));
    result = solved(parsed("x^2 = 2*cos(a) - 1", NULL), options);
    CHECK(realdim_result_piece(result, 2, NULL, &high) == 0 && mpq_cmp_si(high->pi, 1, 3) == 0);
    CHECK(mpz_cmp_ui(realdim_result_row_count(result, 2)->number, 2) == 0);
    realdim_result_free(result);
    realdim_options_free(options);
}

static void projections_and_ranges(void) {
    const char *names[] = {"y", "x"};
    const realdim_end *low, *high;
    realdim_options *options = new_options();
    OK(realdim_options_set_onto(options, 2, names));
    OK(realdim_options_set_ranges(options, 1));
    realdim_result *result = solved(parsed("x^2 + z^2 < 1, y = 2", NULL), options);
    CHECK(realdim_result_dimension(result) == 1 && !realdim_result_range(result, 2));
    size_t x = !strcmp(realdim_result_range(result, 1), "x");
    CHECK(realdim_result_range_piece(result, x, 0, &low, &high) == 1 && low->approx == -1 && !high->closed);
    CHECK(realdim_result_range_piece(result, !x, 0, &low, NULL) == 0 && low->approx == 2);
    CHECK(realdim_result_range_piece(result, !x, 1, &low, NULL) == REALDIM_UNKNOWN && !low);
    realdim_result_free(result);
    realdim_options_free(options);
}

static void models_and_tolerance(void) {
    realdim_system *system;
    FAILS(realdim_system_read("arm.xml", NULL, NULL, 0, &system), INPUT, "arm.xml");
    FILE *file = fopen("arm.xml", "w");
    CHECK(file && fputs("<mujoco><worldbody><body><joint name='elbow'/></body></worldbody></mujoco>", file) >= 0);
    CHECK(!fclose(file));
    OK(realdim_system_read("arm.xml", NULL, NULL, 0, &system));
    realdim_result *result = solved(system, NULL);
    CHECK(realdim_result_dimension(result) == 1 && strstr(realdim_result_mechanism(result), "\"elbow\""));
    realdim_result_free(result);

    realdim_options *options = new_options();
    FAILS(realdim_options_set_tolerance(options, "small"), INPUT, "small");
    OK(realdim_options_set_tolerance(options, "1e-5"));
    OK(realdim_options_set_equations(options, 1));
    result = solved(parsed("x^2 + y^2 + z^2 = 1, x + y + z = 1.73205", NULL), options);
    CHECK(realdim_result_dimension(result) == 0 && strstr(realdim_result_adjustment(result, 0), "sqrt(3)"));
    CHECK(dimension_of(parsed(realdim_result_equations(result), NULL), NULL) == 0 && !realdim_result_mechanism(result));
    realdim_result_free(result);
    realdim_options_free(options);
}

static void conflict(void) {
    realdim_options *options = new_options();
    OK(realdim_options_set_explain(options, 1));
    realdim_result *result = solved(parsed("x > 1\ny > 0\nx < 0", NULL), options);
    CHECK(realdim_result_conflict(result, 1) && !realdim_result_conflict(result, 2));
    realdim_result_free(result);
    realdim_options_free(options);
}

static void certificate(void) {
    realdim_system *system;
    realdim_result *result;
    realdim_options *options = new_options();
    OK(realdim_system_parse("x^2 + y^2 = 1", NULL, &system));
    OK(realdim_dimension(system, options, &result));
    CHECK(!realdim_result_certificate(result));
    realdim_result_free(result);

    OK(realdim_options_set_certificate(options, 1));
    OK(realdim_dimension(system, options, &result));
    const char *text = realdim_result_certificate(result);
    CHECK(strstr(text, "\"format\":1,\"dimension\":1,") && !strstr(text, "assert"));
    realdim_result_free(result);
    realdim_system_free(system);
    realdim_options_free(options);
}

static void versions(void) {
    char engines[128];
    CHECK(!strcmp(realdim_version(), REALDIM_VERSION));
    OK(realdim_engines(engines, sizeof engines));
    CHECK(strstr(engines, "msolve ") && strstr(engines, "FLINT 3"));
    FAILS(realdim_engines(engines, strlen(engines)), INPUT, "needs");
}

int main(int argc, char **argv) {
    const test_case cases[] = {
        CASE(text),
        CASE(integer_coefficients),
        CASE(rational_coefficients_and_relations),
        CASE(no_equation_is_the_whole_space),
        CASE(methods_and_reports),
        CASE(point),
        CASE(local_dimension),
        CASE(parameter_and_plot),
        CASE(counts_and_solutions),
        CASE(projections_and_ranges),
        CASE(models_and_tolerance),
        CASE(conflict),
        CASE(certificate),
        CASE(checkpoint),
        CASE(slurm_outside_an_allocation),
        CASE(limits),
        CASE(cancellation_from_another_thread),
        CASE(progress),
        CASE(versions),
    };
    return run_case(cases, LENGTH(cases), argv[argc > 0]);
}
