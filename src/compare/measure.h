/* Most distances are a measure: a pure function of what an engine has found for one pair. Its
 * method needs only kacs_measure_fill, and then has the store, shards, the bootstrap and every
 * selection. */
#ifndef KACS_COMPARE_MEASURE_H
#define KACS_COMPARE_MEASURE_H

#include "compare/engine/records.h"
#include "compare/method.h"

/* One genome of a pair, and what its search in the other found. */
typedef struct kacs_direction {
    const kacs_genome *genome;
    kacs_cell cell;
} kacs_direction;

/* One of its QC metrics, by the engine's number for it; 0 if that is unknown. */
static inline int kacs_qc_metric(const kacs_direction *direction, int metric)
{
    return kacs_cell_qc_is_known(*direction->cell.qc) ? direction->cell.qc->percents[metric] : 0;
}

typedef struct kacs_comparison {
    kacs_direction xy;
    kacs_direction yx;
    const kacs_compare_params *params;
    bool is_screened; /* its table lacks most distant pairs, so such a one is no news */
} kacs_comparison;

static inline kacs_comparison kacs_comparison_swapped(const kacs_comparison *pair)
{
    return (kacs_comparison){pair->yx, pair->xy, pair->params, pair->is_screened};
}

typedef enum kacs_caveat_scope {
    KACS_OF_PAIRS,   /* each is asked once */
    KACS_OF_GENOMES, /* the x of any pair, in either order */
    KACS_OF_QUERIES  /* each with its nearest genome */
} kacs_caveat_scope;

/* A reason to distrust some distances. */
typedef struct kacs_caveat {
    double (*value)(const kacs_comparison *pair); /* of its notice; 0 where it does not apply */
    kacs_notice_code code;
    kacs_caveat_scope scope;
} kacs_caveat;

/* Only the first two fields are needed. */
typedef struct kacs_measure {
    const kacs_engine *engine;

    /* In a replicate, or for KACS_NO_REPLICATE. It is never negative, and the same to the last bit
     * in either order. NaN if the two share too little to be measured. */
    double (*distance)(const kacs_comparison *pair, int replicate);

    const kacs_column *columns; /* in place of the common ones */
    kacs_details details;       /* behind them, */
    void (*fill_details)(const kacs_comparison *pair, kacs_matrix *matrix, size_t number);

    const kacs_caveat *caveats; /* they end with a NULL function */
} kacs_measure;

kacs_fill_fn kacs_measure_fill;

/* ---- A table that grows. False means that the context has stopped. ---- */

/* Adds pairs to a table, which has none at first whatever its selection. `evidence` starts as
 * zeros, and keeps what was found. The list is used up. */
bool kacs_measure_extend(kacs_matrix *matrix, const kacs_compare_params *params,
                         kacs_evidence *evidence, kacs_pair_list *pairs, kacs_context *context);

/* Tells the caller of its caveats, once it has all its pairs. */
bool kacs_measure_warn(kacs_matrix *matrix, const kacs_compare_params *params,
                       kacs_evidence *evidence, kacs_context *context);

#endif
