/* The values of the cost model, which cost_model.h explains. */
#include "match/model/cost_model.h"

#include "core/machine.h"

#include <math.h>

const kacs_costs kacs_default_costs = {
    /* From profiles of bacterial, viral and mitochondrial pairs. */
    .ns =
        {
            .trie_window = 130,
            .trie_subtree = 25,
            .trie_miss = 15,
            .trie_word = 0.4,
            .trie_edit_word = 0.35,
            .trie_anchor = 10,
            .trie_diagonal = 15,
            .scan_letter = 15,
            .scan_counter_word = 0.045,
            .scan_hit_word = 0.4,
            .scan_myers_word = 20,
            .descent_page = 5,
            .descent_group = 3.5,
            .descent_bucket = 1.9,
            .descent_key = 0.5,
            .descent_narrow = 0.8,
            .descent_merge = 0.9,
            .descent_panel = 8,
            .descent_lane_op = 0.23,
            .join_split = 2.5,
            .join_split_letter = 0.5,
            .join_target = 3,
            .join_query = 8,
            .join_pair = 0.025,
            .join_passed = 6,
            .join_edit_pair = 0.035,
            .join_edit_passed = 0.1,
            .join_hit = 16,
            .lookup_stream = 0.8,
            .lookup_query = 20,
            .lookup_subtree = 10,
            .lookup_word = 0.3,
            .lookup_match = 60,
            .index_letter = 30,
            .diagonal_letter = 3,
            .satellite_letter = 400,
            .greedy_letter = 100,
        },

    /* The gain was measured on mitochondria at k = 1 and 2. Low-complexity text is repeats, not
     * noise, so its skew is capped. */
    .calibration = {.edit_gain = 1.7, .most_skew = 1.4, .rare_occurrences = 0.3},

    .cached_trie_words = 1 << 17,
    .cached_counter_words = 1 << 12,
    .counter_spill = 2,
    .cached_kmers = 20000,
    .kmer_spill = 0.3,
    .cached_targets = 16000,
    .target_spill = 0.15,
    .crowding = 1.5,
    .least_crowd = 2048, /* comparing so many costs about as much as a search */
    .crowd_factor = 64,  /* no composition of letters makes a bucket so full */

    .searches_per_start = 1.3, /* the first window is a little short, and some need two */
    .homologous_pieces = 0.1,
    .sure_occurrences = 30,
    .dense_occurrences = 0.1,
    .most_unsettled = 0.3,
    .unsettled_searches = 0.7,
    .retry_share = 0.15,
    .unsettled_scale = 3,
    .unsettled_power = 2.5,

    .pace_letter = 15,
    .written_value = 150,

    /* From profiles of pneumococci, E. coli, HIV and SARS-CoV-2. */
    .collection =
        {
            .thin_word = 30,
            .word = 250,
            .letter = 3,
            .start = 0.1,
            .variable = 2.4,
            .unsettled = 2500,
            .plain_start = 2.5,
            .plain_variable = 15,
            .edit_factor = 3.5,
            .descent_share = 0.22,
            .walked = 2.5,
            .least_gain = 1.25,
            .last_occurrences = 6,
            .middle_occurrences = 0.5,
            .middle_open = 0.2,
            .middle_targets = 0.65,
            .variable_open = 0.65,
            .diverse_targets = 8,
            .diverse_occurrences = 0.015,
            .diverse_open = 0.35,
        },
};

/* How fast this machine is beside the one of the cost model.
 *
 * Machines differ by a factor of three or more. Building an index mixes arithmetic and scattered
 * writes much as the search does, so one of random letters is timed.
 *
 * Invariant: no choice of a method depends on the pace.
 * Cost: under a tenth of a second, and 4 MB. */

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
