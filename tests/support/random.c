#include "support/random.h"

#include <stdlib.h>
#include <string.h>

/* SplitMix64. */
uint64_t random_word(rng *r)
{
    uint64_t z = r->state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

size_t random_below(rng *r, size_t bound)
{
    return bound ? random_word(r) % bound : 0;
}

bool random_chance(rng *r, double chance)
{
    return (double)(random_word(r) >> 11) * 0x1p-53 < chance;
}

void *must_allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        abort();
    return memory;
}

char *must_copy(const char *text)
{
    return memcpy(must_allocate(strlen(text) + 1, 1), text, strlen(text) + 1);
}

char *random_letters(rng *r, const char *alphabet, size_t length)
{
    char *text = must_allocate(length + 1, 1);
    for (size_t i = 0, size = strlen(alphabet); i < length; i++)
        text[i] = alphabet[random_below(r, size)];
    return text;
}

char *tandem_repeat(const char *unit, size_t length)
{
    char *text = must_allocate(length + 1, 1);
    for (size_t i = 0, period = strlen(unit); i < length; i++)
        text[i] = unit[i % period];
    return text;
}

char *mutated(rng *r, const char *text, const char *alphabet, double substitutions, double indels)
{
    size_t size = strlen(alphabet);
    char *copy = must_allocate(2 * strlen(text) + 1, 1);
    char *next = copy;
    for (; *text; text++) {
        if (random_chance(r, indels / 2))
            *next++ = alphabet[random_below(r, size)];
        if (random_chance(r, indels / 2))
            continue;
        *next = *text;
        if (random_chance(r, substitutions))
            while (*next == *text)
                *next = alphabet[random_below(r, size)];
        next++;
    }
    return copy;
}

char *reverse_complement(const char *text)
{
    size_t length = strlen(text);
    char *copy = must_allocate(length + 1, 1);
    for (size_t i = 0; i < length; i++) {
        const char *base = strchr(DNA, text[i]);
        copy[length - 1 - i] = *(base ? &"TGCA"[strcspn(DNA, (char[]){*base, 0})] : &text[i]);
    }
    return copy;
}

char *joined(char *first, char *second)
{
    size_t length = strlen(first);
    char *both = must_allocate(length + strlen(second) + 1, 1);
    memcpy(both, first, length + 1);
    memcpy(both + length, second, strlen(second) + 1);
    free(first);
    free(second);
    return both;
}
