/* Orthologs are reciprocal best hits. They are judged letter by letter and not by whole proteins,
 * so a record may as well be a fragment, a fusion or many proteins end to end.
 *
 * 1. The HSPs are aligned with gaps, the best first, unless far better ones have both their places.
 * 2. An alignment is kept if chance would not give its score, at its own composition.
 * 3. It counts if no better one has most of its letters, in either text.
 * 4. Between strains, a few that are far more diverged than the rest are taken for paralogs.
 *
 * Invariant: no letter of x or of y is in two sites.
 * Cost: linear in both texts and in the letters that are aligned, and a sort of the HSPs. */
#include "align/protein/orthologs.h"

#include <string.h>

/* Karlin and Altschul's parameters for BLOSUM62, with gaps of 11 + 1 for each letter. */
static const double LAMBDA = 0.267;
static const double K = 0.041;
static const double CHANCE_ALIGNMENTS =
    0.01; /* that a pair of unrelated texts is expected to keep */

static const double HSP_SHARE =
    0.5;                          /* of the least score of an alignment, that its HSP must have */
static const double RIVAL = 0.85; /* of a better HSP's score, with which one may still win */

/* The mean score of two unrelated letters, in proteins of usual composition, is below this. */
static const double USUAL_SHUFFLED = -0.7;

/* An outlier's share of differences exceeds the first plus the second times the median. So there is
 * none once the median is 6%. */
static const double OUTLYING_SHARE = 0.1;
static const double OUTLYING_FACTOR = 15;

/* Outliers are few. In a virus, which has no paralogs, a diverged protein is a true difference. */
enum {
    FEWEST_WITH_PARALOGS = 100,
    ORTHOLOGS_PER_OUTLIER = 20
};

typedef struct kacs_alignment {
    size_t first_run;
    size_t run_count;
    kacs_span spans[2]; /* in x and in y */
    int64_t score;
    int32_t hsp_score;
    kacs_site_count count;
} kacs_alignment;

typedef struct pairing {
    kacs_orthologs *o;
    const uint8_t *codes[2];
    uint32_t *owners[2]; /* for each letter, 1 + the number of the first alignment to span it */
    kacs_progress progress;
} pairing;

/* For each letter: its code, its owner and that of a letter of y, and less than one HSP. */
int64_t kacs_orthologs_bytes(const kacs_text *text)
{
    int64_t longest = 0;
    for (size_t s = 0; s < text->segments; s++)
        longest = kacs_max(longest, text->bounds[s + 1] - text->bounds[s]);
    return kacs_residues_length(text) * (int64_t)(1 + 2 * sizeof(uint32_t) + sizeof(kacs_hsp)) +
           2 * longest * KACS_BAND_BYTES;
}

void kacs_orthologs_free(kacs_orthologs *orthologs)
{
    kacs_residues_free(&orthologs->x);
    free(orthologs->hsps.items);
    kacs_band_space_free(&orthologs->band);
    free(orthologs->runs.items);
    free(orthologs->alignments);
    kacs_buffer_free(&orthologs->owners);
}

static int compare(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

static int best_hsp_first(const void *first, const void *second)
{
    const kacs_hsp *a = first;
    const kacs_hsp *b = second;
    if (a->score != b->score)
        return compare(b->score, a->score);
    if (a->run.length != b->run.length)
        return compare(a->run.length, b->run.length);
    return a->run.x != b->run.x ? compare(a->run.x, b->run.x) : compare(a->run.y, b->run.y);
}

static int best_alignment_first(const void *first, const void *second)
{
    const kacs_alignment *a = first;
    const kacs_alignment *b = second;
    if (a->score != b->score)
        return compare(b->score, a->score);
    if (a->count.differences != b->count.differences)
        return compare(a->count.differences, b->count.differences);
    return compare((int64_t)a->first_run, (int64_t)b->first_run);
}

static void clear_owners(const pairing *p)
{
    memset(p->owners[0], 0, (size_t)(p->o->x.length + p->o->y->length) * sizeof(uint32_t));
}

static void claim_spans(const pairing *p, size_t number)
{
    for (int side = 0; side < 2; side++) {
        const kacs_span span = p->o->alignments[number].spans[side];
        uint32_t *owners = p->owners[side];
        for (int64_t i = span.start; i < span.end; i++)
            owners[i] = owners[i] ? owners[i] : (uint32_t)number + 1;
    }
}

static bool is_within(kacs_span span, int64_t position)
{
    return position >= span.start && position < span.end;
}

/* Whether an alignment from this point could be new, and the best for one of its two places. */
static bool is_promising(const pairing *p, const int64_t point[2], int32_t score)
{
    int beaten = 0;
    for (int side = 0; side < 2; side++) {
        const uint32_t owner = p->owners[side][point[side]];
        if (!owner)
            continue;
        const kacs_alignment *a = &p->o->alignments[owner - 1];
        if (is_within(a->spans[!side], point[!side]))
            return false;
        beaten += score < RIVAL * a->hsp_score;
    }
    return beaten < 2;
}

/* Fills in the spans and the counts, and lowers the score by what the composition explains. */
static void measure_alignment(const pairing *p, kacs_alignment *a)
{
    uint32_t letters[2][KACS_CODE_ROOM] = {{0}};
    a->spans[0] = a->spans[1] = (kacs_span){INT64_MAX, 0};
    const kacs_run *runs = p->o->runs.items + a->first_run;
    for (const kacs_run *run = runs; run < runs + a->run_count; run++) {
        const uint8_t *x = p->codes[0] + run->x;
        const uint8_t *y = p->codes[1] + run->y;
        uint32_t differences = 0;
        for (uint32_t n = 0; n < run->length; n++) {
            letters[0][x[n]]++;
            letters[1][y[n]]++;
            differences += x[n] != y[n];
        }
        a->count.differences += differences;
        a->count.sites += run->length;
        for (int side = 0; side < 2; side++) {
            const int64_t start = side ? run->y : run->x;
            a->spans[side] = (kacs_span){kacs_min(a->spans[side].start, start),
                                         kacs_max(a->spans[side].end, start + run->length)};
        }
    }
    double shuffled =
        0; /* what the columns would score on average, if the letters of y were shuffled */
    for (int x = 0; x < KACS_PROTEIN_LETTERS; x++) {
        int64_t sum = 0;
        for (int y = 0; y < KACS_PROTEIN_LETTERS; y++)
            sum += kacs_blosum62[x][y] * (int64_t)letters[1][y];
        shuffled += (double)sum * letters[0][x] / a->count.sites;
    }
    a->score -= (int64_t)fmax(shuffled - USUAL_SHUFFLED * a->count.sites, 0);
}

static bool align_hsps(pairing *p)
{
    kacs_orthologs *o = p->o;
    const kacs_band_task task = {p->codes[0], p->codes[1], &o->band, &o->runs, &p->progress};
    clear_owners(p);
    for (const kacs_hsp *h = o->hsps.items; h < o->hsps.items + o->hsps.count; h++) {
        const int64_t point[2] = {h->run.x + h->run.length / 2, h->run.y + h->run.length / 2};
        if (!is_promising(p, point, h->score))
            continue;
        kacs_alignment a = {o->runs.count, .hsp_score = h->score};
        a.score = kacs_band_align(&task, point[0], point[1]);
        if (a.score < 0 || !kacs_context_require(p->progress.context,
                                                 KACS_RESERVE(o->alignments, o->alignment_room,
                                                              o->alignment_count + 1)))
            return false;
        a.run_count = o->runs.count - a.first_run;
        if (a.run_count == 0)
            continue;
        measure_alignment(p, &a);
        o->alignments[o->alignment_count] = a;
        claim_spans(p, o->alignment_count++);
    }
    return true;
}

static bool is_reciprocal_best(const pairing *p, const kacs_alignment *a)
{
    for (int side = 0; side < 2; side++) {
        const kacs_span span = a->spans[side];
        int64_t taken = 0;
        for (int64_t i = span.start; i < span.end; i++)
            taken += p->owners[side][i] != 0;
        if (2 * taken >= span.end - span.start)
            return false;
    }
    return true;
}

static bool is_free(const pairing *p, const kacs_run *run, uint32_t column)
{
    return !p->owners[0][run->x + column] && !p->owners[1][run->y + column];
}

/* Cuts each run down to its first stretch of letters that are free, and counts those. */
static void take_free_columns(const pairing *p, kacs_alignment *a)
{
    a->count = (kacs_site_count){0, 0};
    kacs_run *runs = p->o->runs.items + a->first_run;
    for (kacs_run *run = runs; run < runs + a->run_count; run++) {
        while (run->length > 0 && !is_free(p, run, 0))
            *run = (kacs_run){run->x + 1, run->y + 1, run->length - 1};
        uint32_t length = 0;
        for (; length < run->length && is_free(p, run, length); length++)
            a->count.differences += p->codes[0][run->x + length] != p->codes[1][run->y + length];
        a->count.sites += run->length = length;
    }
}

static void keep_reciprocal_best(const pairing *p, int64_t least)
{
    kacs_orthologs *o = p->o;
    qsort(o->alignments, o->alignment_count, sizeof *o->alignments, best_alignment_first);
    clear_owners(p);
    size_t kept = 0;
    for (size_t n = 0; n < o->alignment_count && o->alignments[n].score >= least; n++) {
        kacs_alignment a = o->alignments[n];
        const bool best = is_reciprocal_best(p, &a);
        if (best)
            take_free_columns(p, &a);
        claim_spans(p, n);
        if (best && a.count.sites > 0)
            o->alignments[kept++] = a;
    }
    o->alignment_count = kept;
}

static int closest_first(const void *first, const void *second)
{
    const kacs_site_count a = ((const kacs_alignment *)first)->count;
    const kacs_site_count b = ((const kacs_alignment *)second)->count;
    return compare((int64_t)a.differences * b.sites, (int64_t)b.differences * a.sites);
}

static void drop_outliers(kacs_orthologs *o)
{
    qsort(o->alignments, o->alignment_count, sizeof *o->alignments, closest_first);
    int64_t sites = 0;
    for (size_t n = 0; n < o->alignment_count; n++)
        sites += o->alignments[n].count.sites;
    size_t median = 0;
    for (int64_t sum = 0; 2 * (sum += o->alignments[median].count.sites) < sites;)
        median++;
    const double bar =
        OUTLYING_SHARE + OUTLYING_FACTOR * kacs_site_share(o->alignments[median].count);
    for (int64_t spare =
             ((int64_t)o->alignment_count - FEWEST_WITH_PARALOGS) / ORTHOLOGS_PER_OUTLIER;
         spare > 0 && kacs_site_share(o->alignments[o->alignment_count - 1].count) > bar; spare--)
        o->alignment_count--;
}

static void add_up(kacs_orthologs *o)
{
    const kacs_alignment *end = o->alignments + o->alignment_count;
    for (const kacs_alignment *a = o->alignments; a < end; a++) {
        o->count.differences += a->count.differences;
        o->count.sites += a->count.sites;
    }
    for (const kacs_alignment *a = o->alignments; a < end; a++)
        o->recent +=
            10 * kacs_site_share(a->count) < kacs_site_share(o->count) ? a->count.sites : 0;
}

bool kacs_orthologs_find(kacs_orthologs *orthologs, const kacs_protein_index *index,
                         const kacs_text *x, kacs_context *context)
{
    kacs_orthologs *o = orthologs;
    o->y = &index->y;
    o->count = (kacs_site_count){0, 0};
    o->recent = 0;
    o->runs.count = o->alignment_count = 0;
    const double space = (double)x->length * (double)o->y->text->length;
    const int64_t least = (int64_t)(log(K * space / CHANCE_ALIGNMENTS) / LAMBDA);
    if (!kacs_context_require(context, kacs_residues_unpack(&o->x, x)) ||
        !kacs_hsps_find(&o->hsps, index, &o->x, (int)((double)least * HSP_SHARE), context))
        return false;
    if (o->hsps.count == 0)
        return true;
    uint32_t *owners =
        kacs_buffer_fit(&o->owners, (size_t)(o->x.length + o->y->length), sizeof *owners);
    if (!kacs_context_require(context, owners != NULL))
        return false;
    pairing p = {o, {o->x.codes, o->y->codes}, {owners, owners + o->x.length}, {context, 0}};
    qsort(o->hsps.items, o->hsps.count, sizeof *o->hsps.items, best_hsp_first);
    if (!align_hsps(&p))
        return false;
    if (o->alignment_count > 0)
        keep_reciprocal_best(&p, least);
    if (o->alignment_count > 0)
        drop_outliers(o);
    add_up(o);
    return true;
}

void kacs_orthologs_classify(const kacs_orthologs *orthologs, bool of_x, const uint8_t *bins,
                             kacs_classes *classes)
{
    const kacs_orthologs *o = orthologs;
    for (size_t n = 0; n < o->alignment_count; n++) {
        const kacs_run *runs = o->runs.items + o->alignments[n].first_run;
        for (const kacs_run *run = runs; run < runs + o->alignments[n].run_count; run++) {
            const int64_t start =
                of_x ? kacs_residues_origin(&o->x, run->x) : kacs_residues_origin(o->y, run->y);
            for (uint32_t column = 0; column < run->length; column++) {
                const uint8_t c = bins[(start + column) / KACS_BIN_LETTERS];
                classes->sums[c] += o->x.codes[run->x + column] != o->y->codes[run->y + column];
                classes->counts[c]++;
            }
        }
    }
}
