#include "compare/snps/run.h"

#include "compare/snps/steps.h"
#include "core/context.h"
#include "input/files/bed_reader.h"
#include "input/files/on_demand.h"

static bool take_members(kacs_snp_run *run, kacs_snp_group group)
{
    const size_t count = group.count;
    kacs_snps *snps = run->snps = kacs_allocate_zeroed(1, sizeof *snps);
    run->members = kacs_allocate(count, sizeof *run->members);
    if (!snps || !run->members)
        return false;
    for (size_t n = 0; n < count; n++)
        run->members[n] = group.members ? group.members[n] : (uint32_t)n;
    qsort(run->members, count, sizeof *run->members, kacs_compare_uint32);
    if ((snps->genomes = kacs_genomes_subset(group.genomes, run->members, count)) == NULL)
        return false;
    snps->projections = kacs_allocate_zeroed(count, sizeof *snps->projections);
    snps->fits = kacs_allocate(count, sizeof *snps->fits);
    snps->site_counts = kacs_allocate(count, sizeof *snps->site_counts);
    snps->verdicts = kacs_allocate(count, sizeof *snps->verdicts);
    run->order = kacs_genomes_by_digest(snps->genomes);
    for (size_t n = 0; snps->verdicts && n < count; n++)
        snps->verdicts[n] = group.verdicts[run->members[n]];
    return snps->projections && snps->fits && snps->site_counts && snps->verdicts && run->order;
}

bool kacs_snp_run_open(kacs_snp_run *run, kacs_snp_group group, const kacs_snp_params *params,
                       kacs_context *context)
{
    *run = (kacs_snp_run){context, *params, .snps = NULL};
    return kacs_settings_of(&(kacs_search_params){.strand = params->strand}, KACS_ALPHABET_DNA,
                            &run->settings, context) &&
           kacs_context_require(context, take_members(run, group));
}

void kacs_snp_run_close(kacs_snp_run *run)
{
    kacs_snps_free(run->snps);
    free(run->members);
    free(run->order);
    kacs_bit_set_free(&run->universal);
    kacs_bit_set_free(&run->repeats);
}

static bool copy_reference(kacs_snp_run *run, const kacs_genome *reference)
{
    kacs_snps *snps = run->snps;
    kacs_text spare = {0};
    const kacs_text *letters = kacs_genome_letters(reference, &spare, run->context);
    snps->reference = *reference;
    snps->reference.text = (kacs_text){0};
    const bool ok =
        letters && kacs_context_require(run->context, kacs_circles_trim(&snps->reference, letters));
    kacs_text_free(&spare);
    const int64_t length = snps->reference.text.length;
    if (!ok ||
        !kacs_context_require(run->context, kacs_bit_set_create(&snps->core, length) &&
                                                kacs_bit_set_create(&snps->variable, length)))
        return false;
    kacs_set_bits(snps->core.words, 0, length);
    kacs_bit_set_count(&snps->core);
    return true;
}

static bool apply_mask(kacs_snp_run *run)
{
    const kacs_genome *reference = &run->snps->reference;
    kacs_bit_set masked;
    kacs_error error;
    const bool ok =
        kacs_context_require(run->context, kacs_bit_set_create(&masked, reference->text.length)) &&
        kacs_context_check(run->context,
                           kacs_bed_read(run->params.mask, reference, &masked, &error), &error);
    if (ok)
        run->losses.masked = kacs_bit_set_subtract(&run->snps->core, &masked);
    kacs_bit_set_free(&masked);
    return ok;
}

bool kacs_snp_run_set_reference(kacs_snp_run *run, const kacs_genome *reference)
{
    if (reference->text.length >= KACS_LONGEST_REFERENCE)
        return kacs_context_fail(
            run->context, KACS_ERROR_INPUT,
            "%s: too long to be the reference for SNPs, which must have fewer than %d bases",
            reference->label, KACS_LONGEST_REFERENCE);
    kacs_snps_clear(run->snps);
    kacs_bit_set_free(&run->repeats);
    run->repeats = (kacs_bit_set){0};
    run->reference = reference;
    run->losses = (kacs_snp_losses){.dense_limit = KACS_ANY_BRANCH};
    run->has_compact_reference = kacs_is_compact(reference);
    return kacs_snp_memory_fit(run, reference) && copy_reference(run, reference) &&
           (!run->params.mask || apply_mask(run));
}
