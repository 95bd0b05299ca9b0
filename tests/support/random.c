#include "support/random.h"

#include <math.h>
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

char *evolved(rng *r, const char *text, double distance, bool indels)
{
    char *changed = mutated(r, text, DNA, -0.75 * expm1(-distance / 0.75), 0);
    char *copy = must_allocate(7 * strlen(text) + 1, 1);
    char *next = copy;
    size_t deleting = 0;
    for (const char *letter = changed; *letter; letter++) {
        size_t size = indels && random_chance(r, distance / 20) ? 1 + random_below(r, 6) : 0;
        if (size && random_chance(r, 0.5))
            deleting += size;
        else
            for (; size > 0; size--)
                *next++ = DNA[random_below(r, 4)];
        if (deleting == 0)
            *next++ = *letter;
        else
            deleting--;
    }
    free(changed);
    return copy;
}

/* The square of a normal variable has a gamma distribution of shape 1/2. */
static double block_rate(rng *r, rate_profile profile, size_t number)
{
    if (profile.islands)
        return number % 20 == 3 ? profile.rate : 0;
    double normal = -6;
    for (int n = 0; n < 12; n++)
        normal += (double)random_below(r, 1000001) / 1000000;
    return profile.rate * normal * normal;
}

/* The rates have a generator of their own, so that one seed gives them one pattern at any scale. */
char *evolved_unevenly(rng *r, const char *text, rate_profile profile, double *distance)
{
    rng rates = {random_word(r)};
    const size_t length = strlen(text);
    char *copy = must_copy("");
    char *block = must_allocate(profile.block + 1, 1);
    double differences = 0;
    for (size_t i = 0; i < length; i += profile.block) {
        const double rate = block_rate(&rates, profile, i / profile.block);
        strncpy(block, text + i, profile.block);
        differences += -0.75 * expm1(-rate / 0.75) * (double)strlen(block);
        copy = joined(copy, evolved(r, block, rate, profile.indels));
    }
    free(block);
    *distance = -0.75 * log1p(-differences / (double)length / 0.75);
    return copy;
}

char *made_messy(rng *r, const char *text)
{
    enum {
        CONTIGS = 41
    };
    const size_t length = strlen(text);
    char *messy = must_copy("");
    for (size_t n = 0; n < CONTIGS; n++) {
        size_t part = n * 17 % CONTIGS;
        size_t size = length * (part + 1) / CONTIGS - length * part / CONTIGS;
        char *contig = random_letters(r, DNA, size);
        size_t foreign = random_below(r, size * 3 / 4);
        memcpy(contig, text + length * part / CONTIGS, foreign);
        memcpy(contig + foreign + size / 4, text + length * part / CONTIGS + foreign + size / 4,
               size - foreign - size / 4);
        char *flipped = reverse_complement(contig);
        messy = joined(joined(messy, must_copy(n ? "*" : "")),
                       must_copy(random_chance(r, 0.5) ? contig : flipped));
        free(contig);
        free(flipped);
    }
    return messy;
}

void put_read_pairs(rng *r, const char *genome, double depth, double errors, FILE *mates[2])
{
    enum {
        READ = 150,
        FRAGMENT = 400
    };
    char *reverse = reverse_complement(genome);
    const size_t length = strlen(genome);
    char read[READ + 1] = "";
    char quality[READ + 1] = "";
    memset(quality, 'I', READ);
    for (size_t pair = 0; (double)pair * 2 * READ < depth * (double)length; pair++) {
        const size_t start = random_below(r, length - FRAGMENT + 1);
        const char *ends[2] = {genome + start, reverse + length - FRAGMENT - start};
        for (size_t mate = 0; mate < 2; mate++) {
            memcpy(read, ends[(pair + mate) % 2], READ);
            char *noisy = mutated(r, read, DNA, errors, 0);
            (void)fprintf(mates[mate], "@r%zu\n%s\n+\n%s\n", pair, noisy, quality);
            free(noisy);
        }
    }
    free(reverse);
}
