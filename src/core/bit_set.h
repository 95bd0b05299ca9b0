/* A set of the numbers below a bound, with the rank of each in constant time. */
#ifndef KACS_CORE_BIT_SET_H
#define KACS_CORE_BIT_SET_H

#include "core/bits.h"

#include <stdbool.h>

typedef struct kacs_bit_set {
    int64_t bound; /* below 2^32 */
    size_t word_count;
    uint64_t *words;

    /* As of the last kacs_bit_set_count: */
    uint32_t *ranks; /* the members before each word */
    int64_t count;
} kacs_bit_set;

/* Makes an empty set. On failure it can still be freed. */
bool kacs_bit_set_create(kacs_bit_set *set, int64_t bound);
void kacs_bit_set_free(kacs_bit_set *set);

/* Brings the ranks and the count up to date after a change, and returns the count. */
int64_t kacs_bit_set_count(kacs_bit_set *set);

/* Takes the members of `other`, which has the same bound, out of the set. Returns how many went. */
int64_t kacs_bit_set_subtract(kacs_bit_set *set, const kacs_bit_set *other);

/* The least member from `number` on; the bound if there is none. */
int64_t kacs_bit_set_next(const kacs_bit_set *set, int64_t number);

/* The member of a rank, which is below the count. It takes logarithmic time. */
int64_t kacs_bit_set_select(const kacs_bit_set *set, int64_t rank);

static inline bool kacs_bit_set_has(const kacs_bit_set *set, int64_t number)
{
    return set->words[number >> 6] >> (number & 63) & 1;
}

static inline void kacs_bit_set_add(kacs_bit_set *set, int64_t number)
{
    set->words[number >> 6] |= UINT64_C(1) << (number & 63);
}

static inline void kacs_bit_set_remove(kacs_bit_set *set, int64_t number)
{
    set->words[number >> 6] &= ~(UINT64_C(1) << (number & 63));
}

/* The members below a number, which may be the bound. */
static inline int64_t kacs_bit_set_rank(const kacs_bit_set *set, int64_t number)
{
    return (int64_t)set->ranks[number >> 6] +
           kacs_popcount(set->words[number >> 6] & kacs_low_bits(number & 63));
}

/* The members from `start` on that are below `end`. */
static inline int64_t kacs_bit_set_within(const kacs_bit_set *set, int64_t start, int64_t end)
{
    return kacs_bit_set_rank(set, end) - kacs_bit_set_rank(set, start);
}

#endif
