/* The text of a local file or of a member of an archive, whatever its compression and encoding. */
#ifndef KACS_INPUT_FILES_STREAM_H
#define KACS_INPUT_FILES_STREAM_H

#include "core/context.h"

/* A zip archive, through libzip. Its members are read in memory, and their names are never used as
 * paths. */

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

/* ---- Streams ---- */

/* It reads once from start to end. */
typedef struct kacs_stream kacs_stream;

/* "-" is standard input. The context, if there is one, can cancel the wait for a pipe's first
 * bytes. On failure the stream can still be closed. */
kacs_status kacs_stream_open(const char *path, kacs_context *context, kacs_stream **stream,
                             kacs_error *error);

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

/* The decompressors that htslib lacks: xz, bzip2 and zstd. Plain gzip is here too, since htslib
 * takes the zeros that tapes and some transfers leave after it for damage.
 *
 * libarchive cannot take their place. Version 3.6 does not check the CRC of gzip, drops whatever
 * follows a hole in gzip or bzip2 without an error, and refuses zstd with padding or --long. */

typedef struct kacs_codec kacs_codec;

enum {
    KACS_CODEC_MAGIC = 18 /* bytes that tell the formats apart */
};

/* The name of the format that begins with these bytes; NULL if it is none of these. */
const char *kacs_codec_detect(const uint8_t *bytes, size_t size);

/* `name` comes from kacs_codec_detect. NULL if memory ran out. */
kacs_codec *kacs_codec_create(const char *name);
void kacs_codec_free(kacs_codec *codec);

/* Both buffers move past the bytes that are used. */
typedef struct kacs_transfer {
    uint8_t *in;
    size_t in_size;
    uint8_t *out;
    size_t out_size;
} kacs_transfer;

/* Decompresses what it can. Corrupt data gives KACS_ERROR_INPUT. */
kacs_status kacs_codec_run(kacs_codec *codec, kacs_transfer *transfer);

/* Whether the data so far is a whole number of streams. */
bool kacs_codec_complete(const kacs_codec *codec);

/* The most memory that it may touch as it goes on: a window of earlier text, in the main. */
uint64_t kacs_codec_bytes(const kacs_codec *codec);

/* htslib prints its errors unless a global tells it not to, and the library never prints. */

/* Each user of htslib calls it with true, and at its end with false. The host program's setting
 * comes back when the last is done. This is the only state that calls share. */
void kacs_silence_htslib(bool silent);

#endif
