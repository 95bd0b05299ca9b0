#include "core/options.h"

#include "core/bits.h"
#include "core/error.h"
#include "core/machine.h"

#include <float.h>
#include <string.h>

enum {
    LARGEST_OPTIONS = 4096 /* bytes; a greater size is that of an uninitialised struct */
};

static const kacs_options defaults = {.size = sizeof(kacs_options),
                                      .errors = KACS_DEFAULT_ERRORS,
                                      .distance = KACS_DISTANCE_DEFAULT,
                                      .min_length = 20,
                                      .error_rate = -1,
                                      .seed = 1,
                                      .core = -1,
                                      .threshold = -1,
                                      .ani = -1,
                                      .max_distance = -1,
                                      .min_covered = -1};

/* A field that a later release adds must lie past today's size, or it could not be noticed. */
_Static_assert(offsetof(kacs_options, reserved) + sizeof defaults.reserved == sizeof(kacs_options),
               "the options end without padding");

const char *kacs_version(void)
{
    return KACS_VERSION;
}

void kacs_options_init_sized(kacs_options *options, size_t size)
{
    memset(options, 0, size);
    memcpy(options, &defaults, size < sizeof defaults ? size : sizeof defaults);
    options->size = size;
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
        {"nearest", options->nearest, INT32_MAX},
        {"min_length", options->min_length, KACS_MAX_LETTERS},
        {"refine", options->refine, KACS_REFINE_OFF},
        {"linkage", options->linkage, KACS_LINKAGE_AVERAGE},
        {"min_count", options->min_count, KACS_MAX_MIN_COUNT},
        {"names", options->names, KACS_NAMING_HEADER},
    };
    for (size_t f = 0; f < sizeof fields / sizeof *fields; f++)
        if (fields[f].value < 0 || fields[f].value > fields[f].most)
            return kacs_fail(error, KACS_ERROR_ARGUMENT, "option '%s' must be from 0 to %lld",
                             fields[f].name, (long long)fields[f].most);
    if (options->shards && (!options->shard || !options->store))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "a shard is numbered from 1, and needs a store");
    if (options->reads &&
        (options->strand == KACS_STRAND_FORWARD || options->alphabet == KACS_ALPHABET_PROTEIN))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "%s is for DNA, and reads come from both strands",
                         kacs_term_text(options, KACS_TERM_READS));
    if (options->no_reads && (options->reads || options->min_count))
        return kacs_fail(
            error, KACS_ERROR_ARGUMENT, "give either %s or %s",
            kacs_term_text(options, KACS_TERM_NO_READS),
            kacs_term_text(options, options->reads ? KACS_TERM_READS : KACS_TERM_MIN_COUNT));
    if (options->translate &&
        (options->distance == KACS_DISTANCE_SNPS || options->alphabet == KACS_ALPHABET_PROTEIN))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "%s turns DNA into protein, and does not go with %s",
                         kacs_term_text(options, KACS_TERM_TRANSLATE),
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

/* kacs_options_init leaves the fields that this release does not know at zero. */
static bool sets_unknown_field(const kacs_options *given)
{
    for (size_t byte = offsetof(kacs_options, reserved); byte < given->size; byte++)
        if (((const unsigned char *)given)[byte] != 0)
            return true;
    return false;
}

kacs_status kacs_options_resolve(const kacs_options *given, kacs_options *options,
                                 kacs_error *error)
{
    *options = defaults;
    if (given) {
        if (given->size <= offsetof(kacs_options, records) || given->size > LARGEST_OPTIONS)
            return kacs_fail(error, KACS_ERROR_ARGUMENT,
                             "the options were not set up by kacs_options_init");
        if (sets_unknown_field(given))
            return kacs_fail(error, KACS_ERROR_ARGUMENT,
                             "an option of a later release is set, and this libkacs is %s",
                             KACS_VERSION);
        memcpy(options, given, given->size < sizeof *options ? given->size : sizeof *options);
        options->size = sizeof *options;
    }
    if (options->threads == 0)
        options->threads = (int)kacs_min(kacs_machine_cpus(), KACS_MAX_THREADS);
    if (options->max_memory == 0)
        options->max_memory = kacs_machine_memory();
    const kacs_status status = check_ranges(options, error);
    return status == KACS_OK ? check_reals(options, error) : status;
}

const char *kacs_term_text(const kacs_options *options, kacs_term term)
{
    static const char *const plain[] = {[KACS_TERM_ALPHABET] = "the alphabet",
                                        [KACS_TERM_COMPACTION] = "compaction",
                                        [KACS_TERM_DISTANCE] = "the distance",
                                        [KACS_TERM_FORMAT] = "the format",
                                        [KACS_TERM_LIST] = "list",
                                        [KACS_TERM_MAX_MEMORY] = "the option 'max_memory'",
                                        [KACS_TERM_METHOD] = "the method",
                                        [KACS_TERM_CORE] = "the option 'core'",
                                        [KACS_TERM_REFERENCE] = "the option 'reference'",
                                        [KACS_TERM_NO_REFINE] = "the option 'refine'",
                                        [KACS_TERM_MIN_COVERED] = "the option 'min_covered'",
                                        [KACS_TERM_READS] = "the option 'reads'",
                                        [KACS_TERM_MIN_COUNT] = "the option 'min_count'",
                                        [KACS_TERM_SAMPLES] = "the function for sample sheets",
                                        [KACS_TERM_RECURSIVE] = "the option 'recursive'",
                                        [KACS_TERM_FOLDER_NAMES] = "the option 'names'",
                                        [KACS_TERM_TRANSLATE] = "the option 'translate'",
                                        [KACS_TERM_GENETIC_CODE] = "the option 'genetic_code'",
                                        [KACS_TERM_NESTED] = "the option 'nested'",
                                        [KACS_TERM_ERRORS] = "the option 'errors'",
                                        [KACS_TERM_REFINE] = "the option 'refine'",
                                        [KACS_TERM_NO_READS] = "the option 'no_reads'",
                                        [KACS_TERM_RECORDS] = "the option 'records'",
                                        [KACS_TERM_SKIP_BAD] = "the option 'skip_bad'"};
    for (const kacs_spelling *s = options->spellings; s && s->text; s++)
        if (s->term == term)
            return s->text;
    return plain[term];
}
