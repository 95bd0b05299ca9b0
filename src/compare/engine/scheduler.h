/* Filling the cells that a run lacks. */
#ifndef KACS_COMPARE_ENGINE_SCHEDULER_H
#define KACS_COMPARE_ENGINE_SCHEDULER_H

#include "compare/engine/resources.h"
#include "store/store.h"

typedef struct kacs_schedule {
    const kacs_evidence *evidence;
    void *state;           /* of its engine */
    kacs_context *context; /* takes any failure */
    kacs_budget budget;
    kacs_store_writer *store; /* or NULL */
} kacs_schedule;

void kacs_schedule_run(const kacs_schedule *schedule);

/* Sets the seconds that it would take, and lowers the bytes from the budget's peak to what it
 * would use. No cell is filled. */
void kacs_schedule_forecast(const kacs_schedule *schedule, kacs_forecast *forecast);

#endif
