/* What a database keeps of a run, so that no genome is projected twice. False means that the
 * context has stopped. */
#ifndef KACS_COMPARE_SNPS_STORED_H
#define KACS_COMPARE_SNPS_STORED_H

#include "compare/snps/run.h"
#include "database/database.h"

/* These two leave their results as zeros unless the database of the run's reference has them, for
 * the run's parameters. */
bool kacs_repeats_fetch(const kacs_snp_run *run, kacs_bit_set *repeats);
bool kacs_projection_fetch(const kacs_snp_run *run, size_t genome, kacs_projection *projection);

bool kacs_repeats_store(const kacs_bit_set *repeats, kacs_database *database, int64_t reference,
                        kacs_context *context);
bool kacs_projection_store(const kacs_projection *projection, kacs_database *database,
                           int64_t genome, int64_t reference, kacs_context *context);

#endif
