#include "core/bit_set.h"

#include "core/memory.h"

bool kacs_bit_set_create(kacs_bit_set *set, int64_t bound)
{
    *set = (kacs_bit_set){bound, .word_count = (size_t)bound / 64 + 1};
    set->words = kacs_allocate_zeroed(set->word_count, sizeof *set->words);
    set->ranks = kacs_allocate_zeroed(set->word_count, sizeof *set->ranks);
    return set->words && set->ranks;
}

void kacs_bit_set_free(kacs_bit_set *set)
{
    free(set->words);
    free(set->ranks);
    *set = (kacs_bit_set){0};
}

int64_t kacs_bit_set_count(kacs_bit_set *set)
{
    set->count = 0;
    for (size_t w = 0; w < set->word_count; w++) {
        set->ranks[w] = (uint32_t)set->count;
        set->count += kacs_popcount(set->words[w]);
    }
    return set->count;
}

int64_t kacs_bit_set_subtract(kacs_bit_set *set, const kacs_bit_set *other)
{
    const int64_t before = kacs_bit_set_count(set);
    for (size_t w = 0; w < set->word_count; w++)
        set->words[w] &= ~other->words[w];
    return before - kacs_bit_set_count(set);
}

int64_t kacs_bit_set_next(const kacs_bit_set *set, int64_t number)
{
    for (; number < set->bound; number = (number | 63) + 1) {
        const uint64_t rest = set->words[number >> 6] >> (number & 63);
        if (rest)
            return number + __builtin_ctzll(rest);
    }
    return set->bound;
}

int64_t kacs_bit_set_select(const kacs_bit_set *set, int64_t rank)
{
    size_t w = 0;
    for (size_t count = set->word_count; count > 1; count -= count / 2)
        w += set->ranks[w + count / 2] <= rank ? count / 2 : 0;
    uint64_t word = set->words[w];
    for (int64_t before = set->ranks[w]; before < rank; before++)
        word &= word - 1;
    return 64 * (int64_t)w + __builtin_ctzll(word);
}
