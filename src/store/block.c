#include "store/block.h"

#include <lzma.h>
#include <string.h>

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
