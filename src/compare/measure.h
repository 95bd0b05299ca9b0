/* A measure is a pure function from the evidence of a pair to its distance, with columns and
 * warnings of its own. The scheduler and the writers know nothing of a distance but this. */
#ifndef KACS_COMPARE_MEASURE_H
#define KACS_COMPARE_MEASURE_H

#include "core/roll.h"
#include "store/evidence.h"

/* One genome of a pair, and what its search in the other found. */
typedef struct kacs_direction {
    const kacs_genome *genome;
    kacs_cell cell;
} kacs_direction;

/* One of its QC metrics, by the engine's number for it; 0 if that is unknown. */
static inline int kacs_qc_metric(const kacs_direction *direction, int sign)
{
    return kacs_cell_qc_is_known(*direction->cell.qc) ? direction->cell.qc->percents[sign] : 0;
}

typedef struct kacs_comparison {
    const kacs_engine *engine;
    kacs_direction xy;
    kacs_direction yx;
    const kacs_options *options; /* of the run, but for their pointers */
} kacs_comparison;

kacs_comparison kacs_comparison_of(const kacs_evidence *evidence, const kacs_options *options,
                                   size_t x, size_t y);

static inline kacs_comparison kacs_comparison_swapped(const kacs_comparison *pair)
{
    return (kacs_comparison){pair->engine, pair->yx, pair->xy, pair->options};
}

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

/* A reason to distrust some distances. It gets one warning, however many they are. Lists of them
 * end with NULL functions. */
typedef struct kacs_caveat {
    /* 0 where it does not apply. The greatest cases are named, with this number if there is a
     * `unit` for it, as there must be for genomes. */
    double (*severity)(const kacs_comparison *pair);
    void (*warn)(kacs_roll *cases, const kacs_options *options);
    const char *unit;

    /* Its cases are genomes: the x of any pair, in either order. Else they are pairs, each of which
     * is asked once. */
    bool of_genomes;
} kacs_caveat;

typedef struct kacs_measure {
    const char *name;
    const char *title; /* of its values, in the report */
    const kacs_engine
        *engine; /* NULL for SNPs, which are no function of one pair; see compare/snps/call.h */

    /* In a replicate, or for KACS_NO_REPLICATE. It is finite, never negative, and the same to the
     * last bit in either order. */
    double (*distance)(const kacs_comparison *pair, int replicate);

    /* False if the two share too little, and the distance is only a ceiling. If it is NULL, every
     * pair is measured. */
    bool (*is_measured)(const kacs_comparison *pair);

    /* False if the distance is what chance would give. If it is NULL, every measured pair is
     * related. */
    bool (*is_related)(const kacs_comparison *pair);

    const kacs_column *columns; /* after those that every measure has; may be NULL */
    const kacs_caveat *caveats; /* may be NULL */

    const struct kacs_measure *for_protein; /* takes this one's place there; or NULL */
} kacs_measure;

/* NULL past the last. */
const kacs_measure *kacs_measure_of(kacs_distance distance);

/* A measure's columns by number, the common ones first; NULL past the last. */
const kacs_column *kacs_measure_column(const kacs_measure *measure, size_t number);

#endif
