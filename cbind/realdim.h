/* realdim: the dimension of the set of real solutions of a polynomial system over Q.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * Make a system, pass it to realdim_dimension, and read the result. The mathematics runs in child processes, so a
 * crash or an endless computation there comes back as an error. The library prints nothing.
 *
 * A function that can fail returns a realdim_status, and realdim_last_error tells the cause. A constructor writes
 * the new handle, or NULL, through its last argument. No pointer may be NULL unless its description says so, except
 * that every *_free accepts NULL. Arguments are copied, and strings are UTF-8.
 *
 * Any thread may call any function, and threads may share every handle.
 */
#ifndef REALDIM_H
#define REALDIM_H

#include <gmp.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The release of this header. */
#define REALDIM_VERSION "0.1.0"

/* What the accessors of a result return for a number that is not known. -1 is the dimension of the empty set. */
#define REALDIM_UNKNOWN (-2)

typedef enum realdim_status {
    REALDIM_OK = 0,
    REALDIM_ERROR_INTERNAL = 1,    /* a missing or crashing worker program, a full disk, a bug */
    REALDIM_ERROR_INPUT = 2,       /* a fault in an argument, the system or the options, or a refused checkpoint */
    REALDIM_ERROR_TIMEOUT = 3,     /* the time limit was reached */
    REALDIM_ERROR_MEMORY = 4,      /* the memory limit was reached, or memory is exhausted */
    REALDIM_ERROR_INTERRUPTED = 5, /* realdim_cancel_request was called */
    REALDIM_ERROR_UNDECIDED = 6    /* every method was tried, and the bounds do not meet */
} realdim_status;

typedef struct realdim_system realdim_system;   /* equations and inequalities in real variables; it never changes */
typedef struct realdim_options realdim_options; /* how to compute, and what to compute besides the dimension */
typedef struct realdim_result realdim_result;   /* the outcome of one call; it never changes */
typedef struct realdim_pool realdim_pool;       /* idle processes, kept between calls */
typedef struct realdim_cancel realdim_cancel;   /* a flag that stops calls */

/* The cause of this thread's latest failure, or "" if there was none. It is valid until the thread's next failure. */
const char *realdim_last_error(void);

/* The release of the library, such as "0.1.0". */
const char *realdim_version(void);

/* Asks the worker program for its engines, and writes a string such as "msolve 0.7.5, FLINT 3.1.3" to buffer.
 * It fails if size is too small; 128 is ample. */
realdim_status realdim_engines(char *buffer, size_t size);

/* ---- Systems ---- */

/* How a polynomial compares with zero. */
typedef enum realdim_relation {
    REALDIM_EQUAL = 0,
    REALDIM_GREATER_EQUAL = 1,
    REALDIM_LESS_EQUAL = 2,
    REALDIM_GREATER = 3,
    REALDIM_LESS = 4,
    REALDIM_NOT_EQUAL = 5
} realdim_relation;

/* Reads a system from text in any form that the command takes, such as "x^2 + y^2 = 1, z > 0". variables lists the
 * ambient variables, as in "x,y,z"; if it is NULL they are those that the text declares, or else all that it writes. */
realdim_status realdim_system_parse(const char *text, const char *variables, realdim_system **system);

/* The same for the size bytes of a file, which may be UTF-16. Errors call the file name, which may be NULL. */
realdim_status realdim_system_parse_bytes(const char *name, const void *data, size_t size, const char *variables,
                                          realdim_system **system);

/* Reads a file in any format that the command takes: also a mechanism in MJCF, URDF or SDF, with the files that it
 * includes, or a reaction network in SBML. constraints, unless NULL, are added, as by the command's -e. If free_totals
 * is not 0, the conserved totals of a network are left free. */
realdim_status realdim_system_read(const char *path, const char *constraints, const char *variables, int free_totals,
                                   realdim_system **system);

/* Makes a system from its terms.
 *
 *   names         nvariables names, or NULL for x1, x2, ...
 *   lengths       the number of terms of each of the npolynomials polynomials
 *   relations     how each polynomial compares with zero, or NULL if all are equations
 *   coefficients  a pointer to the coefficient of each term, those of the first polynomial first
 *   exponents     nvariables exponents for each term, in the same order
 *
 * Monomials may repeat and come in any order. An array with no elements may be NULL.
 * The library reads the coefficients' limbs, and calls no function of GMP. */
realdim_status realdim_system_from_mpz(size_t nvariables, const char *const *names, size_t npolynomials,
                                       const size_t *lengths, const realdim_relation *relations,
                                       const mpz_srcptr *coefficients, const uint32_t *exponents,
                                       realdim_system **system);

/* The same with rational coefficients, which need not be in lowest terms. */
realdim_status realdim_system_from_mpq(size_t nvariables, const char *const *names, size_t npolynomials,
                                       const size_t *lengths, const realdim_relation *relations,
                                       const mpq_srcptr *coefficients, const uint32_t *exponents,
                                       realdim_system **system);

/* Frees a system. Calls that are using it go on. */
void realdim_system_free(realdim_system *system);

/* ---- Keeping processes between calls ---- */

/* Makes an empty pool. Calls that are given it leave their processes there, which spares later calls their start. */
realdim_status realdim_pool_new(realdim_pool **pool);

/* Ends the idle processes and frees the pool. Calls and options that have it still work, but keep no process. */
void realdim_pool_free(realdim_pool *pool);

/* ---- Cancellation ---- */

/* Makes a flag that is not raised. */
realdim_status realdim_cancel_new(realdim_cancel **cancel);

/* Raises the flag: calls that have it, now or later, end with REALDIM_ERROR_INTERRUPTED.
 * It may be called from any thread, from a progress callback, and from a signal handler. NULL is ignored. */
void realdim_cancel_request(realdim_cancel *cancel);

/* Lowers the flag, once the calls that it stopped have returned. NULL is ignored. */
void realdim_cancel_reset(realdim_cancel *cancel);

/* Frees the flag. Calls and options that have it still work. */
void realdim_cancel_free(realdim_cancel *cancel);

/* ---- Options ----
 * realdim_dimension takes a copy of the options, and reports a value that is out of range if the setter did not. */

typedef enum realdim_method {
    REALDIM_AUTO = 0,     /* cheap bounds first, and REALDIM_FIBERS for what they leave open */
    REALDIM_FIBERS = 1,   /* Algorithms 2 to 4 of Lairez and Safey El Din */
    REALDIM_LAS_VEGAS = 2 /* their Algorithms 1 and 5, which rest on no generic choice */
} realdim_method;

/* The state of a call. Later releases may add fields at the end. */
typedef struct realdim_progress {
    int lower, upper;  /* lower <= dimension <= upper is established */
    const char *phase; /* the kind of work under way */
    int depth;         /* of the recursion */
    int fiber, fibers; /* the fiber being visited at that depth, counted from 1, and how many there are */
    int primes;        /* used so far */
    double seconds;    /* since the call began */
} realdim_progress;

/* A progress callback. Its first argument is valid until it returns. It may call the library, but must not throw or
 * jump out. */
typedef void (*realdim_progress_callback)(const realdim_progress *progress, void *data);

/* Makes options with the defaults. */
realdim_status realdim_options_new(realdim_options **options);

/* Frees options. Calls that are using them go on. */
void realdim_options_free(realdim_options *options);

/* Chooses the algorithm, by default REALDIM_AUTO. All give the same dimension. */
realdim_status realdim_options_set_method(realdim_options *options, realdim_method method);

/* Fixes every random choice with a seed below 2^53. By default one is drawn, or the checkpoint's is taken. */
realdim_status realdim_options_set_seed(realdim_options *options, uint64_t seed);

/* Limits the worker processes of each call. 0, the default, is the number of CPUs that this process may use. */
realdim_status realdim_options_set_jobs(realdim_options *options, int jobs);

/* Limits the time of each call. 0, the default, is no limit. */
realdim_status realdim_options_set_timeout(realdim_options *options, double seconds);

/* Limits the memory resident in all the child processes of each call. 0, the default, is no limit. */
realdim_status realdim_options_set_memory(realdim_options *options, uint64_t bytes);

/* If wanted is not 0, asks for a box around a real point of the set: see realdim_result_point. */
realdim_status realdim_options_set_point(realdim_options *options, int wanted);

/* Makes that box narrow enough to fix so many significant digits. 0 is the default, 15 digits. */
realdim_status realdim_options_set_digits(realdim_options *options, int digits);

/* Asks for the local dimension at a point such as "x=1/2,y=sqrt(2),a=pi/3", in place of any earlier point.
 * NULL asks for the dimension of the whole set again. */
realdim_status realdim_options_set_at(realdim_options *options, const char *point);

/* The same for a point with n coordinates, in the order of the system's variables. */
realdim_status realdim_options_set_at_mpq(realdim_options *options, size_t n, const mpq_srcptr *coordinates);

/* Asks for the dimension of the part of the set in the open box around a point such as "x=0.7071,y=0.7071", in place of
 * any earlier point. The radius, such as "1e-6", is the box's half-width; NULL is 0.001 * max(1, |coordinate|).
 * A NULL point asks for the dimension of the whole set again. */
realdim_status realdim_options_set_near(realdim_options *options, const char *point, const char *radius);

/* Asks for the dimension as a function of the named variable: see realdim_result_piece. NULL, the default, does not. */
realdim_status realdim_options_set_parameter(realdim_options *options, const char *name);

/* The same for n variables, in place of any earlier ones. Two or more ask for regions: see realdim_result_region. */
realdim_status realdim_options_set_parameters(realdim_options *options, size_t n, const char *const *names);

/* Asks about the projection of the set on n variables, or the freedom of a mechanism's body, site or joints. With n = 0,
 * the default, it is the whole set. */
realdim_status realdim_options_set_onto(realdim_options *options, size_t n, const char *const *names);

/* If wanted is not 0, asks for the values that each variable takes: see realdim_result_range. */
realdim_status realdim_options_set_ranges(realdim_options *options, int wanted);

/* If wanted is not 0, asks for the number of solutions: see realdim_result_count and realdim_result_row_count. */
realdim_status realdim_options_set_count(realdim_options *options, int wanted);

/* If wanted is not 0, asks for every solution, and for their number: see realdim_result_solution. */
realdim_status realdim_options_set_solutions(realdim_options *options, int wanted);

/* Lets the input's numbers be off by a tolerance such as "1e-5": see realdim_result_adjustment. With NULL, the default,
 * equations are exact, and a mechanism is within 1e-5 of its size. */
realdim_status realdim_options_set_tolerance(realdim_options *options, const char *tolerance);

/* If wanted is not 0, asks for the exact equations of a model, or those that a tolerance chose: see
 * realdim_result_equations. */
realdim_status realdim_options_set_equations(realdim_options *options, int wanted);

/* If wanted is not 0, asks why an empty set is empty: see realdim_result_conflict. */
realdim_status realdim_options_set_explain(realdim_options *options, int wanted);

/* If wanted is not 0, asks for a picture: see realdim_result_plot. Its axes are naxes variables, at most 3, or the first
 * ones if naxes is 0. */
realdim_status realdim_options_set_plot(realdim_options *options, int wanted, size_t naxes, const char *const *axes);

/* If wanted is not 0, asks for a proof of the dimension: see realdim_result_certificate. It needs the default method,
 * and no parameter and no point to be at or near. */
realdim_status realdim_options_set_certificate(realdim_options *options, int wanted);

/* Saves finished work in a folder, and resumes from it. NULL, the default, saves nothing. */
realdim_status realdim_options_set_checkpoint(realdim_options *options, const char *folder);

/* If wanted is not 0, runs the workers on the nodes of the Slurm allocation in which this process was started. */
realdim_status realdim_options_set_slurm(realdim_options *options, int wanted);

/* Takes processes from a pool and leaves them there. With NULL, the default, they end with each call. */
realdim_status realdim_options_set_pool(realdim_options *options, realdim_pool *pool);

/* Lets a flag stop the calls. NULL, the default, is no flag. */
realdim_status realdim_options_set_cancel(realdim_options *options, realdim_cancel *cancel);

/* Has callback(progress, data) called when the bounds move, and otherwise at most a few times a second, on the
 * thread that called realdim_dimension. Either may be NULL. */
realdim_status realdim_options_set_progress(realdim_options *options, realdim_progress_callback callback, void *data);

/* ---- Computing ---- */

/* Computes the dimension of the set of real solutions of a system. options may be NULL for the defaults.
 * After an error *result holds the bounds that were reached, or is NULL if the call never began. Free it either way. */
realdim_status realdim_dimension(const realdim_system *system, const realdim_options *options,
                                 realdim_result **result);

/* ---- Results ----
 * Pointers that these functions give belong to the result. For a NULL result they set realdim_last_error and return
 * REALDIM_UNKNOWN, 0 if the type is unsigned, or NULL. A function that takes an index i gives NULL or
 * REALDIM_UNKNOWN past the end of its list. */

/* The dimension, which is -1 for the empty set, or REALDIM_UNKNOWN after an error, unless that cost only the picture or
 * the certificate. */
int realdim_result_dimension(const realdim_result *result);

/* The lower bound on the dimension that was established. */
int realdim_result_lower(const realdim_result *result);

/* The upper bound on the dimension that was established. */
int realdim_result_upper(const realdim_result *result);

/* The seed, which repeats the call. */
uint64_t realdim_result_seed(const realdim_result *result);

/* The time that the call took. */
double realdim_result_seconds(const realdim_result *result);

/* The name of the variable i, counted from 0. */
const char *realdim_result_variable(const realdim_result *result, size_t i);

/* The kinds of chance that the answer depends on, "random primes" and "generic choices"; none if it is proved. */
const char *realdim_result_rests_on(const realdim_result *result, size_t i);

/* Remarks for the user: variables that were not declared, or the equation that the point of set_at fails. */
const char *realdim_result_note(const realdim_result *result, size_t i);

/* The argument that led to the dimension, one indented line a step; "" after an error. */
const char *realdim_result_explanation(const realdim_result *result);

/* The side [*low, *high], along the variable i, of a box that holds a point of the set. They are equal for a
 * coordinate known to be rational. Read them with GMP, but never change or clear them.
 * It fails if no point was asked for, or if the set is empty. */
realdim_status realdim_result_point(const realdim_result *result, size_t i, mpq_srcptr *low, mpq_srcptr *high);

/* The double nearest to the middle of that side. It fails likewise. */
realdim_status realdim_result_point_approx(const realdim_result *result, size_t i, double *value);

/* An end of a piece. Later releases may add fields at the end. */
typedef struct realdim_end {
    int closed;             /* whether the end belongs to the piece */
    mpq_srcptr low, high;   /* equal for a rational end; read them with GMP, but never change or clear them */
    const char *polynomial; /* for an irrational end, one with no other root between those, as in "t^2 - 2"; else NULL */
    double approx;
    mpq_srcptr pi; /* for an angle that is a rational multiple of pi, that multiple, and polynomial is NULL; else NULL */
} realdim_end;

/* The dimension on the piece i of the parameter's axis. The pieces are its maximal intervals and points with one
 * dimension, in increasing order. low and high, unless they are NULL, receive the ends, or NULL for one at infinity. */
int realdim_result_piece(const realdim_result *result, size_t i, const realdim_end **low, const realdim_end **high);

/* The dimension on the region i of the space of several parameters. condition, unless NULL, receives a text that
 * describes the region, and that realdim_system_parse reads. */
int realdim_result_region(const realdim_result *result, size_t i, const char **condition);

/* A number of solutions. Later releases may add fields at the end. */
typedef struct realdim_count {
    mpz_srcptr number; /* NULL if there are infinitely many; read it with GMP, but never change or clear it */
    int at_least;      /* the call was stopped, and there may be more */
} realdim_count;

/* The number of solutions, or NULL if it was not asked for or there is a parameter. */
const realdim_count *realdim_result_count(const realdim_result *result);

/* The number of solutions on the piece or region i, or NULL if it was not asked for. */
const realdim_count *realdim_result_row_count(const realdim_result *result, size_t i);

/* The side of a box. Later releases may add fields at the end. */
typedef struct realdim_side {
    mpq_srcptr low, high; /* equal for a rational coordinate; read them with GMP, but never change or clear them */
    double approx;
} realdim_side;

/* The side of a box around the solution i, along the variable j or, for a projection, along the j-th of its variables.
 * The solutions are in lexicographic order. */
const realdim_side *realdim_result_solution(const realdim_result *result, size_t i, size_t j);

/* The variable of the range i. */
const char *realdim_result_range(const realdim_result *result, size_t i);

/* The piece j of the range i: 1 for a maximal interval of values, and 0 for an isolated one. low and high are as for
 * realdim_result_piece. A variable is fixed if its only piece is a value. */
int realdim_result_range_piece(const realdim_result *result, size_t i, size_t j, const realdim_end **low,
                               const realdim_end **high);

/* The constraints that cannot hold together, if the set is empty and realdim_options_set_explain asked for them. */
const char *realdim_result_conflict(const realdim_result *result, size_t i);

/* Which of the input's numbers were changed to make them exact, and by how much, in a sentence each. */
const char *realdim_result_adjustment(const realdim_result *result, size_t i);

/* The joints and loops of a mechanism, as the JSON object that the command prints, or NULL for any other input. */
const char *realdim_result_mechanism(const realdim_result *result);

/* The exact system that was answered, as text that realdim_system_parse reads, or NULL if it was not asked for. */
const char *realdim_result_equations(const realdim_result *result);

/* The picture, as an SVG document, or NULL if none was asked for. It is a guide, drawn in floating point. */
const char *realdim_result_plot(const realdim_result *result);

/* The certificate, as a JSON document for the program realdim-check, or NULL if none was asked for. If some of its
 * steps are only asserted, a note says so. */
const char *realdim_result_certificate(const realdim_result *result);

/* The most fibers that one call of the recursion had at depth i. */
int realdim_result_fibers(const realdim_result *result, size_t i);

/* The most points of a finite set that was solved for. */
int realdim_result_max_degree(const realdim_result *result);

/* The number of primes used. */
int realdim_result_primes(const realdim_result *result);

/* The name of the kind of work i. Unless seconds is NULL, it receives the time spent on it, summed over workers. */
const char *realdim_result_phase(const realdim_result *result, size_t i, double *seconds);

/* Frees a result, and all that its accessors pointed to. */
void realdim_result_free(realdim_result *result);

#ifdef __cplusplus
}
#endif

#endif
