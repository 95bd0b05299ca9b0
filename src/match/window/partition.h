/* How a window is cut into pieces for the pigeonhole search, and what that search costs. */
#ifndef KACS_MATCH_WINDOW_PARTITION_H
#define KACS_MATCH_WINDOW_PARTITION_H

#include "kernel/kernel.h"
#include "match/model/cost_model.h"

enum {
    KACS_PIECE_LETTERS = KACS_WORD_BITS / KACS_DNA_PLANES /* that one word can hold, at most */
};

/* The last piece takes all but the first `head` letters, and the others share those evenly. There
 * are k + 1 pieces; or two halves, which may have k - 1 errors between them. */
typedef struct kacs_partition {
    int32_t head;
    int16_t count;
    int8_t head_errors; /* that the first half may have */
    int8_t last_errors;
    int8_t depth;      /* of the trie, down to which errors are enumerated */
    bool mirrored;     /* the last piece is read leftwards from its end, on the other strand */
    float cost;        /* expected nanoseconds; 0 until the entry is worked out */
    float occurrences; /* of the window, by chance */
} kacs_partition;

/* One thread's plans, by window length, each made when it is first needed. */
typedef struct kacs_planner {
    kacs_chance chance;
    const kacs_costs *costs;
    int word_letters;
    int alphabet_size;
    int direct_depth; /* the letters that the trie's direct table covers */
    int64_t longest;  /* from this length on, each piece is a whole word */
    kacs_partition *plans;
} kacs_planner;

bool kacs_planner_init(kacs_planner *planner, const kacs_text *text, const kacs_chance *chance,
                       const kacs_costs *costs);
void kacs_planner_free(kacs_planner *planner);

/* Expected nanoseconds to search a window of `length` letters by a plan. */
double kacs_partition_cost(const kacs_planner *planner, const kacs_partition *plan, int length);

kacs_partition kacs_partition_choose(const kacs_planner *planner, int64_t length);

static inline bool kacs_partition_is_known(const kacs_planner *planner, int64_t length)
{
    return planner->plans[kacs_min(length, planner->longest)].cost > 0;
}

/* `length` must be more than k. */
static inline const kacs_partition *kacs_partition_for(kacs_planner *planner, int64_t length)
{
    length = kacs_min(length, planner->longest);
    if (!kacs_partition_is_known(planner, length))
        planner->plans[length] = kacs_partition_choose(planner, length);
    return &planner->plans[length];
}

static inline int kacs_piece_start(const kacs_partition *plan, int number)
{
    return number ? number * plan->head / (plan->count - 1) : 0;
}

/* The word that is searched for a piece: the piece itself, and what follows it in the window. */
typedef struct kacs_piece {
    bool mirrored;
    int letters;                         /* of the word that lie in the window */
    int exact;                           /* the first so many have no error, */
    uint8_t allowed[KACS_PIECE_LETTERS]; /* and up to each there may be this many */
} kacs_piece;

/* Works out the errors that the word of piece `number` may have, letter by letter. Of k + 1 pieces,
 * the piece itself has none, and each piece after it allows one more. A half has its own share, and
 * a mirrored piece none; after either, all k are allowed at once. */
static inline void kacs_piece_describe(const kacs_planner *planner, const kacs_partition *plan,
                                       int length, int number, kacs_piece *piece)
{
    const int k = planner->chance.errors;
    const int last = plan->count - 1;
    const int start = kacs_piece_start(plan, number);
    piece->mirrored = plan->mirrored && number == last;
    piece->letters =
        (int)kacs_min(piece->mirrored ? length : length - start, planner->word_letters);
    piece->exact = 0;
    int errors = number == last ? plan->last_errors : plan->head_errors;
    for (int t = 0, next = number + 1; t < piece->letters; next++) {
        int end = (next > last ? length : kacs_piece_start(plan, next)) - start;
        if (next > plan->count)
            end = piece->letters;
        for (end = (int)kacs_min(end, piece->letters); t < end; t++)
            piece->allowed[t] = (uint8_t)errors;
        piece->exact = errors ? piece->exact : t;
        errors = piece->mirrored || last < k ? k : errors + 1;
    }
}

/* For words whose first `letters` have at most so many errors, and whose first `exact` have none.
 * The caller sets the word to compare with. */
static inline kacs_pattern kacs_pattern_of(const kacs_word_index *index, int exact, int letters,
                                           int errors)
{
    const int planes = index->text.planes;
    /* The highest bit of each letter of a word. */
    const uint64_t tops =
        planes == KACS_DNA_PLANES ? UINT64_C(0x2aaaaaaaaaaaaaaa) : UINT64_C(0x0842108421084210);
    const uint64_t counted = kacs_prefix_bits(index, letters);
    return (kacs_pattern){.exact = kacs_prefix_bits(index, exact),
                          .counted = counted & tops,
                          .lower = counted & ~tops,
                          .errors = errors,
                          .letter_bits = planes};
}

/* How far a piece's errors are enumerated. Letters that allow all the errors would only split a
 * subtree without pruning it. */
static inline int kacs_piece_depth(const kacs_planner *planner, const kacs_partition *plan,
                                   const kacs_piece *piece)
{
    if (piece->mirrored && piece->exact > 0)
        return (int)kacs_min(piece->exact, planner->direct_depth);
    return (int)kacs_min(plan->depth, piece->letters);
}

#endif
