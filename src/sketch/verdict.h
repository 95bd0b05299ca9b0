/* The verdict on a sample: whether it is whole, of one strain and of one species. Each stage only
 * measures, and every limit that turns its figures into a verdict is in verdict.c. */
#ifndef KACS_SKETCH_VERDICT_H
#define KACS_SKETCH_VERDICT_H

#include "seq/genomes.h"

typedef enum kacs_sample_status {
    KACS_SAMPLE_OK,
    KACS_SAMPLE_PARTIAL,
    KACS_SAMPLE_MIXED,        /* of strains */
    KACS_SAMPLE_CONTAMINATED, /* with another species */
    KACS_SAMPLE_POOR          /* its reads are thin or noisy */
} kacs_sample_status;

typedef struct kacs_verdict {
    kacs_sample_status status;
    kacs_notice reason; /* unless it is OK */
} kacs_verdict;

/* How a genome compares with a relative, such as the reference. Each share is of that relative, and
 * what was not measured is 0. */
typedef struct kacs_qc {
    const kacs_genome *relative;
    double missing;       /* the share that the genome lacks, */
    double duplicated;    /* and that it has twice, with different bases */
    double usual_missing; /* the same of the median genome of its species */
    double usual_duplicated;
    bool holds_other_species; /* the relative is of one, and most of it lies in the genome */
} kacs_qc;

kacs_verdict kacs_judge_genome(const kacs_genome *genome, const kacs_qc *qc);

/* By the reads that it is the draft of; OK for an assembly. */
kacs_verdict kacs_judge_reads(const kacs_genome *genome);

/* For a genome that is close to both of a pair which is not measured. */
typedef enum kacs_trust {
    KACS_TRUSTED,
    KACS_SOLE_LINK, /* no other genome speaks for it or against it */
    KACS_CHIMERA    /* most relatives of the pair say that it is far apart */
} kacs_trust;

/* By how many genomes are close to both of the pair, and how many to one and nothing like the
 * other. */
kacs_trust kacs_judge_link(int64_t close_to_both, int64_t close_to_one);

/* Tells the caller of those that are not OK. */
void kacs_verdicts_notify(const kacs_verdict *verdicts, size_t count, const kacs_context *context);

/* Judges the reads of each genome, and does that. False if the context has stopped. */
bool kacs_reads_check(const kacs_genomes *genomes, kacs_context *context);

/* ---- What lengths alone can tell ---- */

/* Whether a genome is too long for a species whose genomes usually have the other length. */
bool kacs_is_too_long(int64_t length, int64_t usual);

/* Whether two whole strains of one species can have these lengths. */
bool kacs_lengths_agree(int64_t first, int64_t second);

/* Whether a sequence is only a small part of a genome, as a plasmid or a gene is. */
bool kacs_is_fragment(int64_t length, int64_t whole);

/* The length of a complete genome, judging by some of one species. It is that of one of them. 0 if
 * memory ran out. */
int64_t kacs_complete_length(const kacs_genomes *genomes, const uint32_t *members, size_t count);

/* Whether a genome has about that length. */
bool kacs_is_complete(int64_t length, int64_t complete);

#endif
