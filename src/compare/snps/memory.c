/* The memory of a SNP calling. Most of it is the genomes' lists of variants, whose size shows only
 * as they are made. */
#include "compare/snps/steps.h"

#include "compare/snps/columns.h"
#include "core/budget.h"

/* Bytes, from the peaks of bacterial and viral runs. */
enum {
    FIXED = 20 << 20,
    FOR_GENOME = 1536,
    FOR_PROJECTED_LETTER = 3 /* on each thread: a genome as it is read, its runs, and the planes */
};

static int64_t bytes_for(const kacs_snp_run *run, int64_t lists)
{
    const int threads = run->context->threads;
    const int64_t genomes = (int64_t)run->snps->genomes->count;
    const int64_t reference = run->longest;
    const int64_t variants = lists / (int64_t)sizeof(kacs_variant);
    const int64_t projecting =
        reference * (run->settings.both_strands ? 2 : 1) * KACS_INDEXED_WORD_BYTES +
        kacs_min(threads, genomes) * run->longest * FOR_PROJECTED_LETTER;
    const int64_t counting = reference * KACS_CORE_BYTES +
                             kacs_columns_bytes(kacs_min(reference, variants), lists) +
                             threads * (KACS_GROUP + 1) * genomes * (int64_t)sizeof(uint32_t);
    return FIXED + threads * KACS_THREAD_BYTES + genomes * FOR_GENOME + 2 * reference + lists +
           kacs_max(projecting, counting);
}

int64_t kacs_snp_peak(const kacs_snp_run *run, int64_t lists)
{
    return kacs_budget_peak(run->context, bytes_for(run, lists));
}

bool kacs_snp_memory_fit(kacs_snp_run *run, const kacs_genome *reference)
{
    const kacs_genomes *genomes = run->snps->genomes;
    run->longest = reference->text.length;
    for (size_t g = 0; g < genomes->count; g++)
        run->longest = kacs_max(run->longest, genomes->items[g].text.length);
    while (run->context->threads > 1 && !kacs_budget_fits(run->context, bytes_for(run, 0)))
        run->context->threads /= 2;
    return kacs_snp_memory_check(run, 0, 1);
}

bool kacs_snp_memory_check(const kacs_snp_run *run, int64_t lists, double share)
{
    return kacs_budget_fits(run->context, bytes_for(run, lists)) ||
           kacs_budget_refuse(run->context, bytes_for(run, (int64_t)((double)lists / share)), NULL,
                              "the SNPs of these genomes need %s", lists ? "about" : "at least");
}
