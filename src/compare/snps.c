/* The number of SNPs. compare/snps/call.c has the steps. */
#include "compare/method.h"

static const kacs_column columns[] = {KACS_SITE_COLUMNS, KACS_COLUMN_MEASURED, KACS_COLUMN_IMPORTS,
                                      KACS_COLUMN_END};

static bool fill(kacs_matrix *matrix, const kacs_compare_params *params, kacs_forecast *forecast,
                 kacs_context *context)
{
    matrix->columns = columns;
    matrix->wants_refining = true;
    matrix->is_for_tree = params->tree_only && params->snps.core < 0;
    if (params->run.store)
        kacs_say(
            context, KACS_LEVEL_NOTE, "SNP counts are quick to compute and are not stored, so %s",
            params->run.shards ? "a shard has nothing to do; the run without shards counts them all"
                               : "the store keeps only the assemblies made from reads");
    const kacs_snp_request request = {matrix,
                                      &params->snps,
                                      !params->no_tree,
                                      params->tree_only,
                                      params->distances_only,
                                      params->run.seed,
                                      params->clade,
                                      params->classifies};
    return params->run.shards || kacs_snps_fill(&request, forecast, context);
}

const kacs_distance_method kacs_snps_method = {"snps", KACS_UNIT_SNPS, .fill = fill};
