/* The text of a local file or of a member of an archive, whatever its compression and encoding. */
#ifndef KACS_INPUT_FILES_STREAM_H
#define KACS_INPUT_FILES_STREAM_H

#include "input/files/archive.h"

/* It reads once from start to end. */
typedef struct kacs_stream kacs_stream;

/* "-" is standard input. On failure the stream can still be closed. */
kacs_status kacs_stream_open(const char *path, kacs_stream **stream, kacs_error *error);

/* The same for a member of an open archive, which must outlive the stream. */
kacs_status kacs_stream_open_member(kacs_archive *archive, uint64_t member, const char *label,
                                    kacs_stream **stream, kacs_error *error);

/* The first block is the whole text, or at least a few kilobytes of it. The text lasts until the
 * next call. Its size is 0 at the end, once all of it has proved whole. */
kacs_status kacs_stream_next(kacs_stream *stream, const uint8_t **text, size_t *size,
                             kacs_error *error);

/* The blocks of a BAM file, for htslib to read in place of kacs_stream_next; NULL if it is none. */
struct BGZF *kacs_stream_bam(const kacs_stream *stream);

/* The memory in which a decompressor holds earlier text. */
int64_t kacs_stream_window_bytes(const kacs_stream *stream);

/* Passes on `status`, the outcome of the reading, unless that is KACS_OK and closing fails. */
kacs_status kacs_stream_close(kacs_stream *stream, kacs_status status, kacs_error *error);

/* Whether the file can be read a second time, as a pipe cannot. */
bool kacs_stream_can_repeat(const char *path);

/* Whether it is there, and cannot. */
bool kacs_stream_is_pipe(const char *path);

/* What messages call the file. */
const char *kacs_stream_label(const char *path);

#endif
