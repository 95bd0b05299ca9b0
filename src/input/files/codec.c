/* The decompressors that htslib lacks: xz, bzip2 and zstd. Plain gzip is here too, since htslib
 * takes the zeros that tapes and some transfers leave after it for damage.
 *
 * libarchive cannot take their place. Version 3.6 does not check the CRC of gzip, drops whatever
 * follows a hole in gzip or bzip2 without an error, and refuses zstd with padding or --long. */
#include "input/files/stream.h"

#include "core/memory.h"

#include <bzlib.h>
#include <lzma.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

static const char GZIP[] = "gzip";
static const char XZ[] = "xz";
static const char BZIP2[] = "bzip2";
static const char ZSTD[] = "zstd";

struct kacs_codec {
    const char *name;
    bool inside; /* a stream has begun and not ended; a file may hold several in a row */
    bool padded; /* zeros have followed a stream */
    z_stream gzip;
    lzma_stream xz;
    bz_stream bzip2;
    ZSTD_DCtx *zstd;
};

/* BGZF is gzip whose members have an extra field named BC. */
static bool is_bgzf(const uint8_t *bytes, size_t size)
{
    return size >= KACS_CODEC_MAGIC && bytes[3] & 4 && memcmp(bytes + 10, "\6\0BC\2", 6) == 0;
}

const char *kacs_codec_detect(const uint8_t *bytes, size_t size)
{
    if (size >= 2 && memcmp(bytes, "\x1f\x8b", 2) == 0)
        return is_bgzf(bytes, size) ? NULL : GZIP;
    if (size >= 6 && memcmp(bytes, "\3757zXZ", 6) == 0)
        return XZ;
    if (size >= 4 && memcmp(bytes, "BZh", 3) == 0 && bytes[3] >= '1' && bytes[3] <= '9')
        return BZIP2;
    /* pzstd begins with a skippable frame. */
    if (size >= 4 && (memcmp(bytes, "\x28\xb5\x2f\xfd", 4) == 0 ||
                      (bytes[0] >> 4 == 5 && memcmp(bytes + 1, "\x2a\x4d\x18", 3) == 0)))
        return ZSTD;
    return NULL;
}

kacs_codec *kacs_codec_create(const char *name)
{
    kacs_codec *codec = kacs_allocate_zeroed(1, sizeof *codec);
    if (codec)
        codec->name = name;
    return codec;
}

void kacs_codec_free(kacs_codec *codec)
{
    if (!codec)
        return;
    inflateEnd(&codec->gzip);
    lzma_end(&codec->xz);
    BZ2_bzDecompressEnd(&codec->bzip2);
    ZSTD_freeDCtx(codec->zstd);
    free(codec);
}

static void move_on(kacs_transfer *t, size_t in_left, size_t out_left)
{
    *t = (kacs_transfer){t->in + t->in_size - in_left, in_left, t->out + t->out_size - out_left,
                         out_left};
}

static kacs_status run_gzip(kacs_codec *codec, kacs_transfer *t)
{
    enum {
        WITH_GZIP_HEADER = 16
    };
    z_stream *gzip = &codec->gzip;
    if (!codec->inside && (gzip->state ? inflateReset(gzip)
                                       : inflateInit2(gzip, MAX_WBITS + WITH_GZIP_HEADER)) != Z_OK)
        return KACS_ERROR_MEMORY;
    gzip->next_in = t->in;
    gzip->avail_in = (unsigned)t->in_size;
    gzip->next_out = t->out;
    gzip->avail_out = (unsigned)t->out_size;
    const int result = inflate(gzip, Z_NO_FLUSH);
    move_on(t, gzip->avail_in, gzip->avail_out);
    codec->inside = result != Z_STREAM_END;
    if (result == Z_OK || result == Z_STREAM_END || result == Z_BUF_ERROR)
        return KACS_OK;
    return result == Z_MEM_ERROR ? KACS_ERROR_MEMORY : KACS_ERROR_INPUT;
}

static kacs_status run_xz(kacs_codec *codec, kacs_transfer *t)
{
    lzma_stream *xz = &codec->xz;
    if (!codec->inside && lzma_stream_decoder(xz, UINT64_MAX, 0) != LZMA_OK)
        return KACS_ERROR_MEMORY;
    xz->next_in = t->in;
    xz->avail_in = t->in_size;
    xz->next_out = t->out;
    xz->avail_out = t->out_size;
    lzma_ret result = lzma_code(xz, LZMA_RUN);
    move_on(t, xz->avail_in, xz->avail_out);
    codec->inside = result != LZMA_STREAM_END;
    if (result == LZMA_OK || result == LZMA_STREAM_END || result == LZMA_BUF_ERROR)
        return KACS_OK;
    return result == LZMA_MEM_ERROR ? KACS_ERROR_MEMORY : KACS_ERROR_INPUT;
}

static kacs_status run_bzip2(kacs_codec *codec, kacs_transfer *t)
{
    bz_stream *bzip2 = &codec->bzip2;
    if (!codec->inside) {
        BZ2_bzDecompressEnd(bzip2);
        if (BZ2_bzDecompressInit(bzip2, 0, 0) != BZ_OK)
            return KACS_ERROR_MEMORY;
    }
    bzip2->next_in = (char *)t->in;
    bzip2->avail_in = (unsigned)t->in_size;
    bzip2->next_out = (char *)t->out;
    bzip2->avail_out = (unsigned)t->out_size;
    int result = BZ2_bzDecompress(bzip2);
    move_on(t, bzip2->avail_in, bzip2->avail_out);
    codec->inside = result != BZ_STREAM_END;
    if (result == BZ_OK || result == BZ_STREAM_END)
        return KACS_OK;
    return result == BZ_MEM_ERROR ? KACS_ERROR_MEMORY : KACS_ERROR_INPUT;
}

static kacs_status run_zstd(kacs_codec *codec, kacs_transfer *t)
{
    if (!codec->zstd) {
        codec->zstd = ZSTD_createDCtx();
        if (!codec->zstd)
            return KACS_ERROR_MEMORY;
        /* Collections of genomes are often packed with --long=31. */
        ZSTD_DCtx_setParameter(codec->zstd, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    }
    ZSTD_inBuffer in = {t->in, t->in_size, 0};
    ZSTD_outBuffer out = {t->out, t->out_size, 0};
    size_t result = ZSTD_decompressStream(codec->zstd, &out, &in);
    move_on(t, in.size - in.pos, out.size - out.pos);
    codec->inside = result != 0;
    if (!ZSTD_isError(result))
        return KACS_OK;
    return ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation ? KACS_ERROR_MEMORY
                                                                     : KACS_ERROR_INPUT;
}

kacs_status kacs_codec_run(kacs_codec *codec, kacs_transfer *transfer)
{
    while (!codec->inside && transfer->in_size > 0 && *transfer->in == 0) {
        move_on(transfer, transfer->in_size - 1, transfer->out_size);
        codec->padded = true;
    }
    if (!codec->inside && transfer->in_size == 0)
        return KACS_OK;
    /* Only xz allows zeros between streams. Elsewhere they are a hole where data was lost. */
    if (codec->padded && codec->name != XZ)
        return KACS_ERROR_INPUT;
    if (codec->name == GZIP)
        return run_gzip(codec, transfer);
    if (codec->name == XZ)
        return run_xz(codec, transfer);
    return codec->name == BZIP2 ? run_bzip2(codec, transfer) : run_zstd(codec, transfer);
}

bool kacs_codec_complete(const kacs_codec *codec)
{
    return !codec->inside;
}

uint64_t kacs_codec_bytes(const kacs_codec *codec)
{
    if (codec->name == XZ)
        return lzma_memusage(&codec->xz);
    return codec->zstd ? ZSTD_sizeof_DCtx(codec->zstd) : 0;
}
