/* The store of finished cells, as a run uses it. */
#ifndef KACS_STORE_STORE_H
#define KACS_STORE_STORE_H

#include "store/files.h"

/* Fills the cells that the store has under `key`. A store that does not exist has none. False if
 * the context has stopped. */
bool kacs_store_load(const char *store, const kacs_evidence *evidence, const kacs_evidence_key *key,
                     kacs_context *context);

typedef struct kacs_store_writer kacs_store_writer;

/* Finds out now whether the store can be written. On failure the writer can still be closed. */
kacs_status kacs_store_open(const char *store, const kacs_evidence_key *key,
                            kacs_store_writer **writer, kacs_error *error);

/* Writes filled cells of one row at once. Any thread may call it. */
kacs_status kacs_store_add(kacs_store_writer *writer, const kacs_evidence *evidence, int64_t y,
                           const int64_t *xs, size_t count, kacs_error *error);

kacs_status kacs_store_close(kacs_store_writer *writer, kacs_error *error);

/* ---- A whole store, row by row and without duplicates ---- */

/* Takes one row: the different results of one key and one y, in order of their x and in today's
 * version. It may be larger than a block can be. */
typedef kacs_status kacs_row_fn(void *data, const kacs_block *row, kacs_error *error);

/* It starts as zeros but for the context. */
typedef struct kacs_store_scan {
    kacs_context *context;
    char **paths; /* of the files */
    size_t count;
    size_t room;
    kacs_notices damaged_files;
} kacs_store_scan;

/* A kacs_path_fn, whose data is the scan. */
bool kacs_store_scan_add(void *data, const char *path);

/* Visits the rows of the files in order of their keys. False if the context has stopped. */
bool kacs_store_scan_run(kacs_store_scan *scan, kacs_row_fn *visit, void *data);
void kacs_store_scan_free(kacs_store_scan *scan);

#endif
