/* The distance that a run has unless its caller names one. */
#include "core/options.h"
#include "pairs/unit.h"

#include <math.h>

static kacs_distance distance_for_tree(const kacs_options *o)
{
    if (o->reference || o->mask || o->core >= 0 || o->no_filter)
        return KACS_DISTANCE_SNPS;
    return o->min_covered >= 0 ? KACS_DISTANCE_SUBS : KACS_DISTANCE_AUTO;
}

/* Sets `reason` if a note should give one. */
static kacs_distance default_distance(const kacs_options *o, const char **reason)
{
    if (o->ani >= 0)
        return KACS_DISTANCE_SUBS;
    if (o->errors != KACS_DEFAULT_ERRORS || o->model != KACS_MODEL_HAMMING ||
        o->method != KACS_METHOD_AUTO || o->strand != KACS_STRAND_AUTO)
        return KACS_DISTANCE_ACS;
    if (o->threshold >= 0) {
        *reason = "the threshold is taken as a number of SNPs";
        return KACS_DISTANCE_SNPS;
    }
    if (o->nearest > 0) {
        *reason = "the nearest genomes are found by aligning them";
        return KACS_DISTANCE_SUBS;
    }
    const kacs_distance distance = o->for_tree ? distance_for_tree(o) : KACS_DISTANCE_ACS;
    if (distance == KACS_DISTANCE_SNPS || distance == KACS_DISTANCE_SUBS)
        *reason = "an option that needs this distance was given";
    return distance;
}

/* `reason` is that of a default, or NULL. False if the context has stopped. */
static bool check_distance(const kacs_options *o, kacs_distance distance, const char *reason,
                           kacs_context *context)
{
    if (!kacs_distance_name(distance))
        return kacs_context_fail(context, KACS_ERROR_ARGUMENT,
                                 "option 'distance' is %d, which names no distance", (int)distance);
    if (reason && distance == KACS_DISTANCE_SNPS && (o->translate || o->nested))
        return kacs_context_fail(
            context, KACS_ERROR_ARGUMENT,
            "SNPs are the default here, since %s, but they cannot be counted with %s; give %s subs "
            "or acs",
            reason, kacs_term_text(context, o->translate ? KACS_TERM_TRANSLATE : KACS_TERM_NESTED),
            kacs_term_text(context, KACS_TERM_DISTANCE));
    if (reason && o->threshold > floor(o->threshold))
        return kacs_threshold_refuse_fraction(o->threshold, context);
    return distance == KACS_DISTANCE_AUTO ||
           kacs_threshold_check(o->threshold, distance == KACS_DISTANCE_SNPS, KACS_PROTEIN_CEILING,
                                context);
}

kacs_status kacs_options_settle(kacs_options *options, kacs_error *error)
{
    if (!options)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "there are no options to put a distance in");
    const kacs_options *o = options;
    kacs_context context;
    const kacs_status status = kacs_context_start(&context, &o, error);
    if (status != KACS_OK)
        return status;
    const char *reason = NULL;
    const kacs_distance distance =
        o->distance == KACS_DISTANCE_DEFAULT ? default_distance(o, &reason) : o->distance;
    if (!check_distance(o, distance, reason, &context))
        return kacs_context_finish(&context, error);
    if (reason)
        kacs_say(&context, KACS_LEVEL_NOTE, "chose %s %s (%s)",
                 kacs_term_text(&context, KACS_TERM_DISTANCE), kacs_distance_name(distance),
                 reason);
    options->distance = distance;
    return KACS_OK;
}
