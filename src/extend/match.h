/* The staircase. A substring of a match is a match, so the end i + lambda[i] never falls as i
 * grows, and lambda is a list of steps: one for each maximal match. */
#ifndef KACS_EXTEND_MATCH_H
#define KACS_EXTEND_MATCH_H

#include "core/bits.h"
#include "core/memory.h"

#define KACS_NOWHERE UINT32_MAX

/* x[start..end) is within k errors of a string at `place` in the indexed text. The same holds for
 * each later start, on the same diagonal. */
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

enum {
    KACS_CLASSES = 256,  /* for the bootstrap, which resamples them */
    KACS_BIN_LETTERS = 8 /* letters that share a class */
};

/* A mean, in parts. */
typedef struct kacs_classes {
    uint64_t sums[KACS_CLASSES];
    uint64_t counts[KACS_CLASSES];
} kacs_classes;

/* Where finished values go. Most callers need only their sum. */
typedef struct kacs_result {
    uint64_t sum;
    bool keep_steps;
    bool out_of_memory;
    kacs_steps steps;
    kacs_classes *classes; /* if not NULL, a value also goes to the class where its match ends */
    const uint8_t *bins;   /* the class of each cell of x, and of its end */
} kacs_result;

/* Records that `match` is the longest for each start from its own to `last`. */
static inline void kacs_result_add(kacs_result *result, kacs_match match, int64_t last)
{
    uint64_t starts = (uint64_t)(last - match.start + 1);
    uint64_t sum = starts * (uint64_t)(2 * match.end - match.start - last) / 2;
    result->sum += sum;
    if (result->classes) {
        result->classes->sums[result->bins[match.end / KACS_BIN_LETTERS]] += sum;
        result->classes->counts[result->bins[match.end / KACS_BIN_LETTERS]] += starts;
    }
    if (result->keep_steps && !kacs_steps_append(&result->steps, match))
        result->out_of_memory = true;
}

#endif
