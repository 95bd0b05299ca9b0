/* The search of one window, by the trie or by a scan, whichever the cost model expects to be
 * cheaper. Either proposes anchors, and each anchor is extended here.
 *
 * Invariant: `best` is a true match, and the window ends one letter past it. An occurrence of the
 * longer window is one of the shorter too, so the anchors still to come stay sufficient.
 * Cost: that of the method, and an extension for each anchor. */
#include "match/window/window.h"

#include "match/model/seed_rules.h"

#include <math.h>

enum {
    PIECE_EFFORT = 256 /* for kacs_progress_step: to price one piece in every candidate partition */
};

/* Of a shared window, by chance. A shorter window serves more starts, but each letter less has
 * three times the occurrences to extend. */
static const double SHARED_OCCURRENCES = 6;

/* At k = 0 a start needs only one query, and the order of the searches decides stored values. */
static int64_t shared_length(const kacs_chance *chance)
{
    if (chance->edit || chance->errors == 0)
        return 0;
    const int64_t length = kacs_chance_length(chance, SHARED_OCCURRENCES);
    return length > chance->errors ? length : 0;
}

bool kacs_finder_init(kacs_finder *finder, const kacs_finder_setup *setup,
                      const kacs_chance *chance, kacs_route route)
{
    const kacs_text *y = &setup->index->text;
    *finder = (kacs_finder){.index = setup->index, .route = route, .progress = {setup->context, 0}};
    finder->rare_length = kacs_chance_length(chance, chance->calibration->rare_occurrences);
    finder->shared_length = finder->rare_length <= 64 ? shared_length(chance) : 0;
    finder->pair = (kacs_pair){.y = y, .errors = chance->errors, .edit = chance->edit};
    finder->pair.fronts = kacs_allocate(kacs_fronts_size(chance->errors), sizeof(int64_t));
    kacs_scan_init(&finder->scan, y, setup->kernel, chance->errors, chance->edit);
    return finder->pair.fronts && kacs_planner_init(&finder->planner, y, chance, setup->costs);
}

bool kacs_finder_init_exact(kacs_finder *finder, const kacs_finder_setup *setup)
{
    const kacs_chance exact = kacs_chance_of(&kacs_seed_calibration, setup->index, 0, false);
    return kacs_finder_init(finder, setup, &exact, KACS_ROUTE_TRIE);
}

void kacs_finder_free(kacs_finder *finder)
{
    free(finder->pair.fronts);
    kacs_steps_free(&finder->shared_steps);
    kacs_planner_free(&finder->planner);
    kacs_scan_free(&finder->scan);
}

typedef struct attempt {
    kacs_finder *finder;
    kacs_window *window;
} attempt;

static bool try_anchor(void *data, int64_t i, int64_t j)
{
    kacs_finder *finder = ((attempt *)data)->finder;
    kacs_window *window = ((attempt *)data)->window;
    kacs_pair *pair = &finder->pair;
    const int64_t work = pair->work;
    kacs_match match;
    const bool covers =
        (pair->edit ? kacs_edit_cover : kacs_hamming_cover)(pair, window->letters, i, j, &match);
    if (!kacs_progress_step(&finder->progress, pair->work - work + kacs_extension_effort(pair)))
        return true;
    if (!covers)
        return false;
    window->best = match;
    window->letters.end = match.end + 1;
    return match.end >= window->enough || match.end == pair->segment.end;
}

/* A window of at most k letters matches anywhere that it fits and is not excluded. If there is such
 * a start, it is one of these. */
static bool search_anywhere(const kacs_finder *finder, attempt *a)
{
    const kacs_span *longest = finder->index->longest;
    int64_t length = finder->pair.y->length;
    const int64_t places[] = {longest[0].start, longest[0].start + 1, longest[1].start, 0,
                              length - 1};
    for (size_t p = 0; p < sizeof places / sizeof *places; p++) {
        if (places[p] < length)
            try_anchor(a, a->window->letters.start, places[p]);
        if (a->window->best.place != KACS_NOWHERE)
            return true;
    }
    return false;
}

static double scan_cost(const kacs_finder *finder, int64_t length, int64_t starts)
{
    if (finder->route == KACS_ROUTE_TRIE || length > KACS_SCAN_LONGEST)
        return INFINITY;
    return finder->route == KACS_ROUTE_SCAN
               ? 0
               : kacs_scan_cost(&finder->scan, finder->planner.costs, length, starts);
}

/* The first window of each length pays for its partition, which at a large k takes milliseconds. */
static const kacs_partition *partition_for(kacs_finder *finder, int64_t length)
{
    if (!kacs_partition_is_known(&finder->planner, length))
        kacs_progress_step(&finder->progress, PIECE_EFFORT * (finder->pair.errors + 1));
    return kacs_partition_for(&finder->planner, length);
}

double kacs_window_cost(kacs_finder *finder, int64_t length, int64_t starts)
{
    double trie = partition_for(finder, length)->cost;
    double scan = scan_cost(finder, length, starts);
    return scan < trie ? scan : trie;
}

bool kacs_window_suits_trie(kacs_finder *finder, int64_t length)
{
    return partition_for(finder, length)->cost <= scan_cost(finder, length, 1);
}

kacs_pigeonhole kacs_finder_trie(kacs_finder *finder, const kacs_span *window)
{
    return (kacs_pigeonhole){finder->index,     finder->scan.kernel, &finder->planner,
                             &finder->progress, finder->pair.x,      finder->pair.exclusion,
                             .window = window};
}

bool kacs_window_search(kacs_finder *finder, kacs_window *window)
{
    const kacs_pair *pair = &finder->pair;
    const kacs_span longest = finder->index->longest[0];
    int64_t length = window->letters.end - window->letters.start;
    attempt a = {finder, window};
    window->best.place = KACS_NOWHERE;
    if (length > longest.end - longest.start + (pair->edit ? pair->errors : 0))
        return true;
    if (length <= pair->errors)
        return !search_anywhere(finder, &a);

    /* A window that is sure to occur ends a search of the trie early, but not a scan. */
    const kacs_partition *pieces = partition_for(finder, length);
    double trie =
        pieces->cost / (1 + pieces->occurrences / finder->planner.costs->sure_occurrences);
    double scan = scan_cost(finder, length, window->starts);
    finder->spent += scan < trie ? scan : trie;
    if (scan < trie) {
        finder->scan_windows++;
        return !kacs_context_require(finder->progress.context, kacs_scan_prepare(&finder->scan)) ||
               !kacs_scan_search(&finder->scan, pair->x, window->letters, try_anchor, &a);
    }
    finder->trie_windows++;
    kacs_pigeonhole search = kacs_finder_trie(finder, &window->letters);
    search.visit = try_anchor;
    search.data = &a;
    kacs_patience patience = {window->letters.end, window->patience};
    search.patience = window->patience ? &patience : NULL;
    return !kacs_pigeonhole_search(&search);
}
