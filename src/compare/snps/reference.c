/* Choosing the reference of a collection.
 *
 * A genome is central if it has many of the k-mers of the others, which an outgroup, a fragment and
 * a draft with holes do not. The reference is the representative of those that are central enough.
 *
 * The others are a panel of the first genomes in the order of their digests, which is as good as
 * random, less those that are too long. The candidates are the panel and the least broken of the
 * rest.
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

/* Of what a long genome has beyond the usual, the part that must show in what it shares. */
static const double EXPLAINED = 0.6;

typedef struct candidates {
    uint32_t genomes[CANDIDATES]; /* the panel comes first */
    double shared[CANDIDATES];    /* its hashes that another genome of the panel has, on average */
    double median;                /* of that in the panel, */
    double most;                  /* and the greatest */
    size_t count;
    size_t panel;
    int64_t usual_length;
} candidates;

/* The median span of the first genomes. Where the shorter are a large minority, it may be that they
 * are clean, and the others contaminated alike. */
static int64_t usual_length(const kacs_genomes *genomes, const uint32_t *order, size_t count)
{
    uint64_t keys[PANEL];
    count = (size_t)kacs_min((int64_t)count, PANEL);
    for (size_t n = 0; n < count; n++)
        keys[n] = (uint64_t)kacs_genome_span(&genomes->items[order[n]]) * PANEL + n;
    qsort(keys, count, sizeof *keys, kacs_compare_uint64);
    const kacs_genome *median = &genomes->items[order[keys[count / 2] % PANEL]];
    const kacs_genome *shorter = &genomes->items[order[keys[(count - 1) / 3] % PANEL]];
    const bool is_foreign = kacs_is_too_long(kacs_genome_span(median), kacs_genome_span(shorter)) &&
                            kacs_has_foreign_rest(median, shorter);
    return kacs_genome_span(is_foreign ? shorter : median);
}

static bool is_too_long(const candidates *c, const kacs_genome *genome)
{
    return kacs_is_too_long(genome->text.length, c->usual_length);
}

/* Those after the panel are kept in the order of their contiguity. */
static void offer_candidate(candidates *c, const kacs_genomes *genomes, uint32_t genome)
{
    const double contiguity = kacs_genome_self_acs(&genomes->items[genome]);
    size_t slot = c->count;
    for (; slot > c->panel &&
           kacs_genome_self_acs(&genomes->items[c->genomes[slot - 1]]) < contiguity;
         slot--)
        if (slot < CANDIDATES)
            c->genomes[slot] = c->genomes[slot - 1];
    if (slot < CANDIDATES)
        c->genomes[slot] = genome;
    c->count += c->count < CANDIDATES;
}

static void list_candidates(candidates *c, const kacs_genomes *genomes, const uint32_t *order,
                            size_t count)
{
    for (size_t n = 0; n < count && n < PANEL; n++)
        if (!is_too_long(c, &genomes->items[order[n]]))
            c->genomes[c->count++] = order[n];
    c->panel = c->count;
    for (size_t n = 0; n < count; n++)
        if (n >= PANEL || is_too_long(c, &genomes->items[order[n]]))
            offer_candidate(c, genomes, order[n]);
}

/* False if the context has stopped. */
static bool count_shared(candidates *c, const kacs_genomes *genomes, bool both_strands,
                         kacs_context *context)
{
    kacs_genomes *subset = kacs_genomes_subset(genomes, c->genomes, c->count);
    if (!kacs_context_require(context, subset != NULL))
        return false;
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

/* A mixture has the k-mers of all, and so is left out for its length. But so is a whole genome too
 * long among partial ones. That one shares more with them by about as much as it is longer. */
static bool is_eligible(const candidates *c, const kacs_genomes *genomes, size_t n)
{
    const kacs_genome *genome = &genomes->items[c->genomes[n]];
    const double excess = (double)genome->text.length / (double)c->usual_length - 1;
    return !is_too_long(c, genome) || c->shared[n] > c->median * (1 + EXPLAINED * excess);
}

static void survey_panel(candidates *c)
{
    double sorted[PANEL];
    memcpy(sorted, c->shared, sizeof sorted);
    qsort(sorted, c->panel, sizeof *sorted, kacs_compare_double);
    c->median = sorted[c->panel / 2];
    c->most = sorted[c->panel - 1];
}

/* Central enough is near the best that is eligible, and no further below the median than the best
 * of the panel is above it. */
static double least_shared(const candidates *c, const kacs_genomes *genomes)
{
    double best = 0;
    for (size_t n = 0; n < c->count; n++)
        best = is_eligible(c, genomes, n) ? fmax(best, c->shared[n]) : best;
    const double usual = fmin(2 * c->median - c->most, c->median * (1 - SAMPLING_NOISE));
    return fmin(best, fmax(usual, (1 - WORTH_OF_ASSEMBLY) * best));
}

static const kacs_genome *choose_among(const kacs_snp_run *run, const uint32_t *order, size_t total)
{
    const kacs_genomes *genomes = run->snps->genomes;
    kacs_context *context = run->context;
    candidates c = {.usual_length = usual_length(genomes, order, total)};
    list_candidates(&c, genomes, order, total);
    if (c.panel == 1)
        return &genomes->items[*c.genomes];
    if (!count_shared(&c, genomes, run->settings.both_strands, context))
        return NULL;
    survey_panel(&c);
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
    const bool hides_sites =
        snps->verdicts[genome].is_redundant || kacs_may_be_consensus(&snps->genomes->items[genome]);
    return 2 * !kacs_snps_is_sound(snps, genome) + hides_sites;
}

bool kacs_reference_is_doubtful(const kacs_snps *snps, size_t genome)
{
    return doubt_of(snps, genome) > 0;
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
