/* The sites that would let an outgroup scramble the tree of its ingroup.
 *
 * A draft that lacks 0.3% of the sites lacks 60 of the 20,000 at which an outgroup differs, and
 * its neighbour lacks 45 or 75. That noise drowns the few SNPs between the two, and a tree then
 * sorts the drafts by their gaps. Keeping only the sites that all genomes have would cure it, but
 * lose real SNPs in the ingroup. So only the sites of the long branches are held to that.
 *
 * Invariant: a short branch loses no site at which its two genomes differ, and a long branch at
 * most half of them. Past that the noise is the lesser evil.
 * Cost: two walks of the guide tree. */
#include "compare/snps/steps.h"

enum {
    /* A branch is long if it has so many times the SNPs of the median branch, and more than the
     * second. Gaps hide too few of a shorter one's to matter. */
    LONG_BRANCH = 30,
    ALWAYS_SHORT = 200
};

typedef struct survey {
    const kacs_snp_run *run;
    uint32_t *lengths; /* of the branches so far */
    size_t count;
    size_t longest_short;
    kacs_bit_set keep;
} survey;

static bool note_length(void *data, const kacs_branch *branch)
{
    survey *s = data;
    s->lengths[s->count++] = (uint32_t)branch->snps.count;
    return true;
}

static bool can_spare_sites(const survey *s, const kacs_variants *snps)
{
    if (snps->count <= s->longest_short)
        return false;
    size_t universal = 0;
    for (size_t n = 0; n < snps->count; n++)
        universal += kacs_bit_set_has(&s->run->universal, kacs_variant_position(snps->items[n]));
    return 2 * universal >= snps->count;
}

/* In the parent's gaps the SNPs are against an ancestor, which may be the outgroup. */
static bool keep_needed_sites(void *data, const kacs_branch *branch)
{
    survey *s = data;
    if (can_spare_sites(s, &branch->snps))
        return true;
    const kacs_ranges *gaps = &s->run->snps->projections[branch->parent].gaps;
    for (size_t n = 0, g = 0; n < branch->snps.count; n++) {
        const int64_t position = kacs_variant_position(branch->snps.items[n]);
        if (!kacs_ranges_hold(gaps, &g, position))
            kacs_bit_set_add(&s->keep, position);
    }
    return true;
}

static bool has_long_branch(survey *s)
{
    qsort(s->lengths, s->count, sizeof *s->lengths, kacs_compare_uint32);
    s->longest_short =
        (size_t)kacs_max(LONG_BRANCH * (int64_t)s->lengths[(s->count - 1) / 2], ALWAYS_SHORT);
    return s->lengths[s->count - 1] > s->longest_short;
}

bool kacs_outlying_find(kacs_snp_run *run, const kacs_guide_tree *tree, kacs_bit_set *outlying)
{
    const kacs_snps *snps = run->snps;
    survey s = {run, .lengths = kacs_allocate(snps->genomes->count, sizeof *s.lengths)};
    if (kacs_context_require(run->context,
                             kacs_bit_set_create(&s.keep, snps->core.bound) && s.lengths) &&
        kacs_guide_tree_walk(tree, run, note_length, &s) && has_long_branch(&s) &&
        kacs_guide_tree_walk(tree, run, keep_needed_sites, &s))
        for (size_t w = 0; w < outlying->word_count; w++)
            outlying->words[w] |=
                snps->variable.words[w] & ~run->universal.words[w] & ~s.keep.words[w];
    free(s.lengths);
    kacs_bit_set_free(&s.keep);
    return kacs_context_running(run->context);
}
