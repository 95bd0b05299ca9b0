/* The two tables. The scheduler, the store and the writers reach engines and measures only here. */
#include "compare/measure.h"

/* A row for each, and for measures in the order of kacs_distance. New rows go at the end. */
#define ENGINES(ROW)                                                                               \
    ROW(kacs_lambda_engine)                                                                        \
    ROW(kacs_site_engine)                                                                          \
    ROW(kacs_ortholog_engine)

#define MEASURES(ROW)                                                                              \
    ROW(kacs_acs_measure)                                                                          \
    ROW(kacs_subs_measure)                                                                         \
    ROW(kacs_snps_measure)                                                                         \
    ROW(kacs_auto_measure)

#define DECLARE_ENGINE(name) extern const kacs_engine name;
#define DECLARE_MEASURE(name) extern const kacs_measure name;
#define ADDRESS(name) &(name),

ENGINES(DECLARE_ENGINE)
MEASURES(DECLARE_MEASURE)

static const kacs_engine *const engines[] = {ENGINES(ADDRESS) NULL};
static const kacs_measure *const measures[] = {MEASURES(ADDRESS) NULL};

const kacs_measure kacs_snps_measure = {.name = "snps", .title = "SNPs in the core genome"};
const kacs_measure kacs_auto_measure = {.name = "auto"}; /* compare/choice.c replaces it */

const kacs_engine *kacs_engine_of_id(unsigned id)
{
    const kacs_engine *const *engine = engines;
    while (*engine && (*engine)->id != id)
        engine++;
    return *engine;
}

const kacs_measure *kacs_measure_of(kacs_distance distance)
{
    const kacs_measure *const *measure = measures;
    for (unsigned rest = (unsigned)distance; *measure && rest > 0; rest--)
        measure++;
    return *measure;
}

const char *kacs_distance_name(kacs_distance distance)
{
    const kacs_measure *measure = kacs_measure_of(distance);
    return measure ? measure->name : NULL;
}
