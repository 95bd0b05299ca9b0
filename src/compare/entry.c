/* The public ways to a computed matrix. They settle what kind of run it is. */
#include "compare/nesting.h"
#include "compare/translated.h"
#include "core/options.h"

static kacs_status run(const kacs_genomes *genomes, const kacs_options *given,
                       kacs_forecast *forecast, kacs_matrix **matrix, kacs_error *error)
{
    *matrix = NULL;
    kacs_options options;
    kacs_status status = kacs_options_resolve(given, &options, error);
    if (status == KACS_OK)
        status = kacs_options_settle(&options, error);
    const bool chooses = options.distance == KACS_DISTANCE_AUTO;
    if (status == KACS_OK && chooses)
        status = kacs_options_choose(genomes, &options, error);
    if (status != KACS_OK)
        return status;
    status = options.nested
                 ? kacs_matrix_run_nested(genomes, &options, forecast, matrix, error)
                 : kacs_matrix_run_translated(genomes, &options, forecast, matrix, error);
    if (*matrix && chooses)
        (*matrix)->wants_refining = true;
    return status;
}

kacs_status kacs_matrix_compute(const kacs_genomes *genomes, const kacs_options *options,
                                kacs_matrix **matrix, kacs_error *error)
{
    return run(genomes, options, NULL, matrix, error);
}

kacs_status kacs_matrix_forecast(const kacs_genomes *genomes, const kacs_options *options,
                                 kacs_forecast *forecast, kacs_error *error)
{
    *forecast = (kacs_forecast){0};
    kacs_matrix *none = NULL;
    return run(genomes, options, forecast, &none, error);
}
