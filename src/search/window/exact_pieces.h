/* Exact pieces of a window, chosen to have few occurrences. */
#ifndef KACS_SEARCH_WINDOW_EXACT_PIECES_H
#define KACS_SEARCH_WINDOW_EXACT_PIECES_H

#include "index/word_index.h"

typedef struct kacs_seed {
    kacs_span letters; /* of x */
    kacs_span ranks;   /* of the places that have the first `found` of them */
    int64_t found;
} kacs_seed;

/* A window of x, to be cut into `count` disjoint seeds. */
typedef struct kacs_seeding {
    const kacs_index *index;
    const kacs_text *x;
    kacs_span window;
    int count;
    kacs_seed *seeds;
} kacs_seeding;

static inline int64_t kacs_seed_occurrences(const kacs_seed *seed)
{
    return seed->ranks.end - seed->ranks.start;
}

/* Where word `number` of a window starts that has room for `count` whole words. The window usually
 * begins and ends with a mismatch against the match in hand, so the words there do not find that
 * match again. */
static inline int64_t kacs_seed_word_start(const kacs_seeding *s, int number)
{
    int64_t letters = kacs_text_word_letters(s->x);
    return number == s->count - 1 ? s->window.end - letters : s->window.start + number * letters;
}

/* Takes those words and returns 0; or stops at one with more than `most` occurrences, and returns
 * their number. */
int64_t kacs_seeds_tile(const kacs_seeding *s, int64_t most);

/* For a window in a repeat, where an ordinary piece has `crowd` occurrences. The rarest seeds come
 * first. Returns the number of their occurrences. */
int64_t kacs_seeds_choose_rare(const kacs_seeding *s, int64_t crowd);

/* The found part of a seed recurs `count` more times within the seed, `period` letters apart. */
typedef struct kacs_recurrence {
    int64_t period;
    int64_t count;
} kacs_recurrence;

kacs_recurrence kacs_seed_recurrence(const kacs_seeding *s, const kacs_seed *seed);

#endif
