/* Which pairs a run covers. A cell is one direction of a pair: genome x searched in the index of
 * genome y. Cells are numbered row by row, a row for each y, and a shard is a run of them. So all
 * the shards together build hardly more indexes than one run does. */
#ifndef KACS_BATCH_PLAN_H
#define KACS_BATCH_PLAN_H

#include "seq/genomes.h"

typedef struct kacs_plan {
    int64_t genomes;
    int64_t queries;
    kacs_span cells; /* of this run */
} kacs_plan;

kacs_plan kacs_plan_of(const kacs_genomes *genomes, const kacs_options *options);

/* The x of a row's cells in this run. They may include y itself, which has no result. */
kacs_span kacs_plan_columns(const kacs_plan *plan, int64_t y);

/* The number of a cell among those of this run; -1 if it is not one of them. */
int64_t kacs_plan_cell(const kacs_plan *plan, int64_t x, int64_t y);

#endif
