/* Which cells a run covers. A shard is a range of cells in row order, so all the shards together
 * build hardly more indexes than one run does. Related rows share their search (see cohorts.h), so
 * shards of fewer than about 32 rows cost more in all. */
#ifndef KACS_COMPARE_ENGINE_SHARD_H
#define KACS_COMPARE_ENGINE_SHARD_H

#include "store/evidence.h"

/* `shard` is from 1; with 0 `shards`, it is all cells. */
kacs_span kacs_shard_cells(const kacs_genomes *genomes, const kacs_selection *selection, int shard,
                           int shards);

#endif
