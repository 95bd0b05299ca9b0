/* Each genome is laid once onto one reference, so the time grows with the genomes and not with
 * their pairs, and all pairs are counted on the same sites. The steps:
 *
 *   1. choose the reference, and take the caller's mask and the repeats out of its sites;
 *   2. project the genomes, and keep the sites that enough of the sound ones have;
 *   3. count all pairs, to link each genome to a near relative;
 *   4. drop the SNPs that are dense on those links, and those that would scramble the tree;
 *   5. count again.
 *
 * Invariant: a site is dropped for all genomes or for none, and no letter is made up. */
#include "compare/snps/call.h"

#include "compare/snps/pair_counts.h"
#include "compare/snps/steps.h"
#include "core/context.h"
#include "core/machine.h"
#include "core/splitmix.h"
#include "core/threads.h"

#include <string.h>

enum {
    SAMPLED_GENOMES = 8 /* for each thread of a forecast */
};

/* Counting all pairs once, beside projecting all genomes; from the profiles of pneumococci. */
static const double COUNTING_SHARE = 0.1;
static const double SECONDS_FOR_PAIR = 8e-9;

typedef struct calling {
    const kacs_snp_request *request;
    kacs_snp_run run;
    uint32_t *counts; /* of the replicate in hand */
} calling;

/* The times that all pairs are counted: for the guide tree, and then for each of the matrix's. */
static int countings_of(const calling *c)
{
    return c->request->matrix ? 2 + c->request->matrix->replicates : 1;
}

static bool finish_counting(const kacs_snp_run *run)
{
    return kacs_context_advance(run->context, COUNTING_SHARE * (double)run->snps->genomes->count);
}

typedef bool filter_fn(kacs_snp_run *run, const kacs_guide_tree *tree, kacs_bit_set *sites);

static bool drop_sites(kacs_snp_run *run, const kacs_guide_tree *tree, filter_fn *find,
                       int64_t *dropped)
{
    kacs_bit_set sites;
    const bool ok =
        kacs_context_require(run->context, kacs_bit_set_create(&sites, run->snps->core.bound)) &&
        find(run, tree, &sites);
    if (ok)
        *dropped = kacs_core_drop(run->snps, &sites);
    kacs_bit_set_free(&sites);
    return ok;
}

static bool filter_sites(kacs_snp_run *run)
{
    if (run->params->no_filter)
        return true;
    kacs_guide_tree tree = {0};
    const bool ok = kacs_guide_tree_build(&tree, run) && finish_counting(run) &&
                    drop_sites(run, &tree, kacs_dense_find, &run->losses.dense) &&
                    (run->params->core >= 0 ||
                     drop_sites(run, &tree, kacs_outlying_find, &run->losses.outlying));
    kacs_guide_tree_free(&tree);
    return ok;
}

/* As many variable sites as there are, with replacement. */
static void resample(uint8_t *weights, size_t sites, uint64_t *state)
{
    memset(weights, 0, sites);
    for (size_t draw = 0; draw < sites; draw++)
        weights[kacs_splitmix_next(state) % sites]++;
}

static void keep_selected(void *data, size_t row, const uint32_t *counts)
{
    const calling *c = data;
    const kacs_selection *selection = &c->request->matrix->selection;
    const kacs_partners earlier = kacs_selection_earlier(selection, row);
    uint32_t *next = c->counts + kacs_selection_pairs(selection, row);
    for (size_t n = earlier.first; n < earlier.end; n++)
        *next++ = counts[kacs_partner(earlier, n)];
}

static void fill_matrix(calling *c, kacs_matrix *matrix)
{
    const kacs_snp_run *run = &c->run;
    const size_t sites = (size_t)run->snps->variable.count;
    uint8_t *weights = kacs_allocate(sites, sizeof *weights);
    uint64_t state = kacs_scramble(c->request->seed);
    bool ok = kacs_context_require(run->context,
                                   weights && kacs_matrix_allocate(matrix, KACS_DETAILS_NONE));
    for (int r = KACS_NO_REPLICATE; ok && r < matrix->replicates; r++) {
        if (r >= 0)
            resample(weights, sites, &state);
        c->counts = matrix->snps + kacs_matrix_offset(matrix, r);
        ok = kacs_pair_counts((kacs_pair_counting){{run->snps, .weights = r >= 0 ? weights : NULL},
                                                   run->settings.kernel,
                                                   keep_selected,
                                                   c},
                              run->context) &&
             finish_counting(run);
    }
    free(weights);
}

/* A few genomes are projected, and stand for all. */
static void forecast(calling *c, double start)
{
    kacs_snp_run *run = &c->run;
    const int threads = run->context->threads;
    const size_t genomes = run->snps->genomes->count;
    const int64_t sampled = kacs_min((int64_t)genomes, SAMPLED_GENOMES * threads);
    kacs_align_cost cost;
    if (!kacs_align_genomes(run, (size_t)sampled, &cost))
        return;
    const double scale = (double)genomes / (double)sampled;
    const int64_t lists = (int64_t)((double)cost.bytes * scale);
    const double counting = COUNTING_SHARE * cost.seconds * scale +
                            SECONDS_FOR_PAIR * (double)kacs_triangle_size(genomes) / threads;
    if (kacs_snp_memory_check(run, lists, 1))
        *c->request->forecast = (kacs_forecast){
            kacs_selection_count(&c->request->matrix->selection),
            (uint64_t)kacs_snp_peak(run, lists),
            kacs_machine_clock() - start + cost.seconds * (scale - 1) + counting * countings_of(c)};
}

static void call(void *data)
{
    calling *c = data;
    kacs_snp_run *run = &c->run;
    const double start = kacs_machine_clock();
    kacs_align_cost cost;
    if (!kacs_snp_run_set_reference(run))
        return;
    if (c->request->forecast)
        forecast(c, start);
    else if (kacs_align_genomes(run, run->snps->genomes->count, &cost) &&
             kacs_context_require(run->context, kacs_snp_judge(run)) && kacs_core_find(run) &&
             filter_sites(run) && kacs_snp_summarise(run) && c->request->matrix)
        fill_matrix(c, c->request->matrix);
}

static bool check_genomes(const kacs_genomes *genomes, const kacs_genomes *reference,
                          kacs_context *context)
{
    if (reference && reference->count != 1)
        return kacs_context_fail(context, KACS_ERROR_ARGUMENT,
                                 "the reference must be one genome, not %zu", reference->count);
    if (genomes->alphabet != KACS_ALPHABET_DNA ||
        (reference && reference->alphabet != KACS_ALPHABET_DNA))
        return kacs_context_fail(context, KACS_ERROR_INPUT,
                                 "the %s is protein, and SNPs are for DNA; use %s acs",
                                 genomes->alphabet != KACS_ALPHABET_DNA ? "input" : "reference",
                                 kacs_term_text(context, KACS_TERM_DISTANCE));
    return !reference || kacs_reads_check(reference, context);
}

kacs_snp_params kacs_snp_params_of(const kacs_options *options)
{
    const kacs_options *o = options;
    return (kacs_snp_params){o->reference, o->mask,
                             o->core,      o->no_filter,
                             o->strand,    .for_limit = o->threshold > 0 || o->max_distance > 0};
}

kacs_snps *kacs_snps_call(const kacs_snp_request *request, kacs_context *context)
{
    calling c = {request,
                 .run = {context, request->params,
                         .table_bytes = request->matrix ? kacs_matrix_value_bytes(request->matrix,
                                                                                  KACS_DETAILS_NONE)
                                                        : 0,
                         .losses.dense_limit = KACS_ANY_BRANCH}};
    if (!check_genomes(request->genomes, request->params->reference, context) ||
        !kacs_settings_of(&(kacs_search_params){.strand = request->params->strand},
                          KACS_ALPHABET_DNA, &c.run.settings, context))
        return NULL;
    context->total = (double)request->genomes->count * (1 + COUNTING_SHARE * countings_of(&c));
    if (kacs_context_require(context, kacs_snp_run_create(&c.run, request->genomes)))
        kacs_threads_run(context, context->threads, call, &c);
    kacs_snp_run_free(&c.run);
    if (kacs_context_advance(context, context->total) && !request->forecast)
        return c.run.snps;
    kacs_snps_free(c.run.snps);
    return NULL;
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
    context.held = kacs_genomes_bytes(genomes);
    const kacs_snp_params params = kacs_snp_params_of(options);
    if (kacs_reads_check(genomes, &context))
        *snps = kacs_snps_call(&(kacs_snp_request){genomes, .params = &params}, &context);
    return kacs_context_finish(&context, error);
}
