/* A zip archive, through libzip. Its members are read in memory, and their names are never used as
 * paths. */
#ifndef KACS_INPUT_FILES_ARCHIVE_H
#define KACS_INPUT_FILES_ARCHIVE_H

#include "kacs.h"

/* It starts as zeros, and serves one thread and one member at a time. */
typedef struct kacs_archive {
    char *path; /* of the one that is open */
    struct zip *zip;
    struct zip_file *member;
} kacs_archive;

/* Whether the path is a regular file that begins as a zip archive does. */
bool kacs_is_archive(const char *path);

/* Does nothing if that archive is open already, since its directory may take long to read. */
kacs_status kacs_archive_open(kacs_archive *archive, const char *path, kacs_error *error);
void kacs_archive_close(kacs_archive *archive);

uint64_t kacs_archive_count(const kacs_archive *archive);

/* It lasts while the archive is open. NULL if memory ran out. */
const char *kacs_archive_name(const kacs_archive *archive, uint64_t member);

/* Turns to the start of a member. `label` names it in messages. */
kacs_status kacs_archive_select(kacs_archive *archive, uint64_t member, const char *label,
                                kacs_error *error);

/* Fills the block unless the member ends first. `size` is 0 once all of it has proved whole. */
kacs_status kacs_archive_read(kacs_archive *archive, uint8_t *block, size_t *size,
                              const char *label, kacs_error *error);

#endif
