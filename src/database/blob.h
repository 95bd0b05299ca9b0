/* The blobs of a database: numbers of varying length and plain bytes, with a checksum at the end.
 * SQLite has none of its own. docs/database-format.md has the content of each kind. */
#ifndef KACS_DATABASE_BLOB_H
#define KACS_DATABASE_BLOB_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* It starts as zeros, and its owner frees the bytes. */
typedef struct kacs_blob {
    uint8_t *bytes;
    size_t size;
    size_t room;
    size_t cursor; /* of a reader */

    /* A writer ran out of memory, or a reader met what cannot be. All later calls then do nothing,
     * so a caller asks only once, at the end. */
    bool failed;
} kacs_blob;

void kacs_blob_put_number(kacs_blob *blob, uint64_t number);

/* Makes room for bytes that the caller fills in; NULL if it has failed. */
uint8_t *kacs_blob_put_bytes(kacs_blob *blob, size_t size);

/* Appends the checksum. `seed` stands for the row, so that a blob in another row does not pass. */
void kacs_blob_seal(kacs_blob *blob, uint32_t seed);

/* Both check the checksum, and the second takes it off. */
bool kacs_blob_is_sealed(const uint8_t *bytes, size_t size, uint32_t seed);
void kacs_blob_unseal(kacs_blob *blob, uint32_t seed);

/* Fails for a number above `most`, and then gives 0. */
uint64_t kacs_blob_take_number(kacs_blob *blob, uint64_t most);

/* The number of the items that follow, each of which takes a byte or more. */
static inline size_t kacs_blob_take_count(kacs_blob *blob)
{
    return (size_t)kacs_blob_take_number(blob, blob->size - blob->cursor);
}

/* NULL if it has failed. */
const uint8_t *kacs_blob_take_bytes(kacs_blob *blob, size_t size);

/* An ascending list, as the step from each number to the next. None may be above `most`. */
void kacs_blob_put_ascending(kacs_blob *blob, const uint32_t *numbers, size_t count);
void kacs_blob_take_ascending(kacs_blob *blob, uint32_t *numbers, size_t count, uint32_t most);

/* Whether all of it was read, and was sound. */
static inline bool kacs_blob_is_used_up(const kacs_blob *blob)
{
    return !blob->failed && blob->cursor == blob->size;
}

#endif
