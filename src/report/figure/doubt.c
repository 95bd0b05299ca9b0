#include "report/figure/doubt.h"

#include "core/notices.h"
#include "report/figure/units.h"

kacs_doubt kacs_doubt_of(const kacs_matrix *matrix, size_t x)
{
    const kacs_verdict *verdict = matrix->verdicts ? &matrix->verdicts[x] : NULL;
    if (verdict && verdict->status != KACS_SAMPLE_OK)
        return (kacs_doubt){kacs_sample_status_name(verdict->status), true,
                            kacs_notice_reason(&verdict->reason)};
    kacs_doubt doubt = {0};
    const kacs_genomes *genomes = kacs_close_table(matrix)->genomes;
    const kacs_genome *genome = genomes ? &genomes->items[x] : NULL;
    if (genome && kacs_genome_is_very_ambiguous(genome)) {
        const double all = (double)genome->ambiguous + (double)kacs_genome_given_letters(genome);
        doubt.word = "ambiguous";
        kacs_describe(&doubt.reason, KACS_OK, "%.1f%% of its sequence is ambiguous",
                      100 * (double)genome->ambiguous / all);
    }
    return doubt;
}
