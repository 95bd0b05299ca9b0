#include "compare/engine/tile.h"

#include "compare/engine/bootstrap.h"
#include "input/files/on_demand.h"

bool kacs_member_load(kacs_member *member, const kacs_genome *genome, bool with_bins,
                      kacs_context *context)
{
    member->text = kacs_genome_letters(genome, &member->loaded, context);
    if (!member->text)
        return false;
    if (with_bins)
        member->bins = kacs_bootstrap_bins(member->text);
    return kacs_context_require(context, member->bins || !with_bins) && kacs_context_poll(context);
}

void kacs_member_unload(kacs_member *member)
{
    kacs_text_free(&member->loaded);
    free(member->bins);
    *member = (kacs_member){0};
}

int64_t kacs_member_bytes(const kacs_genome *genome, bool with_bins)
{
    const int64_t letters =
        genome->text.blocks ? 0
                            : kacs_genome_letter_bytes(genome) + kacs_genome_other_bytes(genome);
    return letters + (with_bins ? (int64_t)kacs_bootstrap_bin_count(genome->text.length) : 0);
}

size_t kacs_tile_lacking(const kacs_tile *tile, int64_t y, int64_t *xs)
{
    const kacs_partners row = kacs_tile_partners(tile, y);
    size_t count = 0;
    for (size_t n = row.first; n < row.end; n++)
        if (kacs_evidence_lacks(tile->evidence, (int64_t)kacs_partner(row, n), y))
            xs[count++] = (int64_t)kacs_partner(row, n);
    return count;
}

double kacs_tile_lacking_letters(const kacs_tile *tile, int64_t y)
{
    const kacs_partners row = kacs_tile_partners(tile, y);
    double letters = 0;
    for (size_t n = row.first; n < row.end; n++)
        if (kacs_evidence_lacks(tile->evidence, (int64_t)kacs_partner(row, n), y))
            letters += (double)tile->evidence->genomes->items[kacs_partner(row, n)].text.length;
    return letters;
}
