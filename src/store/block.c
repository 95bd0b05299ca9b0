#include "store/block.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <lzma.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const uint8_t FILE_MAGIC[8] = {0x89, 'k', 'a', 'c', 's', '\r', '\n', 0x1a};
static const uint8_t BLOCK_MAGIC[4] = {0x89, 'r', 'o', 'w'};

/* Numbers are little-endian. Both move the cursor on. */
static void put(uint8_t **cursor, uint64_t value, int size)
{
    for (int b = 0; b < size; b++)
        *(*cursor)++ = (uint8_t)(value >> 8 * b);
}

static uint64_t get(const uint8_t **cursor, int size)
{
    uint64_t value = 0;
    for (int b = 0; b < size; b++)
        value |= (uint64_t)(*cursor)[b] << 8 * b;
    *cursor += size;
    return value;
}

int kacs_key_compare(const kacs_evidence_key *a, const kacs_evidence_key *b)
{
    const uint64_t fields[][2] = {
        {a->engine, b->engine},     {a->edit, b->edit},
        {a->errors, b->errors},     {a->both_strands, b->both_strands},
        {a->greedy, b->greedy},     {a->bootstrap_revision, b->bootstrap_revision},
        {a->revision, b->revision}, {a->replicates, b->replicates},
        {a->seed, b->seed}};
    for (size_t f = 0; f < sizeof fields / sizeof *fields; f++)
        if (fields[f][0] != fields[f][1])
            return fields[f][0] < fields[f][1] ? -1 : 1;
    return 0;
}

enum {
    QC_AT = sizeof(kacs_digest) + sizeof(uint64_t) /* in a result */
};

void kacs_result_encode(uint8_t *bytes, const kacs_digest *x, kacs_cell cell, uint32_t replicates)
{
    bytes = mempcpy(bytes, x, sizeof *x);
    put(&bytes, *cell.record, 8);
    bytes = mempcpy(bytes, cell.qc, sizeof *cell.qc);
    for (uint32_t r = 0; r < replicates; r++) {
        uint32_t bits = 0;
        memcpy(&bits, &cell.means[r], sizeof bits);
        put(&bytes, bits, 4);
    }
}

kacs_cell_qc kacs_result_qc(const uint8_t *result, uint32_t version)
{
    kacs_cell_qc qc;
    memset(&qc, KACS_QC_UNKNOWN, sizeof qc);
    if (version > 1)
        memcpy(&qc, result + QC_AT, sizeof qc);
    return qc;
}

static const uint8_t *means_of(const uint8_t *result, uint32_t version)
{
    return result + kacs_result_size(&(kacs_evidence_key){.replicates = 0}, version);
}

void kacs_result_upgrade(uint8_t *bytes, const kacs_block *block, uint32_t number)
{
    const uint8_t *result = kacs_block_result(block, number);
    const kacs_cell_qc qc = kacs_result_qc(result, block->version);
    bytes = mempcpy(mempcpy(bytes, result, QC_AT), &qc, sizeof qc);
    memcpy(bytes, means_of(result, block->version), block->key.replicates * sizeof(float));
}

uint64_t kacs_result_decode(const uint8_t *result, uint32_t version, float *means,
                            uint32_t replicates)
{
    const uint8_t *cursor = means_of(result, version);
    for (uint32_t r = 0; r < replicates; r++) {
        uint32_t bits = (uint32_t)get(&cursor, 4);
        memcpy(&means[r], &bits, sizeof bits);
    }
    cursor = result + sizeof(kacs_digest);
    return get(&cursor, 8);
}

void kacs_header_encode(uint8_t *bytes)
{
    uint8_t *cursor = mempcpy(bytes, FILE_MAGIC, sizeof FILE_MAGIC);
    put(&cursor, KACS_STORE_VERSION, 4);
    put(&cursor, lzma_crc32(bytes, KACS_FILE_HEADER - 4, 0), 4);
}

uint32_t kacs_header_decode(const uint8_t *bytes, size_t size)
{
    if (size < KACS_FILE_HEADER || memcmp(bytes, FILE_MAGIC, sizeof FILE_MAGIC) != 0)
        return 0;
    const uint8_t *cursor = bytes + sizeof FILE_MAGIC;
    uint32_t version = (uint32_t)get(&cursor, 4);
    return get(&cursor, 4) == lzma_crc32(bytes, KACS_FILE_HEADER - 4, 0) ? version : 0;
}

/* The checksum covers all that follows it. */
enum {
    CHECKED_FROM = 12
};

size_t kacs_block_encode(uint8_t *bytes, const kacs_block *block)
{
    const kacs_evidence_key *key = &block->key;
    const size_t size =
        KACS_BLOCK_HEADER + block->count * kacs_result_size(key, KACS_STORE_VERSION);
    uint8_t *cursor = bytes + CHECKED_FROM;
    put(&cursor, key->engine, 1);
    put(&cursor, key->edit, 1);
    put(&cursor, key->both_strands, 1);
    put(&cursor, key->greedy, 1);
    put(&cursor, key->errors, 2);
    put(&cursor, key->revision, 1);
    put(&cursor, key->bootstrap_revision, 1);
    put(&cursor, key->seed, 8);
    put(&cursor, key->replicates, 4);
    put(&cursor, block->count, 4);
    memcpy(cursor, &block->y, sizeof block->y);
    cursor = mempcpy(bytes, BLOCK_MAGIC, sizeof BLOCK_MAGIC);
    put(&cursor, lzma_crc64(bytes + CHECKED_FROM, size - CHECKED_FROM, 0), 8);
    return size;
}

size_t kacs_block_decode(const uint8_t *bytes, size_t room, uint32_t version, kacs_block *block)
{
    if (room < KACS_BLOCK_HEADER || memcmp(bytes, BLOCK_MAGIC, sizeof BLOCK_MAGIC) != 0)
        return 0;
    const uint8_t *cursor = bytes + sizeof BLOCK_MAGIC;
    block->version = version;
    block->checksum = get(&cursor, 8);
    kacs_evidence_key *key = &block->key;
    key->engine = (uint8_t)get(&cursor, 1);
    key->edit = (uint8_t)get(&cursor, 1);
    key->both_strands = (uint8_t)get(&cursor, 1);
    key->greedy = (uint8_t)get(&cursor, 1);
    key->errors = (uint16_t)get(&cursor, 2);
    key->revision = (uint8_t)get(&cursor, 1);
    key->bootstrap_revision = (uint8_t)get(&cursor, 1);
    key->seed = get(&cursor, 8);
    key->replicates = (uint32_t)get(&cursor, 4);
    block->count = (uint32_t)get(&cursor, 4);
    memcpy(&block->y, cursor, sizeof block->y);
    block->results = bytes + KACS_BLOCK_HEADER;
    if (key->replicates > KACS_MAX_REPLICATES)
        return 0;
    const size_t size = KACS_BLOCK_HEADER + block->count * kacs_result_size(key, version);
    return size <= room && size <= KACS_LARGEST_BLOCK &&
                   block->checksum == lzma_crc64(bytes + CHECKED_FROM, size - CHECKED_FROM, 0)
               ? size
               : 0;
}

size_t kacs_block_seek(const uint8_t *bytes, size_t room)
{
    const uint8_t *next = memchr(bytes + 1, *BLOCK_MAGIC, room - 1);
    return next ? (size_t)(next - bytes) : room;
}

/* The blocks of a store's file in turn, through a buffer of a fixed size. */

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
                  ", and this version of kacs reads only up to %d; update kacs",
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
