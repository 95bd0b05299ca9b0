/* Exact pieces of a window, chosen to have few occurrences. */
#ifndef KACS_MATCH_WINDOW_EXACT_PIECES_H
#define KACS_MATCH_WINDOW_EXACT_PIECES_H

#include "match/index/word_index.h"

typedef struct kacs_exact_piece {
    kacs_span letters; /* of x */
    kacs_span ranks;   /* of the places that have the first `found` of them */
    int64_t found;
} kacs_exact_piece;

/* A window of x, to be cut into `count` disjoint pieces. */
typedef struct kacs_exact_pieces {
    const kacs_word_index *index;
    const kacs_text *x;
    kacs_span window;
    int count;
    kacs_exact_piece *pieces;
} kacs_exact_pieces;

static inline int64_t kacs_exact_piece_count(const kacs_exact_piece *piece)
{
    return piece->ranks.end - piece->ranks.start;
}

/* Where word `number` of a window starts that has room for `count` whole words. The window usually
 * begins and ends with a mismatch against the match in hand, so the words there do not find that
 * match again. */
static inline int64_t kacs_exact_word_start(const kacs_exact_pieces *s, int number)
{
    int64_t letters = kacs_text_word_letters(s->x);
    return number == s->count - 1 ? s->window.end - letters : s->window.start + number * letters;
}

/* Takes those words and returns 0; or stops at one with more than `most` occurrences, and returns
 * their number. */
int64_t kacs_exact_pieces_of_words(const kacs_exact_pieces *s, int64_t most);

/* About the number of copies of the repeat that the window lies in. The count of any one word may
 * be far less, if that holds a mutation. */
int64_t kacs_exact_pieces_copies(const kacs_exact_pieces *s);

/* For a window in a repeat, where an ordinary piece has `crowd` occurrences. The rarest pieces come
 * first. Returns the number of their occurrences. */
int64_t kacs_exact_pieces_choose_rare(const kacs_exact_pieces *s, int64_t crowd);

/* The letters of a text from `start` on, up to `end`, that have this period. */
static inline int64_t kacs_periodic_letters(const kacs_text *text, int64_t start, int64_t end,
                                            int64_t period)
{
    if (period == 0 || period >= end - start)
        return 0;
    return period + kacs_text_lce(text, start, text, start + period, end - start - period);
}

/* The found part of a piece recurs `count` more times within the piece, `period` letters apart. */
typedef struct kacs_recurrence {
    int64_t period;
    int64_t count;
} kacs_recurrence;

kacs_recurrence kacs_exact_piece_recurrence(const kacs_exact_pieces *s,
                                            const kacs_exact_piece *piece);

#endif
