/* A stream between a writer and its file, so that no writer knows of CSV, BCF or compression.
 * htslib gets a descriptor, and never a name to open. */
#include "core/error.h"
#include "core/memory.h"
#include "input/files/stream.h"
#include "output/suffix.h"

#include <csv.h>
#include <errno.h>
#include <fcntl.h>
#include <htslib/bgzf.h>
#include <htslib/hfile.h>
#include <htslib/kstring.h>
#include <htslib/vcf.h>
#include <string.h>
#include <unistd.h>

typedef struct encoder {
    kacs_encoding encoding;
    htsFile *file;
    kstring_t line; /* so far; of VCF, all the header is one */
    kstring_t cell;
    bcf_hdr_t *header;
    bcf1_t *record;
    int failure; /* an errno */
} encoder;

static bool put_bytes(encoder *e, const char *bytes, size_t size)
{
    return (e->encoding.bgzf ? bgzf_write(e->file->fp.bgzf, bytes, size)
                             : hwrite(e->file->fp.hfile, bytes, size)) == (ssize_t)size;
}

/* Some spreadsheets part the cells of CSV at semicolons. */
static bool put_cell(encoder *e, const char *cell, size_t size)
{
    if (strcspn(cell, ",;\"") >= size)
        return put_bytes(e, cell, size);
    return ks_resize(&e->cell, 2 * size + 2) >= 0 &&
           put_bytes(e, e->cell.s, csv_write(e->cell.s, e->cell.m, cell, size));
}

static bool put_csv(encoder *e)
{
    bool ok = true;
    for (char *cell = e->line.s; ok && *cell;) {
        const size_t size = strcspn(cell, "\t\n");
        const char *end = cell[size] == '\t' ? "," : "\n";
        cell[size] = '\0';
        ok = put_cell(e, cell, size) && put_bytes(e, end, 1);
        cell += size + 1;
    }
    e->line.l = 0;
    return ok;
}

static bool put_bcf(encoder *e, size_t line_start)
{
    if (strncmp(e->line.s + line_start, "##", 2) == 0)
        return true;
    bool ok = false;
    if (*e->line.s == '#') {
        ok = bcf_hdr_parse(e->header, e->line.s) == 0 && bcf_hdr_write(e->file, e->header) == 0;
    } else {
        e->line.s[--e->line.l] = '\0';
        ok = vcf_parse(&e->line, e->header, e->record) == 0 &&
             bcf_write(e->file, e->header, e->record) == 0;
    }
    e->line.l = 0;
    return ok;
}

static bool put_lines(encoder *e, const char *bytes, size_t size)
{
    for (const char *end = bytes + size; bytes < end;) {
        const char *feed = memchr(bytes, '\n', (size_t)(end - bytes));
        const char *next = feed ? feed + 1 : end;
        if (kputsn(bytes, (size_t)(next - bytes), &e->line) < 0)
            return false;
        const char *last = feed ? memrchr(e->line.s, '\n', e->line.l - 1) : NULL;
        if (feed &&
            !(e->encoding.csv ? put_csv(e) : put_bcf(e, last ? (size_t)(last + 1 - e->line.s) : 0)))
            return false;
        bytes = next;
    }
    return true;
}

static ssize_t write_encoded(void *cookie, const char *bytes, size_t size)
{
    encoder *e = cookie;
    errno = 0;
    if (!e->failure &&
        !(e->encoding.csv || e->encoding.bcf ? put_lines : put_bytes)(e, bytes, size))
        e->failure = errno ? errno : EIO;
    errno = e->failure;
    return e->failure ? 0 : (ssize_t)size;
}

static int close_encoded(void *cookie)
{
    encoder *e = cookie;
    errno = 0;
    if (e->file && hts_close(e->file) != 0 && !e->failure)
        e->failure = errno ? errno : EIO;
    const int failure = e->failure;
    if (e->header)
        bcf_hdr_destroy(e->header);
    if (e->record)
        bcf_destroy(e->record);
    free(e->line.s);
    free(e->cell.s);
    free(e);
    kacs_silence_htslib(false);
    errno = failure;
    return failure ? EOF : 0;
}

static bool open_file(encoder *e, FILE *file)
{
    const int fd = fcntl(fileno(file), F_DUPFD_CLOEXEC, 0);
    hFILE *raw = fd >= 0 ? hdopen(fd, "w") : NULL;
    if (!raw) {
        if (fd >= 0)
            close(fd);
        return false;
    }
    e->file = hts_hopen(raw, "output", e->encoding.bcf ? "wb" : (e->encoding.bgzf ? "wz" : "w"));
    if (!e->file)
        hclose_abruptly(raw);
    return e->file != NULL;
}

kacs_status kacs_output_encode(const char *path, FILE *file, FILE **stream, kacs_error *error)
{
    const kacs_encoding encoding = kacs_encoding_of(path);
    *stream = file;
    if (!encoding.bgzf && !encoding.csv && !encoding.bcf)
        return KACS_OK;
    *stream = NULL;
    encoder *e = kacs_allocate(1, sizeof *e);
    if (!e)
        return kacs_fail_memory(error);
    kacs_silence_htslib(true);
    *e = (encoder){encoding, .header = encoding.bcf ? bcf_hdr_init("r") : NULL,
                   .record = encoding.bcf ? bcf_init() : NULL};
    if ((!encoding.bcf || (e->header && e->record)) && open_file(e, file))
        *stream = fopencookie(
            e, "w", (cookie_io_functions_t){.write = write_encoded, .close = close_encoded});
    if (*stream)
        return KACS_OK;
    const kacs_status status = kacs_fail_errno(error, path, "write");
    close_encoded(e);
    return status;
}
