/* The bytes of a store's files, as docs/store-format.md has them. */
#ifndef KACS_STORE_BLOCK_H
#define KACS_STORE_BLOCK_H

#include "measure/engine.h"

enum {
    KACS_STORE_VERSION = 1,
    KACS_FILE_HEADER = 16, /* bytes */
    KACS_BLOCK_HEADER = 52,
    KACS_BLOCK_BYTES = 1 << 20 /* that a writer puts in one block, at most */
};

int kacs_key_compare(const kacs_evidence_key *a, const kacs_evidence_key *b);

/* Some results of one row. A result is one cell: its x, its record as a word, and its means. */
typedef struct kacs_block {
    kacs_evidence_key key;
    kacs_digest y;
    uint32_t count;
    const uint8_t *results; /* each begins with the digest of its x */
} kacs_block;

static inline size_t kacs_result_size(const kacs_evidence_key *key)
{
    return sizeof(kacs_digest) + sizeof(uint64_t) + key->replicates * sizeof(float);
}

void kacs_result_encode(uint8_t *bytes, const kacs_digest *x, uint64_t word, const float *means,
                        uint32_t replicates);

/* Returns the word, and takes the first `replicates` means. */
uint64_t kacs_result_decode(const uint8_t *bytes, float *means, uint32_t replicates);

void kacs_header_encode(uint8_t *bytes);

/* The version that a file of `size` bytes is in; 0 if its header is damaged. */
uint32_t kacs_header_decode(const uint8_t *bytes, size_t size);

/* Completes a block whose results are in place, KACS_BLOCK_HEADER bytes in, and returns its size.
 */
size_t kacs_block_encode(uint8_t *bytes, const kacs_block *block);

/* Reads the blocks of a file in turn. */
typedef struct kacs_block_reader {
    const uint8_t *bytes;
    size_t size;
    size_t at;
    size_t let_go;  /* see kacs_file_let_go */
    size_t damaged; /* bytes that were passed over */
} kacs_block_reader;

bool kacs_block_next(kacs_block_reader *reader, kacs_block *block);

#endif
