/* The store of finished pairs, as a run uses it. */
#ifndef KACS_STORE_STORE_H
#define KACS_STORE_STORE_H

#include "batch/matrix.h"
#include "problems/job.h"

/* Fills in the cells that the job's store has. A store that does not exist has none. */
kacs_status kacs_store_load(kacs_job *job, kacs_matrix *matrix, kacs_error *error);

typedef struct kacs_store_writer kacs_store_writer;

/* Finds out now whether the store can be written. On failure the writer can still be closed. */
kacs_status kacs_store_open(const kacs_job *job, kacs_store_writer **writer, kacs_error *error);

/* Writes cells of one row at once. Any thread may call it. */
kacs_status kacs_store_add(kacs_store_writer *writer, const kacs_matrix *matrix, int64_t y,
                           const int64_t *columns, size_t count, kacs_error *error);

kacs_status kacs_store_close(kacs_store_writer *writer, kacs_error *error);

/* Warns that some bytes of a file are no whole block. */
void kacs_store_warn(const kacs_options *options, const char *path, size_t damaged);

#endif
