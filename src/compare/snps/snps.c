/* Reading the finished SNPs. */
#include "compare/snps/snps.h"

static const char LETTERS[] = "ACGT";

enum {
    SITES_AT_ONCE = 1024
};

void kacs_snps_clear(kacs_snps *snps)
{
    for (size_t g = 0; snps->projections && g < snps->genomes->count; g++)
        kacs_projection_free(&snps->projections[g]);
    kacs_text_free(&snps->reference.text);
    kacs_bit_set_free(&snps->core);
    kacs_bit_set_free(&snps->variable);
    snps->core = snps->variable = (kacs_bit_set){0};
}

void kacs_snps_free(kacs_snps *snps)
{
    if (!snps)
        return;
    kacs_snps_clear(snps);
    kacs_genomes_free(snps->genomes);
    free(snps->projections);
    free(snps->fits);
    free(snps->site_counts);
    free(snps->verdicts);
    free(snps);
}

/* The number of the first entry of each list that does not lie before a position. */
static size_t first_variant(const kacs_variants *variants, int64_t position)
{
    size_t first = 0;
    for (size_t end = variants->count; first < end;) {
        const size_t middle = (first + end) / 2;
        if (kacs_variant_position(variants->items[middle]) < position)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

static size_t first_gap(const kacs_ranges *gaps, int64_t position)
{
    size_t first = 0;
    for (size_t count = gaps->count; count > 1; count -= count / 2)
        first += gaps->items[first + count / 2].start <= position ? count / 2 : 0;
    return first + (first < gaps->count && gaps->items[first].end <= position);
}

void kacs_snps_bases(const kacs_snps *snps, const kacs_projection *genome, const uint32_t *sites,
                     size_t count, char *letters)
{
    const kacs_variants *variants = &genome->variants;
    const kacs_ranges *gaps = &genome->gaps;
    size_t v = count ? first_variant(variants, sites[0]) : 0;
    size_t g = count ? first_gap(gaps, sites[0]) : 0;
    for (size_t s = 0; s < count; s++) {
        while (v < variants->count && kacs_variant_position(variants->items[v]) < sites[s])
            v++;
        unsigned code = kacs_text_letter(&snps->reference.text, sites[s]);
        if (v < variants->count && kacs_variant_position(variants->items[v]) == sites[s])
            code ^= kacs_variant_change(variants->items[v]);
        letters[s] = (char)(kacs_ranges_hold(gaps, &g, sites[s]) ? 'N' : LETTERS[code]);
    }
}

size_t kacs_sites_list(const kacs_bit_set *set, int64_t *position, uint32_t *sites, size_t most)
{
    size_t count = 0;
    while (count < most && (*position = kacs_bit_set_next(set, *position)) < set->bound)
        sites[count++] = (uint32_t)(*position)++;
    return count;
}

const char *kacs_snps_reference(const kacs_snps *snps)
{
    return snps->reference.name;
}

uint64_t kacs_snps_core(const kacs_snps *snps)
{
    return (uint64_t)snps->core.count;
}

uint64_t kacs_snps_count(const kacs_snps *snps)
{
    return (uint64_t)snps->variable.count;
}

void kacs_snps_site(const kacs_snps *snps, uint64_t index, kacs_site *site)
{
    *site = (kacs_site){0};
    if (index >= kacs_snps_count(snps))
        return;
    const int64_t position = kacs_bit_set_select(&snps->variable, (int64_t)index);
    const kacs_locus locus = kacs_genome_locate(&snps->reference, position);
    *site = (kacs_site){kacs_genome_record_name(&snps->reference, locus.record), locus.position,
                        LETTERS[kacs_text_letter(&snps->reference.text, position)]};
}

kacs_status kacs_snps_copy(const kacs_snps *snps, size_t genome, uint64_t first, uint64_t count,
                           char *letters, kacs_error *error)
{
    kacs_status status = kacs_check_range("genomes", genome, 1, snps->genomes->count, error);
    if (status == KACS_OK)
        status = kacs_check_range("sites", first, count, kacs_snps_count(snps), error);
    if (status != KACS_OK || count == 0)
        return status;
    uint32_t sites[SITES_AT_ONCE];
    int64_t position = kacs_bit_set_select(&snps->variable, (int64_t)first);
    for (uint64_t done = 0, listed = 0; done < count; done += listed) {
        listed = kacs_sites_list(&snps->variable, &position, sites,
                                 (size_t)kacs_min((int64_t)(count - done), SITES_AT_ONCE));
        kacs_snps_bases(snps, &snps->projections[genome], sites, listed, letters + done);
    }
    return KACS_OK;
}
