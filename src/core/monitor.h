/* Messages and progress, passed to the caller's callbacks one at a time. */
#ifndef KACS_CORE_MONITOR_H
#define KACS_CORE_MONITOR_H

#include "core/error.h"

#include <stdatomic.h>

void kacs_say(const kacs_options *options, kacs_level level, const char *format, ...)
    KACS_PRINTF(3, 4);

/* The state that the threads of one call share: the work done, and the first reason to stop. */
typedef struct kacs_monitor {
    const kacs_options *options;
    double total;
    double done;
    atomic_int status;
} kacs_monitor;

/* `total` is the whole work, in whatever unit kacs_monitor_advance will be given. */
void kacs_monitor_init(kacs_monitor *monitor, const kacs_options *options, double total);

/* Reports finished work. With none, it only gives the caller a chance to cancel. */
void kacs_monitor_advance(kacs_monitor *monitor, double work);

/* Asks all threads to stop, unless `status` is KACS_OK. The first reason stays. */
void kacs_monitor_stop(kacs_monitor *monitor, kacs_status status);

/* Stops for lack of memory unless `allocated`, which it returns. */
static inline bool kacs_monitor_require(kacs_monitor *monitor, bool allocated)
{
    if (!allocated)
        kacs_monitor_stop(monitor, KACS_ERROR_MEMORY);
    return allocated;
}

static inline kacs_status kacs_monitor_status(kacs_monitor *monitor)
{
    return (kacs_status)atomic_load_explicit(&monitor->status, memory_order_relaxed);
}

static inline bool kacs_monitor_running(kacs_monitor *monitor)
{
    return kacs_monitor_status(monitor) == KACS_OK;
}

#endif
