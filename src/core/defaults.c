#include "core/defaults.h"

#include "core/context.h"
#include "core/options.h"

#include <math.h>

static kacs_status refuse_fraction(const kacs_options *options, kacs_error *error)
{
    const char *term = kacs_term_text(options, KACS_TERM_DISTANCE);
    return kacs_fail(error, KACS_ERROR_ARGUMENT,
                     "the threshold counts SNPs, so it cannot be %g; for a fraction, name its unit "
                     "with %s subs (substitutions per site) or %s acs",
                     options->threshold, term, term);
}

kacs_status kacs_threshold_check(const kacs_options *options, bool counts, double ceiling,
                                 kacs_error *error)
{
    const double threshold = options->threshold;
    if (counts && threshold > 0 && threshold < 1)
        return refuse_fraction(options, error);
    if (!counts && threshold >= ceiling)
        return kacs_fail(
            error, KACS_ERROR_ARGUMENT,
            "these distances are not numbers of SNPs, and a threshold of %g would link "
            "even the most distant relatives; give one below %g, or count SNPs with "
            "%s snps",
            threshold, ceiling, kacs_term_text(options, KACS_TERM_DISTANCE));
    return KACS_OK;
}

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
        *reason = "the threshold counts SNPs";
        return KACS_DISTANCE_SNPS;
    }
    if (o->nearest > 0) {
        *reason = "the nearest genomes are found by aligning them";
        return KACS_DISTANCE_SUBS;
    }
    const kacs_distance distance = o->for_tree ? distance_for_tree(o) : KACS_DISTANCE_ACS;
    if (distance == KACS_DISTANCE_SNPS || distance == KACS_DISTANCE_SUBS)
        *reason = "one of its options was given";
    return distance;
}

kacs_status kacs_options_settle(kacs_options *options, kacs_error *error)
{
    if (!options || options->size < offsetof(kacs_options, bootstrap))
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "these options have no room for a distance");
    kacs_options o;
    kacs_status status = kacs_options_resolve(options, &o, error);
    if (status != KACS_OK)
        return status;
    const char *reason = NULL;
    if (o.distance == KACS_DISTANCE_DEFAULT)
        o.distance = default_distance(&o, &reason);
    const char *term = kacs_term_text(&o, KACS_TERM_DISTANCE);
    if (reason && o.distance == KACS_DISTANCE_SNPS && (o.translate || o.nested))
        return kacs_fail(
            error, KACS_ERROR_ARGUMENT,
            "SNPs are the default here, since %s, but they do not go with %s; give "
            "%s subs or acs",
            reason, kacs_term_text(&o, o.translate ? KACS_TERM_TRANSLATE : KACS_TERM_NESTED), term);
    if (reason && o.threshold > floor(o.threshold))
        return refuse_fraction(&o, error);
    if (o.distance != KACS_DISTANCE_AUTO)
        status =
            kacs_threshold_check(&o, o.distance == KACS_DISTANCE_SNPS, KACS_PROTEIN_CEILING, error);
    if (status != KACS_OK)
        return status;
    if (reason)
        kacs_say(&o, KACS_LEVEL_NOTE, "chose %s %s (%s)", term, kacs_distance_name(o.distance),
                 reason);
    options->distance = o.distance;
    return KACS_OK;
}
