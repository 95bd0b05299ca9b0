#include "compare/method.h"

#include "input/translation.h"

#include <string.h>

/* A row for each distance that users can name, in the order of kacs_distance. */
#define METHODS(ROW)                                                                               \
    ROW(kacs_acs_method)                                                                           \
    ROW(kacs_subs_method)                                                                          \
    ROW(kacs_snps_method)                                                                          \
    /* A new row goes above this line. */

#define DECLARE(name) extern const kacs_distance_method name;
#define ADDRESS(name) &(name),

METHODS(DECLARE)

static const kacs_distance_method *const methods[] = {[KACS_DISTANCE_ACS] = METHODS(ADDRESS) NULL};

const kacs_distance_method *kacs_method_of(kacs_distance distance)
{
    return (size_t)distance < sizeof methods / sizeof(void *) ? methods[distance] : NULL;
}

kacs_distance kacs_distance_of(const kacs_distance_method *method)
{
    kacs_distance distance = KACS_DISTANCE_ACS;
    while (methods[distance] && methods[distance] != method)
        distance++;
    return distance;
}

const char *kacs_distance_name(kacs_distance distance)
{
    if (distance == KACS_DISTANCE_AUTO)
        return "auto";
    return kacs_method_of(distance) ? kacs_method_of(distance)->name : NULL;
}

bool kacs_compare(kacs_matrix *matrix, const kacs_compare_params *params, kacs_forecast *forecast,
                  kacs_context *context)
{
    if (params->translate && matrix->genomes->alphabet == KACS_ALPHABET_DNA) {
        kacs_genomes *proteomes =
            kacs_genomes_translate(matrix->genomes, params->translation, context);
        if (!proteomes)
            return false;
        kacs_genomes_free(matrix->own_genomes);
        matrix->genomes = matrix->own_genomes = proteomes;
    }
    kacs_compare_params own = *params;
    if (own.method->for_protein && matrix->genomes->alphabet == KACS_ALPHABET_PROTEIN)
        own.method = own.method->for_protein;
    matrix->unit = own.method->unit;
    matrix->replicates = own.run.bootstrap;
    return own.method->fill(matrix, &own, forecast, context);
}

kacs_compare_params kacs_params_for_snps(const kacs_compare_params *params)
{
    kacs_compare_params own = *params;
    own.method = kacs_method_of(KACS_DISTANCE_SNPS);
    own.translate = false;
    own.run.store = NULL;
    return own;
}

bool kacs_compare_counts(kacs_matrix *matrix, const kacs_compare_params *params,
                         kacs_context *context)
{
    kacs_compare_params own = kacs_params_for_snps(params);
    own.no_tree = true;
    own.tree_only = false;
    own.run.bootstrap = 0;
    kacs_matrix *counts = matrix->counts =
        kacs_matrix_create(matrix->genomes, (kacs_selection){.genomes = matrix->count});
    matrix->verdicts = kacs_allocate(matrix->count, sizeof *matrix->verdicts);
    context->least_level = KACS_LEVEL_WARNING;
    const bool ok = kacs_context_require(context, counts && matrix->verdicts) &&
                    kacs_compare(counts, &own, NULL, context);
    context->least_level = KACS_LEVEL_DETAIL;
    if (ok) {
        memcpy(matrix->verdicts, counts->verdicts, matrix->count * sizeof *matrix->verdicts);
        matrix->bytes += counts->bytes;
    }
    return ok;
}

kacs_matrix *kacs_compare_subset(const kacs_genomes *genomes, const uint32_t *numbers,
                                 kacs_selection selection, const kacs_compare_params *params,
                                 kacs_forecast *forecast, kacs_context *context)
{
    kacs_genomes *subset = kacs_genomes_subset(genomes, numbers, selection.genomes);
    kacs_matrix *matrix = subset ? kacs_matrix_create(subset, selection) : NULL;
    if (!kacs_context_require(context, matrix != NULL)) {
        kacs_genomes_free(subset);
        return NULL;
    }
    matrix->own_genomes = subset;
    const int64_t held = context->held;
    const bool ok = kacs_compare(matrix, params, forecast, context);
    context->held = held;
    if (!ok)
        kacs_matrix_free(matrix);
    return ok ? matrix : NULL;
}
