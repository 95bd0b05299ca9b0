/* The blocks of a store's file. Checksums would stop every change at the door, so the input is also
 * read as the fields of one block, which is written with a true checksum and read back. */
#include "fuzz/fuzz.h"
#include "store/block.h"

static size_t read_blocks(const uint8_t *data, size_t size, uint32_t version)
{
    static float means[KACS_MAX_REPLICATES];
    static uint8_t upgraded[KACS_BLOCK_BYTES];
    size_t taken = 0;
    for (size_t at = 0; at < size;) {
        kacs_block block;
        const size_t length = kacs_block_decode(data + at, size - at, version, &block);
        for (uint32_t r = 0; length > 0 && r < block.count; r++) {
            kacs_result_upgrade(upgraded, &block, r);
            require(kacs_result_decode(kacs_block_result(&block, r), version, means,
                                       block.key.replicates) ==
                    kacs_result_decode(upgraded, KACS_STORE_VERSION, means, block.key.replicates));
        }
        taken += length;
        at += length ? length : 1;
    }
    return taken;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    kacs_header_decode(data, size);
    for (uint32_t version = 1; version <= KACS_STORE_VERSION; version++)
        read_blocks(data, size, version);
    if (size < KACS_BLOCK_HEADER)
        return 0;
    kacs_block block = {.key = {.errors = data[0], .replicates = data[1]}};
    while (KACS_BLOCK_HEADER +
               (block.count + 1) * kacs_result_size(&block.key, KACS_STORE_VERSION) <=
           size)
        block.count++;
    uint8_t *copy = memcpy(malloc(size), data, size);
    size_t written = kacs_block_encode(copy, &block);
    require(written > 0 && read_blocks(copy, size, KACS_STORE_VERSION) >= written);
    copy[(data[2] * 256U + data[3]) % written] ^= (uint8_t)(1U << data[4] % 8);
    require(read_blocks(copy, written, KACS_STORE_VERSION) < written);
    free(copy);
    return 0;
}
