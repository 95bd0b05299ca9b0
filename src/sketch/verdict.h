/* The verdict on a sample: whether it is whole, of one strain and of one species. Each stage only
 * measures, and every limit that turns its figures into a verdict is in verdict.c. */
#ifndef KACS_SKETCH_VERDICT_H
#define KACS_SKETCH_VERDICT_H

#include "seq/genomes.h"

#include <math.h>

enum {
    KACS_RANK_SPECIES,
    KACS_RANK_LINEAGE,
    KACS_RANKS
};

typedef struct kacs_verdict {
    kacs_sample_status status;
    kacs_notice reason; /* unless it is OK */

    /* What its counts of SNPs can miss. Both are 0 if it is OK. */
    double lacking;  /* the share of a whole genome that it lacks */
    uint32_t unsure; /* the sites at which it has two alleles */

    /* It holds much of itself twice, unlike its relatives. That may do its own counts no harm, but
     * as a reference it would hide those sites from all. */
    bool is_redundant;

    uint32_t groups[KACS_RANKS]; /* its species and lineage, from 1; 0 if nobody asked for them */
} kacs_verdict;

/* A count of SNPs, raised for what bad samples hide: it is scaled up to a whole genome, and the
 * sites with two alleles are added. */
static inline double kacs_cautious_count(const kacs_verdict *a, const kacs_verdict *b, double count)
{
    if (a->status == KACS_SAMPLE_OK && b->status == KACS_SAMPLE_OK)
        return count;
    return round(count / ((1 - a->lacking) * (1 - b->lacking))) + a->unsure + b->unsure;
}

/* What a genome lacks of a relative, where the reference has proved to be partial itself. */
typedef struct kacs_shortfall {
    const char *relative; /* NULL if that is not the case, or it lacks little */
    double missing;
} kacs_shortfall;

/* How a genome compares with a whole relative, such as the reference. What was not measured is 0.
 */
typedef struct kacs_qc_metrics {
    const kacs_genome *relative;
    double missing;       /* the share of the relative that the genome lacks, */
    double duplicated;    /* and that it has twice */
    double usual_missing; /* the same of the median genome of its species */
    double usual_duplicated;
    double foreign;      /* the share of the genome that the relative lacks */
    double divergence;   /* the share of the other sites at which the two differ */
    int64_t conflicting; /* sites that it has twice, with different bases */

    /* Measured only if it has much foreign DNA: the share of the genome that is foreign but lies in
     * a contig with shared DNA, and the share that so runs on past a contig of the relative. */
    double joined;
    double overhang;

    bool extends_relative; /* its foreign DNA is what the relative has failed to assemble */
    kacs_shortfall shortfall;

    /* Its lone ambiguous bases, those of them at a site that varies in its species, and the share
     * of all sites that do. */
    int64_t ambiguous;
    int64_t ambiguous_variable;
    double variable;

    /* What the sketches tell, with no reference. */
    double repeated;         /* the share of its k-mers that it has more than once */
    double least_repeated;   /* the same of the least repetitive genome of its species */
    const char *contaminant; /* a genome of another species that lies mostly within it; or NULL */
} kacs_qc_metrics;

kacs_verdict kacs_judge_genome(const kacs_genome *genome, const kacs_qc_metrics *metrics);

/* Whether it has more DNA beyond its relative than another strain would. */
bool kacs_has_much_foreign(const kacs_qc_metrics *metrics);

/* For the genomes of a species, each with its metrics on one relative. If they show that one to be
 * partial, it sets their `extends_relative` and `shortfall`. */
void kacs_judge_relative(const kacs_genomes *genomes, kacs_qc_metrics *metrics);

enum {
    KACS_FRAGMENT_PARTS = 4,  /* no contamination inflates a genome so many times */
    KACS_MOST_MOLECULES = 16, /* chromosomes, plasmids or segments; more records are contigs */
    KACS_LONE_AMBIGUITY = 3   /* bases in a row, at most; more are a stretch that was not read */
};

/* Whether a genome has enough lone ambiguous bases to be the consensus of a mixture. As a reference
 * it would hide just the sites that matter. */
bool kacs_may_be_consensus(const kacs_genome *genome);

/* Whether a genome is a virus, an organelle or the like, in whole molecules. Its ends are then real
 * ones, its repeats are resolved, and changes that lie close together are its biology. */
bool kacs_is_compact(const kacs_genome *genome);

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

/* ---- What lengths and composition alone can tell ---- */

/* Whether a genome is too long for a species whose genomes usually have the other length. */
bool kacs_is_too_long(int64_t length, int64_t usual);

/* Whether a genome is long enough to be contaminated with another, which is no mere fragment. */
bool kacs_can_hold(const kacs_genome *genome, const kacs_genome *other);

/* Whether a genome that holds a shorter one is rather that one with a contaminant than the whole of
 * it, since the rest has another content of G and C. */
bool kacs_has_foreign_rest(const kacs_genome *genome, const kacs_genome *shorter);

/* Whether two whole strains of one species can have these lengths. */
bool kacs_lengths_agree(int64_t first, int64_t second);

/* Whether a sequence is only a small part of a genome, as a plasmid or a gene is. */
bool kacs_is_fragment(int64_t length, int64_t whole);

/* The span of a complete genome, judging by some of one species. It is that of one of them. 0 if
 * memory ran out. */
int64_t kacs_complete_length(const kacs_genomes *genomes, const uint32_t *members, size_t count);

/* Whether a genome has about that span. */
bool kacs_is_complete(int64_t length, int64_t complete);

#endif
