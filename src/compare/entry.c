/* The public ways to a computed matrix: from the options to a method, and from that to a table. */
#include "compare/entry.h"

#include "compare/choice.h"
#include "compare/nested.h"
#include "compare/screening.h"
#include "core/options.h"
#include "pairs/outgroup.h"

#include "compare/snps/sample_groups.h"
#include "translate/proteome.h"

static kacs_status start(const kacs_genomes *genomes, const kacs_options *o,
                         kacs_compare_params *params, kacs_context *context, kacs_error *error)
{
    kacs_status status = kacs_context_start(context, &o, error);
    context->held = kacs_genomes_bytes(genomes);
    *params = (kacs_compare_params){.method = kacs_method_of(o->distance),
                                    .nested = o->nested,
                                    .translate = o->translate,
                                    .translation = kacs_translation_of(o),
                                    .distances_only = o->distances_only,
                                    .no_tree = o->no_tree,
                                    .tree_only = o->tree_only,
                                    .classifies = o->check_samples,
                                    .expects_strangers = o->ani >= 0 || o->nearest > 0,
                                    .min_covered = o->min_covered,
                                    .run = {.bootstrap = o->bootstrap,
                                            .seed = o->seed,
                                            .store = o->store,
                                            .shard = o->shard,
                                            .shards = o->shards},
                                    .snps = kacs_snp_params_of(o)};
    if (status == KACS_OK)
        status = kacs_search_params_of(o, genomes->alphabet, &params->run.search, error);
    return status == KACS_OK ? kacs_genomes_check_names(genomes, o->queries, context, error)
                             : status;
}

static kacs_purpose purpose_of(const kacs_options *options)
{
    return (kacs_purpose){options->queries || options->pairs, options->refine != KACS_REFINE_OFF,
                          .is_shard = options->shards > 0};
}

kacs_status kacs_options_choose(const kacs_genomes *genomes, kacs_options *options,
                                kacs_error *error)
{
    if (!options)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "there are no options to put a choice in");
    kacs_context context;
    kacs_compare_params params;
    const kacs_status status = start(genomes, options, &params, &context, error);
    if (status != KACS_OK)
        return status;
    if (!kacs_method_choose(genomes, purpose_of(options), &params, &context))
        return kacs_context_finish(&context, error);
    options->distance = kacs_distance_of(params.method);
    options->errors = params.run.search.errors;
    options->model = params.run.search.model;
    options->method = params.run.search.method;
    options->refine = purpose_of(options).is_refined ? KACS_REFINE_ON : KACS_REFINE_OFF;
    options->nested = params.nested;
    options->translate = params.translate;
    options->genetic_code = params.translate ? options->genetic_code : 0;
    return KACS_OK;
}

/* An outgroup is checked now, so that a slip in its name does not cost the whole run. */
static kacs_status create_table(const kacs_genomes *genomes, const kacs_options *options,
                                kacs_matrix **matrix, kacs_error *error)
{
    kacs_selection selection = {genomes->count, .queries = options->queries};
    const kacs_status status =
        options->pairs ? kacs_selection_list(&selection, options->pairs, options->pair_count, error)
                       : KACS_OK;
    *matrix = kacs_matrix_create(genomes, selection);
    if (status != KACS_OK || !*matrix)
        return status != KACS_OK ? status : kacs_fail_memory(error);
    return options->outgroup ? kacs_outgroup_mark(*matrix, options->outgroup, NULL, error)
                             : KACS_OK;
}

/* SNPs and nesting check the samples on their way. Any other method does so only for clusters and
 * reports, since that takes an alignment of each. */
static bool check_samples(kacs_comparing *c, bool is_wanted)
{
    kacs_matrix *matrix = c->matrix;
    kacs_compare_params *params = &c->params;
    kacs_context *context = &c->context;
    const kacs_genomes *genomes = matrix->genomes;
    if (params->nested || params->method->unit == KACS_UNIT_SNPS)
        return true;
    if (!is_wanted || genomes->alphabet != KACS_ALPHABET_DNA)
        return kacs_reads_check(genomes, context);
    kacs_context_begin_part(context, 0, 0);
    if (!params->classifies)
        matrix->verdicts = kacs_samples_check(genomes, params->snps.strand, NULL, context);
    else if (!c->options.count_snps || params->run.shards ||
             !kacs_selection_is_all(&matrix->selection))
        matrix->verdicts = kacs_samples_classify(genomes, params->snps.strand, context);
    else
        kacs_compare_counts(matrix, params, context);
    kacs_context_begin_part(context, 0, 1);
    params->verdicts = matrix->verdicts;
    return kacs_context_running(context);
}

kacs_status kacs_comparing_start(kacs_comparing *c, const kacs_genomes *genomes,
                                 const kacs_options *options, kacs_error *error)
{
    c->options = options ? *options : kacs_default_options;
    c->matrix = NULL;
    kacs_status status = kacs_options_settle(&c->options, error);
    if (status == KACS_OK)
        status = start(genomes, &c->options, &c->params, &c->context, error);
    return status == KACS_OK ? create_table(genomes, &c->options, &c->matrix, error) : status;
}

bool kacs_comparing_fill(kacs_comparing *c, kacs_forecast *forecast)
{
    const kacs_options *o = &c->options;
    kacs_matrix *matrix = c->matrix;
    kacs_context *context = &c->context;
    matrix->wants_refining = !c->params.method;
    c->params.no_tree |= o->screen;
    const bool is_wanted = (o->check_samples || o->threshold >= 0 || o->ani >= 0) && !forecast;
    if ((c->params.method ||
         kacs_method_choose(matrix->genomes, purpose_of(o), &c->params, context)) &&
        check_samples(c, is_wanted) &&
        (!o->screen || kacs_screen_table(matrix, &c->params, kacs_pair_filter_of(o), context))) {
        const kacs_compare_params nested = kacs_nested_params(&c->params);
        kacs_compare(matrix, c->params.nested ? &nested : &c->params, forecast, context);
    }
    matrix->bytes += context->held;
    return kacs_context_running(context);
}

/* Even on failure, the caller frees the matrix. */
static kacs_status run(const kacs_genomes *genomes, const kacs_options *options,
                       kacs_forecast *forecast, kacs_matrix **matrix, kacs_error *error)
{
    kacs_comparing c;
    const kacs_status status = kacs_comparing_start(&c, genomes, options, error);
    *matrix = c.matrix;
    if (status != KACS_OK)
        return status;
    kacs_comparing_fill(&c, forecast);
    return kacs_context_finish(&c.context, error);
}

kacs_status kacs_matrix_compute(const kacs_genomes *genomes, const kacs_options *options,
                                kacs_matrix **matrix, kacs_error *error)
{
    kacs_matrix *result = NULL;
    const kacs_status status = run(genomes, options, NULL, &result, error);
    if (status != KACS_OK)
        kacs_matrix_free(result);
    *matrix = status == KACS_OK ? result : NULL;
    return status;
}

kacs_status kacs_matrix_forecast(const kacs_genomes *genomes, const kacs_options *options,
                                 kacs_forecast *forecast, kacs_error *error)
{
    *forecast = (kacs_forecast){0};
    kacs_matrix *empty = NULL;
    const kacs_status status = run(genomes, options, forecast, &empty, error);
    kacs_matrix_free(empty);
    return status;
}
