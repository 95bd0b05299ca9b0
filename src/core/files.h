/* Steps that every writer of files takes. */
#ifndef KACS_CORE_FILES_H
#define KACS_CORE_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* False, with errno set, unless all the bytes were written. */
bool kacs_write_all(int fd, const void *bytes, size_t size);

/* Makes every folder on the way to a path. Opening the path tells if that failed. */
void kacs_make_folders(char *path);

typedef struct kacs_file_system {
    const char *name; /* such as "NFS" */
    uint32_t type;    /* of statfs(2) */
    bool is_coherent; /* every machine sees the writes of the others at once */
} kacs_file_system;

/* The file system of a path, if other machines may share it; else NULL. */
const kacs_file_system *kacs_network_file_system(const char *path);

#endif
