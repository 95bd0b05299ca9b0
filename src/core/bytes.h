/* Eight bytes at a time, in one machine word. */
#ifndef KACS_CORE_BYTES_H
#define KACS_CORE_BYTES_H

#include <endian.h>
#include <stdint.h>
#include <string.h>

/* The first byte is the lowest of the word, on any processor. */
static inline uint64_t kacs_load_bytes(const uint8_t *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return le64toh(word);
}

static inline void kacs_store_bytes(uint8_t *bytes, uint64_t word)
{
    word = htole64(word);
    memcpy(bytes, &word, sizeof word);
}

static inline uint64_t kacs_in_each_byte(uint8_t value)
{
    return value * UINT64_C(0x0101010101010101);
}

#endif
