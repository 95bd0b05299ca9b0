/* Following a homologous stretch through its indels.
 *
 * Where the genomes are close, the alignment walks from one long exact run to the next on the same
 * diagonal. Where that fails, a Viterbi pass over nearby diagonals finds the likeliest path, at a
 * fixed price for a jump between them. The path ends at its best score once that has dropped far.
 *
 * Invariant: `taken` ends at the best score so far, and `runs` has the columns up to there, less
 * those next to a jump, where a best path hides some mismatches.
 * Cost: one word for 64 letters in a walk, and 32 diagonals for each letter in a Viterbi pass. */
#include "align/chains.h"

#include <math.h>

/* From a half on, chance alone would make a score rise. */
static const double MOST_COLLISION = 0.45;

/* Scores are for even letters, where a point is a factor of three in likelihood. */
enum {
    TRUSTED_RUN = 12, /* a wrong diagonal has one in 17 million */
    JUMP = 7,         /* an indel in 70 letters, to any of the diagonals */
    DROP = 25,        /* at 0.5 substitutions per site, chance falls this far once in 2 Mb */
    FLANK = 3,        /* columns, chosen by simulation */
    DIAGONAL_BITS = 5,
    DIAGONALS = 1 << DIAGONAL_BITS,
    CENTRE = DIAGONALS / 2,
    MOST_ROWS = 512, /* scores and diagonals share 16 bits */
    CLEAR_ROWS = 24, /* matches in a row, after which the walk takes over again */
    OUTSIDE = 0xff
};

kacs_scoring kacs_scoring_of(const kacs_word_index *index)
{
    const double collision = fmin(index->collision, MOST_COLLISION);
    const double point = log((1 - collision) / collision);
    return (kacs_scoring){collision, point, (int)lround(JUMP * log(3) / point),
                          (int)lround(DROP * log(3) / point)};
}

/* Positions here count from the start, in the direction of the alignment. */
static int64_t exact_run(const kacs_gapped *a, int64_t u, int64_t v, int64_t most)
{
    return a->leftwards ? kacs_text_lce_left(a->x, a->i - u, a->y, a->j - v, most)
                        : kacs_text_lce(a->x, a->i + u, a->y, a->j + v, most);
}

static int16_t x_letter(const kacs_gapped *a, int64_t u)
{
    return (int16_t)kacs_text_letter(a->x, a->leftwards ? a->i - 1 - u : a->i + u);
}

static int16_t y_letter(const kacs_gapped *a, int64_t v)
{
    if (v < 0 || v >= a->room.y)
        return OUTSIDE;
    return (int16_t)kacs_text_letter(a->y, a->leftwards ? a->j - 1 - v : a->j + v);
}

static void add_run(kacs_gapped *a, int64_t from, int64_t to, int64_t diagonal)
{
    from = kacs_max(from, -diagonal);
    to = kacs_min(to, a->room.y - diagonal);
    kacs_match run = a->leftwards ? (kacs_match){a->i - to, a->i - from, a->j - to - diagonal}
                                  : (kacs_match){a->i + from, a->i + to, a->j + from + diagonal};
    if (from < to && !kacs_steps_append(a->runs, run))
        a->out_of_memory = true;
}

/* Fewer mismatches than a jump costs cannot hide an indel. Returns whether there is room left. */
static bool walk(kacs_gapped *a)
{
    const int64_t from = a->taken.x;
    const int64_t diagonal = a->taken.y - from;
    const int64_t limit = kacs_min(a->room.x, a->room.y - diagonal);
    for (int64_t u = from, mismatches = 0; u < limit && mismatches < JUMP; u++, mismatches++) {
        int64_t run = exact_run(a, u, u + diagonal, limit - u);
        u += run;
        if (run >= TRUSTED_RUN || mismatches == 0) {
            a->score += u - a->taken.x - 2 * mismatches;
            a->taken = (kacs_lengths){u, u + diagonal};
            mismatches = 0;
        }
    }
    add_run(a, from, a->taken.x, diagonal);
    return a->taken.x < limit;
}

/* For each diagonal, the best path that ends on it and the row where that came onto it. */
typedef struct column {
    int16_t scores[DIAGONALS];
    int16_t entries[DIAGONALS];
} column;

/* The same for the best diagonal of a row. */
typedef struct leader {
    int16_t score;
    int16_t diagonal;
    int16_t entry;
} leader;

/* The compiler vectorises this loop. */
static leader take_row(column *restrict c, leader last, int jump, int16_t row, int16_t letter,
                       const int16_t *restrict facing)
{
    const int16_t jumped = (int16_t)(last.score - jump);
    int16_t best = INT16_MIN;
    for (int16_t d = 0; d < (int16_t)DIAGONALS; d++) {
        const bool jumps = jumped > c->scores[d];
        c->entries[d] = (int16_t)(jumps ? row : c->entries[d]);
        c->scores[d] = (int16_t)((jumps ? jumped : c->scores[d]) + (facing[d] == letter ? 1 : -1));
        const int16_t tagged = (int16_t)(c->scores[d] * DIAGONALS + d);
        best = (int16_t)(tagged > best ? tagged : best);
    }
    const int16_t diagonal = (int16_t)(best & (DIAGONALS - 1));
    return (leader){c->scores[diagonal], diagonal, c->entries[diagonal]};
}

/* leaders[r] is the best after r rows. A jump to a lower diagonal is letters of x that face
 * nothing; they lie on one side of it or the other. */
static void keep_path(kacs_gapped *a, const leader *leaders, int rows)
{
    const kacs_lengths from = a->taken;
    const int64_t base = from.y - from.x - CENTRE;
    a->score += leaders[rows].score;
    a->taken = (kacs_lengths){from.x + rows, from.x + rows + base + leaders[rows].diagonal};
    for (int64_t margin = 0; rows > 0; rows = leaders[rows].entry) {
        const leader *here = &leaders[rows];
        const int shift = leaders[here->entry].diagonal - here->diagonal;
        const int64_t end = from.x + rows - margin;
        margin = shift ? FLANK + kacs_max(shift, 0) : 0;
        add_run(a, from.x + here->entry + margin, end, base + here->diagonal);
    }
}

/* Returns whether the alignment may go on. */
static bool search_diagonals(kacs_gapped *a)
{
    int16_t facing[MOST_ROWS + DIAGONALS];
    leader leaders[MOST_ROWS + 1];
    column c = {{0}, {0}};
    for (int d = 0; d < DIAGONALS; d++) {
        c.scores[d] = (int16_t)(d == CENTRE ? 0 : -a->scoring->jump);
        facing[d] = y_letter(a, a->taken.y - CENTRE + d);
    }
    leaders[0] = (leader){0, CENTRE, 0};
    const int rows = (int)kacs_min(a->room.x - a->taken.x, MOST_ROWS);
    int top = 0;
    int clear = 0;
    bool dropped = false;
    for (int r = 0; r < rows && clear < CLEAR_ROWS && !dropped; r++) {
        leaders[r + 1] = take_row(&c, leaders[r], a->scoring->jump, (int16_t)r,
                                  x_letter(a, a->taken.x + r), facing + r);
        facing[r + DIAGONALS] = y_letter(a, a->taken.y + CENTRE + r);
        const int gain = leaders[r + 1].score - leaders[top].score;
        top = gain > 0 ? r + 1 : top;
        clear = gain > 0 ? clear + 1 : 0;
        dropped = gain < -a->scoring->drop;
    }
    keep_path(a, leaders, top);
    /* A path that had drifted may have dropped only because it left the diagonals in view. */
    return top > 0 && (!dropped || abs(leaders[top].diagonal - CENTRE) > CENTRE / 2);
}

void kacs_gapped_extend(kacs_gapped *alignment)
{
    while (walk(alignment) && search_diagonals(alignment))
        continue;
}
