/* The ACS matrix by cohorts or by plain rows, whatever the cost model would choose. */
#ifndef TESTS_SUPPORT_FORCED_H
#define TESTS_SUPPORT_FORCED_H

#include "compare/method.h"
#include "match/search.h"

typedef struct forced {
    bool cohorts;
    kacs_costs costs;          /* a test may change those that do not make the choice */
    const kacs_kernel *kernel; /* NULL for the best */
    int64_t memory;            /* for the cohorts; 0 for what the budget grants */

    /* Out. */
    uint64_t starts;
    uint64_t shared_starts;
    uint64_t windows;
} forced;

forced force(bool cohorts);

/* As kacs_matrix_compute. One call may run at a time. */
kacs_status forced_matrix(forced *how, const kacs_genomes *genomes, const kacs_options *options,
                          kacs_matrix **matrix, kacs_error *error);

/* The sum of lambda of x in y; UINT64_MAX if the matrix lacks it. */
uint64_t sum_of(const kacs_matrix *matrix, size_t x, size_t y);

/* The matrix of any method, even one that the product does not have. */
kacs_status matrix_by(const kacs_distance_method *method, const kacs_genomes *genomes,
                      const kacs_options *options, kacs_matrix **matrix, kacs_error *error);

#endif
