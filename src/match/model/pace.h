/* How fast this machine is beside the one of the cost model. */
#ifndef KACS_MATCH_MODEL_PACE_H
#define KACS_MATCH_MODEL_PACE_H

#include "core/context.h"
#include "match/model/cost_model.h"

/* The factor from the model's times to this machine's. It is timed, and so is only for forecasts.
 */
double kacs_pace_measure(const kacs_costs *costs, kacs_context *context);

#endif
