#ifndef KACS_BATCH_MATRIX_H
#define KACS_BATCH_MATRIX_H

#include "batch/plan.h"
#include "homology/site_counts.h"

#define KACS_MISSING UINT64_MAX

struct kacs_matrix {
    size_t count;

    /* A matrix that was read owns these, and has nothing else. */
    char **names;
    double *distances; /* a lower triangle, and then one for each replicate */

    const kacs_genomes *genomes;
    kacs_distance kind;
    kacs_plan plan;
    uint64_t *sums; /* for each cell: of lambda, or a kacs_subs_count; or KACS_MISSING */
    int replicates;
    float *means; /* [cell][replicate]: of lambda, or the share of differing sites */
    uint64_t *self_sums;
};

/* Whether the cell is one of the run's that has no result yet. */
static inline bool kacs_matrix_lacks(const kacs_matrix *matrix, int64_t x, int64_t y)
{
    int64_t cell = kacs_plan_cell(&matrix->plan, x, y);
    return cell >= 0 && matrix->sums[cell] == KACS_MISSING;
}

enum {
    KACS_NO_REPLICATE = -1
};

/* The distance in a replicate, or in the matrix itself. */
double kacs_matrix_value(const kacs_matrix *matrix, int replicate, size_t x, size_t y);

/* The sum of a cell, or KACS_MISSING. */
uint64_t kacs_matrix_sum(const kacs_matrix *matrix, size_t x, size_t y);

/* What the distance of a pair rests on, if it is in substitutions per site. */
kacs_subs_count kacs_matrix_subs(const kacs_matrix *matrix, size_t x, size_t y);

/* Whether it has every pair. */
bool kacs_matrix_is_whole(const kacs_matrix *matrix);

/* Warns of the pairs whose distance is not quite what its definition says. */
void kacs_matrix_warn(const kacs_matrix *matrix, const kacs_options *options);

#endif
