/* The differences of all pairs are counted in bulk. Those of a close pair are then listed, and its
 * imports are set aside. Between distant genomes imports cannot be told from mutations, and every
 * difference counts. A few windows of each genome tell the two kinds of pair apart.
 *
 * Cost: that of pair_counts.c, O(1) for a distant pair, and linear in the lists for a close one. */
#include "compare/snps/own_counts.h"

#include "compare/snps/imports.h"
#include "compare/snps/pair_counts.h"
#include "core/splitmix.h"
#include "pairs/matrix.h"
#include "sketch/species.h"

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

    LEAST_SHARED_PARTS = 10, /* a pair is measured if it shares one in so many of the sites */
    ALIKE_PARTS = 100,       /* and it looks alike if it differs in fewer than one in so many */
    AT_ONCE = 8              /* variants that are compared, where two lists agree */
};

/* Of a virus. One that has so much in the place of the reference's sequence has a segment or a gene
 * of another kind, whose differences no count on that reference can show. */
static const double REPLACED_SHARE = 0.05;

typedef struct profile {
    uint16_t windows[WINDOWS]; /* a hash of the variants in each; UNKNOWN_WINDOW if it has a gap */
    bool is_filtered;
    const kacs_ranges *repeats; /* that it has and the reference lacks */
} profile;

typedef struct workspace {
    _Alignas(KACS_CACHE_LINE) kacs_variants differences;
    kacs_ranges gaps;
    kacs_snp_series series;
    kacs_buffer imports;
} workspace;

typedef struct counter {
    const kacs_snp_run *run;
    kacs_count_row_fn *take;
    void *data;
    profile *profiles;     /* [genome]; NULL if no pair is filtered */
    workspace *workspaces; /* [thread] */
    uint32_t *doubtful;    /* the genomes that may share too little with another, in order */
    size_t doubtful_count;
} counter;

/* ---- Which pairs are measured ---- */

static double replaced_share(const kacs_snp_run *run, size_t genome)
{
    const kacs_fit *fit = &run->snps->fits[genome];
    return run->snps->core.bound < KACS_SMALL_GENOME_LETTERS ? fmin(fit->absent, fit->foreign) : 0;
}

static int64_t least_shared(const kacs_snps *snps)
{
    return kacs_max(kacs_divide_up(snps->core.count, LEAST_SHARED_PARTS), 1);
}

/* Every pair that is not measured has such a genome. */
static bool is_doubtful(const kacs_snp_run *run, size_t genome)
{
    const kacs_snps *snps = run->snps;
    return 2 * snps->site_counts[genome] - snps->core.count < least_shared(snps) ||
           kacs_snps_is_stranger(snps, genome) || replaced_share(run, genome) > REPLACED_SHARE;
}

static bool is_measured(const kacs_snp_run *run, workspace *w, size_t x, size_t y, uint32_t count)
{
    const kacs_snps *snps = run->snps;
    if (kacs_snps_is_stranger(snps, x) || kacs_snps_is_stranger(snps, y) ||
        (fabs(replaced_share(run, x) - replaced_share(run, y)) > REPLACED_SHARE &&
         count < snps->core.count / ALIKE_PARTS))
        return false;
    return snps->site_counts[x] + snps->site_counts[y] - snps->core.count >= least_shared(snps) ||
           (kacs_context_require(run->context,
                                 kacs_ranges_unite(&w->gaps, &snps->projections[x].gaps,
                                                   &snps->projections[y].gaps)) &&
            snps->core.count - kacs_ranges_sites(&w->gaps, &snps->core) >= least_shared(snps));
}

static void clear_unmeasured(const counter *c, workspace *w, size_t x, uint32_t *counts)
{
    const bool all = is_doubtful(c->run, x);
    for (size_t n = 0; n < (all ? x : c->doubtful_count); n++) {
        const size_t y = all ? n : c->doubtful[n];
        if (y < x && !is_measured(c->run, w, x, y, counts[y]))
            counts[y] = KACS_NO_COUNT;
    }
}

/* ---- The imports of a pair ---- */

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
static size_t merge_variants(const kacs_variants *x, const kacs_variants *y, kacs_variant *out)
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
        for (int step = 0; step < AT_ONCE && m < x->count && n < y->count; step++) {
            const kacs_variant a = x->items[m];
            const kacs_variant b = y->items[n];
            out[count] = a < b ? a : b;
            count += a != b;
            m += kacs_variant_position(a) <= kacs_variant_position(b);
            n += kacs_variant_position(b) <= kacs_variant_position(a);
        }
    }
    while (m < x->count)
        out[count++] = x->items[m++];
    while (n < y->count)
        out[count++] = y->items[n++];
    return count;
}

static bool list_differences(workspace *w, const kacs_projection *x, const kacs_projection *y)
{
    kacs_variants *list = &w->differences;
    if (!KACS_RESERVE(list->items, list->room, x->variants.count + y->variants.count + 1) ||
        !kacs_ranges_unite(&w->gaps, &x->gaps, &y->gaps))
        return false;
    const size_t merged = merge_variants(&x->variants, &y->variants, list->items);
    size_t kept = 0;
    for (size_t v = 0, g = 0; v < merged; v++) {
        list->items[kept] = list->items[v];
        kept += !kacs_ranges_hold(&w->gaps, &g, kacs_variant_position(list->items[v]));
    }
    list->count = kept;
    return true;
}

/* For positions that ascend, as in kacs_ranges_hold. */
static bool is_beside_gap(const kacs_bit_set *core, const kacs_ranges *gaps, size_t *cursor, int64_t position)
{
    const int64_t start = kacs_max(position - GAP_MARGIN, 0);
    const int64_t end = kacs_min(position + GAP_MARGIN + 1, core->bound);
    if (kacs_bit_set_within(core, start, end) < end - start)
        return true;
    kacs_ranges_hold(gaps, cursor, position - GAP_MARGIN);
    for (size_t g = *cursor; g < gaps->count && gaps->items[g].start <= position + GAP_MARGIN; g++)
        if (gaps->items[g].end - gaps->items[g].start >= LEAST_GAP)
            return true;
    return false;
}

static uint32_t count_imports(const counter *c, workspace *w, size_t x, size_t y)
{
 const kacs_snp_run *run = c->run;
    const kacs_snps *snps = run->snps;
    const kacs_snp_series *series = &w->series;
    if (!kacs_context_require(run->context,
                              list_differences(w, &snps->projections[x], &snps->projections[y]) &&
                                  kacs_imports_find(&w->series, snps, &w->differences, &w->gaps)))
        return 0;
    uint32_t imports = 0;
    int64_t sites = 0;
    size_t cursors[3] = {0};
    for (size_t n = 0; n < series->count; n++) {
        const int64_t position = kacs_variant_position(series->snps[n]);
        imports += kacs_is_imported(series, n) ||
                   is_beside_gap(&snps->core, &w->gaps, &cursors[0], position) ||
                   kacs_ranges_hold(c->profiles[x].repeats, &cursors[1], position) ||
                   kacs_ranges_hold(c->profiles[y].repeats, &cursors[2], position);
        sites += series->hot[n] ? series->spacings[n] : 0;
    }
    return HYBRID_PARTS * sites > series->sites ? 0 : imports;
}

/* NULL if memory ran out. */
static const uint32_t *set_imports_aside(const counter *c, workspace *w, size_t x, uint32_t *counts)
{
    uint32_t *imports = kacs_buffer_fit(&w->imports, x + 1, sizeof *imports);
    if (!kacs_context_require(c->run->context, imports != NULL))
        return NULL;
    const profile *own = &c->profiles[x];
    for (size_t y = 0; y < x; y++) {
        const profile *other = &c->profiles[y];
        const bool may_have_imports = counts[y] > 0 && counts[y] != KACS_NO_COUNT &&
                                      (own->is_filtered || other->is_filtered) &&
                                      are_close(own, other);
        imports[y] = may_have_imports ? count_imports(c, w, x, y) : 0;
        counts[y] -= imports[y];
    }
    return imports;
}

/* ---- All pairs ---- */

static void finish_row(void *data, size_t x, uint32_t *counts, int worker)
{
    const counter *c = data;
    workspace *w = &c->workspaces[worker];
    clear_unmeasured(c, w, x, counts);
    const uint32_t *imports = c->profiles ? set_imports_aside(c, w, x, counts) : NULL;
    c->take(c->data, &(kacs_count_row){x, counts, imports});
    kacs_context_poll(c->run->context);
}

static bool prepare(counter *c, bool sets_aside)
{
    const kacs_snp_run *run = c->run;
    const size_t count = run->snps->genomes->count;
    c->workspaces = kacs_allocate_zeroed((size_t)run->context->threads, sizeof *c->workspaces);
    c->doubtful = kacs_allocate(count, sizeof *c->doubtful);
    if (!c->workspaces || !c->doubtful)
        return false;
    bool filters = false;
    for (size_t g = 0; g < count; g++) {
        c->doubtful[c->doubtful_count] = (uint32_t)g;
        c->doubtful_count += is_doubtful(run, g);
        filters |= sets_aside && kacs_snp_run_filters(run, g);
    }
    if (!filters)
        return true;
    c->profiles = kacs_allocate(count, sizeof *c->profiles);
    for (size_t g = 0; c->profiles && g < count; g++)
        make_profile(run, g, &c->profiles[g]);
    return c->profiles != NULL;
}

bool kacs_own_counts(const kacs_snp_run *run, bool sets_aside, kacs_count_row_fn *take, void *data)
{
    counter c = {run, take, .data = data};
    const bool ok =
        kacs_context_require(run->context, prepare(&c, sets_aside)) &&
        kacs_pair_counts(
            (kacs_pair_counting){{.snps = run->snps}, run->settings.kernel, finish_row, &c},
            run->context);
    for (int t = 0; c.workspaces && t < run->context->threads; t++) {
        free(c.workspaces[t].differences.items);
        free(c.workspaces[t].gaps.items);
        kacs_snp_series_free(&c.workspaces[t].series);
        kacs_buffer_free(&c.workspaces[t].imports);
    }
    free(c.workspaces);
    free(c.profiles);
    free(c.doubtful);
    return ok;
}
