/* Setting up a run: the order of its genomes, its reference, and the mask. */
#include "compare/snps/run.h"

#include "compare/snps/steps.h"
#include "core/context.h"
#include "core/notices.h"
#include "input/files/bed_reader.h"
#include "input/files/on_demand.h"

#include <string.h>

bool kacs_snp_run_create(kacs_snp_run *run, const kacs_genomes *genomes)
{
    kacs_snps *snps = run->snps = kacs_allocate_zeroed(1, sizeof *snps);
    if (!snps)
        return false;
    snps->genomes = genomes;
    snps->projections = kacs_allocate_zeroed(genomes->count, sizeof *snps->projections);
    snps->site_counts = kacs_allocate(genomes->count, sizeof *snps->site_counts);
    snps->verdicts = kacs_allocate(genomes->count, sizeof *snps->verdicts);
    run->order = kacs_genomes_by_digest(genomes);
    return snps->projections && snps->site_counts && snps->verdicts && run->order;
}

void kacs_snp_run_free(kacs_snp_run *run)
{
    free(run->order);
    kacs_bit_set_free(&run->universal);
}

static bool take_reference(kacs_snp_run *run)
{
    kacs_snps *snps = run->snps;
    kacs_context *context = run->context;
    const kacs_genomes *given = run->params->reference;
    snps->reference = given ? given->items
                            : kacs_reference_choose(snps->genomes, run->order,
                                                    run->settings.both_strands, context);
    if (!snps->reference)
        return false;
    const int64_t length = snps->reference->text.length;
    if (length >= KACS_LONGEST_REFERENCE)
        return kacs_context_fail(context, KACS_ERROR_INPUT,
                                 "%s: a reference for SNPs has fewer than %d bases",
                                 snps->reference->label, KACS_LONGEST_REFERENCE);
    const kacs_text *letters = kacs_snp_memory_fit(run)
                                   ? kacs_genome_letters(snps->reference, &snps->letters, context)
                                   : NULL;
    if (!letters ||
        !kacs_context_require(context, (letters == &snps->letters ||
                                        kacs_text_copy(&snps->letters, letters, false)) &&
                                           kacs_bit_set_create(&snps->core, length) &&
                                           kacs_bit_set_create(&snps->variable, length) &&
                                           kacs_bit_set_create(&run->universal, length)))
        return false;
    kacs_set_bits(snps->core.words, 0, length);
    return true;
}

static bool apply_mask(kacs_snp_run *run)
{
    const kacs_genome *reference = run->snps->reference;
    if (!run->params->mask)
        return true;
    if (!run->params->reference)
        kacs_notify(run->context,
                    (kacs_notice){KACS_NOTICE_MASK_ON_CHOSEN_REFERENCE, .genome = reference->name});
    kacs_bit_set masked;
    kacs_error error;
    const bool ok =
        kacs_context_require(run->context, kacs_bit_set_create(&masked, reference->text.length)) &&
        kacs_context_check(run->context,
                           kacs_bed_read(run->params->mask, reference, &masked, &error), &error);
    if (ok)
        run->losses.masked = kacs_bit_set_subtract(&run->snps->core, &masked);
    kacs_bit_set_free(&masked);
    return ok;
}

bool kacs_snp_run_set_reference(kacs_snp_run *run)
{
    return take_reference(run) && apply_mask(run);
}
