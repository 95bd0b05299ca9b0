/* A measure is a pure function from the evidence of a pair to its distance, with columns and
 * warnings of its own. The scheduler and the writers know nothing of a distance but this. */
#ifndef KACS_MEASURE_MEASURE_H
#define KACS_MEASURE_MEASURE_H

#include "measure/evidence.h"

/* One genome of a pair, and what its search in the other found. */
typedef struct kacs_direction {
    const kacs_genome *genome;
    kacs_cell cell;
} kacs_direction;

typedef struct kacs_comparison {
    const kacs_engine *engine;
    kacs_direction xy;
    kacs_direction yx;
} kacs_comparison;

kacs_comparison kacs_comparison_of(const kacs_evidence *evidence, size_t x, size_t y);

/* Whether both cells are filled. A measure's functions get only pairs that are. */
static inline bool kacs_comparison_is_whole(const kacs_comparison *pair)
{
    return pair->xy.cell.record && pair->yx.cell.record;
}

/* A column of the table of pairs. Lists of them end with a NULL name. */
typedef struct kacs_column {
    const char *name;
    int decimals;                                 /* 0 for a count */
    double (*value)(const kacs_comparison *pair); /* NaN is written as a dot */
} kacs_column;

/* A reason to distrust a pair's distance. Each pair is asked in both orders. Lists of them end with
 * NULL functions. */
typedef struct kacs_caveat {
    bool (*applies)(const kacs_comparison *pair, const kacs_options *options);
    void (*warn)(const kacs_comparison *pair, const kacs_options *options);
    bool once; /* the first such pair stands for all */
} kacs_caveat;

typedef struct kacs_measure {
    const char *name;
    const char *title; /* of its values, in the report */
    const kacs_engine
        *engine; /* NULL for SNPs, which are no function of one pair; see snps/call.h */

    /* In a replicate, or for KACS_NO_REPLICATE. It is finite, never negative, and the same to the
     * last bit in either order. */
    double (*distance)(const kacs_comparison *pair, int replicate);

    const kacs_column *columns; /* after those that every measure has; may be NULL */
    const kacs_caveat *caveats; /* may be NULL */
} kacs_measure;

/* NULL past the last. */
const kacs_measure *kacs_measure_of(kacs_distance distance);

/* A measure's columns by number, the common ones first; NULL past the last. */
const kacs_column *kacs_measure_column(const kacs_measure *measure, size_t number);

#endif
