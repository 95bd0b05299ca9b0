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

/* The same for a reader that asks for each block. */
typedef struct kacs_stream kacs_stream;

/* On failure the stream can still be closed. */
kacs_status kacs_stream_open(const char *path, kacs_stream **stream, kacs_error *error);

/* The text lasts until the next call. Its size is 0 at the end, once all of it has proved whole. */
kacs_status kacs_stream_next(kacs_stream *stream, const uint8_t **text, size_t *size,
                             kacs_error *error);

/* The memory in which a decompressor holds earlier text. */
int64_t kacs_stream_window_bytes(const kacs_stream *stream);

/* Passes on `status`, the outcome of the reading, unless that is KACS_OK and closing fails. */
kacs_status kacs_stream_close(kacs_stream *stream, kacs_status status, kacs_error *error);

/* Whether the file can be read a second time, as a pipe cannot. */
bool kacs_stream_can_repeat(const char *path);

/* What messages call the file. */
const char *kacs_stream_label(const char *path);

#endif
