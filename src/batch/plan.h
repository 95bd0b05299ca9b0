/* Which cells a run covers. A shard is a range of cells in row order, so all the shards together
 * build hardly more indexes than one run does. */
#ifndef KACS_BATCH_PLAN_H
#define KACS_BATCH_PLAN_H

#include "measure/cells.h"
#include "seq/genomes.h"

kacs_cells kacs_plan_cells(const kacs_genomes *genomes, const kacs_options *options);

#endif
