/* Choosing the partition of a window.
 *
 * Longer pieces occur less often, but the last piece has no letters after it to filter by, and a
 * deeper enumeration trades words to test for subtrees to find. So the cost of each candidate is
 * worked out from the chance model, and the cheapest is taken.
 *
 * Invariant: every candidate finds all occurrences, so the choice changes no value.
 * Cost: some dozens of candidates at O(k) pieces each, once for each length and thread. */
#include "match/window/partition.h"

#include <math.h>

enum {
    DEPTHS = 4,          /* that are tried, from that of the direct table up */
    MOST_WORD_ERRORS = 8 /* with more, a single word filters next to nothing */
};

bool kacs_planner_init(kacs_planner *planner, const kacs_text *text, const kacs_chance *chance,
                       const kacs_costs *costs)
{
    *planner =
        (kacs_planner){.chance = *chance,
                       .costs = costs,
                       .word_letters = kacs_text_word_letters(text),
                       .alphabet_size = kacs_text_alphabet_size(text),
                       .direct_depth = (int)kacs_max(
                           kacs_yfast_top_level(text, (size_t)chance->words) / text->planes, 1),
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

static double anchor_cost(const kacs_planner *planner)
{
    const kacs_times *ns = &planner->costs->ns;
    const int k = planner->chance.errors;
    return ns->trie_anchor + (planner->chance.edit ? ns->trie_diagonal * (k + 1) * (k + 1) : 0);
}

/* Follows pigeonhole.c: enumerate to the plan's depth, filter the words there, verify the rest. */
static double piece_cost(const kacs_planner *planner, const kacs_partition *plan, int length,
                         int number)
{
    const kacs_chance *chance = &planner->chance;
    kacs_piece piece = {0};
    kacs_piece_describe(planner, plan, length, number, &piece);

    double variants = (planner->alphabet_size - 1) * (chance->edit ? 2 : 1) + chance->edit;
    double weights[KACS_PIECE_LETTERS + 1] = {1};
    double subtrees = 1;
    int t = 0;
    for (; t < kacs_piece_depth(planner, plan, &piece) || t < piece.exact; t++)
        subtrees = take_letter(weights, piece.allowed[t], 1, variants);
    double words = chance->words * pow(chance->collision, t);

    int errors = piece.allowed[piece.letters - 1];
    const double differ =
        (1 - chance->collision) * (chance->edit ? chance->calibration->edit_gain : 1);
    double passing = subtrees;
    for (; t < piece.letters; t++)
        passing = take_letter(weights, errors, chance->collision, differ);
    const kacs_times *ns = &planner->costs->ns;
    const bool cached = chance->words <= planner->costs->cached_trie_words;
    double subtree = ns->trie_subtree + (cached ? 0 : ns->trie_miss);
    double word =
        ns->trie_word + (chance->edit ? ns->trie_edit_word * (errors + 1) * (errors + 1) : 0);
    return subtrees * (subtree + words * word) +
           fmin(passing, subtrees) * words * anchor_cost(planner);
}

double kacs_partition_cost(const kacs_planner *planner, const kacs_partition *plan, int length)
{
    double cost = planner->costs->ns.trie_window +
                  (planner->chance.edit
                       ? planner->costs->homologous_pieces * plan->count * anchor_cost(planner)
                       : 0);
    for (int number = plan->count - 1; number >= 0; number--) {
        /* The pieces whose word ends before the last piece are all alike. */
        if (kacs_piece_start(plan, number) + planner->word_letters <= plan->head)
            return cost + (number + 1) * piece_cost(planner, plan, length, number);
        cost += piece_cost(planner, plan, length, number);
    }
    return cost;
}

/* The last piece has nothing after it to filter its occurrences. Unless it is rare anyway, it is
 * mirrored where that can be, which lets the letters before it filter them. */
static void try_plan(const kacs_planner *planner, kacs_partition plan, int length,
                     kacs_partition *best)
{
    const kacs_chance *chance = &planner->chance;
    plan.mirrored = chance->both_strands && plan.count > 1 && chance->errors <= MOST_WORD_ERRORS &&
                    (plan.last_errors || length - plan.head < kacs_chance_exact_length(chance, 1));
    for (int depth = planner->direct_depth; depth > kacs_max(planner->direct_depth - DEPTHS, 0);
         depth--) {
        plan.depth = (int8_t)depth;
        plan.cost = (float)kacs_partition_cost(planner, &plan, length);
        if (plan.cost < best->cost || best->count == 0)
            *best = plan;
    }
}

/* A window that fits a word can be tested whole by the kernel, but only from one of its ends.
 * Halves start at the ends, and so leave few anchors. Under edit distance, an error at the very end
 * would leave a mirrored half without one. */
static void try_halves(const kacs_planner *planner, int length, kacs_partition *best)
{
    const int k = planner->chance.errors;
    if (planner->chance.edit || k < 2 || k > MOST_WORD_ERRORS || length > planner->word_letters)
        return;
    kacs_partition plan = {
        .count = 2, .head_errors = (int8_t)(k / 2), .last_errors = (int8_t)((k - 1) / 2)};
    for (plan.head = (length + 2) / 3; plan.head <= length * 3 / 4; plan.head++)
        try_plan(planner, plan, length, best);
}

kacs_partition kacs_partition_choose(const kacs_planner *planner, int64_t length)
{
    const int k = planner->chance.errors;
    const int even = (int)(length * k / (k + 1));
    const int64_t shortest =
        kacs_clamp(length - kacs_chance_exact_length(&planner->chance, 0.1), k, even);
    kacs_partition best = {0};
    for (int head = even; head >= shortest; head--)
        try_plan(planner, (kacs_partition){head, .count = (int16_t)(k + 1)}, (int)length, &best);
    try_halves(planner, (int)length, &best);
    best.occurrences = (float)kacs_chance_occurrences(&planner->chance, length);
    return best;
}
