/* Covers from projective geometry. Each letter is put on a point of the space of dimension k over
 * the integers modulo a prime, and each hyperplane gives a key: the letters that lie off it. At
 * k = 2 modulo 2 that is the Fano plane, whose 7 keys keep 4/7 of the letters; all choices of
 * blocks need 10 keys to keep 3/5. At k = 4 it is 31 keys against 70.
 *
 * Invariant: any k points lie in some hyperplane, wherever the letters were put.
 * Cost: the square of the number of keys, for each letter. */
#include "match/join/cover.h"

/* A vector is a number, whose digits in base `prime` are its coordinates. */
static int dot_product(int a, int b, int prime)
{
    int sum = 0;
    for (; a > 0; a /= prime, b /= prime)
        sum += a % prime * (b % prime);
    return sum % prime;
}

bool kacs_cover_start(kacs_cover_builder *builder, int prime, int errors, double collision)
{
    /* The vectors whose leading coordinate is 1 name both the points and the hyperplanes. */
    int vectors[KACS_COVER_MAX_KEYS];
    int count = 0;
    for (int digit = 0, unit = 1; digit <= errors; digit++, unit *= prime) {
        if (count + unit > KACS_COVER_MAX_KEYS)
            return false;
        for (int rest = 0; rest < unit; rest++)
            vectors[count++] = unit + rest;
    }
    *builder = (kacs_cover_builder){.points = count, .collision = collision};
    for (int point = 0; point < count; point++) {
        builder->share[point] = 1;
        for (int key = 0; key < count; key++)
            if (dot_product(vectors[point], vectors[key], prime) != 0)
                builder->keys_of[point] |= UINT64_C(1) << key;
    }
    return true;
}

/* The letter goes to the point where it thins the buckets most. */
void kacs_cover_add_letter(kacs_cover_builder *builder)
{
    int best = 0;
    double best_share = 0;
    for (int point = 0; point < builder->points; point++) {
        double share = 0;
        for (uint64_t keys = builder->keys_of[point]; keys; keys &= keys - 1)
            share += builder->share[__builtin_ctzll(keys)];
        if (share > best_share) {
            best = point;
            best_share = share;
        }
    }
    builder->letters[best]++;
    for (uint64_t keys = builder->keys_of[best]; keys; keys &= keys - 1)
        builder->share[__builtin_ctzll(keys)] *= builder->collision;
}

/* A key that contains another finds nothing more. Of equal keys, the first stays. */
static bool is_needed(const uint32_t *keys, int count, int key)
{
    for (int other = 0; other < count; other++)
        if ((keys[other] & ~keys[key]) == 0 && (keys[other] != keys[key] || other < key))
            return false;
    return true;
}

/* The letters of a point are neighbours, so that a key has few runs. */
kacs_cover kacs_cover_finish(const kacs_cover_builder *builder)
{
    uint32_t keys[KACS_COVER_MAX_KEYS] = {0};
    for (int point = 0, first = 0; point < builder->points; first += builder->letters[point++])
        for (uint64_t left = builder->keys_of[point]; left; left &= left - 1)
            keys[__builtin_ctzll(left)] |= (uint32_t)kacs_low_bits(builder->letters[point])
                                           << first;
    kacs_cover cover = {0};
    for (int key = 0; key < builder->points; key++)
        if (is_needed(keys, builder->points, key))
            cover.keys[cover.count++] = keys[key];
    return cover;
}

/* The letter that is in most of the keys that have all of `shared`, as its bit; 0 if none is. */
static uint32_t commonest_letter(const kacs_cover *cover, uint32_t shared)
{
    int counts[32] = {0};
    for (int key = 0; key < cover->count; key++)
        if ((cover->keys[key] & shared) == shared)
            for (uint32_t left = cover->keys[key] & ~shared; left; left &= left - 1)
                counts[__builtin_ctz(left)]++;
    int best = 0;
    for (int letter = 1; letter < 32; letter++)
        best = counts[letter] > counts[best] ? letter : best;
    return counts[best] > 0 ? 1U << best : 0;
}

uint32_t kacs_cover_take_round(kacs_cover *left, int letters, kacs_cover *round)
{
    uint32_t shared = 0;
    for (; letters > 0; letters--)
        shared |= commonest_letter(left, shared);
    const int count = left->count;
    left->count = round->count = 0;
    for (int key = 0; key < count; key++) {
        kacs_cover *to = (left->keys[key] & shared) == shared ? round : left;
        to->keys[to->count++] = left->keys[key];
    }
    return shared;
}
