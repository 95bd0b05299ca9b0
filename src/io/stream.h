/* The text of a local file, whatever its compression and encoding. */
#ifndef KACS_IO_STREAM_H
#define KACS_IO_STREAM_H

#include "kacs.h"

/* Takes the next block. The first one is the whole text, or at least a few kilobytes of it. */
typedef kacs_status kacs_block_fn(void *context, const uint8_t *text, size_t size,
                                  kacs_error *error);

/* Reads a file, or standard input for "-", once from start to end. Succeeds only if all of it was
 * whole. */
kacs_status kacs_stream_read(const char *path, kacs_block_fn *take, void *context,
                             kacs_error *error);

/* What messages call the file. */
const char *kacs_stream_label(const char *path);

#endif
