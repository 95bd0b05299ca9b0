/* The steps of a run. Unless a function says otherwise, false or NULL means that the context has
 * stopped. */
#ifndef KACS_COMPARE_SNPS_STEPS_H
#define KACS_COMPARE_SNPS_STEPS_H

#include "compare/snps/guide_tree.h"

/* ---- reference.c ---- */

/* The caller's reference, or else a central and complete one among the run's sound genomes. */
const kacs_genome *kacs_reference_choose(const kacs_snp_run *run);

/* Whether a genome is a bad sample, or would hide sites from the others. */
bool kacs_reference_is_doubtful(const kacs_snps *snps, size_t genome);

/* ---- circles.c ---- */

/* Gives a copy of a genome, which has no text yet, its letters without the overlap of any circle.
 * False if memory ran out. */
bool kacs_circles_trim(kacs_genome *genome, const kacs_text *letters);

/* ---- memory.c ---- */

/* The peak in bytes, at most, if the lists of all genomes take `lists`. The reference is known. */
int64_t kacs_snp_peak(const kacs_snp_run *run, int64_t lists);

/* Lowers the run's threads until it fits without its lists. It fails if one thread does not. */
bool kacs_snp_memory_fit(kacs_snp_run *run, const kacs_genome *reference);

/* Fails unless it fits, once the lists of a share of the genomes take `lists`. Any thread may call
 * it. */
bool kacs_snp_memory_check(const kacs_snp_run *run, int64_t lists, double share);

/* ---- align.c ---- */

/* Indexes a reference, takes its repeats out of the core, projects the genomes and finds the
 * variable sites. What a database has of that is not done again. Each genome is one unit of work on
 * the context. A NULL reference is a failure that is passed on. */
bool kacs_align_genomes(kacs_snp_run *run, const kacs_genome *reference);

/* Gives a run that is aligned on its own reference the caller's parameters, and aligns it again if
 * they change that. */
bool kacs_align_again(kacs_snp_run *run, const kacs_snp_params *params);

/* Only projects the first `count` genomes of the run's order, and says how long that took. */
bool kacs_align_some(kacs_snp_run *run, const kacs_genome *reference, size_t count,
                     double *seconds);

/* Projects a genome that is not of the run onto its core. The caller frees the projection. */
bool kacs_align_outsider(kacs_snp_run *run, const kacs_genome *genome, kacs_projection *projection);

/* ---- variable.c ---- */

bool kacs_variable_find(const kacs_snp_run *run);

/* ---- metrics.c ---- */

/* Sets the verdicts of a run that is aligned. `signs` has an entry for each genome of the
 * call, and keeps its shortfall for a later reference. */
bool kacs_snp_judge(const kacs_snp_run *run, kacs_qc_metrics *signs);

/* ---- core.c ---- */

enum {
    KACS_CORE_BYTES = 6 /* of scratch memory, for each position of the reference */
};

/* Narrows the sites of a run that is aligned to those that its genomes share. After that it serves
 * for nothing else. */
bool kacs_core_find(kacs_snp_run *run);

/* ---- dense.c ---- */

/* Adds the sites of imports to a set, and sets the run's dense_limit. */
bool kacs_dense_find(kacs_snp_run *run, const kacs_guide_tree *tree, kacs_bit_set *dense);

/* ---- outlying.c ---- */

/* Adds to a set the variable sites that lie only on very long branches, and that some genome lacks.
 */
bool kacs_outlying_find(kacs_snp_run *run, const kacs_guide_tree *tree, kacs_bit_set *outlying);

/* ---- impute.c ---- */

/* Whether a run has both sound and bad samples, and the caller has not fixed its sites. */
bool kacs_impute_is_needed(const kacs_snp_run *run);

/* For such a run, once it has its core. The lists of a bad sample then hold only for the variable
 * sites, and serve only for a tree. */
bool kacs_impute(const kacs_snp_run *run);

/* ---- summary.c ---- */

/* Names the reference of a run that is aligned, and warns if the caller's suits it badly. */
void kacs_snp_summarise_reference(const kacs_snp_run *run, kacs_level level);

/* The same for a run that has its core. It fails if no site is left. */
bool kacs_snp_summarise_core(const kacs_snp_run *run, kacs_level level);

/* Only that part of it which says that the core keeps some imports, if it does. */
void kacs_snp_note_recombination(const kacs_snp_run *run);

#endif
