/* The bytes of a store's files, as docs/store-format.md has them. */
#ifndef KACS_STORE_BLOCK_H
#define KACS_STORE_BLOCK_H

#include "core/notices.h"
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

/* Completes a block whose results start at byte KACS_BLOCK_HEADER, and returns its size. */
size_t kacs_block_encode(uint8_t *bytes, const kacs_block *block);

/* Returns the size of the block at `bytes`, or 0 if there is no whole one. */
size_t kacs_block_decode(const uint8_t *bytes, size_t room, uint32_t version, kacs_block *block);

/* The number of bytes, at least one, before the next at which a block could start. */
size_t kacs_block_seek(const uint8_t *bytes, size_t room);

/* ---- The blocks of a store's file in turn, through a buffer of a fixed size ---- */

typedef struct kacs_block_reader {
    const char *path;
    kacs_progress progress; /* its context gets every failure */
    int fd;                 /* -1 for a file that has gone */
    uint32_t version;       /* 0 if the header is damaged */
    uint8_t *buffer;
    int64_t offset; /* in the file, of the buffer's first byte */
    size_t at;
    size_t size;
    bool ended;
    size_t damaged; /* bytes that were passed over */
} kacs_block_reader;

/* Refuses a file of a later version. One that has just gone has no blocks. False if the context has
 * stopped; the reader can then still be closed. */
bool kacs_block_reader_open(kacs_block_reader *reader, const char *path, kacs_context *context);
void kacs_block_reader_close(kacs_block_reader *reader);

/* Where a block lies in its file. */
typedef struct kacs_block_place {
    int64_t offset;
    uint32_t size;
} kacs_block_place;

/* A block's results last until the next call. False at the end, or if the context has stopped. */
bool kacs_block_next(kacs_block_reader *reader, kacs_block *block, kacs_block_place *place);

/* Reads a block again, after which kacs_block_next is of no use. False if the file has gone, or if
 * the context has stopped, as it does if the block has changed. */
bool kacs_block_reread(kacs_block_reader *reader, kacs_block_place place, kacs_block *block);

/* Counts a file that has been read to its end, if some of it was damaged. */
void kacs_damage_add(kacs_notices *files, const kacs_block_reader *reader);

#endif
