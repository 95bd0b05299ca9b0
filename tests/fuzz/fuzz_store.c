/* The blocks of a store's file. Checksums would stop every change at the door, so the input is also
 * read as the fields of one block, which is written with a true checksum and read back. */
#include "fuzz/fuzz.h"
#include "store/block.h"

static size_t read_blocks(const uint8_t *data, size_t size)
{
    static float means[KACS_MAX_REPLICATES];
    kacs_block_reader reader = {data, .size = size};
    size_t taken = 0;
    for (kacs_block block; kacs_block_next(&reader, &block);) {
        const size_t result_size = kacs_result_size(&block.key);
        for (uint32_t r = 0; r < block.count; r++)
            kacs_result_decode(block.results + r * result_size, means, block.key.replicates);
        taken += KACS_BLOCK_HEADER + block.count * result_size;
    }
    require(taken + reader.damaged == size);
    return taken;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    kacs_header_decode(data, size);
    read_blocks(data, size);
    if (size < KACS_BLOCK_HEADER)
        return 0;
    kacs_block block = {.key = {.errors = data[0], .replicates = data[1]}};
    while (KACS_BLOCK_HEADER + (block.count + 1) * kacs_result_size(&block.key) <= size)
        block.count++;
    uint8_t *copy = memcpy(malloc(size), data, size);
    size_t written = kacs_block_encode(copy, &block);
    require(written > 0 && read_blocks(copy, size) >= written);
    copy[(data[2] * 256U + data[3]) % written] ^= (uint8_t)(1U << data[4] % 8);
    require(read_blocks(copy, written) < written);
    free(copy);
    return 0;
}
