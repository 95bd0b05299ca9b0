/* The threads of one call. */
#ifndef KACS_CORE_THREADS_H
#define KACS_CORE_THREADS_H

#include "core/parallel.h"

typedef void kacs_threads_fn(void *data);

/* Runs `body` once, with up to `threads` threads for its kacs_parallel_for loops; fewer if the
 * system will not start them all. Whichever thread reports to the context meanwhile, the callbacks
 * run on the calling one. Within another such run, it uses the threads of that one. Returns whether
 * the context is still running. */
bool kacs_threads_run(kacs_context *context, int threads, kacs_threads_fn *body, void *data);

/* The same for a body that is one kacs_parallel_for. */
bool kacs_threads_for(kacs_context *context, int threads, size_t count, kacs_loop_fn *body,
                      void *data);

#endif
