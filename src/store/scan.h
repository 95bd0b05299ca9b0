/* A whole store, row by row and without duplicates. */
#ifndef KACS_STORE_SCAN_H
#define KACS_STORE_SCAN_H

#include "core/notices.h"
#include "store/files.h"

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
