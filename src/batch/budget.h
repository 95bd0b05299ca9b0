/* How the memory of a matrix is shared out. */
#ifndef KACS_BATCH_BUDGET_H
#define KACS_BATCH_BUDGET_H

#include "batch/matrix.h"
#include "problems/job.h"

typedef struct kacs_budget {
    int teams;          /* of threads, each on a row of its own */
    int64_t pass_bytes; /* for each team */
    int64_t tile_bytes; /* for the queries that are loaded at a time */
    int64_t peak_bytes;
} kacs_budget;

/* The memory that a genome takes while it is in a tile. */
int64_t kacs_budget_tile_bytes(const kacs_matrix *matrix, size_t genome);

/* Fails, with the amount needed, if a single pair cannot fit. The matrix needs only its plan. */
kacs_status kacs_budget_of(const kacs_matrix *matrix, const kacs_job *job, kacs_budget *budget,
                           kacs_error *error);

#endif
