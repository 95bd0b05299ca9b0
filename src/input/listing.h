/* The entries of a folder. */
#ifndef KACS_INPUT_LISTING_H
#define KACS_INPUT_LISTING_H

#include "kacs.h"

#include <dirent.h>

/* The visible ones, in byte order of their names. */
typedef struct kacs_listing {
    struct dirent **entries;
    int count;
} kacs_listing;

/* On failure it is empty. */
kacs_status kacs_listing_read(kacs_listing *listing, const char *folder, kacs_error *error);
void kacs_listing_free(kacs_listing *listing);

bool kacs_is_folder(const char *path);

/* Whether two paths are spelled alike up to their last parts. */
bool kacs_share_folder(const char *first, const char *second);

/* The path of an entry, which the caller frees; NULL if memory ran out. */
char *kacs_join_path(const char *folder, const char *entry);

/* The name of the folder at the first `length` bytes of a path, even if they are "." or none. The
 * caller frees it; NULL if memory ran out. */
char *kacs_folder_name(const char *path, size_t length);

#endif
