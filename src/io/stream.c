/* The file is opened here and handed to htslib as a descriptor, because htslib would take a name
 * with a colon for a URL. Its sequence readers are not used either: they accept damaged input. */
#include "io/stream.h"

#include "core/error.h"
#include "core/memory.h"
#include "io/codec.h"
#include "io/unicode.h"

#include <errno.h>
#include <fcntl.h>
#include <htslib/bgzf.h>
#include <htslib/hfile.h>
#include <htslib/hts.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

enum {
    BLOCK = 1 << 16
};

typedef struct stream {
    const char *label;
    hFILE *file;
    BGZF *bgzf; /* plain, gzip and BGZF; it owns the file */
    kacs_codec *codec;
    const char *compression;
    kacs_transfer transfer;
    uint8_t packed[BLOCK];
    uint8_t block[BLOCK];
    uint8_t converted[2 * BLOCK + 4];
} stream;

const char *kacs_stream_label(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static pthread_mutex_t log_lock = PTHREAD_MUTEX_INITIALIZER;

static void lock_log(void)
{
    pthread_mutex_lock(&log_lock);
}

static void unlock_log(void)
{
    pthread_mutex_unlock(&log_lock);
}

/* A child must not inherit the lock from a thread that it does not have. */
static void hold_log_across_fork(void)
{
    (void)pthread_atfork(lock_log, unlock_log, unlock_log);
}

/* htslib prints its errors unless a global tells it not to. The host program's setting comes back
 * when the last reader is done. This is the only state that calls share. */
static void silence_htslib(bool silent)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    static int readers;
    static enum htsLogLevel level;
    pthread_once(&once, hold_log_across_fork);
    lock_log();
    if (silent && readers++ == 0) {
        level = hts_get_log_level();
        hts_set_log_level(HTS_LOG_OFF);
    } else if (!silent && --readers == 0) {
        hts_set_log_level(level);
    }
    unlock_log();
}

static kacs_status fail_damaged(const stream *s, const char *how, kacs_error *error)
{
    return kacs_fail(error, KACS_ERROR_INPUT, "%s: the %s data is %s; copy or download it again",
                     s->label, s->compression, how);
}

static kacs_status fail_read(const stream *s, kacs_error *error)
{
    return errno == ENOMEM ? kacs_fail_memory(error) : kacs_fail_errno(error, s->label, "read");
}

static kacs_status refuse_alignments(const stream *s, kacs_error *error)
{
    htsFormat format;
    if (hts_detect_format(s->file, &format) < 0)
        return KACS_OK; /* damage gets a better message when the data is read */
    if (format.format == sam || format.format == bam || format.format == cram)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: this looks like %s, not FASTA; convert it with 'samtools fasta'",
                         s->label,
                         format.format == sam ? "SAM" : (format.format == bam ? "BAM" : "CRAM"));
    return KACS_OK;
}

static kacs_status open_stream(stream *s, const char *path, kacs_error *error)
{
    int fd = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                    : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return kacs_fail_errno(error, s->label, "open");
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
    bool gzip = size >= 2 && memcmp(s->packed, "\x1f\x8b", 2) == 0;
    kacs_status status = refuse_alignments(s, error);
    if (status != KACS_OK)
        return status;
    errno = 0;
    s->bgzf = bgzf_hopen(s->file, "r");
    if (!s->bgzf)
        return fail_read(s, error);
    s->compression = bgzf_compression(s->bgzf) == bgzf ? "BGZF" : "gzip";
    return gzip && !s->bgzf->is_compressed ? fail_damaged(s, "cut short", error) : KACS_OK;
}

static kacs_status read_bgzf(stream *s, size_t *size, kacs_error *error)
{
    errno = 0;
    ssize_t got = bgzf_read(s->bgzf, s->block, BLOCK);
    if (got < 0 || s->bgzf->errcode)
        return herrno(s->file) || errno == ENOMEM ? fail_read(s, error)
                                                  : fail_damaged(s, "corrupt or cut short", error);
    *size = (size_t)got;
    if (got == 0 && bgzf_compression(s->bgzf) == bgzf && !s->bgzf->last_block_eof)
        return fail_damaged(s, "cut short: it has no end block", error);
    return KACS_OK;
}

static kacs_status read_codec(stream *s, size_t *size, kacs_error *error)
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
            return kacs_fail(error, status,
                             "%s: out of memory for the window that its %s data asks for", s->label,
                             s->compression);
        if (status != KACS_OK)
            return fail_damaged(s, "corrupt", error);
        if (exhausted && t->out_size == room) {
            if (!kacs_codec_complete(s->codec))
                return fail_damaged(s, "cut short", error);
            break;
        }
    }
    *size = BLOCK - t->out_size;
    return KACS_OK;
}

static kacs_status read_blocks(stream *s, kacs_block_fn *take, void *context, kacs_error *error)
{
    kacs_unicode unicode = {0};
    for (;;) {
        size_t size = 0;
        kacs_status status = s->codec ? read_codec(s, &size, error) : read_bgzf(s, &size, error);
        if (status != KACS_OK)
            return status;
        if (size == 0)
            break;
        const uint8_t *text = kacs_unicode_convert(&unicode, s->block, &size, s->converted);
        status = take(context, text, size, error);
        if (status != KACS_OK)
            return status;
    }
    s->compression = "UTF-16";
    return unicode.odd ? fail_damaged(s, "cut short", error) : KACS_OK;
}

/* bgzf_close frees nothing when an earlier error is still on record. */
static bool close_stream(stream *s)
{
    kacs_codec_free(s->codec);
    if (!s->file)
        return true;
    hclearerr(s->file);
    if (!s->bgzf)
        return hclose(s->file) == 0;
    return bgzf_close(s->bgzf) == 0;
}

kacs_status kacs_stream_read(const char *path, kacs_block_fn *take, void *context,
                             kacs_error *error)
{
    stream *s = kacs_allocate(1, sizeof *s);
    if (!s)
        return kacs_fail_memory(error);
    memset(s, 0, offsetof(stream, packed));
    s->label = kacs_stream_label(path);
    silence_htslib(true);
    kacs_status status = open_stream(s, path, error);
    if (status == KACS_OK)
        status = read_blocks(s, take, context, error);
    if (!close_stream(s) && status == KACS_OK)
        status = fail_read(s, error);
    silence_htslib(false);
    free(s);
    return status;
}
