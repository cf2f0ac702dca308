/* Many calls with kept workers.
 *
 *   many soak N    makes N calls from 8 threads, and checks the answers and that nothing grows
 *   many time N    prints the seconds that N calls from one thread take, once the workers have started
 */
#include "check.h"

#include <glob.h>
#include <malloc.h>
#include <pthread.h>
#include <unistd.h>

enum { THREADS = 8, KIB = 1024, MIB = 1024 * 1024 };

static realdim_options *options;

/* make_call solves the system i of a family in which neighbours have different dimensions. */
static void make_call(long i) {
    const struct {
        const char *format;
        int dimension;
    } family[] = {
        {"x^2 + y^2 = %ld", 1},
        {"x^2 + y^2 + %ld", -1},
        {"(x - %ld)^2 + y^2", 0},
        {"x^2 + y^2 + z^2 = %ld", 2},
        {"x^2 = %ld*y^2, x*y = 1", 0},
    };
    char text[64];
    snprintf(text, sizeof text, family[i % LENGTH(family)].format, i + 1);
    CHECK(dimension_of(parsed(text, NULL), options) == family[i % LENGTH(family)].dimension);
}

static _Atomic long next_call;

static void *call_until(void *end) {
    for (long i; (i = next_call++) < *(long *)end;)
        make_call(i);
    return NULL;
}

static void call_from_threads(long first, long end) {
    pthread_t threads[THREADS];
    next_call = first;
    for (int i = 0; i < THREADS; i++)
        CHECK(pthread_create(&threads[i], NULL, call_until, &end) == 0);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
}

typedef struct {
    long resident, allocated, descriptors, children, largest_child;
} usage;

static usage measure(void) {
    usage u = {.allocated = mallinfo2().uordblks};
    glob_t files;
    CHECK(glob("/proc/self/fd/*", 0, NULL, &files) == 0);
    u.descriptors = files.gl_pathc;
    globfree(&files);

    CHECK(glob("/proc/[0-9]*/stat", 0, NULL, &files) == 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        FILE *stat = fopen(files.gl_pathv[i], "r");
        long pid, parent, pages;
        if (stat && fscanf(stat, "%ld (%*[^)]) %*s %ld %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s "
                                 "%*s %*s %*s %ld", &pid, &parent, &pages) == 3) {
            long resident = pages * sysconf(_SC_PAGESIZE);
            if (pid == getpid())
                u.resident = resident;
            if (parent == getpid()) {
                u.children++;
                u.largest_child = resident > u.largest_child ? resident : u.largest_child;
            }
        }
        if (stat)
            fclose(stat);
    }
    globfree(&files);
    return u;
}

static usage report(const char *when) {
    usage u = measure();
    printf("%-8s %6ld KiB resident, %4ld KiB from malloc, %3ld descriptors, %2ld children of at most %6ld KiB\n", when,
           u.resident / KIB, u.allocated / KIB, u.descriptors, u.children, u.largest_child / KIB);
    return u;
}

static void soak(long calls, realdim_pool *pool) {
    usage start = report("start");
    call_from_threads(0, calls / 2);
    usage half = report("halfway");
    call_from_threads(calls / 2, calls);
    usage end = report("end");
    realdim_pool_free(pool);
    usage closed = report("no pool");

    CHECK(end.resident - half.resident < 6 * MIB && end.largest_child - half.largest_child < 6 * MIB);
    CHECK(end.allocated - half.allocated < 256 * KIB); /* each new thread of Go costs a little */
    CHECK(0 < end.children && end.children <= 2 * THREADS); /* a driver and a worker for each call under way */
    CHECK(closed.children == 0 && closed.descriptors == start.descriptors);
}

int main(int argc, char **argv) {
    CHECK(argc == 3);
    long calls = atol(argv[2]);
    realdim_pool *pool;
    options = new_options();
    OK(realdim_options_set_jobs(options, 1));
    make_call(0); /* Go opens a few descriptors once and for all */
    OK(realdim_pool_new(&pool));
    OK(realdim_options_set_pool(options, pool));

    if (!strcmp(argv[1], "soak")) {
        soak(calls, pool);
    } else {
        for (long i = 0; i < 10; i++)
            make_call(i);
        double start = now();
        for (long i = 0; i < calls; i++)
            make_call(i);
        printf("%f\n", now() - start);
        realdim_pool_free(pool);
    }
    realdim_options_free(options);
}
