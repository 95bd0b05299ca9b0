/* Landau-Vishkin with every front kept, and then a walk back through them.
 *
 * Invariant: a front is as in landau_vishkin.c, and the walk takes the turn that made each entry.
 * Cost: O(k * length) time, and O(k^2) memory beside the letters. */
#include "match/extend/extend.h"

#include <string.h>

typedef struct grid {
    const char *x;
    const char *y;
    int64_t x_length;
    int64_t y_length;
    int64_t *fronts; /* round e has diagonals -e to e, from e * e on */
} grid;

static void spell(kacs_string string, char *out)
{
    const kacs_text *text = &string.genome->text;
    const char *letters = kacs_alphabet_letters(string.genome->alphabet);
    for (int64_t i = string.letters.start; i < string.letters.end; i++)
        *out++ = letters[i < text->length ? kacs_text_letter(text, i)
                                          : 3 - kacs_text_letter(text, 2 * text->length - 1 - i)];
}

static int64_t *front(const grid *g, int64_t round)
{
    return g->fronts + round * round + round;
}

/* Where a round starts to slide on diagonal d if it comes from d + turn; negative if it cannot. */
static int64_t entry(const grid *g, int64_t round, int64_t d, int turn)
{
    if (llabs(d + turn) >= round || front(g, round - 1)[d + turn] < 0)
        return -1;
    int64_t i = front(g, round - 1)[d + turn] + (turn >= 0);
    return i <= g->x_length && i + d >= 0 && i + d <= g->y_length ? i : -1;
}

static int best_turn(const grid *g, int64_t round, int64_t d)
{
    int best = 0;
    for (int turn = -1; turn <= 1; turn += 2)
        best = entry(g, round, d, turn) > entry(g, round, d, best) ? turn : best;
    return best;
}

/* Returns the round that reaches the ends of both strings. */
static int64_t fill_fronts(const grid *g)
{
    const int64_t goal = g->y_length - g->x_length;
    for (int64_t round = 0;; round++) {
        for (int64_t d = -round; d <= round; d++) {
            int64_t i = round ? entry(g, round, d, best_turn(g, round, d)) : 0;
            while (i >= 0 && i < g->x_length && i + d < g->y_length && g->x[i] == g->y[i + d])
                i++;
            front(g, round)[d] = i;
        }
        if (llabs(goal) <= round && front(g, round)[goal] == g->x_length)
            return round;
    }
}

/* The rows grow leftwards from their ends. */
static void prepend(kacs_alignment *a, const char *x, const char *y, int64_t count)
{
    a->columns += count;
    memcpy(a->rows[0] -= count, x, (size_t)count);
    memcpy(a->rows[1] -= count, y, (size_t)count);
}

static void walk_back(kacs_alignment *a, const grid *g, int64_t round)
{
    int64_t d = g->y_length - g->x_length;
    for (; round > 0; round--) {
        int turn = best_turn(g, round, d);
        int64_t i = entry(g, round, d, turn);
        prepend(a, g->x + i, g->y + i + d, front(g, round)[d] - i);
        prepend(a, turn >= 0 ? g->x + i - 1 : "-", turn <= 0 ? g->y + i + d - 1 : "-", 1);
        d += turn;
    }
    prepend(a, g->x, g->y, front(g, 0)[0]);
}

bool kacs_align(kacs_alignment *alignment, kacs_string x, kacs_string y, bool edit, int errors)
{
    const size_t rounds = (size_t)errors + 1;
    grid g = {.x_length = x.letters.end - x.letters.start,
              .y_length = y.letters.end - y.letters.start,
              .fronts = kacs_buffer_fit(&alignment->fronts, rounds * rounds, sizeof(int64_t))};
    const size_t room = (size_t)g.x_length + rounds;
    char *letters = kacs_buffer_fit(&alignment->letters, 4 * room, 1);
    if (!letters || !g.fronts)
        return false;
    spell(x, letters);
    spell(y, letters + room);
    g.x = letters;
    g.y = letters + room;
    alignment->rows[0] = letters + 3 * room;
    alignment->rows[1] = letters + 4 * room;
    alignment->columns = 0;
    if (edit)
        walk_back(alignment, &g, fill_fronts(&g));
    else
        prepend(alignment, g.x, g.y, g.x_length);
    return true;
}

void kacs_alignment_free(kacs_alignment *alignment)
{
    kacs_buffer_free(&alignment->letters);
    kacs_buffer_free(&alignment->fronts);
}
