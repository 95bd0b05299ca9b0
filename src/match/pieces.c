#include "match/pieces.h"

#include "core/memory.h"

#include <math.h>

enum {
    MOST_LETTERS = KACS_WORD_BITS / KACS_DNA_PLANES,
    PROBE_WORDS = 24 /* a few cache lines; one level deeper costs more in lookups than it saves */
};

/* Nanoseconds, from profiles of bacterial pairs. */
static const double WINDOW_COST = 100; /* the cache misses that no prefetch can hide */
static const double LOOKUP_COST = 25;
static const double WORD_COST = 0.4;
static const double ANCHOR_COST = 15;
static const double DIAGONAL_COST = 5;

bool kacs_planner_init(kacs_planner *planner, const kacs_text *text, const kacs_chance *chance)
{
    int direct = (int)kacs_max(kacs_yfast_top_level(text, (size_t)chance->words) / text->planes, 1);
    *planner = (kacs_planner){
        .chance = *chance,
        .word_letters = kacs_text_word_letters(text),
        .alphabet_size = kacs_text_alphabet_size(text),
        .probe_depth = (int)kacs_min(kacs_chance_exact_length(chance, PROBE_WORDS), direct),
        .longest = (int64_t)(chance->errors + 1) * kacs_text_word_letters(text)};
    planner->plans = kacs_allocate_zeroed((size_t)planner->longest + 1, sizeof *planner->plans);
    return planner->plans != NULL;
}

void kacs_planner_free(kacs_planner *planner)
{
    free(planner->plans);
    planner->plans = NULL;
}

/* Takes one more letter: weights[e] is the weight of the strings with e errors so far. */
static double take_letter(double *weights, int allowed, double agree, double differ)
{
    double sum = 0;
    for (int e = allowed; e >= 0; e--) {
        weights[e] = weights[e] * agree + (e ? weights[e - 1] * differ : 0);
        sum += weights[e];
    }
    return sum;
}

/* Follows pigeonhole.c: enumerate to the probe depth, filter the words there, verify the rest. */
static double piece_cost(const kacs_planner *planner, int length, int head, int piece)
{
    const kacs_chance *chance = &planner->chance;
    const int k = chance->errors;
    int letters = (int)kacs_min(length - kacs_piece_start(head, k, piece), planner->word_letters);
    uint8_t allowed[MOST_LETTERS] = {0};
    kacs_piece_allowances(head, k, piece, letters, allowed);

    double variants = (planner->alphabet_size - 1) * (chance->edit ? 2 : 1) + chance->edit;
    double weights[MOST_LETTERS + 1] = {1};
    double subtrees = 1;
    int t = 0;
    for (; t < letters && (t < planner->probe_depth || !allowed[t]); t++)
        subtrees = take_letter(weights, allowed[t], 1, variants);
    double words = chance->words * pow(chance->collision, t);

    int errors = allowed[letters - 1];
    double differ = pow(1 - chance->collision, chance->edit ? 2 * errors + 1 : 1);
    double passing = subtrees;
    for (; t < letters; t++)
        passing = take_letter(weights, errors, 1 - differ, differ);
    double anchor = ANCHOR_COST + (chance->edit ? DIAGONAL_COST * (k + 1) * (k + 1) : 0);
    return subtrees * (LOOKUP_COST + words * WORD_COST) + passing * words * anchor;
}

static double search_cost(const kacs_planner *planner, int length, int head)
{
    const int k = planner->chance.errors;
    double cost = WINDOW_COST;
    for (int piece = k; piece >= 0; piece--) {
        /* The pieces whose word ends before the last piece are all alike. */
        if (kacs_piece_start(head, k, piece) + planner->word_letters <= head)
            return cost + (piece + 1) * piece_cost(planner, length, head, piece);
        cost += piece_cost(planner, length, head, piece);
    }
    return cost;
}

/* The last piece has nothing after it to filter its occurrences, so it may need to be longer. */
kacs_pieces kacs_pieces_choose(const kacs_planner *planner, int64_t length)
{
    const int k = planner->chance.errors;
    int even = (int)(length * k / (k + 1));
    int shortest = (int)kacs_max(k, length - kacs_chance_exact_length(&planner->chance, 0.1));
    kacs_pieces best = {even, (float)search_cost(planner, (int)length, even),
                        (float)kacs_chance_occurrences(&planner->chance, length)};
    for (int head = even - 1; head >= shortest; head--) {
        float cost = (float)search_cost(planner, (int)length, head);
        if (cost < best.cost)
            best = (kacs_pieces){head, cost, best.occurrences};
    }
    return best;
}
