/* Each thread takes a range of the numbers, and marks the part of every run that falls into it.
 *
 * Invariant: each place of each y, on each strand, counts for exactly one word.
 * Cost: one vectorised step for each letter of the cohort, and each thread reads all the runs. */
#include "match/collection/join.h"

#include <string.h>

enum {
    SLICES = 256, /* of the dictionary, for the threads */
    LEAST_SHARES =
        8 /* the first genome's words are in most runs, so even shares are unequal work */
};

typedef struct painter {
    kacs_coloring *coloring;
    size_t shares;
    _Atomic size_t queries;
    _Atomic size_t variable;
    _Atomic size_t targets;
} painter;

static kacs_span clip(kacs_span span, kacs_span limits)
{
    return (kacs_span){kacs_max(span.start, limits.start), kacs_min(span.end, limits.end)};
}

static void paint_y(const kacs_coloring *c, size_t lane, kacs_span share)
{
    const kacs_parse *y = c->cohort->ys[lane];
    const uint64_t color = kacs_lane_color(lane);
    uint64_t *restrict once = c->once;
    uint64_t *restrict twice = c->twice;
    for (size_t r = 0; r < y->run_count; r++) {
        const kacs_span numbers = clip(kacs_run_numbers(&y->runs[r]), share);
        for (int64_t w = numbers.start; w < numbers.end; w++) {
            twice[w] |= once[w] & color;
            once[w] |= color;
        }
    }
}

static void paint_x(const kacs_coloring *c, const kacs_parse *x, kacs_span share)
{
    for (size_t r = 0; r < x->run_count; r++) {
        const kacs_span numbers = clip(kacs_run_numbers(&x->runs[r]), share);
        if (numbers.start < numbers.end)
            memset(c->asked + numbers.start, true, (size_t)(numbers.end - numbers.start));
    }
}

static void paint_share(void *data, size_t number, int worker)
{
    (void)worker;
    const painter *p = data;
    const kacs_coloring *c = p->coloring;
    const kacs_cohort *cohort = c->cohort;
    const kacs_span share = kacs_slice_of(cohort->dictionary->count, number, p->shares);
    const size_t count = (size_t)(share.end - share.start);
    memset(c->once + share.start, 0, count * sizeof *c->once);
    memset(c->twice + share.start, 0, count * sizeof *c->twice);
    memset(c->asked + share.start, false, count);
    for (size_t lane = 0; lane < cohort->y_count && kacs_context_poll(cohort->workers->context);
         lane++)
        paint_y(c, lane, share);
    for (size_t x = 0; x < cohort->x_count && kacs_context_poll(cohort->workers->context); x++)
        paint_x(c, cohort->xs[x], share);
}

static bool is_whole(kacs_word word)
{
    return kacs_word_length(word) == KACS_KMER_BASES;
}

static void count_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    painter *p = data;
    const kacs_coloring *c = p->coloring;
    const kacs_cohort *cohort = c->cohort;
    uint64_t every_y = 0;
    for (size_t lane = 0; lane < cohort->y_count; lane++)
        every_y |= kacs_lane_color(lane);
    const kacs_span numbers = kacs_slice_of(cohort->dictionary->count, slice, SLICES);
    uint32_t targets = 0;
    uint32_t queries = 0;
    uint32_t variable = 0;
    for (int64_t w = numbers.start; w < numbers.end; w++) {
        if (is_whole(cohort->dictionary->words[w]))
            targets += (c->once[w] != 0 ? 1U : 0U) + (c->twice[w] != 0 ? 1U : 0U);
        queries += c->asked[w];
        variable += c->asked[w] && c->once[w] != every_y;
    }
    p->targets += (size_t)targets * (cohort->settings->both_strands ? 2 : 1);
    p->queries += queries;
    p->variable += variable;
}

bool kacs_coloring_make(kacs_coloring *coloring)
{
    const kacs_cohort *cohort = coloring->cohort;
    const int threads = cohort->workers->threads;
    painter p = {coloring, .shares = threads > 1 ? (size_t)kacs_max(threads, LEAST_SHARES) : 1};
    if (!kacs_workers_for(cohort->workers, p.shares, paint_share, &p) ||
        !kacs_workers_for(cohort->workers, SLICES, count_slice, &p))
        return false;
    coloring->queries = p.queries;
    coloring->variable = p.variable;
    coloring->targets = p.targets;
    return true;
}

/* Targets on their way to a writer. */
typedef struct batch {
    kacs_word_writer *writer;
    size_t tag_count;
    size_t count;
    kacs_word words[KACS_MOST_WRITTEN + KACS_KERNEL_SLACK];
    uint32_t tags[KACS_MOST_WRITTEN * KACS_COLORS / KACS_TAG_LANES + 1];
} batch;

static void start_batch(batch *b, const kacs_cohort *cohort, kacs_word_writer *writer)
{
    b->writer = writer;
    b->tag_count = kacs_row_width(cohort->y_count) / KACS_TAG_LANES;
    b->count = 0;
}

static void flush(batch *b)
{
    kacs_word_writer_add(b->writer, (kacs_tagged){b->words, b->tags, b->count});
    b->count = 0;
}

KACS_INLINE void append(batch *b, kacs_word word, uint64_t color)
{
    b->words[b->count] = word;
    b->tags[b->count * b->tag_count] = (uint32_t)color;
    b->tags[b->count * b->tag_count + 1] = (uint32_t)(color >> KACS_TAG_LANES);
    if (++b->count == KACS_MOST_WRITTEN)
        flush(b);
}

static void list_slice(const void *data, size_t slice, kacs_word_writer *writer)
{
    const kacs_coloring *c = data;
    const kacs_dictionary *dictionary = c->cohort->dictionary;
    batch b;
    start_batch(&b, c->cohort, writer);
    const kacs_span numbers = kacs_slice_of(dictionary->count, slice, SLICES);
    for (int64_t w = numbers.start; w < numbers.end; w++) {
        const kacs_word word = dictionary->words[w];
        const uint64_t colors[] = {c->once[w], c->twice[w]};
        for (int n = 0; n < 2 && colors[n] && is_whole(word); n++) {
            append(&b, word, colors[n]);
            if (c->cohort->settings->both_strands)
                append(&b, kacs_word_reverse_complement(word), colors[n]);
        }
    }
    flush(&b);
}

bool kacs_coloring_list(const kacs_coloring *coloring, kacs_word_list *targets)
{
    return kacs_word_list_fill(targets, SLICES, list_slice, coloring, coloring->cohort->workers);
}

size_t kacs_short_target_count(const kacs_cohort *cohort)
{
    size_t segments = 0;
    for (size_t lane = 0; lane < cohort->y_count; lane++)
        segments += cohort->ys[lane]->text->segments;
    return segments * KACS_KMER_BASES * (cohort->settings->both_strands ? 2 : 1);
}

typedef struct short_targets {
    const kacs_cohort *cohort;
    kacs_span lengths;
} short_targets;

/* Under edit distance a match may also begin before a segment does. The first word of each strand
 * is listed once more, cut short, which tells the join that it lies at an end. */
static void list_ends(const void *data, size_t lane, kacs_word_writer *writer)
{
    const short_targets *t = data;
    const kacs_settings *settings = t->cohort->settings;
    const kacs_text *y = t->cohort->ys[lane]->text;
    const uint64_t color = kacs_lane_color(lane);
    batch b;
    start_batch(&b, t->cohort, writer);
    for (size_t s = 0; s < y->segments; s++) {
        const kacs_span segment = kacs_text_segment(y, s);
        const int64_t most = kacs_min(segment.end - segment.start, KACS_KMER_BASES - 1);
        for (int64_t n = t->lengths.start; n < t->lengths.end && n <= most; n++) {
            const kacs_word head = kacs_word_at(y, segment.start, segment.start + n);
            const kacs_word tail = kacs_word_at(y, segment.end - n, segment.end);
            const kacs_word words[] = {tail, head};
            const int count = settings->edit && n == KACS_KMER_BASES - 1 ? 2 : 1;
            for (int w = 0; w < count; w++) {
                append(&b, words[w], color);
                if (settings->both_strands)
                    append(&b, kacs_word_reverse_complement(words[1 - w]), color);
            }
        }
    }
    flush(&b);
}

bool kacs_short_targets_list(const kacs_cohort *cohort, kacs_span lengths, kacs_word_list *targets)
{
    return kacs_word_list_fill(targets, cohort->y_count, list_ends,
                               &(short_targets){cohort, lengths}, cohort->workers);
}
