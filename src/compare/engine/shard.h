/* Which cells a run covers. A shard is a range of cells in row order, so all the shards together
 * build hardly more indexes than one run does. */
#ifndef KACS_COMPARE_ENGINE_SHARD_H
#define KACS_COMPARE_ENGINE_SHARD_H

#include "seq/genomes.h"
#include "store/cells.h"

kacs_cells kacs_plan_cells(const kacs_genomes *genomes, const kacs_options *options);

#endif
