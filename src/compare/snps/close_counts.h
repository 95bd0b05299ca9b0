/* A table of SNPs that keeps only the close pairs, so that its memory follows those. */
#ifndef KACS_COMPARE_SNPS_CLOSE_COUNTS_H
#define KACS_COMPARE_SNPS_CLOSE_COUNTS_H

#include "compare/snps/own_counts.h"
#include "pairs/matrix.h"

typedef struct kacs_close_counts kacs_close_counts;

/* For a table of all pairs that has its verdicts, and no values yet. It keeps the pairs that the
 * table's `reach` asks for. Here and below, NULL or false means that the context has stopped. */
kacs_close_counts *kacs_close_counts_create(kacs_matrix *matrix, bool keeps_imports,
                                            kacs_context *context);
void kacs_close_counts_free(kacs_close_counts *close);

/* Takes a row of a run, from any thread. `group` is that of the run's footprints: a count is
 * dropped in the end unless its pair is counted in that group. */
void kacs_close_counts_add(kacs_close_counts *close, const kacs_snp_run *run, uint32_t group,
                           const kacs_count_row *row);

/* Gives the table its selection and its values, once it has all its footprints. */
bool kacs_close_counts_finish(kacs_close_counts *close);

#endif
