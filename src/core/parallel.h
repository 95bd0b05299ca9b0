/* Parallel loops, which run on the threads of the surrounding kacs_threads_run. */
#ifndef KACS_CORE_PARALLEL_H
#define KACS_CORE_PARALLEL_H

#include "core/context.h"

#include <pthread.h>

/* `worker` is below the loop's width, and no two items that run at once have the same. So it can
 * index scratch space. */
typedef void kacs_loop_fn(void *data, size_t item, int worker);

/* Calls `body` for each item below `count`, on up to `width` threads, and waits for them. Items are
 * begun in order, and none is begun once the context has stopped. A body may run loops of its own.
 * Outside a pool the loop is serial. Returns whether the context is still running, in which case
 * every item is done. */
bool kacs_parallel_for(kacs_context *context, int width, size_t count, kacs_loop_fn *body,
                       void *data);

/* Has the system provide the pages of a large array, whose content is lost. A scatter would ask for
 * all of them within its first few items, and could not be cancelled for seconds. */
bool kacs_parallel_touch(kacs_context *context, int width, void *memory, size_t bytes);

/* Where the idle threads of a call meet the loops that want them. */
typedef struct kacs_pool {
    pthread_mutex_t lock;
    pthread_cond_t offered; /* a loop has opened, or the pool has closed */
    pthread_cond_t left;    /* a loop has lost its last helper */
    struct kacs_loop *loops;
    bool closed;
} kacs_pool;

void kacs_pool_init(kacs_pool *pool);

/* Helps with loops until the pool is closed, which may be done once no loop is open. */
void kacs_pool_help(kacs_pool *pool);
void kacs_pool_close(kacs_pool *pool);

/* Once every helper has returned. */
void kacs_pool_destroy(kacs_pool *pool);

#endif
