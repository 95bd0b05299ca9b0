/* The threads of one call. */
#ifndef KACS_CORE_TEAM_H
#define KACS_CORE_TEAM_H

#include "core/monitor.h"

typedef void kacs_team_fn(void *context);

/* Runs `body` once, with up to `threads` threads for its kacs_parallel_for loops; fewer if the
 * system will not start them all. Whichever thread reports to the monitor meanwhile, the callbacks
 * run on the calling one. Teams do not nest. Returns whether the monitor is still running. */
bool kacs_team_run(kacs_monitor *monitor, int threads, kacs_team_fn *body, void *context);

#endif
