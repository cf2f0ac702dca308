/* Gröbner bases modulo a prime, by msolve's F4. */
#ifndef REALDIM_GROEBNER_H
#define REALDIM_GROEBNER_H

#include <stdint.h>

#include "fuel.h"

/* The product of two monomials of this degree still fits msolve's exponents. It is a power of 2, less 1. */
#define RD_MAX_DEGREE 32767

/* A basis in three arrays from malloc, which the caller frees. It has none if a degree on the way was too high. */
typedef struct {
    int32_t count, *lengths, *exponents;
    void *coefficients;
    int64_t terms;
    int too_high;
} rd_basis;

typedef struct rd_trace rd_trace;

/* Overwrites the coefficients. */
rd_basis rd_groebner(const int32_t *lengths, const int32_t *exponents, uint32_t *coefficients, int32_t count,
                     int32_t n, int32_t eliminate, uint32_t p, rd_fuel *fuel);

/* A trace for generators with these monomials. It learns from its first run, and replays on later ones. */
rd_trace *rd_trace_new(const int32_t *lengths, const int32_t *exponents, int32_t count, int32_t n, int32_t eliminate);
/* Returns 0 if the run does not follow the trace. After too high a degree, the trace must not be used or freed. */
int rd_trace_run(rd_basis *out, rd_trace *trace, const uint32_t *coefficients, uint32_t p, rd_fuel *fuel);
void rd_trace_free(rd_trace *trace);

/* What a trace has learnt. The lists belong to it. A row is an element and the hash of the monomial that multiplies it. */
typedef struct {
    const uint32_t *items;
    uint32_t length;
} rd_list;

typedef struct {
    rd_list reducers, targets, leading;
} rd_round;

int32_t rd_trace_generator(const rd_trace *trace, int32_t element);
int32_t rd_trace_rounds(const rd_trace *trace);
rd_round rd_trace_round(const rd_trace *trace, int32_t round);
void rd_trace_monomial(int32_t *exponents, const rd_trace *trace, uint32_t hash);

#endif
