/* A loop is a few OpenMP tasks that take items from one counter. Tasks, unlike parallel regions,
 * nest within a single team of threads, on every runtime and under every OMP_ setting. */
#include "core/parallel.h"

#include "core/bits.h"

typedef struct loop {
    kacs_monitor *monitor;
    size_t count;
    kacs_loop_fn *body;
    void *context;
    atomic_size_t next;
} loop;

static void take_items(loop *l, int worker)
{
    for (size_t item; kacs_monitor_running(l->monitor) && (item = l->next++) < l->count;)
        l->body(l->context, item, worker);
}

bool kacs_parallel_for(kacs_monitor *monitor, int width, size_t count, kacs_loop_fn *body,
                       void *context)
{
    loop l = {monitor, count, body, context, 0};
    const int workers = (int)kacs_min(kacs_min(width, monitor->team_size), (int64_t)count);
    for (int worker = 1; worker < workers; worker++) {
#pragma omp task shared(l)
        take_items(&l, worker);
    }
    take_items(&l, 0);
    /* Without tasks of our own, the wait would be for those of a host program that uses OpenMP. */
    if (workers > 1) {
#pragma omp taskwait
    }
    return kacs_monitor_running(monitor);
}
