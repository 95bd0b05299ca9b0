/* Which pairs of a matrix may be linked, and how far apart they are. */
#ifndef KACS_CLUSTER_CRITERION_H
#define KACS_CLUSTER_CRITERION_H

#include "pairs/columns.h"
#include "sketch/sketch.h"

enum {
    /* Of the shorter genome, that a pair under `subs` must share to be linked. Strains of one
     * species share well over half, and a plasmid or a contaminant is far less than that. */
    KACS_LEAST_SHARED_PERCENT = 50
};

/* With `by_ani`, a pair's distance is the percentage by which its ANI falls short of 100. */
typedef struct kacs_criterion {
    const kacs_matrix *matrix;
    const kacs_verdict *verdicts; /* NULL if the samples cannot be checked */
    const kacs_sketch *sketches;  /* while a table of only some pairs is clustered; else NULL */
    double limit;                 /* the greatest distance that links */
    bool by_ani;
    bool has_ani; /* the distance is `subs` */
    kacs_linkage linkage;
} kacs_criterion;

static inline bool kacs_criterion_trusts(const kacs_criterion *criterion, size_t x)
{
    return !criterion->verdicts || criterion->verdicts[x].status == KACS_SAMPLE_OK;
}

/* Whether x is a mere fragment beside y, as a plasmid is, which is close to each of its hosts. */
static inline bool kacs_criterion_is_part(const kacs_criterion *criterion, size_t x, size_t y)
{
    const kacs_matrix *matrix = criterion->matrix;
    return matrix->genomes &&
           kacs_is_fragment(kacs_matrix_length(matrix, x), kacs_matrix_length(matrix, y));
}

/* Reports a look at each pair of a taxon. Returns whether to go on. */
static inline bool kacs_criterion_step(const kacs_criterion *criterion, size_t x,
                                       kacs_progress *progress)
{
    const kacs_partners row = kacs_selection_row(&criterion->matrix->selection, x);
    return kacs_progress_step(progress, KACS_PAIR_EFFORT * (int64_t)(row.end - row.first + 1));
}

/* The criterion of a threshold on the distance. */
kacs_criterion kacs_criterion_within(const kacs_matrix *matrix, double threshold);

/* What a threshold must stay below, unless the matrix has counts. */
double kacs_threshold_ceiling(const kacs_matrix *matrix);

/* Stops the context unless the options set one limit. */
bool kacs_limits_check(const kacs_options *options, kacs_context *context);

/* The same, and unless the matrix can be held against that. */
bool kacs_criterion_of(const kacs_matrix *matrix, const kacs_options *options,
                       kacs_criterion *criterion, kacs_context *context);

/* The distance of two different taxa as it is written, whatever they share. */
double kacs_criterion_written(const kacs_criterion *criterion, size_t x, size_t y);

/* Under `subs`, the percentage of the shorter genome that was compared. */
double kacs_criterion_shared(const kacs_criterion *criterion, size_t x, size_t y);

/* Whether two different taxa share too little to be linked, however small their distance. */
bool kacs_criterion_unlinks(const kacs_criterion *criterion, size_t x, size_t y);

/* The written distance, with the caution that a bad sample calls for; or infinity for a pair that
 * is unlinked. */
double kacs_criterion_distance(const kacs_criterion *criterion, size_t x, size_t y);

#endif
