/* A draft that lacks 0.3% of the sites lacks 60 of the 20,000 at which an outgroup differs, and
 * its neighbour lacks 45 or 75. That noise drowns the few SNPs between the two, and a tree then
 * sorts the drafts by their gaps. Keeping only the sites that all genomes have would cure it, but
 * lose real SNPs in the ingroup. So only the sites of the long branches are held to that.
 *
 * Invariant: a site at which the two genomes of a short branch differ is never taken.
 * Cost: two walks of the guide tree. */
#include "snps/outlying.h"

enum {
    /* A branch is long if it has so many times the SNPs of the median branch, and one more. */
    LONG_BRANCH = 30,

    /* Unless one in so many of the core sites is universal, too little of a long branch would be
     * left, and the noise is the lesser evil. */
    UNIVERSAL_PARTS = 3
};

typedef struct survey {
    const kacs_snps *snps;
    uint32_t *lengths; /* of the branches so far */
    size_t count;
    size_t longest_short;
    kacs_bit_set keep;
} survey;

static bool note_length(void *context, const kacs_branch *branch)
{
    survey *s = context;
    s->lengths[s->count++] = (uint32_t)branch->snps.count;
    return true;
}

/* In the parent's gaps the SNPs are against an ancestor, which may be the outgroup. */
static bool keep_if_short(void *context, const kacs_branch *branch)
{
    survey *s = context;
    const kacs_ranges *gaps = &s->snps->projections[branch->parent].gaps;
    for (size_t n = 0, g = 0; branch->snps.count <= s->longest_short && n < branch->snps.count;
         n++) {
        const int64_t position = kacs_variant_position(branch->snps.items[n]);
        if (!kacs_ranges_hold(gaps, &g, position))
            kacs_bit_set_add(&s->keep, position);
    }
    return true;
}

static bool has_long_branch(survey *s)
{
    qsort(s->lengths, s->count, sizeof *s->lengths, kacs_compare_uint32);
    s->longest_short = LONG_BRANCH * ((size_t)s->lengths[(s->count - 1) / 2] + 1);
    return s->lengths[s->count - 1] > s->longest_short;
}

bool kacs_outlying_find(kacs_snp_run *run, const kacs_guide_tree *tree, kacs_bit_set *outlying)
{
    const kacs_snps *snps = run->snps;
    if (run->universal.count * UNIVERSAL_PARTS < snps->core.count)
        return true;
    survey s = {snps, .lengths = kacs_allocate(snps->genomes->count, sizeof *s.lengths)};
    if (kacs_monitor_require(run->monitor,
                             kacs_bit_set_create(&s.keep, snps->core.bound) && s.lengths) &&
        kacs_guide_tree_walk(tree, run, note_length, &s) && has_long_branch(&s) &&
        kacs_guide_tree_walk(tree, run, keep_if_short, &s))
        for (size_t w = 0; w < outlying->word_count; w++)
            outlying->words[w] |=
                snps->variable.words[w] & ~run->universal.words[w] & ~s.keep.words[w];
    free(s.lengths);
    kacs_bit_set_free(&s.keep);
    return kacs_monitor_running(run->monitor);
}
