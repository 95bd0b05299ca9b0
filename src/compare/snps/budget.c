#include "compare/snps/budget.h"

#include "compare/snps/columns.h"
#include "compare/snps/core.h"
#include "core/budget.h"
#include "core/triangle.h"
#include "input/files/on_demand.h"

/* Bytes, from the peaks of bacterial and viral runs. */
enum {
    PROGRAM = 32 << 20,
    FOR_GENOME = 384,
    FOR_PROJECTED_LETTER = 3 /* on each thread: a genome as it is read, its runs, and the planes */
};

int64_t kacs_snp_peak(const kacs_snp_run *run, int64_t lists)
{
    const int threads = run->context->options.threads;
    const int64_t genomes = (int64_t)run->snps->genomes->count;
    const int64_t reference = run->snps->reference->text.length;
    const int64_t variants = lists / (int64_t)sizeof(kacs_variant);
    const int64_t projecting =
        reference * (run->settings.both_strands ? 2 : 1) * KACS_INDEXED_WORD_BYTES +
        kacs_min(threads, genomes) * run->longest * FOR_PROJECTED_LETTER;
    const int64_t counting = reference * KACS_CORE_BYTES +
                             kacs_columns_bytes(kacs_min(reference, variants), lists) +
                             (threads * KACS_GROUP * genomes +
                              run->triangles * (int64_t)kacs_triangle_size((size_t)genomes)) *
                                 (int64_t)sizeof(uint32_t);
    return PROGRAM + threads * KACS_THREAD_BYTES + genomes * FOR_GENOME + run->held +
           2 * reference + lists + kacs_max(projecting, counting);
}

static bool fits(const kacs_snp_run *run, int64_t lists)
{
    return (uint64_t)kacs_snp_peak(run, lists) <= run->context->options.max_memory;
}

bool kacs_snp_budget_fit(kacs_snp_run *run)
{
    const kacs_genomes *genomes = run->snps->genomes;
    kacs_options *options = &run->context->options;
    run->held = kacs_genomes_bytes(genomes);
    run->longest = run->snps->reference->text.length;
    for (size_t g = 0; g < genomes->count; g++)
        run->longest = kacs_max(run->longest, genomes->items[g].text.length);
    while (options->threads > 1 && !fits(run, 0))
        options->threads /= 2;
    return kacs_snp_budget_check(run, 0, 1);
}

bool kacs_snp_budget_check(const kacs_snp_run *run, int64_t lists, double share)
{
    if (fits(run, lists))
        return true;
    const kacs_options *options = &run->context->options;
    const int64_t needed = kacs_snp_peak(run, (int64_t)((double)lists / share));
    kacs_error error;
    kacs_check_allowance(options, kacs_max(needed, kacs_snp_peak(run, lists)), &error,
                         "the SNPs of these genomes need %s", lists ? "about" : "at least");
    return kacs_context_check(run->context, KACS_ERROR_MEMORY, &error);
}
