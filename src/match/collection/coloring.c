/* Each thread takes a range of the numbers, and marks the part of every run that falls into it.
 *
 * Invariant: each place of each y, on each strand, counts for exactly one word.
 * Cost: one vectorised step for each letter of the cohort, and each thread reads all the runs. */
#include "match/collection/join.h"

#include <string.h>

enum {
    LEAST_SHARES =
        8 /* the first genome's words are in most runs, so even shares are unequal work */
};

typedef struct painter {
    kacs_coloring *coloring;
    size_t shares;
    _Atomic size_t queries;
    _Atomic size_t variable;
} painter;

static kacs_span clip(kacs_span span, kacs_span limits)
{
    return (kacs_span){kacs_max(span.start, limits.start), kacs_min(span.end, limits.end)};
}

static void paint_y(const kacs_coloring *c, size_t lane, kacs_span share)
{
    const kacs_parse *y = c->cohort->ys[lane];
    const uint32_t color = kacs_lane_color(lane);
    uint32_t *restrict once = c->once;
    uint32_t *restrict twice = c->twice;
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
    kacs_coloring *c = p->coloring;
    const kacs_cohort *cohort = c->cohort;
    uint32_t every_y = 0;
    for (size_t lane = 0; lane < cohort->y_count; lane++)
        every_y |= kacs_lane_color(lane);
    const kacs_span numbers = kacs_slice_of(cohort->dictionary->count, slice, KACS_COLORING_SLICES);
    uint32_t targets = 0;
    uint32_t queries = 0;
    uint32_t variable = 0;
    for (int64_t w = numbers.start; w < numbers.end; w++) {
        if (is_whole(cohort->dictionary->words[w]))
            targets += (c->once[w] != 0 ? 1U : 0U) + (c->twice[w] != 0 ? 1U : 0U);
        c->asked[w] |= c->once[w] != 0;
        queries += c->asked[w];
        variable += c->asked[w] && c->once[w] != every_y;
    }
    c->slice_targets[slice] = targets * (cohort->settings->both_strands ? 2 : 1);
    p->queries += queries;
    p->variable += variable;
}

bool kacs_coloring_make(kacs_coloring *coloring, const kacs_cohort *cohort, void *memory)
{
    const size_t words = cohort->dictionary->count;
    uint32_t *colors = memory;
    *coloring =
        (kacs_coloring){cohort, colors, colors + words, .asked = (bool *)(colors + 2 * words)};
    const int threads = cohort->workers->threads;
    painter p = {coloring, .shares = threads > 1 ? (size_t)kacs_max(threads, LEAST_SHARES) : 1};
    if (!kacs_workers_for(cohort->workers, p.shares, paint_share, &p) ||
        !kacs_workers_for(cohort->workers, KACS_COLORING_SLICES, count_slice, &p))
        return false;
    coloring->queries = p.queries;
    coloring->variable = p.variable;
    coloring->targets = kacs_counts_to_cursors(coloring->slice_targets, 1, KACS_COLORING_SLICES, 0);
    return true;
}

static void append(kacs_tagged *list, kacs_word word, uint32_t color)
{
    list->words[list->count] = word;
    list->tags[list->count++] = color;
}

typedef struct lister {
    const kacs_coloring *coloring;
    const kacs_tagged *items;
} lister;

static void list_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const kacs_coloring *c = ((const lister *)data)->coloring;
    const kacs_dictionary *dictionary = c->cohort->dictionary;
    kacs_tagged list = *((const lister *)data)->items;
    list.count = c->slice_targets[slice];
    const kacs_span numbers = kacs_slice_of(dictionary->count, slice, KACS_COLORING_SLICES);
    for (int64_t w = numbers.start; w < numbers.end; w++) {
        const kacs_word word = dictionary->words[w];
        const uint32_t colors[] = {c->once[w], c->twice[w]};
        for (int n = 0; n < 2 && colors[n] && is_whole(word); n++) {
            append(&list, word, colors[n]);
            if (c->cohort->settings->both_strands)
                append(&list, kacs_word_reverse_complement(word), colors[n]);
        }
    }
}

bool kacs_coloring_list(const kacs_coloring *coloring, kacs_word_list *targets)
{
    targets->items.count = coloring->targets;
    return kacs_workers_for(coloring->cohort->workers, KACS_COLORING_SLICES, list_slice,
                            &(lister){coloring, &targets->items});
}

size_t kacs_short_target_count(const kacs_cohort *cohort)
{
    size_t segments = 0;
    for (size_t lane = 0; lane < cohort->y_count; lane++)
        segments += cohort->ys[lane]->text->segments;
    return segments * (KACS_KMER_BASES - 1) * (cohort->settings->both_strands ? 2 : 1);
}

void kacs_short_targets_append(const kacs_cohort *cohort, kacs_span lengths,
                               kacs_word_list *targets)
{
    for (size_t lane = 0; lane < cohort->y_count; lane++) {
        const kacs_text *y = cohort->ys[lane]->text;
        const uint32_t color = kacs_lane_color(lane);
        for (size_t s = 0; s < y->segments; s++) {
            const kacs_span segment = kacs_text_segment(y, s);
            const int64_t most = kacs_min(segment.end - segment.start, KACS_KMER_BASES - 1);
            for (int64_t n = lengths.start; n < lengths.end && n <= most; n++) {
                append(&targets->items, kacs_word_at(y, segment.end - n, segment.end), color);
                const kacs_word head = kacs_word_at(y, segment.start, segment.start + n);
                if (cohort->settings->both_strands)
                    append(&targets->items, kacs_word_reverse_complement(head), color);
            }
        }
    }
}
