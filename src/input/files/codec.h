/* The decompressors that htslib lacks: xz, bzip2 and zstd. Plain gzip is here too, since htslib
 * takes the zeros that tapes and some transfers leave after it for damage.
 *
 * libarchive cannot take their place. Version 3.6 does not check the CRC of gzip, drops whatever
 * follows a hole in gzip or bzip2 without an error, and refuses zstd with padding or --long. */
#ifndef KACS_INPUT_FILES_CODEC_H
#define KACS_INPUT_FILES_CODEC_H

#include "kacs.h"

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

#endif
