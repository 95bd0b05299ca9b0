/* The check of all samples, whose verdicts every command goes by. A sample is judged beside the
 * others of its species, on their reference, and whatever the options for SNPs are. */
#ifndef KACS_COMPARE_SNPS_SAMPLES_H
#define KACS_COMPARE_SNPS_SAMPLES_H

#include "compare/snps/run.h"
#include "sketch/species.h"

typedef struct kacs_samples {
    const kacs_genomes *genomes;
    kacs_snp_params params;
    kacs_taxonomy taxonomy;
    kacs_verdict *verdicts;
    kacs_qc_metrics *signs; /* of each genome, as far as the sketches tell */
    size_t leading;       /* only the species of the first so many genomes are aligned, and any that
                           * gains a stored genome; all by default */
    bool has_lost;        /* every species is aligned, since genomes were removed from it */
    int64_t sketch_bytes; /* that the budget is charged with, */
    kacs_context *context; /* and whose it is */
} kacs_samples;

/* Groups genomes of DNA into species, and gives the verdicts that need no alignment. False if the
 * context has stopped; the samples can then still be freed. */
bool kacs_samples_group(kacs_samples *samples, const kacs_genomes *genomes, kacs_strand strand,
                        kacs_context *context);
void kacs_samples_free(kacs_samples *samples);

static inline kacs_snp_group kacs_samples_of(const kacs_samples *samples, size_t species)
{
    const kacs_species *s = &samples->taxonomy.species[species];
    return (kacs_snp_group){samples->genomes, samples->verdicts, s->members, s->count};
}

static inline kacs_snp_group kacs_samples_all(const kacs_samples *samples)
{
    return (kacs_snp_group){samples->genomes, samples->verdicts, NULL, samples->genomes->count};
}

/* Whether a species is among those that are aligned. */
bool kacs_samples_concern(const kacs_samples *samples, size_t species);

/* Gets a species of several genomes once they are judged, and may do with the run as it likes.
 * False if the context has stopped. */
typedef bool kacs_species_fn(void *data, kacs_snp_run *run, size_t species);

/* Completes the species and the verdicts, and warns of the leading ones that are not OK. If a
 * single species proves to be several, that is known before the first call of `then`. `then` may be
 * NULL. Each genome is at least one unit of work on the context. False if that has stopped. */
bool kacs_samples_judge(kacs_samples *samples, kacs_species_fn *then, void *data,
                        kacs_context *context);

/* Both steps, for the verdicts alone. The caller frees those; NULL if the context has stopped.
 * `then` may be NULL, and gets the samples as its data. */
kacs_verdict *kacs_samples_check(const kacs_genomes *genomes, kacs_strand strand,
                                 kacs_species_fn *then, kacs_context *context);

#endif
