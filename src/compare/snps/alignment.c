/* The public way to the sites that the genomes of one species share. */
#include "compare/snps/call.h"
#include "compare/snps/samples.h"
#include "compare/snps/steps.h"
#include "core/shortlist.h"
#include "core/threads.h"

typedef struct aligning {
    kacs_snp_params params;
    kacs_context *context;
    kacs_samples samples;
    kacs_snps *result;
} aligning;

static bool refuse_species(const aligning *a)
{
    const kacs_taxonomy *taxonomy = &a->samples.taxonomy;
    kacs_shortlist groups = {.most = KACS_NAMED_GENOMES};
    for (const kacs_species *s = taxonomy->species; s < taxonomy->species + taxonomy->count; s++) {
        kacs_shortlist names = {.most = KACS_NAMED_PAIRS};
        for (size_t n = 0; n < s->count; n++)
            kacs_shortlist_add(&names, 0, "'%.50s'", a->samples.genomes->items[s->members[n]].name);
        kacs_shortlist_add(&groups, (double)s->count, "(%s)", kacs_shortlist_text(&names));
    }
    return kacs_context_fail(
        a->context, KACS_ERROR_INPUT,
        "the genomes belong to %zu species, but SNPs can be called within only one: %s; run each "
        "group separately, or give a %s that suits them all",
        taxonomy->count, kacs_shortlist_text(&groups),
        kacs_term_text(a->context, KACS_TERM_REFERENCE));
}

static bool finish(aligning *a, kacs_snp_run *run)
{
    if (!kacs_core_find(run) || !kacs_snp_summarise_core(run, KACS_LEVEL_NOTE))
        return false;
    a->result = run->snps;
    run->snps = NULL;
    return true;
}

static bool align_species(void *data, kacs_snp_run *run, size_t species)
{
    (void)species;
    aligning *a = data;
    return a->samples.taxonomy.count > 1 || (kacs_align_again(run, &a->params) && finish(a, run));
}

/* The caller's reference may span an outgroup too. */
static void align_several_species(void *data)
{
    aligning *a = data;
    const kacs_genomes *genomes = a->samples.genomes;
    kacs_snp_run run;
    bool ok = kacs_snp_run_open(&run, kacs_samples_all(&a->samples), &a->params, a->context) &&
              kacs_align_genomes(&run, kacs_reference_choose(&run));
    for (size_t g = 0; ok && g < genomes->count; g++)
        ok = !kacs_snps_is_stranger(run.snps, g) || refuse_species(a);
    if (ok)
        finish(a, &run);
    kacs_snp_run_close(&run);
}

static void align(aligning *a, const kacs_genomes *genomes)
{
    kacs_context *context = a->context;
    if (!kacs_samples_group(&a->samples, genomes, a->params.strand, context))
        return;
    if ((a->samples.taxonomy.count == 1 || a->params.reference) &&
        (!kacs_samples_judge(&a->samples, align_species, a, context) ||
         a->samples.taxonomy.count == 1))
        return;
    if (a->params.reference)
        kacs_threads_run(context, context->threads, align_several_species, a);
    else
        refuse_species(a);
}

kacs_status kacs_snps_compute(const kacs_genomes *genomes, const kacs_options *options,
                              kacs_snps **snps, kacs_error *error)
{
    *snps = NULL;
    kacs_context context;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status == KACS_OK)
        status = kacs_genomes_check_names(genomes, options->queries, &context, error);
    if (status != KACS_OK)
        return status;
    aligning a = {kacs_snp_params_of(options), .context = &context};
    context.held = kacs_genomes_bytes(genomes);
    context.total = (double)genomes->count * (options->reference ? 2 : 1);
    if (kacs_snp_check_input(genomes, &a.params, &context))
        align(&a, genomes);
    kacs_samples_free(&a.samples);
    if (kacs_context_advance(&context, context.total))
        *snps = a.result;
    else
        kacs_snps_free(a.result);
    return kacs_context_finish(&context, error);
}
