/* The sites at which two genomes differ. A site does if it has two different changes, or one and a
 * genome with neither that nor a gap.
 *
 * Cost: linear in the genomes' lists, and O(1) for 64 positions of the reference. */
#include "compare/snps/steps.h"

/* Of one site with a variant. */
typedef struct tally {
    int32_t gaps; /* those that begin here, less those that have ended since the last such site */
    uint32_t carriers : 28;
    uint32_t changes : 4; /* a bit for each that was seen */
} tally;

static void tally_genome(const kacs_bit_set *sites, const kacs_projection *projection,
                         tally *tallies)
{
    for (size_t v = 0; v < projection->variants.count; v++) {
        const kacs_variant variant = projection->variants.items[v];
        tally *t = &tallies[kacs_bit_set_rank(sites, kacs_variant_position(variant))];
        t->carriers++;
        t->changes = (t->changes | 1U << kacs_variant_change(variant)) & 15;
    }
    for (size_t g = 0; g < projection->gaps.count; g++) {
        tallies[kacs_bit_set_rank(sites, projection->gaps.items[g].start)].gaps++;
        tallies[kacs_bit_set_rank(sites, projection->gaps.items[g].end)].gaps--;
    }
}

bool kacs_variable_find(const kacs_snp_run *run)
{
    kacs_bit_set *sites = &run->snps->variable;
    const kacs_projection *projections = run->snps->projections;
    const size_t genomes = run->snps->genomes->count;
    for (const kacs_projection *p = projections; p < projections + genomes; p++)
        for (size_t v = 0; v < p->variants.count; v++)
            kacs_bit_set_add(sites, kacs_variant_position(p->variants.items[v]));
    const size_t count = (size_t)kacs_bit_set_count(sites);
    tally *tallies = kacs_allocate_zeroed(count + 1, sizeof *tallies);
    if (!kacs_context_require(run->context, tallies != NULL))
        return false;
    for (size_t g = 0; g < genomes && kacs_context_poll(run->context); g++)
        tally_genome(sites, &projections[g], tallies);
    int64_t gaps = 0;
    int64_t position = -1;
    for (const tally *t = tallies; t < tallies + count; t++) {
        position = kacs_bit_set_next(sites, position + 1);
        gaps += t->gaps;
        if (!(t->changes & (t->changes - 1)) && gaps + t->carriers == (int64_t)genomes)
            kacs_bit_set_remove(sites, position);
    }
    kacs_bit_set_count(sites);
    free(tallies);
    return kacs_context_running(run->context);
}
