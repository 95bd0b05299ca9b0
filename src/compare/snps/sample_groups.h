/* The species and the lineage of each sample, as `kacs qc` and the report number them. While the
 * samples are being judged, a verdict has a label in the place of each number: one more than the
 * number of a genome of the group, or 0 for a genome that is alone of its species. */
#ifndef KACS_COMPARE_SNPS_SAMPLE_GROUPS_H
#define KACS_COMPARE_SNPS_SAMPLE_GROUPS_H

#include "compare/snps/lineages.h"
#include "compare/snps/samples.h"

/* Labels the genomes of one species, among the verdicts on all. */
void kacs_sample_groups_label(kacs_verdict *verdicts, const kacs_lineages *lineages);

/* For kacs_samples_judge, with the samples as its data: finds the lineages, and does that. */
kacs_species_fn kacs_sample_groups_find;

/* Turns the labels into numbers from 1: the largest group first, and equals by their first names.
 * False if the context has stopped. */
bool kacs_sample_groups_number(kacs_verdict *verdicts, const kacs_genomes *genomes,
                               kacs_context *context);

/* As kacs_samples_check, with these numbers in the verdicts. */
kacs_verdict *kacs_samples_classify(const kacs_genomes *genomes, kacs_strand strand,
                                    kacs_context *context);

#endif
