#include "store/block_reader.h"

#include "core/context.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    BUFFER_BYTES = 2 * KACS_LARGEST_BLOCK,
    DAMAGE_EFFORT =
        1 << 14 /* for kacs_progress_step: a false start may cost the checksum of a block */
};

/* Reads on until the buffer holds so many bytes, or the file ends. On NFS, a file that another
 * machine has removed ends with ESTALE. */
static bool fill(kacs_block_reader *r, size_t bytes)
{
    while (r->size < bytes && !r->ended) {
        const ssize_t got =
            pread(r->fd, r->buffer + r->size, bytes - r->size, r->offset + (int64_t)r->size);
        if (got < 0 && errno != EINTR && errno != ESTALE)
            return kacs_context_fail_errno(r->progress.context, r->path, "read");
        r->ended = got == 0 || (got < 0 && errno == ESTALE);
        r->size += got > 0 ? (size_t)got : 0;
    }
    return true;
}

bool kacs_block_reader_open(kacs_block_reader *reader, const char *path, kacs_context *context)
{
    kacs_block_reader *r = reader;
    *r = (kacs_block_reader){
        path, {context, 0}, .fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
    r->ended = r->fd < 0;
    if (r->fd < 0)
        return errno == ENOENT || kacs_context_fail_errno(r->progress.context, r->path, "open");
    r->buffer = malloc(BUFFER_BYTES);
    if (!kacs_context_require(context, r->buffer != NULL) || !fill(r, KACS_FILE_HEADER))
        return false;
    r->version = kacs_header_decode(r->buffer, r->size);
    r->at = r->version ? KACS_FILE_HEADER : 0;
    if (r->version <= KACS_STORE_VERSION)
        return true;
    kacs_error error;
    kacs_describe(&error, KACS_ERROR_INPUT,
                  "%s: this store has format version %" PRIu32
                  ", and this kacs reads up to %d; use a later release",
                  path, r->version, KACS_STORE_VERSION);
    return kacs_context_check(context, error.status, &error);
}

void kacs_block_reader_close(kacs_block_reader *reader)
{
    if (reader->fd >= 0)
        close(reader->fd);
    free(reader->buffer);
    *reader = (kacs_block_reader){.fd = -1};
}

/* Makes sure that the largest block would be in the buffer whole. */
static bool look_ahead(kacs_block_reader *r)
{
    if (r->ended || r->size - r->at >= KACS_LARGEST_BLOCK)
        return true;
    r->size -= r->at;
    r->offset += (int64_t)r->at;
    memmove(r->buffer, r->buffer + r->at, r->size);
    r->at = 0;
    return kacs_context_poll(r->progress.context) && fill(r, BUFFER_BYTES);
}

/* Without a version, nothing in the file can be trusted. */
bool kacs_block_next(kacs_block_reader *reader, kacs_block *block, kacs_block_place *place)
{
    kacs_block_reader *r = reader;
    while (look_ahead(r) && r->at < r->size) {
        const size_t size =
            r->version ? kacs_block_decode(r->buffer + r->at, r->size - r->at, r->version, block)
                       : 0;
        if (size > 0) {
            *place = (kacs_block_place){r->offset + (int64_t)r->at, (uint32_t)size};
            r->at += size;
            return true;
        }
        const size_t skipped = kacs_block_seek(r->buffer + r->at, r->size - r->at);
        r->at += skipped;
        r->damaged += skipped;
        if (!kacs_progress_step(&r->progress, DAMAGE_EFFORT))
            break;
    }
    return false;
}

bool kacs_block_reread(kacs_block_reader *reader, kacs_block_place place, kacs_block *block)
{
    kacs_block_reader *r = reader;
    if (r->fd < 0)
        return false;
    r->offset = place.offset;
    r->size = 0;
    r->ended = false;
    if (!fill(r, place.size))
        return false;
    errno = EIO;
    return kacs_block_decode(r->buffer, r->size, r->version, block) > 0 ||
           kacs_context_fail_errno(r->progress.context, r->path, "read again");
}

void kacs_damage_add(kacs_notices *files, const kacs_block_reader *reader)
{
    files->context = reader->progress.context;
    files->code = KACS_NOTICE_DAMAGED_STORE;
    if (reader->damaged > 0)
        kacs_notices_add(files,
                         (kacs_notice){.value = (double)reader->damaged, .file = reader->path});
}
