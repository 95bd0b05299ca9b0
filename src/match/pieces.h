/* How a window is cut into k + 1 pieces for the pigeonhole search, and what that search costs. */
#ifndef KACS_MATCH_PIECES_H
#define KACS_MATCH_PIECES_H

#include "match/chance.h"

/* The first k pieces share the first `head` letters evenly, and the last piece takes the rest. */
typedef struct kacs_pieces {
    int32_t head;
    float cost;        /* expected nanoseconds; 0 until the entry is worked out */
    float occurrences; /* of the window, by chance */
} kacs_pieces;

/* One thread's plans, by window length, each made when it is first needed. */
typedef struct kacs_planner {
    kacs_chance chance;
    int word_letters;
    int alphabet_size;
    int probe_depth; /* the depth at which a subtree is expected to be small */
    int64_t longest; /* from this length on, each piece is a whole word */
    kacs_pieces *plans;
} kacs_planner;

bool kacs_planner_init(kacs_planner *planner, const kacs_text *text, const kacs_chance *chance);
void kacs_planner_free(kacs_planner *planner);

kacs_pieces kacs_pieces_choose(const kacs_planner *planner, int64_t length);

/* `length` must be more than k. */
static inline kacs_pieces kacs_pieces_for(kacs_planner *planner, int64_t length)
{
    length = kacs_min(length, planner->longest);
    if (!(planner->plans[length].cost > 0))
        planner->plans[length] = kacs_pieces_choose(planner, length);
    return planner->plans[length];
}

static inline int kacs_piece_start(int head, int errors, int piece)
{
    return piece ? piece * head / errors : 0;
}

/* The errors allowed up to each of the `letters` letters from the start of a piece on: none in the
 * piece itself, and one more in each that follows. */
static inline void kacs_piece_allowances(int head, int errors, int piece, int letters,
                                         uint8_t *allowed)
{
    int start = kacs_piece_start(head, errors, piece);
    for (int t = 0, next = piece + 1; t < letters; next++) {
        int end = next > errors ? letters : kacs_piece_start(head, errors, next) - start;
        for (; t < letters && t < end; t++)
            allowed[t] = (uint8_t)(next - 1 - piece);
    }
}

#endif
