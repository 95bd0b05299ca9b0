/* A passage begins with a segment, or at a word whose number is round. So genomes are cut in the
 * same places wherever they agree. The passages of one place, a locus, are sorted by their letters
 * and those that follow, as in a suffix array.
 *
 * Invariant: `common` counts only letters that were compared. The order decides only the time.
 * Cost: two passes over the runs, and a sort of each locus that compares 64 letters at a step. */
#include "match/collection/passages.h"

#include "core/memory.h"

enum {
    /* The round number is about so many times the letters of a run. Longer passages are less often
     * equal, and shorter ones are more to go through. */
    RUNS_OF_PASSAGE = 8,
    LEAST_ROUND_BITS = 8,
    MOST_ROUND_BITS = 11,

    /* These are relative to it. */
    SHORTEST_SHARE = 4, /* a tandem repeat may have a round number in every period, */
    LONGEST = 4,        /* or none at all */

    /* Letters that are compared, for each x and in all. A longer match is followed in each x. */
    COMMON_FOR_X = 128,
    MOST_COMMON = 8192
};

typedef struct lister {
    kacs_passages *passages;
    kacs_context *context;
    int round_bits;
    uint32_t *cursors;   /* for each locus; first counts, and at last the ends */
    kacs_buffer *spaces; /* for each thread */
} lister;

void kacs_passages_free(kacs_passages *passages)
{
    free(passages->xs);
    free(passages->items);
    *passages = (kacs_passages){0};
}

int64_t kacs_passages_bytes(const kacs_parse *x)
{
    return ((x->text->length >> LEAST_ROUND_BITS) + (int64_t)x->text->segments) *
           (int64_t)sizeof(kacs_passage);
}

/* The first position from `from` on whose word has a round number; else `end`. */
static int64_t next_cut(const kacs_run *run, int64_t from, int64_t end, int64_t round)
{
    for (; from < end; from = run[1].start) {
        run = kacs_run_at(run, from);
        const int64_t cut = from + (-(int64_t)kacs_run_number(run, from) & (round - 1));
        if (cut < run[1].start)
            return kacs_min(cut, end);
    }
    return end;
}

/* Counts the passages of an x by locus or, once there is room for them, stores them. */
static void cut_passages(const lister *l, const kacs_parse *x)
{
    const int64_t round = INT64_C(1) << l->round_bits;
    const kacs_run *run = x->runs;
    for (size_t s = 0; s < x->text->segments; s++) {
        const kacs_span segment = kacs_text_segment(x->text, s);
        for (int64_t start = segment.start, end = 0; start < segment.end; start = end) {
            run = kacs_run_at(run, start);
            end = next_cut(run, start + round / SHORTEST_SHARE,
                           kacs_min(segment.end, start + LONGEST * round), round);
            const uint32_t slot = l->cursors[kacs_run_number(run, start) >> l->round_bits]++;
            if (l->passages->items)
                l->passages->items[slot] =
                    (kacs_passage){(uint32_t)x->rank, (uint32_t)start, (uint32_t)(run - x->runs),
                                   (uint32_t)segment.end, .length = (uint16_t)(end - start)};
        }
    }
}

typedef struct suffix {
    const kacs_text *text;
    int64_t letters; /* that are compared, at most */
    kacs_passage passage;
} suffix;

static int64_t common_letters(const suffix *a, const suffix *b)
{
    return kacs_text_lce(a->text, a->passage.start, b->text, b->passage.start,
                         kacs_min(a->letters, b->letters));
}

static int letter_at(const suffix *s, int64_t offset)
{
    return offset < s->letters ? (int)kacs_text_letter(s->text, s->passage.start + offset) : -1;
}

static int compare_suffixes(const void *first, const void *second)
{
    const suffix *a = first;
    const suffix *b = second;
    if (a->passage.length != b->passage.length)
        return a->passage.length - b->passage.length;
    const int64_t common = common_letters(a, b);
    const int order = letter_at(a, common) - letter_at(b, common);
    return order ? order : kacs_compare_uint32(&a->passage.x, &b->passage.x);
}

static bool ends_after(const suffix *s, int64_t letters)
{
    return s->passage.start + letters == s->passage.segment_end;
}

static void sort_locus(void *data, size_t locus, int worker)
{
    const lister *l = data;
    const size_t first = locus ? l->cursors[locus - 1] : 0;
    const size_t count = l->cursors[locus] - first;
    kacs_passage *passages = l->passages->items + first;
    const int64_t most = kacs_min(COMMON_FOR_X * (int64_t)l->passages->x_count, MOST_COMMON);
    suffix *all = kacs_buffer_fit(&l->spaces[worker], count, sizeof *all);
    if (!kacs_context_require(l->context, all != NULL))
        return;
    for (size_t n = 0; n < count; n++) {
        const kacs_passage p = passages[n];
        all[n] = (suffix){l->passages->xs[p.x]->text, kacs_min(p.segment_end - p.start, most), p};
        kacs_text_prefetch(all[n].text, p.start);
    }
    qsort(all, count, sizeof *all, compare_suffixes);
    for (size_t n = 0; n < count; n++) {
        passages[n] = all[n].passage;
        if (n == 0 || passages[n - 1].length != passages[n].length)
            continue;
        const int64_t common = common_letters(&all[n - 1], &all[n]);
        passages[n].common =
            (uint16_t)(common + (ends_after(&all[n - 1], common) && ends_after(&all[n], common)));
    }
    kacs_context_poll(l->context);
}

static int round_bits_for(kacs_parse *const *xs, size_t count)
{
    uint64_t letters = 0;
    uint64_t runs = 1;
    for (size_t x = 0; x < count; x++) {
        letters += (uint64_t)xs[x]->text->length;
        runs += xs[x]->run_count;
    }
    return (int)kacs_clamp(kacs_bit_width(RUNS_OF_PASSAGE * letters / runs) - 1, LEAST_ROUND_BITS,
                           MOST_ROUND_BITS);
}

static bool cut_all(const lister *l)
{
    for (size_t x = 0; x < l->passages->x_count && kacs_context_poll(l->context); x++)
        cut_passages(l, l->passages->xs[x]);
    return kacs_context_running(l->context);
}

bool kacs_passages_list(kacs_passages *passages, kacs_parse *const *xs, size_t count, size_t words,
                        const kacs_workers *workers)
{
    *passages = (kacs_passages){kacs_allocate(count, sizeof(kacs_parse *)), .x_count = count};
    lister l = {passages, workers->context, .round_bits = round_bits_for(xs, count)};
    const size_t loci = (words >> l.round_bits) + 1;
    l.cursors = kacs_allocate_zeroed(loci, sizeof *l.cursors);
    l.spaces = kacs_buffers_create(workers->threads);
    bool ok = kacs_context_require(l.context, passages->xs && l.cursors && l.spaces);
    for (size_t x = 0; ok && x < count; x++) {
        xs[x]->rank = x;
        passages->xs[x] = xs[x];
    }
    if (ok && cut_all(&l)) {
        passages->count = kacs_counts_to_cursors(l.cursors, 1, loci, 0);
        passages->items = kacs_allocate(passages->count, sizeof *passages->items);
    }
    ok = ok && kacs_context_running(l.context) &&
         kacs_context_require(l.context, passages->items != NULL) && cut_all(&l) &&
         kacs_workers_for(workers, loci, sort_locus, &l);
    free(l.cursors);
    kacs_buffers_free(l.spaces, workers->threads);
    return ok;
}
