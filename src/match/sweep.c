/* Which window to search next. Any match that beats `current` from a start contains the window from
 * that start to one letter past the end of `current`. The later the start, the more one search can
 * settle, but the likelier its window is to occur.
 *
 * Invariant: a start is settled only by a complete search of such a window, from it or a later one.
 * Cost: one search for a step that the lower bound has right, and a few for one that it lacks. */
#include "match/sweep.h"

/* In a repeat, a seed lies in any copy, so the lower bound misses the homologue and searches have
 * to find it. Its diagonal then has the next steps too, and is tried before each further search.
 *
 * Invariant: each match is compared letter by letter. A missed one costs only a search.
 * Cost: one extension for each diagonal, until they have failed a few times and are forgotten. */

enum {
    MOST_FAILURES = 8 /* a diagonal that is still good fails about twice for each of its steps */
};

void kacs_recent_add(kacs_recent *recent, kacs_match match)
{
    const int64_t diagonal = match.place - match.start;
    int slot = 0;
    while (slot < recent->count && recent->diagonals[slot] != diagonal)
        slot++;
    if (slot == KACS_RECENT_DIAGONALS)
        slot--;
    else if (slot == recent->count)
        recent->count++;
    for (; slot > 0; slot--)
        recent->diagonals[slot] = recent->diagonals[slot - 1];
    recent->diagonals[0] = diagonal;
    recent->failures = 0;
}

/* The earliest start, not before `first`, of a match on a diagonal that holds x[letter]. If there
 * is none, it is past that letter. */
static int64_t earliest_start(kacs_pair *pair, int64_t first, int64_t letter, int64_t diagonal)
{
    const int64_t j = letter + diagonal;
    if (j < 0 || j >= pair->y->length || kacs_is_excluded(pair, letter, j))
        return letter + 1;
    const int64_t room = kacs_min(letter - first, j - kacs_text_segment_at(pair->y, j).start) + 1;
    return letter + 1 - kacs_hamming_extend_left(pair, letter + 1, j + 1, room, pair->errors);
}

kacs_match kacs_recent_find(kacs_recent *recent, kacs_pair *pair, kacs_span starts, int64_t letter)
{
    kacs_match best = {starts.end, starts.end, KACS_NOWHERE};
    for (int n = 0; n < recent->count && best.start > starts.start; n++) {
        const int64_t start = earliest_start(pair, starts.start, letter, recent->diagonals[n]);
        if (start < best.start && start <= letter)
            best = (kacs_match){start, start, start + recent->diagonals[n]};
    }
    if (best.place == KACS_NOWHERE) {
        recent->count = ++recent->failures < MOST_FAILURES ? recent->count : 0;
        return best;
    }
    const int64_t room = kacs_min(pair->segment.end - best.start,
                                  kacs_text_segment_at(pair->y, best.place).end - best.place);
    best.end += kacs_hamming_extend(pair, best.start, best.place, room, pair->errors);
    kacs_recent_add(recent, best);
    return best;
}

/* One search for several neighbouring starts, under Hamming distance.
 *
 * Where x has no homologue, nearly every start is a step. But the windows of neighbouring starts
 * share most of their letters. So those are searched once, for all their occurrences, and each
 * occurrence is extended both ways, with each division of its spare errors between the two sides.
 *
 * Invariant: the steps are the maximal matches through the occurrences that have been visited.
 * Cost: one search of a window that is a few letters shorter, and O(1) for most occurrences. */

enum {
    MOST_ANCHORS = 1024 /* with more, the window lies in a repeat */
};

typedef struct collector {
    kacs_finder *finder;
    int64_t first;
    kacs_span window;
    int64_t *places; /* of the window, for each anchor */
    int anchors;
} collector;

/* `room` is the part of x that faces the occurrence's segment of y. */
static bool add_matches(collector *c, int64_t diagonal, kacs_span room, int spare)
{
    kacs_pair *pair = &c->finder->pair;
    const kacs_span w = c->window;
    for (int left = 0; left <= spare; left++) {
        const int64_t start = w.start - kacs_hamming_extend_left(pair, w.start, w.start + diagonal,
                                                                 w.start - room.start, left);
        const int64_t end = w.end + kacs_hamming_extend(pair, w.end, w.end + diagonal,
                                                        room.end - w.end, spare - left);
        if (!kacs_steps_insert(&c->finder->shared_steps,
                               (kacs_match){start, end, start + diagonal}))
            return false;
        if (start == room.start)
            break;
    }
    return true;
}

/* The anchors are tried once the search is over, so that their cache misses overlap. */
static bool keep_anchor(void *data, int64_t i, int64_t j)
{
    collector *c = data;
    const int64_t place = j - (i - c->window.start);
    if (place < 0)
        return false;
    kacs_text_prefetch(c->finder->pair.y, place);
    c->places[c->anchors++] = place;
    return c->anchors == MOST_ANCHORS;
}

/* False if memory ran out. */
static bool try_place(collector *c, int64_t place)
{
    const kacs_pair *pair = &c->finder->pair;
    const int64_t diagonal = place - c->window.start;
    const int errors =
        kacs_popcount(kacs_text_mismatches(pair->x, c->window.start, pair->y, place) &
                      kacs_low_bits(c->window.end - c->window.start));
    if (errors > pair->errors || kacs_is_excluded(pair, c->window.start, place))
        return true;
    const kacs_span other = kacs_text_segment_at(pair->y, place);
    const kacs_span room = {kacs_max(c->first, other.start - diagonal),
                            kacs_min(pair->segment.end, other.end - diagonal)};
    return room.end < c->window.end || add_matches(c, diagonal, room, pair->errors - errors);
}

/* Makes the finder's shared_steps the staircase of all matches that contain a window of at most 64
 * letters, cut so that none starts before `first`. False if the window has too many occurrences, or
 * if the context has stopped. */
static bool shared_window_search(kacs_finder *finder, int64_t first, kacs_span window)
{
    int64_t places[MOST_ANCHORS];
    collector c = {finder, first, window, places, 0};
    finder->shared_steps.count = 0;
    finder->trie_windows++;
    finder->spent += kacs_window_cost(finder, window.end - window.start, 1);
    kacs_pigeonhole search = kacs_finder_trie(finder, &window);
    search.visit = keep_anchor;
    search.data = &c;
    search.every_copy = true;
    if (kacs_pigeonhole_search(&search))
        return false;
    for (int n = 0; n < c.anchors; n++)
        if (!kacs_context_require(finder->progress.context, try_place(&c, places[n])))
            return false;
    return kacs_progress_step(&finder->progress, c.anchors * kacs_extension_effort(&finder->pair));
}

/* ---- The choice of a window ---- */

enum {
    LOOK_AHEAD = 3,         /* steps between the stages of prefetching */
    CACHED_WORDS = 1 << 17, /* a smaller trie needs none */
    LEAST_PATIENCE = 128,   /* words; testing them costs about as much as choosing new pieces */
    MOST_RESTARTS = 24,     /* after which the patience would outlast any trie */
    QUICK_RETRIES = 2       /* new steps in a row before the search for the next one halves */
};

static void prefetch_step(kacs_sweep *s, const kacs_step *step, int stage)
{
    if (s->known_end - step < 2)
        return;
    kacs_span window = {(int64_t)step[1].start - 1, (int64_t)step->end + 1};
    if (window.end - window.start > kacs_max(s->answers->cap, s->finder->rare_length)) {
        kacs_pigeonhole search = kacs_finder_trie(s->finder, &window);
        kacs_pigeonhole_prefetch(&search, stage);
    }
}

/* The lower bound says which windows are coming, so their cache misses can overlap this search. */
static void prefetch_steps(kacs_sweep *s)
{
    if (s->finder->index->trie.count < CACHED_WORDS)
        return;
    if (s->known - s->prefetched > LOOK_AHEAD)
        s->prefetched = s->known - LOOK_AHEAD;
    for (; s->prefetched < s->known && s->known_end - s->prefetched > 2 * LOOK_AHEAD;
         s->prefetched++) {
        prefetch_step(s, s->prefetched + 2 * LOOK_AHEAD, 0);
        prefetch_step(s, s->prefetched + LOOK_AHEAD, 1);
    }
}

/* Keeps the diagonal of a match that a search found, if that is too long for chance. At k = 0 it
 * could change which of several equal copies is found: see seed_rules.h. */
static void remember(kacs_sweep *s, kacs_match match)
{
    if (s->finder->pair.errors > 0 && match.end - match.start > 2 * s->finder->rare_length)
        kacs_recent_add(&s->recent, match);
}

/* Raises the lower bound by a match that reaches past `current`, and before any other step. */
static void add_step(kacs_sweep *s, kacs_match match)
{
    if (match.start == s->at)
        s->current = match;
    else
        kacs_context_require(s->context, kacs_steps_append(&s->found, match));
}

/* Looks on the recent diagonals for a new step among the starts up to `last`. */
static bool recall_step(kacs_sweep *s, int64_t last)
{
    if (s->recent.count == 0)
        return false;
    const kacs_match match = kacs_recent_find(&s->recent, &s->finder->pair,
                                              (kacs_span){s->at, last + 1}, s->current.end);
    if (match.place == KACS_NOWHERE || match.end - match.start <= s->finder->rare_length)
        return false;
    add_step(s, match);
    return true;
}

/* In a repeat, the letter that ends a match is often a mutation, which makes a far rarer piece. So
 * a search that has many words left starts over. It waits twice as long each time, which bounds the
 * work that is done again. At k = 0 it never does: see seed_rules.h. */
static int64_t patience(const kacs_sweep *s)
{
    if (s->finder->pair.errors == 0 || s->restarts > MOST_RESTARTS)
        return 0;
    return (int64_t)LEAST_PATIENCE << s->restarts;
}

/* Searches for the exact value at `at`. A window that has grown by a quarter has better pieces, so
 * the search then starts over, which can happen only O(log) times. */
static void search_here(kacs_sweep *s)
{
    int64_t end = s->current.end + 1;
    kacs_window window = {{s->at, end}, 1, end + (end - s->at) / 4, .patience = patience(s)};
    bool exact = kacs_window_search(s->finder, &window);
    if (window.best.place != KACS_NOWHERE) {
        s->current = window.best;
        remember(s, s->current);
    }
    if (exact)
        kacs_sweep_emit(s, s->at);
    else
        s->restarts++;
}

/* Settles the starts up to `last`, or finds a new step among them. */
static void search_ahead(kacs_sweep *s, int64_t last)
{
    kacs_pair *pair = &s->finder->pair;
    int64_t end = s->current.end + 1;
    kacs_window window = {{last, end}, last - s->at + 1, .enough = end};
    kacs_window_search(s->finder, &window);
    kacs_match match = window.best;
    if (match.place == KACS_NOWHERE) {
        kacs_sweep_emit(s, last);
        return;
    }
    int64_t room = match.place - kacs_text_segment_at(pair->y, match.place).start;
    int64_t left =
        kacs_text_lce_left(pair->x, last, pair->y, match.place, kacs_min(room, last - s->at));
    match = kacs_match_from(match, last - left);
    s->retries++;
    remember(s, match);
    add_step(s, match);
}

/* If the window of `last` is likely to occur by chance, finds all the occurrences of such a window,
 * and so settles the starts up to its own. Returns whether it did. */
static bool search_shared(kacs_sweep *s, int64_t last)
{
    kacs_finder *finder = s->finder;
    const int64_t end = s->current.end + 1;
    if (finder->shared_length == 0 || end - last >= finder->rare_length || s->at < s->crowded_end)
        return false;
    last = kacs_min(last, end - finder->shared_length);
    if (last <= s->at || !kacs_window_suits_trie(finder, end - last))
        return false;
    if (!shared_window_search(finder, s->at, (kacs_span){last, end})) {
        s->crowded_end = last + 1;
        return false;
    }
    for (size_t n = 0; n < finder->shared_steps.count; n++) {
        const kacs_match step = kacs_match_of(finder->shared_steps.items[n]);
        if (step.start > s->at)
            kacs_sweep_emit(s, step.start - 1);
        s->current = step;
    }
    kacs_sweep_emit(s, last);
    return true;
}

void kacs_sweep_search(kacs_sweep *s, int64_t last)
{
    if (search_shared(s, last))
        return;
    /* A short window is likely to occur by chance, and would settle nothing. */
    last = kacs_min(last, s->current.end + 1 - s->finder->rare_length);
    if (recall_step(s, kacs_max(last, s->at)))
        return;
    if (s->retries >= QUICK_RETRIES)
        last = (s->at + last) / 2;
    prefetch_steps(s);
    if (last <= s->at)
        search_here(s);
    else
        search_ahead(s, last);
}
