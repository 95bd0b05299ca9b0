/* The tables of lambda, PLCP and the longest common substring. */
#ifndef KACS_MATCH_PROBLEMS_LAMBDA_H
#define KACS_MATCH_PROBLEMS_LAMBDA_H

#include "match/problems/job.h"

typedef enum kacs_table_kind {
    KACS_TABLE_LAMBDA,
    KACS_TABLE_PLCP,
    KACS_TABLE_LCS
} kacs_table_kind;

typedef struct kacs_table_request {
    kacs_table_kind kind;
    const kacs_genome *x;
    const kacs_genome *y;
    const kacs_word_index *index; /* of y; NULL to build one for this table alone */
} kacs_table_request;

/* Runs a job that has been started, to its end. */
kacs_status kacs_table_search(kacs_job *job, const kacs_table_request *request, kacs_table **table,
                              kacs_error *error);

#endif
