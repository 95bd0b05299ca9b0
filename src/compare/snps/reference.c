/* Choosing the reference of a collection.
 *
 * A genome is central if it has many of the k-mers of the others, which an outgroup, a fragment and
 * a draft with holes do not. The reference is the representative of those that are central enough.
 *
 * The others are a panel of the first genomes in the order of their digests, which is as good as
 * random. The candidates are the panel and the least broken of the rest.
 *
 * Invariant: the choice depends on the sound genomes alone, and not on their order.
 * Cost: the sketches of at most 2 * PANEL genomes, however many there are. */
#include "compare/snps/steps.h"

#include "sketch/hash_counts.h"
#include "sketch/representative.h"
#include "sketch/verdict.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PANEL = 64,
    CANDIDATES = 2 * PANEL,
    FINER = 4,          /* times the usual hashes, since strains differ in few */
    CONTIG_PRICE = 1000 /* bases: a break costs the sites around it, and muddles positions */
};

static const double SAMPLING_NOISE = 0.005; /* of the share of k-mers, among near copies */

/* Of the k-mers that the most central genome shares, the part that a better assembly is worth. */
static const double WORTH_OF_ASSEMBLY = 0.1;

typedef struct candidates {
    uint32_t genomes[CANDIDATES]; /* the panel comes first */
    double shared[CANDIDATES];    /* its hashes that another genome of the panel has, on average */
    size_t count;
    size_t panel;
    int64_t usual_length; /* in the panel */
} candidates;

static void list_candidates(candidates *c, const kacs_genomes *genomes, const uint32_t *order,
                            size_t count)
{
    c->panel = (size_t)kacs_min((int64_t)count, PANEL);
    for (size_t n = 0; n < count; n++) {
        const double contiguity = kacs_genome_self_acs(&genomes->items[order[n]]);
        size_t slot = c->count;
        for (; slot > c->panel &&
               kacs_genome_self_acs(&genomes->items[c->genomes[slot - 1]]) < contiguity;
             slot--)
            if (slot < CANDIDATES)
                c->genomes[slot] = c->genomes[slot - 1];
        if (slot < CANDIDATES)
            c->genomes[slot] = order[n];
        c->count += c->count < CANDIDATES;
    }
}

/* False if the context has stopped. */
static bool count_shared(candidates *c, const kacs_genomes *genomes, bool both_strands,
                         kacs_context *context)
{
    kacs_genomes *subset = kacs_genomes_subset(genomes, c->genomes, c->count);
    if (!kacs_context_require(context, subset != NULL))
        return false;
    uint64_t spans[PANEL];
    for (size_t n = 0; n < c->panel; n++)
        spans[n] = (uint64_t)kacs_genome_span(&subset->items[n]);
    qsort(spans, c->panel, sizeof *spans, kacs_compare_uint64);
    c->usual_length = (int64_t)spans[c->panel / 2];
    kacs_sketch *sketches = kacs_sketches_make(subset, kacs_sketch_scale(c->usual_length / FINER),
                                               both_strands, context);
    kacs_hash_counts counts = {0};
    bool ok = sketches != NULL;
    for (size_t n = 0; ok && n < c->panel; n++)
        ok = kacs_context_require(context, kacs_hash_counts_add(&counts, &sketches[n]) >= 0);
    for (size_t n = 0; ok && n < c->count; n++) {
        const size_t own = n < c->panel;
        c->shared[n] = (double)(kacs_hash_counts_sum(&counts, &sketches[n]) -
                                (int64_t)(own * sketches[n].count)) /
                       (double)(c->panel - own);
    }
    kacs_hash_counts_free(&counts);
    kacs_sketches_free(sketches, c->count);
    kacs_genomes_free(subset);
    return ok;
}

/* A contaminated genome has the k-mers of all, and so is left out for its length. */
static bool is_eligible(const candidates *c, const kacs_genomes *genomes, size_t n)
{
    return !kacs_is_too_long(genomes->items[c->genomes[n]].text.length, c->usual_length);
}

/* Central enough is near the best that is eligible, and no further below the median than the best
 * of the panel is above it. */
static double least_shared(const candidates *c, const kacs_genomes *genomes)
{
    double best = 0;
    for (size_t n = 0; n < c->count; n++)
        best = is_eligible(c, genomes, n) ? fmax(best, c->shared[n]) : best;
    double sorted[PANEL];
    memcpy(sorted, c->shared, sizeof sorted);
    qsort(sorted, c->panel, sizeof *sorted, kacs_compare_double);
    const double median = sorted[c->panel / 2];
    const double usual = fmin(2 * median - sorted[c->panel - 1], median * (1 - SAMPLING_NOISE));
    return fmin(best, fmax(usual, (1 - WORTH_OF_ASSEMBLY) * best));
}

static const kacs_genome *choose_among(const kacs_snp_run *run, const uint32_t *order, size_t total)
{
    const kacs_genomes *genomes = run->snps->genomes;
    kacs_context *context = run->context;
    if (total == 1)
        return &genomes->items[*order];
    candidates c = {.count = 0};
    list_candidates(&c, genomes, order, total);
    if (!count_shared(&c, genomes, run->settings.both_strands, context))
        return NULL;
    const double least = least_shared(&c, genomes);
    uint32_t central[CANDIDATES] = {0};
    kacs_remoteness remoteness[CANDIDATES];
    size_t count = 0;
    for (size_t n = 0; n < c.count; n++) {
        if (c.shared[n] >= least && is_eligible(&c, genomes, n)) {
            const kacs_text *text = &genomes->items[c.genomes[n]].text;
            const double useful = (double)text->length /
                                  (double)(text->length + CONTIG_PRICE * (int64_t)text->segments);
            remoteness[count] = (kacs_remoteness){0, -(c.shared[n] + 1) * useful};
            central[count++] = c.genomes[n];
        }
    }
    const size_t best = kacs_representative(genomes, central, remoteness, count, context);
    return kacs_context_running(context) ? &genomes->items[central[best]] : NULL;
}

/* The less, the better it would serve. */
static int doubt_of(const kacs_snps *snps, size_t genome)
{
    return kacs_snps_is_sound(snps, genome) ? kacs_may_be_consensus(&snps->genomes->items[genome])
                                            : 2;
}

const kacs_genome *kacs_reference_choose(const kacs_snp_run *run)
{
    if (run->params.reference)
        return run->params.reference->items;
    const size_t total = run->snps->genomes->count;
    uint32_t *order = kacs_allocate(total, sizeof *order);
    if (!kacs_context_require(run->context, order != NULL))
        return NULL;
    size_t count = 0;
    for (int doubt = 0; count == 0; doubt++)
        for (size_t n = 0; n < total; n++)
            if (doubt_of(run->snps, run->order[n]) == doubt)
                order[count++] = run->order[n];
    const kacs_genome *reference = choose_among(run, order, count);
    free(order);
    return reference;
}
