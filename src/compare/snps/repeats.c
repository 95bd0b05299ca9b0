/* A substring of m letters is a repeat if PLCP at its start is at least m. The whole of PLCP is not
 * needed for that: consecutive substrings share a shorter window, and where it occurs nowhere else,
 * none of them does.
 *
 * Invariant: the result is exact, and each chunk writes only its own words of the set.
 * Cost: one search of the trie for each STRIDE letters, and one for each start near a repeat. */
#include "compare/snps/repeats.h"

#include "core/parallel.h"

enum {
    STRIDE = 15,    /* starts; they share 36 letters, which is three pieces of 12 */
    CHUNK = 1 << 16 /* positions; a multiple of 64 */
};

typedef struct repeat_search {
    const kacs_finder_setup *setup;
    kacs_bit_set *repeats;
} repeat_search;

/* The end of a match elsewhere that begins with the window; 0 if there is none. */
static int64_t match_end(kacs_finder *finder, int64_t start, int64_t end)
{
    kacs_window window = {{start, end}, 1, .enough = end};
    kacs_window_search(finder, &window);
    return window.best.place == KACS_NOWHERE ? 0 : window.best.end;
}

static void search_segment(kacs_finder *finder, kacs_span chunk, kacs_bit_set *repeats)
{
    const kacs_span segment = finder->pair.segment;
    const int64_t end = kacs_min(chunk.end, segment.end - KACS_REPEAT_LETTERS + 1);
    int64_t start = kacs_max(segment.start, chunk.start - KACS_REPEAT_LETTERS + 1);
    while (start < end && kacs_context_running(finder->progress.context)) {
        const int64_t last = kacs_min(start + STRIDE, end) - 1;
        if (!match_end(finder, last, start + KACS_REPEAT_LETTERS))
            start = last + 1;
        while (start <= last) {
            const int64_t reach = match_end(finder, start, start + KACS_REPEAT_LETTERS);
            kacs_set_bits(repeats->words, kacs_max(start, chunk.start), kacs_min(reach, chunk.end));
            start = kacs_max(start, reach - KACS_REPEAT_LETTERS) + 1;
        }
    }
}

static void search_chunk(void *data, size_t number, int worker)
{
    (void)worker;
    const repeat_search *s = data;
    const kacs_finder_setup *setup = s->setup;
    const kacs_text *text = &setup->index->text;
    const kacs_span chunk = {(int64_t)number * CHUNK,
                             kacs_min((int64_t)(number + 1) * CHUNK, s->repeats->bound)};
    const kacs_chance chance =
        kacs_chance_of(&setup->costs->calibration, setup->index, KACS_REPEAT_ERRORS, false);
    kacs_finder finder;
    if (kacs_context_require(setup->context,
                             kacs_finder_init(&finder, setup, &chance, KACS_ROUTE_TRIE))) {
        finder.pair.x = text;
        finder.pair.exclusion = 0;
        for (int64_t position = chunk.start; position < chunk.end;
             position = finder.pair.segment.end) {
            finder.pair.segment = kacs_text_segment_at(text, position);
            search_segment(&finder, chunk, s->repeats);
        }
    }
    kacs_finder_free(&finder);
    kacs_context_poll(setup->context);
}

bool kacs_repeats_find(const kacs_finder_setup *setup, int threads, kacs_bit_set *repeats)
{
    repeat_search s = {setup, repeats};
    return kacs_parallel_for(setup->context, threads, (size_t)kacs_divide_up(repeats->bound, CHUNK),
                             search_chunk, &s);
}
