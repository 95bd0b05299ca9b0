/* What a table of SNPs would take. A few genomes of the largest species are projected, and stand
 * for all. */
#include "compare/snps/call.h"

#include "compare/snps/samples.h"
#include "compare/snps/steps.h"

#include "core/machine.h"
#include "core/threads.h"

#include <math.h>

enum {
    SAMPLED_GENOMES = 8, /* for each thread */
    DIVERSE_PARTS = 1000 /* genomes with a variant in so many sites are of several lineages */
};

/* From the profiles of pneumococci. Counting all pairs once takes this share of the time of the
 * projections, and n genomes have about so many times the root of n lineages. */
static const double COUNTING_SHARE = 0.2;
static const double LINEAGES_FOR_ROOT = 2;
static const double SECONDS_FOR_PAIR = 8e-9;

typedef struct forecaster {
    const kacs_snp_request *request;
    kacs_forecast *forecast;
    kacs_context *context;
    kacs_samples samples;
} forecaster;

/* The references that the run's species needs beside its own. */
static double further_references(const kacs_snp_run *run, size_t sampled)
{
    const kacs_snp_params *params = &run->params;
    size_t variants = 0;
    for (size_t n = 0; n < sampled; n++)
        variants += run->snps->projections[run->order[n]].variants.count;
    const double count = (double)run->snps->genomes->count;
    if (params->reference || params->mask || params->core >= 0)
        return params->reference || params->mask;
    return variants * DIVERSE_PARTS > sampled * (size_t)run->snps->core.count
               ? fmin(LINEAGES_FOR_ROOT * sqrt(count), count / 4)
               : 0;
}

static void extrapolate(const forecaster *f, kacs_snp_run *run)
{
    const kacs_matrix *matrix = f->request->matrix;
    const int threads = f->context->threads;
    const size_t members = run->snps->genomes->count;
    const size_t sampled = (size_t)kacs_min((int64_t)members, SAMPLED_GENOMES * threads);
    const kacs_genome *reference = kacs_reference_choose(run);
    const double start = kacs_machine_clock();
    double projecting = 0;
    if (!kacs_align_some(run, reference, sampled, &projecting))
        return;
    const double indexing = kacs_machine_clock() - start - projecting;
    const int64_t lists = run->list_bytes * (int64_t)members / (int64_t)sampled;
    projecting *= (double)matrix->count / (double)sampled;
    const double counting = COUNTING_SHARE * projecting +
                            SECONDS_FOR_PAIR * (double)kacs_triangle_size(members) / threads;
    const double references =
        (1 + further_references(run, sampled)) * (double)matrix->count / (double)members;
    if (kacs_snp_memory_check(run, lists, 1))
        *f->forecast = (kacs_forecast){
            kacs_selection_count(&matrix->selection), (uint64_t)kacs_snp_peak(run, lists),
            references * indexing + projecting +
                counting * (1 + 2 * f->request->for_tree + matrix->replicates)};
}

static void sample_largest_species(void *data)
{
    const forecaster *f = data;
    const kacs_taxonomy *taxonomy = &f->samples.taxonomy;
    size_t largest = 0;
    for (size_t s = 0; s < taxonomy->count; s++)
        largest = taxonomy->species[s].count > taxonomy->species[largest].count ? s : largest;
    kacs_snp_run run;
    if (kacs_snp_run_open(&run, kacs_samples_of(&f->samples, largest), f->request->params,
                          f->context))
        extrapolate(f, &run);
    kacs_snp_run_close(&run);
}

bool kacs_snps_forecast(const kacs_snp_request *request, kacs_forecast *forecast,
                        kacs_context *context)
{
    const kacs_genomes *genomes = request->matrix->genomes;

    forecaster f = {request, forecast, .context = context};
    const double start = kacs_machine_clock();
    if (kacs_samples_group(&f.samples, genomes, request->params->strand, context)) {
        const double grouping = kacs_machine_clock() - start;
        kacs_threads_run(context, context->threads, sample_largest_species, &f);
        forecast->seconds += grouping;
    }
    kacs_samples_free(&f.samples);
    return kacs_context_running(context);
}
