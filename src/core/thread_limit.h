/* How many threads the system will start. An OpenMP runtime ends the process if it cannot start
 * one, so the library finds out first. */
#ifndef KACS_CORE_THREAD_LIMIT_H
#define KACS_CORE_THREAD_LIMIT_H

#include "core/context.h"

/* The address space that so many threads reserve before they hold any data. One thread
 * is the calling one, which has its own already. */
uint64_t kacs_threads_address_space(int threads);

/* The most threads, from 1 to `wanted`, that leave three quarters of `ulimit -v` for data. */
int kacs_threads_affordable(int wanted);

/* The same, or fewer if a trial meets another limit, such as that on processes. */
int kacs_threads_startable(int wanted);

/* Whether the stack of the calling thread, which OpenMP has started, is large enough for the
 * library's work. If not, it stops the context with a message. */
bool kacs_threads_check_stack(kacs_context *context);

#endif
