#include "core/options.h"

#include "core/error.h"
#include "core/terms.h"

#include <float.h>
#include <stdint.h>

const kacs_options kacs_default_options = {.errors = KACS_DEFAULT_ERRORS,
                                           .distance = KACS_DISTANCE_DEFAULT,
                                           .linkage = KACS_LINKAGE_DEFAULT,
                                           .min_length = 20,
                                           .error_rate = -1,
                                           .seed = 1,
                                           .core = -1,
                                           .threshold = -1,
                                           .ani = -1,
                                           .max_distance = -1,
                                           .min_covered = -1};

const char *kacs_version(void)
{
    return KACS_VERSION;
}

void kacs_options_init(kacs_options *options)
{
    *options = kacs_default_options;
}

static kacs_status check_ranges(const kacs_options *options, kacs_error *error)
{
    const struct {
        const char *name;
        int64_t value;
        int64_t most;
    } fields[] = {
        {"errors", options->errors, KACS_MAX_ERRORS},
        {"model", options->model, KACS_MODEL_EDIT},
        {"strand", options->strand, KACS_STRAND_FORWARD},
        {"method", options->method, KACS_METHOD_GREEDY},
        {"alphabet", options->alphabet, KACS_ALPHABET_PROTEIN},
        {"threads", options->threads, KACS_MAX_THREADS},
        {"bootstrap", options->bootstrap, KACS_MAX_REPLICATES},
        {"shards", options->shards, INT32_MAX},
        {"shard", options->shard, options->shards},
        {"sample_shards", options->sample_shards, INT32_MAX},
        {"sample_shard", options->sample_shard, options->sample_shards},
        {"nearest", options->nearest, INT32_MAX},
        {"min_length", options->min_length, KACS_MAX_LETTERS},
        {"refine", options->refine, KACS_REFINE_OFF},
        {"linkage", options->linkage == KACS_LINKAGE_DEFAULT ? 0 : options->linkage,
         KACS_LINKAGE_REPRESENTATIVE},
        {"min_count", options->min_count, KACS_MAX_MIN_COUNT},
        {"names", options->names, KACS_NAMING_HEADER},
    };
    for (size_t f = 0; f < sizeof fields / sizeof *fields; f++)
        if (fields[f].value < 0 || fields[f].value > fields[f].most)
            return kacs_fail(error, KACS_ERROR_ARGUMENT, "option '%s' must be from 0 to %lld",
                             fields[f].name, (long long)fields[f].most);
    return KACS_OK;
}

static kacs_status check_conflicts(const kacs_options *options, kacs_error *error)
{
    if (options->queries && options->pairs)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "give either queries or a list of pairs");
    if (options->shards && (!options->shard || !options->store))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "a shard is numbered from 1, and needs a store");
    if (options->sample_shards && !options->sample_shard)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "a shard is numbered from 1");
    if (options->reads &&
        (options->strand == KACS_STRAND_FORWARD || options->alphabet == KACS_ALPHABET_PROTEIN))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "%s is for DNA, and reads come from both strands",
                         kacs_term_spelling(options->spellings, KACS_TERM_READS));
    if (options->no_reads && (options->reads || options->min_count))
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "give either %s or %s",
                         kacs_term_spelling(options->spellings, KACS_TERM_NO_READS),
                         kacs_term_spelling(options->spellings, options->reads
                                                                    ? KACS_TERM_READS
                                                                    : KACS_TERM_MIN_COUNT));
    if (options->translate &&
        (options->distance == KACS_DISTANCE_SNPS || options->alphabet == KACS_ALPHABET_PROTEIN))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "%s turns DNA into protein, and does not go with %s",
                         kacs_term_spelling(options->spellings, KACS_TERM_TRANSLATE),
                         options->distance == KACS_DISTANCE_SNPS ? "SNPs" : "an input of protein");
    if (options->midpoint && options->outgroup)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "a tree has a midpoint or an outgroup, not both");
    return KACS_OK;
}

/* Any negative value means that the option is not set. NaN is refused. */
static kacs_status check_reals(const kacs_options *options, kacs_error *error)
{
    const struct {
        const char *name;
        double value;
        double most;
    } fields[] = {
        {"error_rate", options->error_rate, 0.5},         {"core", options->core, 1},
        {"threshold", options->threshold, DBL_MAX},       {"ani", options->ani, 100},
        {"max_distance", options->max_distance, DBL_MAX}, {"min_covered", options->min_covered, 1},
    };
    for (size_t f = 0; f < sizeof fields / sizeof *fields; f++)
        if (!(fields[f].value <= fields[f].most))
            return kacs_fail(error, KACS_ERROR_ARGUMENT, "option '%s' must be at most %g",
                             fields[f].name, fields[f].most);
    return KACS_OK;
}

kacs_status kacs_options_check(const kacs_options *options, kacs_error *error)
{
    if (options->ani == 0 && options->min_length == 0)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the options were not set up by kacs_options_init");
    kacs_status status = check_ranges(options, error);
    if (status == KACS_OK)
        status = check_conflicts(options, error);
    return status == KACS_OK ? check_reals(options, error) : status;
}
