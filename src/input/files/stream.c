/* The file is opened here and handed to htslib as a descriptor, because htslib would take a name
 * with a colon for a URL. Its readers of FASTA and FASTQ are not used either: they accept damaged
 * input. */
#include "input/files/stream.h"

#include "core/bits.h"
#include "core/error.h"
#include "core/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <htslib/bgzf.h>
#include <htslib/hfile.h>
#include <htslib/hts.h>
#include <iconv.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BLOCK = 1 << 16,
    PATIENCE = 100, /* milliseconds between polls of the context, while a pipe is empty */
    CARRY = 4       /* bytes of a character of UTF-16 that the end of a block may cut off */
};

struct kacs_stream {
    const char *label;
    kacs_archive *archive; /* if not NULL, it has the text, and there is no file */
    hFILE *file;
    BGZF *bgzf; /* plain and BGZF; it owns the file */
    kacs_codec *codec;
    const char *compression;
    kacs_transfer transfer;
    bool is_utf16;
    iconv_t decoder; /* if it is */
    size_t carried;
    bool bam;
    bool ended;
    int64_t delivered; /* bytes */
    uint8_t packed[BLOCK];
    uint8_t block[BLOCK];
    char wide[CARRY + BLOCK];
    char decoded[2 * BLOCK];
};

const char *kacs_stream_label(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

bool kacs_stream_can_repeat(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool kacs_stream_is_pipe(const char *path)
{
    return !kacs_stream_can_repeat(path) && (strcmp(path, "-") == 0 || access(path, F_OK) == 0);
}

static kacs_status fail_damaged(const kacs_stream *s, const char *kind, const char *how,
                                kacs_error *error)
{
    return kacs_fail(error, KACS_ERROR_INPUT, "%s: the %s data is %s; copy or download it again",
                     s->label, kind, how);
}

static kacs_status fail_read(const kacs_stream *s, kacs_error *error)
{
    return errno == ENOMEM ? kacs_fail_memory(error) : kacs_fail_errno(error, s->label, "read");
}

/* Damage gets its message when the data is read. */
static bool is_bam(kacs_stream *s)
{
    htsFormat format;
    return hts_detect_format(s->file, &format) == 0 && format.format == bam;
}

/* A named pipe may have no writer yet, and a terminal nobody who types. False if the context has
 * stopped. */
static bool await_text(int fd, kacs_context *context)
{
    struct pollfd awaited = {fd, POLLIN, 0};
    for (int ready = 0; ready == 0 || (ready < 0 && errno == EINTR);) {
        if (context && !kacs_context_poll(context))
            return false;
        ready = poll(&awaited, 1, PATIENCE);
    }
    return true;
}

static kacs_status open_stream(kacs_stream *s, const char *path, kacs_context *context,
                               kacs_error *error)
{
    const bool is_input = strcmp(path, "-") == 0;
    const int fd = is_input ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                            : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0)
        return kacs_fail_errno(error, s->label, "open");
    if (!is_input)
        (void)fcntl(fd, F_SETFL, 0); /* only the opening was not to block */
    if (!await_text(fd, context)) {
        close(fd);
        return kacs_explain(error, KACS_ERROR_CANCELLED);
    }
    s->file = hdopen(fd, "r");
    if (!s->file) {
        close(fd);
        return kacs_fail_memory(error);
    }
    ssize_t size = hpeek(s->file, s->packed, KACS_CODEC_MAGIC);
    if (size < 0)
        return fail_read(s, error);
    s->compression = kacs_codec_detect(s->packed, (size_t)size);
    if (s->compression) {
        s->codec = kacs_codec_create(s->compression);
        s->transfer.in = s->packed;
        return s->codec ? KACS_OK : kacs_fail_memory(error);
    }
    s->bam = is_bam(s);
    errno = 0;
    s->bgzf = bgzf_hopen(s->file, "r");
    s->compression = "BGZF";
    return s->bgzf ? KACS_OK : fail_read(s, error);
}

/* Whether the next block of BGZF is the empty one that ends it, and a zero follows. */
static bool meets_padding(kacs_stream *s)
{
    static const uint8_t end_block[] =
        "\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";
    return hpeek(s->file, s->packed, sizeof end_block) == sizeof end_block &&
           memcmp(s->packed, end_block, sizeof end_block) == 0;
}

static kacs_status skip_padding(kacs_stream *s, kacs_error *error)
{
    enum {
        END_BLOCK = 28
    };
    s->ended = true;
    ssize_t got = hread(s->file, s->packed, END_BLOCK);
    while (got > 0 && (got = hread(s->file, s->packed, BLOCK)) > 0)
        if (s->packed[0] != 0 || memcmp(s->packed, s->packed + 1, (size_t)got - 1) != 0)
            return fail_damaged(s, s->compression, "corrupt", error);
    return got < 0 ? fail_read(s, error) : KACS_OK;
}

/* One block of BGZF is read at a time, so that the next can be looked at first. */
static kacs_status read_bgzf(kacs_stream *s, size_t *size, kacs_error *error)
{
    BGZF *file = s->bgzf;
    const bool blocked = bgzf_compression(file) == bgzf;
    while (*size < BLOCK && !s->ended) {
        const int64_t left = blocked ? file->block_length - file->block_offset : BLOCK;
        if (left == 0 && meets_padding(s))
            return skip_padding(s, error);
        errno = 0;
        const ssize_t got =
            bgzf_read(file, s->block + *size, (size_t)kacs_clamp(left, 1, BLOCK - (int64_t)*size));
        if (got < 0 || file->errcode)
            return herrno(s->file) || errno == ENOMEM
                       ? fail_read(s, error)
                       : fail_damaged(s, s->compression, "corrupt or cut short", error);
        *size += (size_t)got;
        s->ended = got == 0;
        if (s->ended && blocked && !file->last_block_eof)
            return fail_damaged(s, s->compression, "cut short: it has no end block", error);
    }
    return KACS_OK;
}

static kacs_status read_codec(kacs_stream *s, size_t *size, kacs_error *error)
{
    kacs_transfer *t = &s->transfer;
    t->out = s->block;
    t->out_size = BLOCK;
    while (t->out_size > 0) {
        if (t->in_size == 0) {
            ssize_t got = hread(s->file, s->packed, BLOCK);
            if (got < 0)
                return fail_read(s, error);
            t->in = s->packed;
            t->in_size = (size_t)got;
        }
        bool exhausted = t->in_size == 0;
        size_t room = t->out_size;
        kacs_status status = kacs_codec_run(s->codec, t);
        if (status == KACS_ERROR_MEMORY)
            return kacs_fail(
                error, status,
                "%s: not enough memory to decompress its %s data; decompress the file first",
                s->label, s->compression);
        if (status != KACS_OK)
            return fail_damaged(s, s->compression, "corrupt", error);
        if (exhausted && t->out_size == room) {
            if (!kacs_codec_complete(s->codec))
                return fail_damaged(s, s->compression, "cut short", error);
            break;
        }
    }
    *size = BLOCK - t->out_size;
    return KACS_OK;
}

static kacs_status read_block(kacs_stream *s, size_t *size, kacs_error *error)
{
    if (!s->archive)
        return s->codec ? read_codec(s, size, error) : read_bgzf(s, size, error);
    *size = BLOCK;
    return kacs_archive_read(s->archive, s->block, size, s->label, error);
}

static kacs_status decode_utf16(kacs_stream *s, size_t *size, kacs_error *error)
{
    memcpy(s->wide + s->carried, s->block, *size);
    s->carried += *size;
    char *in = s->wide;
    char *out = s->decoded;
    size_t room = sizeof s->decoded;
    const bool valid = iconv(s->decoder, &in, &s->carried, &out, &room) == 0 || errno == EINVAL;
    memmove(s->wide, in, s->carried);
    *size = (size_t)(out - s->decoded);
    return valid ? KACS_OK : fail_damaged(s, "UTF-16", "corrupt", error);
}

/* The byte-order mark of the first block names the encoding. */
static kacs_status take_mark(kacs_stream *s, const uint8_t **text, size_t *size, kacs_error *error)
{
    if (*size >= 3 && memcmp(*text, "\xef\xbb\xbf", 3) == 0) {
        *text += 3;
        *size -= 3;
    } else if (*size >= 2 &&
               (memcmp(*text, "\xff\xfe", 2) == 0 || memcmp(*text, "\xfe\xff", 2) == 0)) {
        s->decoder = iconv_open("UTF-8", "UTF-16");
        s->is_utf16 = (intptr_t)s->decoder != -1;
        if (!s->is_utf16)
            return kacs_fail_errno(error, s->label, "decode UTF-16");
    }
    return KACS_OK;
}

kacs_status kacs_stream_next(kacs_stream *stream, const uint8_t **text, size_t *size,
                             kacs_error *error)
{
    kacs_stream *s = stream;
    kacs_status status = KACS_OK;
    for (*size = 0; *size == 0 && status == KACS_OK;) {
        status = read_block(s, size, error);
        if (status != KACS_OK)
            return status;
        if (*size == 0)
            return s->carried ? fail_damaged(s, "UTF-16", "cut short", error) : KACS_OK;
        const bool is_first = s->delivered == 0;
        s->delivered += (int64_t)*size;
        *text = s->block;
        if (is_first)
            status = take_mark(s, text, size, error);
        if (s->is_utf16) {
            *text = (const uint8_t *)s->decoded;
            status = decode_utf16(s, size, error);
        }
    }
    return status;
}

int64_t kacs_stream_window_bytes(const kacs_stream *stream)
{
    return stream->codec ? kacs_min(stream->delivered, (int64_t)kacs_codec_bytes(stream->codec))
                         : 0;
}

/* bgzf_close frees nothing when an earlier error is still on record. */
static bool close_stream(kacs_stream *s)
{
    kacs_codec_free(s->codec);
    if (s->is_utf16)
        (void)iconv_close(s->decoder);
    if (!s->file)
        return true;
    hclearerr(s->file);
    if (!s->bgzf)
        return hclose(s->file) == 0;
    return bgzf_close(s->bgzf) == 0;
}

static kacs_stream *create_stream(const char *label)
{
    kacs_stream *s = kacs_allocate(1, sizeof *s);
    if (s) {
        memset(s, 0, offsetof(kacs_stream, packed));
        s->label = label;
        kacs_silence_htslib(true);
    }
    return s;
}

kacs_status kacs_stream_open(const char *path, kacs_context *context, kacs_stream **stream,
                             kacs_error *error)
{
    *stream = create_stream(kacs_stream_label(path));
    return *stream ? open_stream(*stream, path, context, error) : kacs_fail_memory(error);
}

kacs_status kacs_stream_open_member(kacs_archive *archive, uint64_t member, const char *label,
                                    kacs_stream **stream, kacs_error *error)
{
    *stream = create_stream(label);
    if (!*stream)
        return kacs_fail_memory(error);
    (*stream)->archive = archive;
    return kacs_archive_select(archive, member, label, error);
}

struct BGZF *kacs_stream_bam(const kacs_stream *stream)
{
    return stream->bam ? stream->bgzf : NULL;
}

kacs_status kacs_stream_close(kacs_stream *stream, kacs_status status, kacs_error *error)
{
    if (!stream)
        return status;
    if (!close_stream(stream) && status == KACS_OK)
        status = fail_read(stream, error);
    kacs_silence_htslib(false);
    free(stream);
    return status;
}
