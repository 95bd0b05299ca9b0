/* Fits the times of the cost model to this machine, and prints them as the lines of
 * src/match/model/cost_model.c. Run it on an idle machine; KACS_KERNEL chooses the kernel.
 *
 *     refit X Y      two related DNA genomes, such as two bacterial strains
 *
 * Each time is multiplied by a factor, so that the squares of log(price / measured) are least. A
 * weak prior draws each factor to their mean, which settles those that the samples leave open. */
#include "refit/samples.h"
#include "seq/genomes.h"

#include <math.h>
#include <stdlib.h>

enum {
    STEPS = 20000, /* of gradient descent */
    LEAST_LETTERS = 10000
};

static const double PRIOR = 0.05; /* against the weight 1 of a sample */

#define TIME(name)                                                                                 \
    [offsetof(kacs_times, name) / sizeof(double)] = {#name, &kacs_default_costs.ns.name}

static const struct {
    const char *name;
    const double *value;
} times[] = {
    TIME(trie_window),       TIME(trie_subtree),   TIME(trie_miss),        TIME(trie_word),
    TIME(trie_edit_word),    TIME(trie_anchor),    TIME(trie_diagonal),    TIME(scan_letter),
    TIME(scan_counter_word), TIME(scan_hit_word),  TIME(scan_myers_word),  TIME(descent_page),
    TIME(descent_group),     TIME(descent_bucket), TIME(descent_key),      TIME(descent_narrow),
    TIME(descent_merge),     TIME(descent_panel),  TIME(descent_lane_op),  TIME(join_split),
    TIME(join_split_letter), TIME(join_target),    TIME(join_query),       TIME(join_pair),
    TIME(join_passed),       TIME(join_edit_pair), TIME(join_edit_passed), TIME(join_hit),
    TIME(lookup_stream),     TIME(lookup_query),   TIME(lookup_subtree),   TIME(lookup_word),
    TIME(lookup_match),      TIME(index_letter),   TIME(diagonal_letter),  TIME(satellite_letter),
    TIME(greedy_letter),
};

_Static_assert(sizeof times / sizeof *times == TIMES, "every time has a name");

/* Returns the root mean square of log(price / measured) under the factors with these logarithms,
 * and adds the gradient of half its sum of squares to `slopes`. */
static double misfit(const samples *taken, const double logs[TIMES], double slopes[TIMES])
{
    double factors[TIMES];
    for (int t = 0; t < TIMES; t++)
        factors[t] = exp(logs[t]);
    double squares = 0;
    for (const sample *s = taken->items; s < taken->items + taken->count; s++) {
        double price = 0;
        for (int t = 0; t < TIMES; t++)
            price += factors[t] * s->parts[t];
        const double error = log(price / s->measured);
        squares += error * error;
        for (int t = 0; t < TIMES; t++)
            slopes[t] += error * factors[t] * s->parts[t] / price;
    }
    return sqrt(squares / taken->count);
}

static void fit(const samples *taken, double logs[TIMES])
{
    for (int step = 0; step < STEPS; step++) {
        double slopes[TIMES] = {0};
        misfit(taken, logs, slopes);
        double mean = 0;
        for (int t = 0; t < TIMES; t++)
            mean += logs[t] / TIMES;
        for (int t = 0; t < TIMES; t++)
            logs[t] -= (slopes[t] + PRIOR * (logs[t] - mean)) / taken->count;
    }
}

static void print_fit(const samples *taken)
{
    double logs[TIMES] = {0};
    double slopes[TIMES] = {0};
    const double before = misfit(taken, logs, slopes);
    fit(taken, logs);
    const double after = misfit(taken, logs, slopes);
    printf("/* %d samples. A price is typically off by a factor of %.2f, and was by %.2f. */\n",
           taken->count, exp(after), exp(before));
    for (int t = 0; t < TIMES; t++)
        printf(".%s = %.3g, /* was %g */\n", times[t].name, *times[t].value * exp(logs[t]),
               *times[t].value);
}

static bool suits(const kacs_genomes *genomes)
{
    return genomes->count == 2 && genomes->alphabet == KACS_ALPHABET_DNA &&
           kacs_min(genomes->items[0].text.length, genomes->items[1].text.length) >= LEAST_LETTERS;
}

int main(int argc, char **argv)
{
    static samples taken;
    const char *kernel = NULL;
    kacs_error error = {KACS_OK, "expected two DNA genomes of 10,000 letters or more"};
    kacs_input *input = NULL;
    kacs_genomes *genomes = NULL;
    bool ok = argc == 3 && kacs_kernel_name(&kernel, &error) == KACS_OK &&
              kacs_input_create(&input, &error) == KACS_OK;
    for (int a = 1; ok && a < argc; a++)
        ok = kacs_input_add_path(input, argv[a], NULL, &error) == KACS_OK;
    ok = ok && kacs_genomes_read(input, NULL, &genomes, &error) == KACS_OK && suits(genomes);
    if (ok) {
        take_samples(&genomes->items[0].text, &genomes->items[1].text, &taken);
        printf("/* With the %s kernel. */\n", kernel);
        print_fit(&taken);
    } else {
        (void)fprintf(stderr, "refit: %s\n", error.message);
    }
    kacs_genomes_free(genomes);
    kacs_input_free(input);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
