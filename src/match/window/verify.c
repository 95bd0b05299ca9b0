/* From a range of the trie's words to the anchors that are worth extending.
 *
 * The words are tested 64 at a time against the piece's pattern. If several pass, the whole window
 * is laid against their places in y, and only then does the visitor get them.
 *
 * Invariant: each filter is a necessary condition for an occurrence, so none loses a match.
 * Cost: linear in the ranks, but a perfect tandem repeat of y is passed over after 64 copies. */
#include "match/window/pigeonhole.h"

enum {
    LEAST_PACKED_ANCHORS = 4, /* of a block; fewer do not repay cutting the packed window */
    PACKED_BLOCKS = 256       /* a longer window is tested by its start alone */
};

/* Tests a block of the ranks from `first` to `end`, and starts to load a later one. */
KACS_INLINE uint64_t filter_block(const kacs_pigeonhole *search, int64_t first, int64_t end,
                                  const kacs_pattern *pattern)
{
    const uint64_t *words = search->index->trie.words;
    const int64_t ahead = first + KACS_PREFETCHED_WORDS;
    for (int64_t rank = ahead; rank < kacs_min(ahead + KACS_FILTER_BLOCK, end); rank += 8)
        __builtin_prefetch(words + rank);
    return search->kernel->filter_words(words + first,
                                        (size_t)kacs_min(end - first, KACS_FILTER_BLOCK), pattern);
}

static bool visit_words(const kacs_pigeonhole *search, int64_t i, int64_t first, uint64_t chosen)
{
    const uint32_t *places = search->index->trie.places + first;
    for (uint64_t rest = chosen; rest; rest &= rest - 1)
        kacs_text_prefetch(&search->index->text, places[__builtin_ctzll(rest)]);
    for (; chosen; chosen &= chosen - 1)
        if (search->visit(search->data, i, places[__builtin_ctzll(chosen)]))
            return true;
    return false;
}

/* Inside a perfect tandem repeat of y, anchors one period apart have the same letters around them.
 * If the 64 ranks before `rank` are such anchors, and have been visited, then those that follow at
 * the same period can do no better. Returns how many of them there are, up to `end`. The exclusion
 * zone must be narrow enough that one of the 64 was clear of it. */
static int64_t count_equivalent(const kacs_pigeonhole *search, int64_t i, int64_t rank, int64_t end)
{
    const kacs_yfast *trie = &search->index->trie;
    const kacs_text *y = &search->index->text;
    const int k = search->planner->chance.errors;
    const uint32_t *block = trie->places + rank - KACS_FILTER_BLOCK;
    const int64_t last = block[KACS_FILTER_BLOCK - 1];
    const int64_t period = last - block[KACS_FILTER_BLOCK - 2];
    if (2 * (search->exclusion + k) + 1 >= KACS_FILTER_BLOCK ||
        trie->words[rank - KACS_FILTER_BLOCK] != trie->words[rank])
        return 0;
    for (int n = 0; n < KACS_FILTER_BLOCK; n++)
        if (block[n + 1] - block[n] != period)
            return 0;
    kacs_span segment = kacs_text_segment_at(y, last);
    int64_t from = block[0] - (i - search->window->start) - k;
    if (from < segment.start)
        return 0;
    int64_t to =
        from + period + kacs_text_lce(y, from, y, from + period, segment.end - from - period);
    to -= search->window->end - i + k;
    int64_t count = 0;
    while (rank + count < end && trie->places[rank + count] == last + (count + 1) * period &&
           last + (count + 1) * period < to)
        count++;
    return count;
}

/* Keeps the ranks of `block` that may begin a periodic piece. The trie matched only its first
 * letters, so y must have those again `count` times within `count` periods. The ranks up to `end`
 * are in order of their places, which makes that one subtraction. */
static uint64_t filter_recurring(const kacs_yfast *trie, kacs_span block, int64_t end,
                                 kacs_recurrence recurrence)
{
    const uint32_t *places = trie->places + block.start;
    const uint32_t *later = places + kacs_min(recurrence.count, end - block.start);
    const uint32_t span = (uint32_t)(recurrence.count * recurrence.period);
    const int64_t count = kacs_min(block.end, end - recurrence.count) - block.start;
    uint32_t any = 0; /* this loop is vectorised, and most blocks end with it */
    for (int64_t n = 0; n < count; n++)
        any |= later[n] - places[n] <= span;
    uint64_t passed = 0;
    for (int64_t n = 0; any && n < count; n++)
        passed |= (uint64_t)(later[n] - places[n] <= span) << n;
    return passed;
}

typedef struct packed {
    kacs_packed_window shape;
    uint64_t letters[PACKED_BLOCKS * KACS_DNA_PLANES];
} packed;

/* Brings the packed window up to the window, which may have grown. */
static const kacs_packed_window *pack_window(const kacs_pigeonhole *search, int64_t i, packed *s)
{
    const kacs_text *y = &search->index->text;
    const kacs_span window = *search->window;
    int64_t length = kacs_min(window.end - window.start, 64 * PACKED_BLOCKS);
    if (length == s->shape.length)
        return &s->shape;
    int64_t blocks = kacs_divide_up(length, 64 * KACS_PACKED_GROUP) * KACS_PACKED_GROUP;
    for (int64_t b = 0; b < blocks; b++)
        for (int p = 0; p < KACS_DNA_PLANES; p++)
            s->letters[b * KACS_DNA_PLANES + p] =
                kacs_text_plane(search->x, p, window.start + 64 * b);
    s->shape = (kacs_packed_window){
        kacs_text_block(y, 0),         y->length, s->letters, length, i - window.start,
        search->planner->chance.errors};
    return &s->shape;
}

static bool has_patience(const kacs_pigeonhole *search, int64_t words)
{
    kacs_patience *patience = search->patience;
    if (!patience || search->window->end == patience->end)
        return true;
    patience->words -= words;
    return patience->words >= 0;
}

bool kacs_verify_ranks(const kacs_pigeonhole *search, int64_t i, kacs_span ranks,
                       const kacs_pattern *pattern, kacs_recurrence recurrence)
{
    const kacs_yfast *trie = &search->index->trie;
    const bool by_packed_window =
        !search->planner->chance.edit && search->x->planes == KACS_DNA_PLANES;
    packed s;
    s.shape.length = 0;
    int64_t next_try = search->fixed_partition || search->every_copy ? INT64_MAX : 0;
    for (int64_t first = ranks.start; first < ranks.end;) {
        int64_t count = kacs_min(ranks.end - first, KACS_FILTER_BLOCK);
        if (!kacs_progress_step(search->progress, count) || !has_patience(search, count))
            return true;
        uint64_t passed = kacs_low_bits(count);
        if (pattern)
            passed = filter_block(search, first, ranks.end, pattern);
        else if (recurrence.count > 0)
            passed =
                filter_recurring(trie, (kacs_span){first, first + count}, ranks.end, recurrence);
        const bool all = passed == UINT64_MAX;
        if (by_packed_window && kacs_popcount(passed) >= LEAST_PACKED_ANCHORS)
            passed = search->kernel->filter_places(trie->places + first, passed,
                                                   pack_window(search, i, &s));
        if (passed && visit_words(search, i, first, passed))
            return true;
        first += count;
        if (all && first < ranks.end && first >= next_try) {
            /* A try costs a pass over the window, so a fruitless one waits for as much work. */
            int64_t equivalent = count_equivalent(search, i, first, ranks.end);
            next_try =
                equivalent ? first : first + (search->window->end - search->window->start) / 8;
            first += equivalent;
        }
    }
    return false;
}

bool kacs_verify_ranks_mirrored(const kacs_pigeonhole *search, int64_t i, kacs_span ranks,
                                const kacs_pattern *pattern)
{
    const kacs_yfast *trie = &search->index->trie;
    const int64_t last = search->index->text.length - 1;
    for (int64_t first = ranks.start; first < ranks.end; first += KACS_FILTER_BLOCK) {
        uint64_t passed = filter_block(search, first, ranks.end, pattern);
        for (; passed; passed &= passed - 1)
            if (search->visit(search->data, i,
                              last - trie->places[first + __builtin_ctzll(passed)]))
                return true;
    }
    return false;
}
