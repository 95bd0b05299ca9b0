/* Which pairs of a matrix may be linked, and how far apart they are. */
#ifndef KACS_CLUSTER_CRITERION_H
#define KACS_CLUSTER_CRITERION_H

#include "pairs/matrix.h"

enum {
    /* Of the shorter genome, that a pair under `subs` must share to be linked. Strains of one
     * species share well over half, and a plasmid or a contaminant is far less than that. */
    KACS_LEAST_SHARED_PERCENT = 50,

    KACS_GAP_EFFORT = 16 /* for kacs_progress_step */
};

/* A pair's gap is its distance, or the percentage by which its ANI falls short of 100. */
typedef struct kacs_criterion {
    const kacs_matrix *matrix;
    double limit; /* the greatest gap that links */
    bool by_ani;
    size_t ani_column; /* KACS_NO_COLUMN unless the distance is `subs` */
    size_t sites_column;
} kacs_criterion;

/* The criterion of a threshold on the distance. */
kacs_criterion kacs_criterion_within(const kacs_matrix *matrix, double threshold);

/* Fails unless the options set one limit, and the matrix can be held against it. */
kacs_status kacs_criterion_of(const kacs_matrix *matrix, const kacs_options *options,
                              kacs_criterion *criterion, kacs_error *error);

/* The gap of two different taxa as it is written, whatever they share. */
double kacs_criterion_written_gap(const kacs_criterion *criterion, size_t x, size_t y);

/* Under `subs`, the percentage of the shorter genome that was compared. */
double kacs_criterion_shared(const kacs_criterion *criterion, size_t x, size_t y);

/* Whether two different taxa share too little to be linked, however small their gap. */
bool kacs_criterion_bars(const kacs_criterion *criterion, size_t x, size_t y);

/* The written gap, or infinity for a pair that is barred. */
double kacs_criterion_gap(const kacs_criterion *criterion, size_t x, size_t y);

#endif
