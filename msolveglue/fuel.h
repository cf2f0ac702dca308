/* Counting and limiting the work of msolve's F4. */
#ifndef REALDIM_FUEL_H
#define REALDIM_FUEL_H

#include <stdint.h>

/* Work, in nanoseconds as estimated from the matrices. Once used passes limit, F4 ends early, and its result is no basis. */
typedef struct {
    int64_t limit, used;
} rd_fuel;

/* These surround a run of F4, which calls rd_fuel_matrix before it reduces each matrix. */
void rd_fuel_begin(rd_fuel *fuel);
void rd_fuel_matrix(void);
void rd_fuel_end(void);

/* Cuts short a matrix that is being built, if its columns alone will pass the limit. Another thread calls it, at any
 * time. That changes how soon the fuel is found to be short, and never whether. */
void rd_fuel_watch(void);

#endif
