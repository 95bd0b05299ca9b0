/* The number of SNPs, at the core sites of one reference. compare/snps/call.c has the steps. */
#include "compare/method.h"
#include "core/memory.h"
#include "pairs/columns.h"

/* A pair is measured if it shares one in so many of the core's sites. */
enum {
    LEAST_SHARED_PARTS = 10
};

static const kacs_column columns[] = {KACS_SITE_COLUMNS, KACS_COLUMN_MEASURED, KACS_COLUMN_END};

/* The table takes over the genomes' gaps, as ranks among the sites of the core. */
static bool take_gaps(kacs_matrix *matrix, kacs_snps *snps)
{
    matrix->core = snps->core.count;
    matrix->core_shares = kacs_allocate(matrix->count, sizeof *matrix->core_shares);
    matrix->gaps = kacs_allocate_zeroed(matrix->count, sizeof *matrix->gaps);
    if (!matrix->core_shares || !matrix->gaps)
        return false;
    for (size_t g = 0; g < matrix->count; g++) {
        /* A mixture has a base wherever its strains agree, and so seems close to each. */
        matrix->core_shares[g] = snps->verdicts[g].status == KACS_SAMPLE_MIXED
                                     ? 0
                                     : (double)snps->site_counts[g] / (double)matrix->core;
        kacs_ranges *gaps = &matrix->gaps[g];
        *gaps = snps->projections[g].gaps;
        snps->projections[g].gaps = (kacs_ranges){0};
        for (kacs_range *gap = gaps->items; gap < gaps->items + gaps->count; gap++)
            *gap = (kacs_range){(uint32_t)kacs_bit_set_rank(&snps->core, gap->start),
                                (uint32_t)kacs_bit_set_rank(&snps->core, gap->end)};
        matrix->bytes += (int64_t)(gaps->room * sizeof *gaps->items);
    }
    return true;
}

static void clear_pair(kacs_matrix *matrix, size_t x, size_t y)
{
    for (int r = KACS_NO_REPLICATE; r < matrix->replicates; r++)
        matrix->snps[kacs_matrix_offset(matrix, r) + kacs_matrix_find(matrix, x, y)] =
            KACS_NO_COUNT;
}

/* That two genomes share enough is mostly plain from their own numbers of sites, and so only a
 * genome that lacks nearly half is looked at. */
static void clear_unmeasured(kacs_matrix *matrix, const int64_t *sites, kacs_context *context)
{
    const int64_t least = kacs_divide_up(matrix->core, LEAST_SHARED_PARTS);
    for (size_t x = 0; x < matrix->count && kacs_context_poll(context); x++) {
        const kacs_partners row = kacs_selection_row(&matrix->selection, x);
        for (size_t n = row.first; 2 * sites[x] - matrix->core < least && n < row.end; n++) {
            const size_t y = kacs_partner(row, n);
            if (y != x && sites[x] + sites[y] - matrix->core < least &&
                kacs_matrix_pair_sites(matrix, x, y).sites < least)
                clear_pair(matrix, x, y);
        }
    }
}

static bool fill(kacs_matrix *matrix, const kacs_compare_params *params, kacs_forecast *forecast,
                 kacs_context *context)
{
    matrix->columns = columns;
    matrix->wants_refining = true;
    if (params->run.store)
        kacs_say(
            context, KACS_LEVEL_NOTE, "a count of SNPs depends on all the genomes, so %s",
            params->run.shards
                ? "a shard has nothing to do; the run without shards counts them all, and is quick"
                : "the store keeps only the drafts of reads");
    if (params->run.shards)
        return true;
    kacs_snps *snps = kacs_snps_call(
        &(kacs_snp_request){matrix->genomes, &params->snps, matrix, params->run.seed, forecast},
        context);
    if (snps && kacs_context_require(context, take_gaps(matrix, snps)))
        clear_unmeasured(matrix, snps->site_counts, context);
    kacs_snps_free(snps);
    return kacs_context_running(context);
}

const kacs_distance_method kacs_snps_method = {"snps", KACS_UNIT_SNPS, .fill = fill};
