/* Steps that every writer of files takes. */
#ifndef KACS_CORE_FILES_H
#define KACS_CORE_FILES_H

#include <stdbool.h>
#include <stddef.h>

/* False, with errno set, unless all the bytes were written. */
bool kacs_write_all(int fd, const void *bytes, size_t size);

/* Makes every folder on the way to a path. Opening the path tells if that failed. */
void kacs_make_folders(char *path);

#endif
