/* One run of an engine: it takes what the store has, and has the engine gather the rest. */
#ifndef KACS_COMPARE_ENGINE_SCHEDULER_H
#define KACS_COMPARE_ENGINE_SCHEDULER_H

#include "compare/engine/engine.h"

/* Fills evidence whose genomes and selection are set, and which the caller frees in any case. It
 * leaves room for a table of `table_bytes` to be made of that. If `forecast` is not NULL, it only
 * says what all this would take. False if the context has stopped. */
bool kacs_engine_run(const kacs_engine *engine, const kacs_engine_params *params,
                     kacs_evidence *evidence, int64_t table_bytes, kacs_forecast *forecast,
                     kacs_context *context);

#endif
