/* A string that matches a prefix begins with a window that does, and the window's pieces lie at
 * known offsets of that prefix, give or take k under edit distance. So the pigeonhole search needs
 * only the words at those offsets: about k + 1 for each segment, however long it is.
 *
 * Invariant: the trie and every search of it use one partition, fixed when it is built.
 * Cost: one window search for each suffix, in a trie of O(k) words for each segment, or O(k^2)
 * under edit distance. */
#include "match/problems/prefix_index.h"

#include "match/model/seed_rules.h"

enum {
    /* That a search may test before it counts as crowded. It gets one more for each nanosecond that
     * it is expected to take, which is a few times the words that chance gives it. */
    CROWDED_WORDS = 128,
    LOOK_AHEAD = 2 /* starts between the stages of prefetching */
};

/* The trie is not built yet, so its letters are taken as slightly skewed. */
static const double ASSUMED_SKEW = 1.05;

/* Pieces that occur by chance no more often than this are as good as longer ones. */
static const double AMPLE_OCCURRENCES = 0.05;

static kacs_chance chance_of(const kacs_prefix_index *p, int errors, bool edit)
{
    double words = (double)(p->count + 1) * (errors + 1) * (edit ? errors + 1 : 1);
    return (kacs_chance){&kacs_seed_calibration,
                         words,
                         ASSUMED_SKEW / kacs_text_alphabet_size(&p->index.text),
                         errors,
                         edit,
                         false};
}

int64_t kacs_prefix_index_ample(const kacs_prefix_index *prefixes, int errors)
{
    kacs_chance chance = chance_of(prefixes, errors, true);
    return (int64_t)(errors + 1) * kacs_chance_exact_length(&chance, AMPLE_OCCURRENCES);
}

/* Counts the places to index, and stores them unless `places` is NULL. */
static size_t list_places(const kacs_prefix_index *p, uint32_t *places)
{
    const int k = p->planner.chance.errors;
    const int drift = p->planner.chance.edit ? k : 0;
    size_t count = 0;
    for (size_t s = 0; s < p->count; s++) {
        kacs_span segment = kacs_text_segment(&p->index.text, p->segments[s]);
        int64_t next = segment.start;
        for (int piece = 0;
             piece < p->partition.count && segment.end - segment.start + drift >= p->window;
             piece++) {
            int64_t middle = segment.start + kacs_piece_start(&p->partition, piece);
            next = kacs_max(next, middle - drift);
            for (; next <= middle + drift && next < segment.end; next++, count++)
                if (places)
                    places[count] = (uint32_t)next;
        }
    }
    return count;
}

bool kacs_prefix_index_build(kacs_prefix_index *prefixes, kacs_job *job, int64_t length, int errors)
{
    const kacs_settings *settings = &job->settings;
    kacs_context *context = &job->context;
    kacs_chance chance = chance_of(prefixes, errors, settings->edit && errors > 0);
    prefixes->kernel = settings->kernel;
    kacs_planner_free(&prefixes->planner);
    if (!kacs_context_require(context, kacs_planner_init(&prefixes->planner, &prefixes->index.text,
                                                         &chance, settings->costs)))
        return false;
    prefixes->window = kacs_min(length, prefixes->planner.longest);
    if (prefixes->window <= errors)
        return true;
    prefixes->partition = *kacs_partition_for(&prefixes->planner, prefixes->window);
    size_t count = list_places(prefixes, NULL);
    const int64_t more = kacs_max((int64_t)count * KACS_SORTED_PLACE_BYTES - prefixes->bytes, 0);
    prefixes->bytes += more;
    if (!kacs_job_charge(job, more))
        return false;
    uint32_t *places = kacs_allocate(count, sizeof *places);
    bool ok = kacs_context_require(context, places != NULL) &&
              kacs_yfast_build(&prefixes->index.trie, &prefixes->index.text, places,
                               list_places(prefixes, places), settings->threads, context);
    free(places);
    return ok;
}

void kacs_prefix_index_free(kacs_prefix_index *prefixes)
{
    kacs_word_index_free(&prefixes->index);
    kacs_planner_free(&prefixes->planner);
    free(prefixes->segments);
}

typedef struct attempt {
    const kacs_prefix_index *prefixes;
    int64_t start;
    kacs_prefix_visitor *visitor;
    int64_t anchors;
} attempt;

static bool try_anchor(void *data, int64_t i, int64_t j)
{
    attempt *a = data;
    const kacs_text *text = &a->prefixes->index.text;
    const kacs_chance *rules = &a->prefixes->planner.chance;
    if (++a->anchors > KACS_CROWDED_ANCHORS && a->visitor->shuns_crowds)
        return true;
    /* Many anchors are of another piece, and their letters say so sooner than their segment. */
    const int64_t place = j - (i - a->start);
    if (!rules->edit &&
        (place < 0 || kacs_popcount(kacs_text_mismatches(text, a->start, text, place) &
                                    kacs_low_bits(a->prefixes->window)) > rules->errors))
        return false;
    size_t segment = kacs_text_find_segment(text, j);
    int64_t drift = place - text->bounds[segment];
    return llabs(drift) <= (rules->edit ? rules->errors : 0) &&
           a->visitor->visit(a->visitor->data, segment);
}

static kacs_pigeonhole search_of(kacs_prefix_index *p, const kacs_span *window)
{
    return (kacs_pigeonhole){
        &p->index,      p->kernel,         &p->planner, NULL,
        &p->index.text, KACS_NO_EXCLUSION, window,      .fixed_partition = &p->partition};
}

static void prefetch(kacs_prefix_index *prefixes, int64_t start, int64_t end, int stage)
{
    const kacs_span window = {start, start + prefixes->window};
    const kacs_pigeonhole search = search_of(prefixes, &window);
    if (start < end && prefixes->window > prefixes->planner.chance.errors)
        kacs_pigeonhole_prefetch(&search, stage);
}

void kacs_prefix_index_prepare(kacs_prefix_index *prefixes, int64_t start, int64_t end)
{
    for (int n = 0; n < 2 * LOOK_AHEAD; n++)
        prefetch(prefixes, start + n, end, 0);
    for (int n = 0; n < LOOK_AHEAD; n++)
        prefetch(prefixes, start + n, end, 1);
}

bool kacs_prefix_index_search(kacs_prefix_index *prefixes, int64_t start, int64_t end,
                              kacs_prefix_visitor *visitor)
{
    if (prefixes->window <= prefixes->planner.chance.errors) {
        for (size_t s = 0; s < prefixes->count; s++)
            if (visitor->visit(visitor->data, prefixes->segments[s]))
                return true;
        return false;
    }
    attempt a = {prefixes, start, visitor, 0};
    kacs_span window = {start, start + prefixes->window};
    kacs_pigeonhole search = search_of(prefixes, &window);
    search.progress = visitor->progress;
    search.visit = try_anchor;
    search.data = &a;
    prefetch(prefixes, start + 2 * LOOK_AHEAD, end, 0);
    prefetch(prefixes, start + LOOK_AHEAD, end, 1);
    kacs_patience patience = {-1, CROWDED_WORDS + (int64_t)prefixes->partition.cost};
    search.patience = visitor->shuns_crowds ? &patience : NULL;
    const bool ended = kacs_pigeonhole_search(&search);
    visitor->crowded =
        visitor->shuns_crowds && (patience.words < 0 || a.anchors > KACS_CROWDED_ANCHORS);
    return ended;
}

int64_t kacs_prefix_index_crowd(const kacs_prefix_index *prefixes, int64_t start)
{
    const kacs_text *text = &prefixes->index.text;
    const kacs_partition *plan = &prefixes->partition;
    int64_t crowd = 0;
    for (int piece = 0; piece < plan->count; piece++) {
        const int64_t from = kacs_piece_start(plan, piece);
        const int64_t to =
            piece + 1 < plan->count ? kacs_piece_start(plan, piece + 1) : prefixes->window;
        const int letters = (int)kacs_min(to - from, prefixes->planner.word_letters);
        const kacs_span ranks = kacs_yfast_subtree(
            &prefixes->index.trie, kacs_text_word(text, start + from), letters * text->planes);
        crowd += ranks.end - ranks.start;
    }
    return crowd;
}
