/* The functions that only pass their arguments on to Go. A system, options and a pool are Go values, and the
 * pointers that the host holds are their numbers in a table (handle.go). */
#include "_cgo_export.h"

#include <string.h>

/* NEW(out, call) runs a constructor, which writes the number of its value to `handle`. */
#define NEW(out, call)                                                                                                 \
    __extension__({                                                                                                    \
        uintptr_t handle = 0;                                                                                          \
        realdim_status status = out ? GO(call) : fail(REALDIM_ERROR_INPUT, "the place for the new handle is NULL");    \
        if (out)                                                                                                       \
            *out = (void *)handle;                                                                                     \
        status;                                                                                                        \
    })

const char *realdim_version(void) { return REALDIM_VERSION; }

realdim_status realdim_engines(char *buffer, size_t size) { return GO(engines(buffer, size)); }

realdim_status realdim_system_parse(const char *text, const char *variables, realdim_system **system) {
    return realdim_system_parse_bytes(NULL, text, text ? strlen(text) : 0, variables, system);
}

realdim_status realdim_system_parse_bytes(const char *name, const void *data, size_t size, const char *variables,
                                          realdim_system **system) {
    return NEW(system, parseSystem((char *)name, (void *)data, size, (char *)variables, &handle));
}

realdim_status realdim_system_read(const char *path, const char *constraints, const char *variables, int free_totals,
                                   realdim_system **system) {
    return NEW(system, readSystem((char *)path, (char *)constraints, (char *)variables, free_totals, &handle));
}

realdim_status realdim_system_from_mpz(size_t nvariables, const char *const *names, size_t npolynomials,
                                       const size_t *lengths, const realdim_relation *relations,
                                       const mpz_srcptr *coefficients, const uint32_t *exponents,
                                       realdim_system **system) {
    return NEW(system, buildSystem(nvariables, (char **)names, npolynomials, (size_t *)lengths, (int *)relations,
                                   (void **)coefficients, false, (uint32_t *)exponents, &handle));
}

realdim_status realdim_system_from_mpq(size_t nvariables, const char *const *names, size_t npolynomials,
                                       const size_t *lengths, const realdim_relation *relations,
                                       const mpq_srcptr *coefficients, const uint32_t *exponents,
                                       realdim_system **system) {
    return NEW(system, buildSystem(nvariables, (char **)names, npolynomials, (size_t *)lengths, (int *)relations,
                                   (void **)coefficients, true, (uint32_t *)exponents, &handle));
}

realdim_status realdim_pool_new(realdim_pool **pool) { return NEW(pool, newPool(&handle)); }
realdim_status realdim_options_new(realdim_options **options) { return NEW(options, newOptions(&handle)); }

void realdim_system_free(realdim_system *system) { GO(freeSystem((uintptr_t)system)); }
void realdim_pool_free(realdim_pool *pool) { GO(freePool((uintptr_t)pool)); }
void realdim_options_free(realdim_options *options) { GO(freeOptions((uintptr_t)options)); }

#define SET(setter, ...) GO(setter((uintptr_t)o, __VA_ARGS__))

realdim_status realdim_options_set_method(realdim_options *o, realdim_method method) { return SET(setMethod, method); }
realdim_status realdim_options_set_seed(realdim_options *o, uint64_t seed) { return SET(setSeed, seed); }
realdim_status realdim_options_set_jobs(realdim_options *o, int jobs) { return SET(setJobs, jobs); }
realdim_status realdim_options_set_timeout(realdim_options *o, double seconds) { return SET(setTimeout, seconds); }
realdim_status realdim_options_set_memory(realdim_options *o, uint64_t bytes) { return SET(setMemory, bytes); }
realdim_status realdim_options_set_point(realdim_options *o, int wanted) { return SET(setPoint, wanted); }
realdim_status realdim_options_set_digits(realdim_options *o, int digits) { return SET(setDigits, digits); }
realdim_status realdim_options_set_at(realdim_options *o, const char *point) { return SET(setAt, (char *)point); }
realdim_status realdim_options_set_certificate(realdim_options *o, int wanted) { return SET(setCertificate, wanted); }
realdim_status realdim_options_set_ranges(realdim_options *o, int wanted) { return SET(setRanges, wanted); }
realdim_status realdim_options_set_count(realdim_options *o, int wanted) { return SET(setCount, wanted); }
realdim_status realdim_options_set_solutions(realdim_options *o, int wanted) { return SET(setSolutions, wanted); }
realdim_status realdim_options_set_equations(realdim_options *o, int wanted) { return SET(setEquations, wanted); }
realdim_status realdim_options_set_explain(realdim_options *o, int wanted) { return SET(setExplain, wanted); }
realdim_status realdim_options_set_slurm(realdim_options *o, int wanted) { return SET(setSlurm, wanted); }
realdim_status realdim_options_set_cancel(realdim_options *o, realdim_cancel *cancel) { return SET(setCancel, cancel); }

realdim_status realdim_options_set_at_mpq(realdim_options *o, size_t n, const mpq_srcptr *coordinates) {
    return SET(setAtRationals, n, (void **)coordinates);
}

realdim_status realdim_options_set_near(realdim_options *o, const char *point, const char *radius) {
    return SET(setNear, (char *)point, (char *)radius);
}

realdim_status realdim_options_set_parameter(realdim_options *o, const char *name) {
    return SET(setParameter, (char *)name);
}

realdim_status realdim_options_set_parameters(realdim_options *o, size_t n, const char *const *names) {
    return SET(setParameters, n, (char **)names);
}

realdim_status realdim_options_set_onto(realdim_options *o, size_t n, const char *const *names) {
    return SET(setOnto, n, (char **)names);
}

realdim_status realdim_options_set_tolerance(realdim_options *o, const char *tolerance) {
    return SET(setTolerance, (char *)tolerance);
}

realdim_status realdim_options_set_plot(realdim_options *o, int wanted, size_t naxes, const char *const *axes) {
    return SET(setPlot, wanted, naxes, (char **)axes);
}

realdim_status realdim_options_set_checkpoint(realdim_options *o, const char *folder) {
    return SET(setCheckpoint, (char *)folder);
}

realdim_status realdim_options_set_pool(realdim_options *o, realdim_pool *pool) {
    return SET(setPool, (uintptr_t)pool);
}

realdim_status realdim_options_set_progress(realdim_options *o, realdim_progress_callback callback, void *data) {
    return SET(setProgress, callback, (uintptr_t)data);
}
