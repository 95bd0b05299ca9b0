/* The files of a store. Each writer appends to a file of its own, so none needs a lock. */
#ifndef KACS_STORE_FILES_H
#define KACS_STORE_FILES_H

#include "store/block.h"

#include <limits.h>

/* A file that is being written. It starts as zeros but for the store. */
typedef struct kacs_store_file {
    const char *store;
    char path[PATH_MAX]; /* empty while there is none */
    int fd;
    double synced; /* when */
} kacs_store_file;

/* Makes the store's folder if need be, and a file with a new name. */
kacs_status kacs_file_create(kacs_store_file *file, kacs_error *error);

/* If compaction has taken the file away, the bytes go to a new one. */
kacs_status kacs_file_append(kacs_store_file *file, const uint8_t *bytes, size_t size,
                             kacs_error *error);

/* If the file is due to be synced, a descriptor for kacs_file_sync; else -1. The sync is a step of
 * its own so that other threads can append meanwhile, even if that replaces the file. */
int kacs_file_due(kacs_store_file *file);

/* Syncs and closes such a descriptor. */
kacs_status kacs_file_sync(int fd, const char *store, kacs_error *error);

/* Syncs and closes the file, and removes one without blocks. */
kacs_status kacs_file_close(kacs_store_file *file, kacs_error *error);

/* A new path in a store. False if it is too long. */
bool kacs_file_new_path(const char *store, char path[PATH_MAX]);

/* Whether a path is like those. */
bool kacs_file_has_own_name(const char *path);

/* Closes and removes a file that is of no use. */
void kacs_file_discard(kacs_store_file *file);

/* Returns whether to go on. */
typedef bool kacs_path_fn(void *data, const char *path);

/* Visits the files that a store has now. False if the context has stopped. */
bool kacs_files_visit(const char *store, kacs_path_fn *visit, void *data, kacs_context *context);

/* Makes the names in the store's folder last through a crash. */
kacs_status kacs_files_sync(const char *store, kacs_error *error);

#endif
