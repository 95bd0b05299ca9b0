/* Every method runs on one thread, with the plan that the model would choose, against indexes of
 * several sizes. Its queries are x read backwards, which has the letters of a real genome and only
 * chance matches. */
#include "refit/samples.h"

#include "core/machine.h"
#include "match/bulk/block_plan.h"
#include "match/bulk/bulk.h"
#include "match/bulk/descent.h"
#include "match/lower_bound.h"
#include "match/search.h"

#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum {
    TRIES = 3,             /* the quickest counts */
    MOST_WINDOWS = 20000,  /* of one try, */
    WINDOWS_NS = 20000000, /* or as many as the model expects in this time */
    LARGEST_SCAN = 1 << 18 /* letters of y */
};

typedef struct bench {
    samples *taken;
    kacs_context context;
    kacs_settings settings;
    const kacs_text *x;
    kacs_text backwards;
    kacs_text y;
    kacs_word_index index;

    /* The sample in hand. */
    kacs_finder finder;
    int64_t length;  /* of a window, */
    int64_t stride;  /* the starts from one to the next, */
    int64_t windows; /* and their number */
    kacs_bulk_task task;
    kacs_bulk_plan plan;
} bench;

static void require(bool allocated)
{
    if (allocated)
        return;
    (void)fputs("refit: out of memory\n", stderr);
    exit(EXIT_FAILURE);
}

/* The first letters of a text, as one segment. */
static kacs_text excerpt(const kacs_text *text, int64_t length, bool backwards)
{
    kacs_text part;
    uint8_t *codes = kacs_allocate((size_t)length, 1);
    require(codes && kacs_text_create(&part, text->planes, length, 1));
    for (int64_t i = 0; i < length; i++)
        codes[i] = (uint8_t)kacs_text_letter(text, backwards ? length - 1 - i : i);
    kacs_text_fill(&part, codes);
    part.bounds[1] = (uint32_t)length;
    free(codes);
    return part;
}

static void take(bench *b, void (*run)(bench *b),
                 double (*price)(bench *b, const kacs_costs *costs))
{
    require(b->taken->count < MOST_SAMPLES);
    sample *s = &b->taken->items[b->taken->count++];
    s->measured = INFINITY;
    for (int t = 0; t < TRIES; t++) {
        const double start = kacs_machine_clock();
        run(b);
        s->measured = fmin(s->measured, 1e9 * (kacs_machine_clock() - start));
    }
    require(kacs_context_running(&b->context));
    for (size_t part = 0; part < TIMES; part++) {
        kacs_costs only = kacs_default_costs;
        memset(&only.ns, 0, sizeof only.ns);
        memcpy((char *)&only.ns + part * sizeof(double),
               (const char *)&kacs_default_costs.ns + part * sizeof(double), sizeof(double));
        s->parts[part] = price(b, &only);
    }
}

static kacs_finder_setup setup_of(bench *b)
{
    return (kacs_finder_setup){&b->index, b->settings.kernel, &kacs_default_costs, &b->context};
}

static void set_finder(bench *b, int errors, bool edit, kacs_route route)
{
    const kacs_finder_setup setup = setup_of(b);
    const kacs_chance chance =
        kacs_chance_of(&kacs_default_costs.calibration, &b->index, errors, edit);
    kacs_finder_free(&b->finder);
    require(kacs_finder_init(&b->finder, &setup, &chance, route));
    b->finder.pair.x = &b->backwards;
    b->finder.pair.segment = kacs_text_segment(&b->backwards, 0);
    b->finder.pair.exclusion = KACS_NO_EXCLUSION;
}

static void search_windows(bench *b)
{
    for (int64_t w = 0; w < b->windows; w++) {
        const int64_t start = w * b->stride;
        kacs_window window = {{start, start + b->length}, b->stride, .enough = start + b->length};
        kacs_window_search(&b->finder, &window);
    }
}

static double price_windows(bench *b, const kacs_costs *costs)
{
    if (b->finder.route == KACS_ROUTE_SCAN)
        return (double)b->windows * kacs_scan_cost(&b->finder.scan, costs, b->length, b->stride);
    const kacs_partition *plan = kacs_partition_for(&b->finder.planner, b->length);
    kacs_planner planner = b->finder.planner;
    planner.costs = costs;
    return (double)b->windows *
           kacs_partition_cost(&planner, plan, (int)kacs_min(b->length, planner.longest));
}

static void sample_windows(bench *b, int64_t length, int64_t stride)
{
    b->length = length;
    b->stride = stride;
    b->windows = 1;
    const int64_t fitting = kacs_min((b->backwards.length - length) / stride, MOST_WINDOWS);
    b->windows =
        kacs_clamp((int64_t)(WINDOWS_NS / price_windows(b, &kacs_default_costs)), 1, fitting);
    take(b, search_windows, price_windows);
}

/* Its memory is new each time, as in a run of one pair. */
static void search_in_bulk(bench *b)
{
    kacs_bulk_space space = {0};
    kacs_bulk_task task = b->task;
    task.space = &space;
    kacs_bulk_run(&task, &b->plan);
    kacs_bulk_space_free(&space);
}

static double price_bulk(bench *b, const kacs_costs *costs)
{
    kacs_bulk_load load = kacs_bulk_load_of(&b->finder, b->task.queries.count, false);
    load.costs = costs;
    if (b->plan.method == KACS_BULK_JOIN)
        return kacs_edit_join_cost(&b->plan.join, &load);
    return b->plan.method == KACS_BULK_LOOKUP ? kacs_lookup_plan_cost(&b->plan.lookup, &load)
                                              : kacs_block_plan_cost(&b->plan.descent, &load);
}

static void sample_bulk(bench *b, int64_t queries)
{
    const size_t count = (size_t)kacs_min(queries, b->backwards.length);
    kacs_buffer kmers = {0};
    b->task = (kacs_bulk_task){.kernel = b->settings.kernel,
                               .index = &b->index,
                               .exclusion = KACS_NO_EXCLUSION,
                               .threads = 1,
                               .context = &b->context,
                               .lengths = kacs_allocate(count, 1)};
    require(b->task.lengths && kacs_kmers_fit(&b->task.queries, &kmers, count, false));
    kacs_kmers_extract(&b->task.queries, b->task.kernel, &b->backwards, 0);
    b->plan = kacs_bulk_choose(&b->finder, count, false, INFINITY);
    if (b->plan.method != KACS_BULK_NONE)
        take(b, search_in_bulk, price_bulk);
    free(b->task.lengths);
    kacs_buffer_free(&kmers);
}

static void sample_methods(bench *b)
{
    static const struct {
        int errors;
        bool edit;
    } models[] = {{1, false}, {2, false}, {3, false}, {1, true}, {2, true}};
    for (size_t m = 0; m < COUNT(models); m++) {
        set_finder(b, models[m].errors, models[m].edit, KACS_ROUTE_TRIE);
        const int64_t rare = b->finder.rare_length;
        const int64_t lengths[] = {rare, rare + 4, 2 * rare, b->finder.planner.longest};
        for (size_t l = 0; l < COUNT(lengths); l++)
            sample_windows(b, lengths[l], 37);

        set_finder(b, models[m].errors, models[m].edit, KACS_ROUTE_DESCENT);
        sample_bulk(b, b->y.length);
        sample_bulk(b, b->y.length / 10);
        set_finder(b, models[m].errors, models[m].edit, KACS_ROUTE_LOOKUP);
        sample_bulk(b, b->y.length / 10);
        sample_bulk(b, b->y.length / 200 + 1);

        set_finder(b, 6 * models[m].errors, models[m].edit, KACS_ROUTE_SCAN);
        for (int64_t stride = 1; stride <= 16 && b->y.length <= LARGEST_SCAN; stride *= 4)
            sample_windows(b, 2 * b->finder.rare_length, stride);
    }
}

static void build_index(bench *b)
{
    kacs_word_index_free(&b->index);
    require(kacs_word_index_build(&b->index, &b->y, true, 1, &b->context));
}

static double price_index(bench *b, const kacs_costs *costs)
{
    return costs->ns.index_letter * (double)b->index.trie.count;
}

static void follow_diagonals(bench *b)
{
    const kacs_seed_rules rules = kacs_seed_rules_of(&b->index, 2, false);
    kacs_pair pair = {b->x, &b->index.text, 2, .exclusion = KACS_NO_EXCLUSION};
    kacs_steps steps = {0};
    require(kacs_diagonals_follow(&rules, &pair, (kacs_span){0, b->x->length}, &steps));
    kacs_steps_free(&steps);
}

static double price_diagonals(bench *b, const kacs_costs *costs)
{
    return costs->ns.diagonal_letter * (double)b->x->length;
}

static void search_greedily(bench *b)
{
    kacs_settings settings = b->settings;
    settings.greedy = true;
    kacs_search_space space = {0};
    kacs_search(&b->index, &settings, &(kacs_query){.x = b->x}, 1, &space, &b->context,
                &(kacs_tally){0});
    kacs_search_space_free(&space);
}

static double price_greedy(bench *b, const kacs_costs *costs)
{
    return costs->ns.greedy_letter * (double)b->x->length;
}

void take_samples(const kacs_text *x, const kacs_text *y, samples *taken)
{
    bench b = {.taken = taken, .x = x, .backwards = excerpt(x, x->length, true)};
    require(kacs_context_start(&b.context, &(const kacs_options *){NULL}, NULL) == KACS_OK &&
            kacs_settings_of(&(kacs_search_params){.errors = 2}, KACS_ALPHABET_DNA, &b.settings,
                             &b.context));
    b.settings.threads = 1;
    const int64_t sizes[] = {2000, 20000, 200000, y->length};
    for (size_t s = 0; s < COUNT(sizes); s++) {
        kacs_text_free(&b.y);
        b.y = excerpt(y, kacs_min(sizes[s], y->length), false);
        take(&b, build_index, price_index);
        sample_methods(&b);
    }
    take(&b, follow_diagonals, price_diagonals);
    take(&b, search_greedily, price_greedy);
    kacs_finder_free(&b.finder);
    kacs_word_index_free(&b.index);
    kacs_text_free(&b.y);
    kacs_text_free(&b.backwards);
}
