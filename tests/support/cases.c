#include "support/cases.h"

#include "core/threads.h"

#include <stdlib.h>
#include <string.h>

static size_t awkward_length(rng *r)
{
    static const size_t boundaries[] = {1, 12, 31, 64, 128};
    if (random_chance(r, 0.3))
        return boundaries[random_below(r, 5)] + random_below(r, 3);
    return 1 + random_below(r, random_chance(r, 0.2) ? 12 : 260);
}

static char *make_sequence(rng *r, const char *alphabet)
{
    size_t kind = random_below(r, 6);
    if (kind > 2)
        return random_letters(r, kind == 3 ? "AC" : alphabet, awkward_length(r));
    char *unit = random_letters(r, kind ? alphabet : "A", 1 + random_below(r, kind == 1 ? 6 : 50));
    char *repeat = tandem_repeat(unit, awkward_length(r));
    char *noisy = mutated(r, repeat, alphabet, 0.02 * (double)random_below(r, 3), 0);
    free(unit);
    free(repeat);
    return noisy;
}

static char *make_relative(rng *r, const char *text, const char *alphabet, bool may_flip)
{
    static const double rates[] = {0, 0.005, 0.03, 0.1, 0.25};
    double rate = rates[random_below(r, 5)];
    char *copy = mutated(r, text + random_below(r, strlen(text) / 3), alphabet, rate,
                         random_chance(r, 0.5) ? rate / 2 : 0);
    if (may_flip && random_chance(r, 0.3)) {
        char *flipped = reverse_complement(copy);
        free(copy);
        copy = flipped;
    }
    return joined(copy, random_letters(r, alphabet, 1 + random_below(r, 20)));
}

/* The first letter stays, so that there is one. */
static void add_breaks(rng *r, char *text)
{
    static const double rates[] = {0, 0, 0.01, 0.05, 0.3};
    double rate = rates[random_below(r, 5)];
    for (text++; *text; text++)
        if (random_chance(r, rate))
            *text = BREAK;
}

pair_case make_case(uint64_t seed, bool self)
{
    static const int errors[] = {0, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 8, 13, 32, 70};
    rng r = {seed};
    pair_case c = {.protein = random_chance(&r, 0.2)};
    c.rules.errors = errors[random_below(&r, sizeof errors / sizeof *errors)];
    c.rules.edit = random_chance(&r, 0.5);
    c.rules.both_strands = !c.protein && random_chance(&r, 0.5);
    c.rules.self = self;
    const char *alphabet = c.protein ? PROTEIN : DNA;
    c.x = make_sequence(&r, alphabet);
    c.y = random_chance(&r, 0.6) ? make_relative(&r, c.x, alphabet, !c.protein)
                                 : make_sequence(&r, alphabet);
    if (self && random_chance(&r, 0.7))
        c.x = joined(c.x, must_copy(c.y));
    add_breaks(&r, c.x);
    add_breaks(&r, c.y);
    if (self) {
        free(c.y);
        c.y = must_copy(c.x);
    }
    return c;
}

void free_case(pair_case *c)
{
    free(c->x);
    free(c->y);
}

kacs_genome genome_of(const char *letters, bool protein)
{
    size_t length = strlen(letters);
    uint8_t *symbols = must_allocate(length, 1);
    for (size_t i = 0; i < length; i++)
        symbols[i] = (uint8_t)(letters[i] == BREAK ? KACS_SYMBOL_STOP : letters[i] - 'A');
    kacs_genome genome = {.records = must_allocate(1, sizeof(kacs_record)), .record_count = 1};
    genome.records->length = (uint32_t)length;
    if (!kacs_genome_pack(&genome, protein ? KACS_ALPHABET_PROTEIN : KACS_ALPHABET_DNA, symbols))
        abort();
    free(symbols);
    return genome;
}

kacs_settings settings_of(const pair_case *c)
{
    kacs_settings settings = {.costs = &kacs_default_costs,
                              .errors = c->rules.errors,
                              .edit = c->rules.edit && c->rules.errors > 0,
                              .both_strands = c->rules.both_strands,
                              .self = c->rules.self,
                              .threads = 1};
    if (kacs_kernel_select(&settings.kernel, NULL) != KACS_OK)
        abort();
    return settings;
}

kacs_options options_of(const pair_case *c)
{
    kacs_options options;
    kacs_options_init(&options);
    options.errors = c->rules.errors;
    options.model = c->rules.edit ? KACS_MODEL_EDIT : KACS_MODEL_HAMMING;
    options.strand = c->rules.both_strands ? KACS_STRAND_BOTH : KACS_STRAND_FORWARD;
    options.alphabet = c->protein ? KACS_ALPHABET_PROTEIN : KACS_ALPHABET_DNA;
    options.threads = 1;
    return options;
}

kacs_context *quiet_context(void)
{
    static kacs_context context;
    kacs_options options;
    kacs_options_init(&options);
    options.threads = 1; /* with these two set, it need not ask the system */
    options.max_memory = UINT64_MAX;
    if (kacs_context_start(&context, &(const kacs_options *){&options}, NULL) != KACS_OK)
        abort();
    return &context;
}

typedef struct search_call {
    const kacs_text *y;
    const kacs_settings *settings;
    kacs_query *queries;
    size_t count;
    kacs_tally *tally;
    kacs_context *context;
} search_call;

static void index_and_search(void *context)
{
    const search_call *call = context;
    const kacs_settings *settings = call->settings;
    kacs_word_index index = {0};
    kacs_search_space space = {0};
    if (kacs_word_index_build(&index, call->y, settings->both_strands, settings->threads,
                              call->context))
        kacs_search(&index, settings, call->queries, call->count, &space, call->context,
                    call->tally);
    kacs_search_space_free(&space);
    kacs_word_index_free(&index);
}

void search_queries(const kacs_text *y, const kacs_settings *settings, kacs_query *queries,
                    size_t count, kacs_tally *tally)
{
    kacs_tally unused = {0};
    search_call call = {y, settings, queries, count, tally ? tally : &unused, quiet_context()};
    if (!kacs_threads_run(call.context, settings->threads, index_and_search, &call))
        abort();
}

uint64_t oracle_sum(const char *x, const char *y, rules r)
{
    int *values = oracle_lambda(x, y, r);
    uint64_t sum = 0;
    for (size_t i = 0; x[i]; i++)
        sum += (uint64_t)values[i];
    free(values);
    return sum;
}

kacs_result search_case(const pair_case *c, const kacs_settings *settings, bool keep_steps,
                        kacs_tally *tally)
{
    kacs_genome x = genome_of(c->x, c->protein);
    kacs_genome y = genome_of(c->y, c->protein);
    kacs_query query = {&x.text, {.keep_steps = keep_steps}};
    search_queries(&y.text, settings, &query, 1, tally);
    kacs_genome_free(&x);
    kacs_genome_free(&y);
    return query.result;
}

/* The index in the string of each letter. */
static size_t *letter_offsets(const char *text, size_t *count)
{
    size_t *offsets = must_allocate(strlen(text), sizeof *offsets);
    *count = 0;
    for (size_t i = 0; text[i]; i++)
        if (text[i] != BREAK)
            offsets[(*count)++] = i;
    return offsets;
}

int *values_of(const pair_case *c, const kacs_steps *steps)
{
    size_t count = 0;
    size_t *offsets = letter_offsets(c->x, &count);
    int *values = must_allocate(strlen(c->x), sizeof *values);
    for (size_t i = 0, s = 0; i < count; i++) {
        while (s + 1 < steps->count && steps->items[s + 1].start <= i)
            s++;
        values[offsets[i]] = (int)steps->items[s].end - (int)i;
    }
    free(offsets);
    return values;
}

/* The later starts of a step follow from its first. */
const char *check_places(const pair_case *c, const kacs_steps *steps)
{
    char *target = oracle_target(c->y, c->rules);
    size_t x_count = 0;
    size_t y_count = 0;
    size_t *x_offsets = letter_offsets(c->x, &x_count);
    size_t *y_offsets = letter_offsets(target, &y_count);
    const char *problem = NULL;
    for (size_t s = 0; s < steps->count && !problem; s++) {
        kacs_step step = steps->items[s];
        if (step.end == step.start)
            continue;
        if (step.place >= y_count)
            problem = "a place lies outside y";
        else if (oracle_excludes(c->x, x_offsets[step.start], y_offsets[step.place], c->rules))
            problem = "a place is excluded";
        else if (oracle_prefix(c->x + x_offsets[step.start], target + y_offsets[step.place],
                               c->rules) < (int)(step.end - step.start))
            problem = "a place is not a match";
    }
    free(target);
    free(x_offsets);
    free(y_offsets);
    return problem;
}

static const char *check_settings(const pair_case *c, const kacs_settings *settings,
                                  const int *expected, kacs_steps *reference, kacs_tally *tally)
{
    size_t length = strlen(c->x);
    uint64_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += (uint64_t)expected[i];
    kacs_result result = search_case(c, settings, true, tally);
    int *values = values_of(c, &result.steps);
    const char *problem = NULL;
    if (memcmp(values, expected, length * sizeof *values) != 0)
        problem = "a value differs from the oracle's";
    else if (result.sum != sum || search_case(c, settings, false, tally).sum != sum)
        problem = "the sum differs from the oracle's";
    else if (!reference->items)
        problem = check_places(c, &result.steps);
    else if (reference->count != result.steps.count ||
             memcmp(reference->items, result.steps.items, reference->count * sizeof(kacs_step)) !=
                 0)
        problem = "the places depend on the kernel";
    free(values);
    kacs_steps_free(reference);
    *reference = result.steps;
    return problem;
}

const char *check_every_route(const pair_case *c, kacs_tally *tally)
{
    int *expected = oracle_lambda(c->x, c->y, c->rules);
    kacs_settings settings = settings_of(c);
    const char *problem = NULL;
    const bool slow = c->rules.edit && c->rules.errors > 8;
    for (int route = KACS_ROUTE_CHEAPEST; route <= KACS_ROUTE_SCAN && !problem; route++) {
        /* Pieces of one letter make the trie slow, and only short cases need show them. */
        if (slow && route == KACS_ROUTE_TRIE && strlen(c->x) + strlen(c->y) > 160)
            continue;
        if (slow && route == KACS_ROUTE_DESCENT) /* which takes no such k */
            continue;
        if (route == KACS_ROUTE_LOOKUP && (c->rules.edit || c->protein || !c->rules.both_strands))
            continue;
        settings.route = (kacs_route)route;
        kacs_steps reference = {0};
        for (size_t rank = 0;
             !problem && kacs_kernel_available(rank) && !(slow && rank && route != KACS_ROUTE_SCAN);
             rank++) {
            settings.kernel = kacs_kernel_available(rank);
            problem = check_settings(c, &settings, expected, &reference, tally);
        }
        kacs_steps_free(&reference);
    }
    free(expected);
    return problem;
}
