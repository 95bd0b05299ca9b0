/* The steps of a SNP calling, in the order in which call.c takes them. */
#ifndef KACS_COMPARE_SNPS_STEPS_H
#define KACS_COMPARE_SNPS_STEPS_H

#include "compare/snps/guide_tree.h"

/* ---- reference.c ---- */

/* A central and complete genome. `order` has the genomes' numbers in an order that their letters
 * decide. NULL if the context has stopped. */
const kacs_genome *kacs_reference_choose(const kacs_genomes *genomes, const uint32_t *order,
                                         bool both_strands, kacs_context *context);

/* ---- memory.c ---- */

/* The peak in bytes, at most, if the lists of all genomes take `lists`. The reference is known. */
int64_t kacs_snp_peak(const kacs_snp_run *run, int64_t lists);

/* Lowers the run's threads until it fits without its lists. False if it has stopped the context,
 * because one thread does not fit either. */
bool kacs_snp_memory_fit(kacs_snp_run *run);

/* The same once the lists of a share of the genomes take `lists`. Any thread may call it. */
bool kacs_snp_memory_check(const kacs_snp_run *run, int64_t lists, double share);

/* ---- align.c ---- */

/* What the projections took. */
typedef struct kacs_align_cost {
    double seconds;
    int64_t bytes;
} kacs_align_cost;

/* Indexes the reference, takes its repeats out of the core, and projects the first `count` genomes
 * of the run's order. Each is one unit of work on the context. False if that has stopped. */
bool kacs_align_genomes(kacs_snp_run *run, size_t count, kacs_align_cost *cost);

/* ---- qc.c ---- */

/* Judges the genomes of a run once they are projected, before the core is narrowed. False if memory
 * ran out. */
bool kacs_snp_judge(kacs_snp_run *run);

/* ---- core.c ---- */

enum {
    KACS_CORE_BYTES = 10 /* of scratch memory, for each position of the reference */
};

/* Narrows the core of a run whose genomes are judged, and finds its variable sites. False if the
 * context has stopped. */
bool kacs_core_find(kacs_snp_run *run);

/* Takes some sites out of the core, and returns how many of them it had. */
int64_t kacs_core_drop(kacs_snps *snps, const kacs_bit_set *sites);

/* ---- dense.c ---- */

/* Adds their sites to a set, and sets the run's dense_limit. False if the context has stopped. */
bool kacs_dense_find(kacs_snp_run *run, const kacs_guide_tree *tree, kacs_bit_set *dense);

/* ---- outlying.c ---- */

/* Adds to a set the variable sites that lie only on very long branches, and that some genome lacks.
 * False if the context has stopped. */
bool kacs_outlying_find(kacs_snp_run *run, const kacs_guide_tree *tree, kacs_bit_set *outlying);

/* ---- summary.c ---- */

/* False if it has stopped the context, because no site is left. */
bool kacs_snp_summarise(const kacs_snp_run *run);

#endif
