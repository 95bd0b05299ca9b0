/* The differences of a close pair are listed and searched for imports. Between distant genomes
 * those cannot be told from mutations, and every difference counts. A few windows of each genome
 * tell the two kinds of pair apart.
 *
 * Cost: O(1) for a distant pair, and linear in the two genomes' lists for a close one. */
#include "compare/snps/pair_filter.h"

#include "compare/snps/imports.h"
#include "core/splitmix.h"
#include "pairs/matrix.h"

#include <string.h>

enum {
    /* A pair is distant if it differs in most of these, which takes a SNP in 1,500 bases. */
    WINDOWS = 256,
    WINDOW_BASES = 1024,
    UNKNOWN_WINDOW = 0,

    /* Imports over more than one site in so many make a hybrid, such as K. pneumoniae ST258, which
     * is a lineage of its own. They are not set aside. */
    HYBRID_PARTS = 6,

    /* Between close genomes, a difference within so many bases of a repeat or a long gap is more
     * likely an error of assembly than a SNP, and is set aside too. A short gap is an indel. */
    GAP_MARGIN = 32,
    LEAST_GAP = 100,

    REPEAT_PARTS = 10, /* a draft has under one site in so many twice */

    AT_ONCE = 8 /* variants that are compared, where two lists agree */
};

typedef struct profile {
    uint16_t windows[WINDOWS]; /* a hash of the variants in each; UNKNOWN_WINDOW if it has a gap */
    bool is_filtered;
    const kacs_ranges *repeats; /* that it has and the reference lacks */
} profile;

typedef struct workspace {
    _Alignas(KACS_CACHE_LINE) kacs_variants differences;
    kacs_ranges gaps;
    kacs_snp_series series;
    kacs_buffer doubts; /* for each difference: whether it lies beside a long gap */
    kacs_buffer counts;
} workspace;

struct kacs_snp_filter {
    const kacs_snp_run *run;
    profile *profiles;     /* [genome] */
    uint64_t *margins;     /* a bit for each position beside one that is no site */
    workspace *workspaces; /* [thread] */
    int threads;
};

/* What a draft has twice is a repeat, of which the reference has one copy. That does not hold for
 * the overlap of a finished circle, or for a genome that is there twice as a whole. */
static const kacs_ranges *own_repeats(const kacs_snp_run *run, size_t genome)
{
    static const kacs_ranges none = {0};
    const kacs_snps *snps = run->snps;
    const kacs_ranges *duplicates = &snps->projections[genome].duplicates;
    return snps->genomes->items[genome].record_count > KACS_MOST_MOLECULES &&
                   REPEAT_PARTS * kacs_ranges_sites(duplicates, &snps->core) < snps->core.count
               ? duplicates
               : &none;
}

static void make_profile(const kacs_snp_run *run, size_t genome, profile *p)
{
    const kacs_bit_set *core = &run->snps->core;
    const kacs_variants *variants = &run->snps->projections[genome].variants;
    const kacs_ranges *gaps = &run->snps->projections[genome].gaps;
    const int64_t width = kacs_min(WINDOW_BASES, core->bound);
    p->is_filtered = kacs_snp_run_filters(run, genome);
    p->repeats = own_repeats(run, genome);
    for (size_t w = 0, first = 0, g = 0; w < WINDOWS; w++) {
        const int64_t start = (core->bound - width) * (int64_t)w / (WINDOWS - 1);
        while (first < variants->count && kacs_variant_position(variants->items[first]) < start)
            first++;
        uint64_t hash = 0;
        for (size_t v = first;
             v < variants->count && kacs_variant_position(variants->items[v]) < start + width; v++)
            hash += kacs_scramble(variants->items[v]);
        const bool has_gap = kacs_ranges_hold(gaps, &g, start) ||
                             (g < gaps->count && gaps->items[g].start < start + width);
        p->windows[w] = has_gap || 2 * kacs_bit_set_within(core, start, start + width) < width
                            ? UNKNOWN_WINDOW
                            : (uint16_t)(hash | 1);
    }
}

static bool are_close(const profile *x, const profile *y)
{
    int16_t votes = 0;
    for (size_t w = 0; w < WINDOWS; w++) {
        const int known = (x->windows[w] != UNKNOWN_WINDOW) & (y->windows[w] != UNKNOWN_WINDOW);
        votes = (int16_t)(votes + (x->windows[w] == y->windows[w] ? known : -known));
    }
    return votes >= 0;
}

/* The variants that only one of two genomes has, and one for each site where they have two. */
static size_t merge_variants(const kacs_variants *x, const kacs_variants *y,
                             kacs_variant *restrict out)
{
    size_t count = 0;
    size_t m = 0;
    size_t n = 0;
    while (m < x->count && n < y->count) {
        if (m + AT_ONCE <= x->count && n + AT_ONCE <= y->count &&
            memcmp(x->items + m, y->items + n, AT_ONCE * sizeof *out) == 0) {
            m += AT_ONCE;
            n += AT_ONCE;
            continue;
        }
        for (int64_t steps =
                 kacs_min(kacs_min((int64_t)(x->count - m), (int64_t)(y->count - n)), 4 * AT_ONCE);
             steps > 0; steps--) {
            const kacs_variant a = x->items[m];
            const kacs_variant b = y->items[n];
            out[count] = a < b ? a : b;
            count += a != b;
            m += a <= (b | 3); /* by their positions */
            n += b <= (a | 3);
        }
    }
    while (m < x->count)
        out[count++] = x->items[m++];
    while (n < y->count)
        out[count++] = y->items[n++];
    return count;
}

/* Keeps the differences outside the gaps, and measures their spacings. */
static void leave_out_gaps(workspace *w, size_t count, uint32_t bound, bool *doubts)
{
    kacs_variant *restrict list = w->differences.items;
    int32_t *restrict spacings = w->series.spacings;
    const kacs_ranges gaps = w->gaps;
    list[count] = UINT32_MAX;
    size_t kept = 0;
    int64_t last = 0;    /* the position of the last difference, plus the gaps since */
    int64_t doubted = 0; /* the end of the margin after the last long gap */
    int64_t sites = bound;
    for (size_t g = 0, v = 0; g <= gaps.count; g++) {
        const kacs_range gap = g < gaps.count ? gaps.items[g] : (kacs_range){bound, bound};
        for (int64_t position; (position = kacs_variant_position(list[v])) < gap.end; v++) {
            const bool is_kept = position < gap.start;
            list[kept] = list[v];
            spacings[kept] = (int32_t)(position - last);
            doubts[kept] = position < doubted;
            last = is_kept ? position : last;
            kept += is_kept;
        }
        const int64_t length = gap.end - gap.start;
        const int64_t margin = length >= LEAST_GAP ? GAP_MARGIN : 0;
        last += length;
        sites -= length;
        for (size_t n = kept; n > 0 && kacs_variant_position(list[n - 1]) + margin >= gap.start;)
            doubts[--n] = true;
        doubted = kacs_max(doubted, gap.end + margin);
    }
    spacings[kept] = (int32_t)(bound - last);
    w->series.snps = list;
    w->series.count = kept;
    w->series.sites = sites;
}

static void doubt_repeats(const kacs_snp_series *series, const kacs_ranges *repeats, bool *doubts)
{
    for (size_t n = 0, r = 0; n < series->count && r < repeats->count; n++)
        doubts[n] |= kacs_ranges_hold(repeats, &r, kacs_variant_position(series->snps[n]));
}

static uint32_t count_doubtful(const kacs_snp_filter *f, const kacs_snp_series *series,
                               const bool *doubts)
{
    uint32_t count = 0;
    int64_t imported_sites = 0;
    for (size_t n = 0; n < series->count; n++) {
        const int64_t position = kacs_variant_position(series->snps[n]);
        count += (uint32_t)(f->margins[position >> 6] >> (position & 63) & 1) |
                 (uint32_t)kacs_is_imported(series, n) | (uint32_t)doubts[n];
        imported_sites += series->hot[n] * series->spacings[n];
    }
    return HYBRID_PARTS * imported_sites > series->sites ? 0 : count;
}

/* KACS_NO_COUNT if memory ran out. */
static uint32_t filter_pair(const kacs_snp_filter *f, workspace *w, size_t x, size_t y)
{
    const kacs_snps *snps = f->run->snps;
    const kacs_projection *first = &snps->projections[x];
    const kacs_projection *second = &snps->projections[y];
    const size_t most = first->variants.count + second->variants.count + 1;
    bool *doubts = kacs_buffer_fit(&w->doubts, most, sizeof *doubts);
    if (!doubts || !KACS_RESERVE(w->differences.items, w->differences.room, most) ||
        !kacs_snp_series_reserve(&w->series, most) ||
        !kacs_ranges_unite(&w->gaps, &first->gaps, &second->gaps))
        return KACS_NO_COUNT;
    leave_out_gaps(w, merge_variants(&first->variants, &second->variants, w->differences.items),
                   (uint32_t)snps->core.bound, doubts);
    kacs_imports_find(&w->series, &snps->reference);
    doubt_repeats(&w->series, f->profiles[x].repeats, doubts);
    doubt_repeats(&w->series, f->profiles[y].repeats, doubts);
    return count_doubtful(f, &w->series, doubts);
}

const uint32_t *kacs_snp_filter_row(const kacs_snp_filter *filter, int worker, size_t genome,
                                    uint32_t *counts, size_t count)
{
    workspace *w = &filter->workspaces[worker];
    uint32_t *set_aside = kacs_buffer_fit(&w->counts, count + 1, sizeof *set_aside);
    const profile *own = &filter->profiles[genome];
    for (size_t y = 0; set_aside && y < count; y++) {
        const profile *other = &filter->profiles[y];
        const bool applies = counts[y] > 0 && counts[y] != KACS_NO_COUNT &&
                             (own->is_filtered || other->is_filtered) && are_close(own, other);
        set_aside[y] = applies ? filter_pair(filter, w, genome, y) : 0;
        if (set_aside[y] == KACS_NO_COUNT)
            return NULL;
        counts[y] -= set_aside[y];
    }
    return set_aside;
}

static uint64_t other_positions(const kacs_bit_set *core, size_t word)
{
    const int64_t left = word < core->word_count ? core->bound - 64 * (int64_t)word : 0;
    return left > 0 ? ~core->words[word] & kacs_low_bits(left) : 0;
}

kacs_snp_filter *kacs_snp_filter_create(const kacs_snp_run *run)
{
    const kacs_bit_set *core = &run->snps->core;
    const size_t count = run->snps->genomes->count;
    const int threads = run->context->threads;
    kacs_snp_filter *f = kacs_allocate(1, sizeof *f);
    if (!f)
        return NULL;
    *f = (kacs_snp_filter){run, kacs_allocate(count, sizeof *f->profiles),
                           kacs_allocate(core->word_count, sizeof *f->margins),
                           kacs_allocate_zeroed((size_t)threads, sizeof *f->workspaces), threads};
    if (!f->profiles || !f->margins || !f->workspaces) {
        kacs_snp_filter_free(f);
        return NULL;
    }
    for (size_t g = 0; g < count; g++)
        make_profile(run, g, &f->profiles[g]);
    for (size_t w = 0; w < core->word_count; w++)
        f->margins[w] =
            kacs_bits_near(w > 0 ? other_positions(core, w - 1) : 0, other_positions(core, w),
                           other_positions(core, w + 1), GAP_MARGIN);
    return f;
}

void kacs_snp_filter_free(kacs_snp_filter *filter)
{
    if (!filter)
        return;
    for (int t = 0; filter->workspaces && t < filter->threads; t++) {
        workspace *w = &filter->workspaces[t];
        free(w->differences.items);
        free(w->gaps.items);
        kacs_snp_series_free(&w->series);
        kacs_buffer_free(&w->doubts);
        kacs_buffer_free(&w->counts);
    }
    free(filter->workspaces);
    free(filter->margins);
    free(filter->profiles);
    free(filter);
}
