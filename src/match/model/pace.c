/* Machines differ by a factor of three or more. Building an index mixes arithmetic and scattered
 * writes much as the search does, so one of random letters is timed.
 *
 * Invariant: no choice of a method depends on the pace.
 * Cost: under a tenth of a second, and 4 MB. */
#include "match/model/pace.h"

#include "core/machine.h"

#include <math.h>

enum {
    LETTERS = 1 << 18,
    TRIES = 12 /* the first also waits for fresh pages, and any may be interrupted */
};

static void fill_randomly(kacs_text *text)
{
    uint64_t state = 1;
    uint64_t *words = kacs_text_block(text, 0);
    for (int w = 0; w < LETTERS / 64 * KACS_DNA_PLANES; w++) {
        /* Marsaglia's xorshift. */
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        words[w] = state;
    }
    text->bounds[1] = LETTERS;
}

double kacs_pace_measure(const kacs_costs *costs, kacs_context *context)
{
    kacs_text text;
    kacs_word_index index = {0};
    double least = INFINITY;
    if (kacs_context_require(context, kacs_text_create(&text, KACS_DNA_PLANES, LETTERS, 1)))
        fill_randomly(&text);
    for (int try = 0; try < TRIES && kacs_context_running(context); try++) {
        const double start = kacs_machine_clock();
        kacs_word_index_build(&index, &text, false, 1, context);
        least = fmin(least, kacs_machine_clock() - start);
    }
    kacs_word_index_free(&index);
    kacs_text_free(&text);
    return kacs_context_running(context) ? least * 1e9 / LETTERS / costs->pace_letter : 1;
}
