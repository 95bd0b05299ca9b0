/* Entering what one run has counted into the table of all the genomes. */
#ifndef KACS_COMPARE_SNPS_TABLE_H
#define KACS_COMPARE_SNPS_TABLE_H

#include "compare/snps/close_counts.h"
#include "pairs/matrix.h"

typedef struct kacs_snp_entry {
    kacs_matrix *matrix;
    kacs_snp_run *run;
    uint32_t group;           /* of its footprints; above that of any earlier run */
    kacs_close_counts *close; /* takes the counts, if the table is screened; else NULL */
    bool tree_only;           /* the counts that it enters serve for nothing else */
} kacs_snp_entry;

/* For kacs_own_counts, with a kacs_snp_entry. */
kacs_count_row_fn kacs_snp_enter_counts;

/* Here and below, false means that the context has stopped. */
bool kacs_snp_enter_footprints(const kacs_snp_entry *entry);

/* For a run that has its core, and whose counts are entered: the counts for a tree and those of its
 * replicates, and the heights if the table has room for them. `outgroup` may be NULL. */
bool kacs_snp_enter_tree(const kacs_snp_entry *entry, const kacs_genome *outgroup, uint64_t seed);

#endif
