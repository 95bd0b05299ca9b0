/* The blocks of a store's file in turn, through a buffer of a fixed size. */
#ifndef KACS_STORE_BLOCK_READER_H
#define KACS_STORE_BLOCK_READER_H

#include "core/notices.h"
#include "store/block.h"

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
