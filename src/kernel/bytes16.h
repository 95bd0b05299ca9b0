/* Vectors of 16 bytes, which every processor has, so that their users need no choice of kernel. */
#ifndef KACS_KERNEL_BYTES16_H
#define KACS_KERNEL_BYTES16_H

#include "core/bits.h"

#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

typedef uint8_t kacs_bytes16 __attribute__((vector_size(16)));

/* Picks 16 of the 32 bytes of two vectors, by constant numbers. */
#ifdef __clang__
#define KACS_PICK(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define KACS_PICK(a, b, ...) __builtin_shuffle(a, b, (kacs_bytes16){__VA_ARGS__})
#endif

#define KACS_PICK_FROM(a, b, n)                                                                    \
    KACS_PICK(a, b, (n), (n) + 1, (n) + 2, (n) + 3, (n) + 4, (n) + 5, (n) + 6, (n) + 7, (n) + 8,   \
              (n) + 9, (n) + 10, (n) + 11, (n) + 12, (n) + 13, (n) + 14, (n) + 15)

/* Moves the bytes n lanes towards lane 0, or away from it. Zeros follow. */
#define KACS_BYTES_DOWN(a, n) KACS_PICK_FROM(a, (kacs_bytes16){0}, n)
#define KACS_BYTES_UP(a, n) KACS_PICK_FROM((kacs_bytes16){0}, a, 16 - (n))

KACS_INLINE kacs_bytes16 kacs_bytes_load(const void *from)
{
    kacs_bytes16 bytes;
    memcpy(&bytes, from, sizeof bytes);
    return bytes;
}

KACS_INLINE void kacs_bytes_store(void *to, kacs_bytes16 bytes)
{
    memcpy(to, &bytes, sizeof bytes);
}

/* The greater of each two bytes. GCC does not find x86's one instruction for it. */
KACS_INLINE kacs_bytes16 kacs_bytes_max(kacs_bytes16 a, kacs_bytes16 b)
{
#ifdef __SSE2__
    return (kacs_bytes16)_mm_max_epu8((__m128i)a, (__m128i)b);
#else
    const kacs_bytes16 greater = (kacs_bytes16)(a > b);
    return (a & greater) | (b & ~greater);
#endif
}

KACS_INLINE uint8_t kacs_bytes_greatest(kacs_bytes16 a)
{
    a = kacs_bytes_max(a, KACS_BYTES_DOWN(a, 8));
    a = kacs_bytes_max(a, KACS_BYTES_DOWN(a, 4));
    a = kacs_bytes_max(a, KACS_BYTES_DOWN(a, 2));
    return kacs_bytes_max(a, KACS_BYTES_DOWN(a, 1))[0];
}

/* The sum of all 16, which must be under 256. */
KACS_INLINE unsigned kacs_bytes_sum(kacs_bytes16 a)
{
    uint64_t words[2];
    memcpy(words, &a, sizeof words);
    return (unsigned)((words[0] + words[1]) * UINT64_C(0x0101010101010101) >> 56);
}

/* A perfect shuffle of the 256 bytes of a square. */
KACS_INLINE void kacs_bytes_interleave(const kacs_bytes16 from[16], kacs_bytes16 to[16])
{
    for (size_t n = 0; n < 8; n++) {
        to[2 * n] =
            KACS_PICK(from[n], from[n + 8], 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
        to[2 * n + 1] = KACS_PICK(from[n], from[n + 8], 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13,
                                  29, 14, 30, 15, 31);
    }
}

KACS_INLINE void kacs_bytes_transpose(kacs_bytes16 square[16])
{
    kacs_bytes16 other[16];
    kacs_bytes_interleave(square, other);
    kacs_bytes_interleave(other, square);
    kacs_bytes_interleave(square, other);
    kacs_bytes_interleave(other, square);
}

#endif
