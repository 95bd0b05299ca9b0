/* Matches, and lists of them.
 *
 * A substring of a match is a match, so the end i + lambda[i] never falls as i grows. Lambda is
 * therefore a staircase: a list of steps, one for each maximal match, whose starts and ends both
 * rise. It takes 12 bytes for each step, and none for each position. */
#ifndef KACS_MATCH_EXTEND_MATCH_H
#define KACS_MATCH_EXTEND_MATCH_H

#include "core/bits.h"
#include "core/memory.h"

#define KACS_NOWHERE UINT32_MAX

/* x[start..end) is within k errors of the string at `place`, a position in the indexed text y. The
 * same holds for each later start, on the same diagonal. */
typedef struct kacs_match {
    int64_t start;
    int64_t end;
    int64_t place;
} kacs_match;

/* A match as it is stored. It stands for the starts up to that of the next step. */
typedef struct kacs_step {
    uint32_t start;
    uint32_t end;
    uint32_t place;
} kacs_step;

typedef struct kacs_steps {
    kacs_step *items;
    size_t count;
    size_t capacity;
} kacs_steps;

static inline kacs_step kacs_step_of(kacs_match match)
{
    return (kacs_step){(uint32_t)match.start, (uint32_t)match.end, (uint32_t)match.place};
}

static inline kacs_match kacs_match_of(kacs_step step)
{
    return (kacs_match){step.start, step.end, step.place};
}

static inline kacs_match kacs_match_from(kacs_match match, int64_t start)
{
    return (kacs_match){start, match.end, match.place + start - match.start};
}

static inline bool kacs_steps_append(kacs_steps *steps, kacs_match match)
{
    if (!KACS_RESERVE(steps->items, steps->capacity, steps->count + 1))
        return false;
    steps->items[steps->count++] = kacs_step_of(match);
    return true;
}

/* Adds a match unless a step contains it, and drops the steps that it contains. The cost grows with
 * the number of steps that start after it. */
bool kacs_steps_insert(kacs_steps *steps, kacs_match match);

static inline void kacs_steps_free(kacs_steps *steps)
{
    free(steps->items);
    *steps = (kacs_steps){0};
}

#endif
