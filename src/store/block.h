/* The bytes of a store's files, as docs/store-format.md has them. */
#ifndef KACS_STORE_BLOCK_H
#define KACS_STORE_BLOCK_H

#include "store/evidence.h"

enum {
    KACS_STORE_VERSION = 2,
    KACS_FILE_HEADER = 16, /* bytes */
    KACS_BLOCK_HEADER = 52,
    KACS_BLOCK_BYTES = 1 << 20, /* of the results of one block, at most */
    KACS_LARGEST_BLOCK = KACS_BLOCK_HEADER + KACS_BLOCK_BYTES
};

int kacs_key_compare(const kacs_evidence_key *a, const kacs_evidence_key *b);

/* Some results of one row. A result is one cell: its x, its record, its QC metrics
 * and its means. */
typedef struct kacs_block {
    kacs_evidence_key key;
    kacs_digest y;
    uint32_t count;
    const uint8_t *results; /* each begins with the digest of its x */
    uint32_t version;       /* of its file */
    uint64_t checksum;      /* of one that was read */
} kacs_block;

/* Version 1 has no QC metrics. */
static inline size_t kacs_result_size(const kacs_evidence_key *key, uint32_t version)
{
    return sizeof(kacs_digest) + sizeof(uint64_t) + (version > 1 ? sizeof(kacs_cell_qc) : 0) +
           key->replicates * sizeof(float);
}

/* Results are written in today's version. */
void kacs_result_encode(uint8_t *bytes, const kacs_digest *x, kacs_cell cell, uint32_t replicates);

/* Copies a result of a block into today's version. */
void kacs_result_upgrade(uint8_t *bytes, const kacs_block *block, uint32_t number);

static inline const uint8_t *kacs_block_result(const kacs_block *block, uint32_t number)
{
    return block->results + number * kacs_result_size(&block->key, block->version);
}

kacs_cell_qc kacs_result_qc(const uint8_t *result, uint32_t version);

/* Returns the record, and takes the first `replicates` means. */
uint64_t kacs_result_decode(const uint8_t *result, uint32_t version, float *means,
                            uint32_t replicates);

void kacs_header_encode(uint8_t *bytes);

/* The version that a file of `size` bytes is in; 0 if its header is damaged. */
uint32_t kacs_header_decode(const uint8_t *bytes, size_t size);

/* Completes a block whose results are in place, KACS_BLOCK_HEADER bytes in, and returns its size.
 */
size_t kacs_block_encode(uint8_t *bytes, const kacs_block *block);

/* Returns the size of the block at `bytes`, or 0 if there is no whole one. */
size_t kacs_block_decode(const uint8_t *bytes, size_t room, uint32_t version, kacs_block *block);

/* The number of bytes, at least one, before the next at which a block could start. */
size_t kacs_block_seek(const uint8_t *bytes, size_t room);

#endif
