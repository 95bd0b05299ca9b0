/* The genome's runs (chains.h) are laid onto bit planes of the reference, which are then read off
 * as lists. Between relatives those are far smaller than the planes.
 *
 * Invariant: a position has a letter only if every run that covers it agrees, so the order of the
 * contigs does not matter, and neither a paralogue nor a contaminant can replace a letter.
 * Cost: that of the chains, and O(1) for 64 letters and for each entry of a list. */
#include "align/projection.h"

#include <string.h>

enum {
    /* An assembler's errors gather within a read's length of the end of a contig. A short genome
     * can spare less: one letter in END_PARTS at each end. The contigs of a read set end where
     * their letters cease to be trusted, and need no margin. */
    END_MARGIN = 100,
    END_PARTS = 1000,

    /* Beside an indel several alignments are about as good, and the strand of a contig decides
     * between them. Against a distant reference they differed for up to 13 letters. */
    INDEL_MARGIN = 16,

    LOOSE_END = 20,    /* letters; chains.c gives up 16 before the mismatch that ends a chain */
    SCAFFOLD_GAP = 10, /* so many N part two contigs; fewer are letters that were not read */
    NEAR_END = 64      /* a run that stops this close to the end of its segment was stopped by it */
};

typedef enum plane {
    COVERED,
    DUPLICATE,
    LOW_CHANGE,
    HIGH_CHANGE,
    CONFLICTING,
    ALIGNED, /* covered, were no ends trimmed */
    UNREAD,  /* facing N */
    PLANES
} plane;

static uint64_t *plane_of(const kacs_projector *p, plane which)
{
    return p->planes + (size_t)which * p->sites->word_count;
}

/* The positions of the reference that a run faces. */
static kacs_span facing(const kacs_projector *p, kacs_match run, bool reverse)
{
    const int64_t length = run.end - run.start;
    const int64_t start = reverse ? 2 * p->sites->bound - run.place - length : run.place;
    return (kacs_span){kacs_max(start, 0), kacs_min(start + length, p->sites->bound)};
}

static void mark(const kacs_projector *p, plane which, kacs_match run, bool reverse)
{
    const kacs_span span = facing(p, run, reverse);
    kacs_set_bits(plane_of(p, which), span.start, span.end);
}

static void lay_letters(const kacs_projector *p, kacs_match run, bool reverse)
{
    const kacs_pair *pair = &p->homology.pair;
    const kacs_span span = facing(p, run, reverse);
    for (int64_t at = span.start; at < span.end; at = (at | 63) + 1) {
        const int64_t w = at >> 6;
        const int64_t offset = 64 * w - span.start;
        const uint64_t laid = kacs_low_bits(span.end - at) << (at & 63);
        const uint64_t again = plane_of(p, COVERED)[w] & laid;
        for (int bit = 0; bit < KACS_DNA_PLANES; bit++) {
            const uint64_t letters =
                reverse ? ~kacs_reverse_bits(kacs_text_plane(pair->x, bit, run.end - offset - 64))
                        : kacs_text_plane(pair->x, bit, run.start + offset);
            const uint64_t change = (letters ^ kacs_text_block(pair->y, at)[bit]) & laid;
            uint64_t *changes = plane_of(p, bit ? HIGH_CHANGE : LOW_CHANGE) + w;
            plane_of(p, CONFLICTING)[w] |= (*changes ^ change) & again;
            *changes |= change;
        }
        plane_of(p, COVERED)[w] |= laid;
        plane_of(p, DUPLICATE)[w] |= again;
    }
}

int64_t kacs_end_margin(int64_t reference_length)
{
    return kacs_min(END_MARGIN, reference_length / END_PARTS);
}

bool kacs_ends_contig(kacs_border border)
{
    return border.ends_record || border.unread >= SCAFFOLD_GAP;
}

static bool differs_once_at_most(const kacs_pair *pair, int64_t i, int64_t j, int64_t length)
{
    return length <= LOOSE_END &&
           kacs_popcount(kacs_text_mismatches(pair->x, i, pair->y, j) & kacs_low_bits(length)) <= 1;
}

/* An alignment stops short of a SNP in the last letters of either segment, since no match follows
 * to pay for it. */
static kacs_match take_in_loose_ends(const kacs_pair *pair, kacs_match run, kacs_span segment)
{
    const kacs_span other = kacs_text_segment_at(pair->y, run.place);
    const int64_t facing_end = run.place + run.end - run.start;
    const int64_t left = kacs_min(run.start - segment.start, run.place - other.start);
    const int64_t right = kacs_min(segment.end - run.end, other.end - facing_end);
    if (differs_once_at_most(pair, run.end, facing_end, right))
        run.end += right;
    return differs_once_at_most(pair, run.start - left, run.place - left, left)
               ? kacs_match_from(run, run.start - left)
               : run;
}

static void lay_run(const kacs_projector *p, const kacs_genome *genome, kacs_match run)
{
    const bool reverse = run.place >= p->sites->bound;
    const size_t number = kacs_text_find_segment(&genome->text, run.start);
    const kacs_span segment = kacs_text_segment(&genome->text, number);
    const kacs_border before = kacs_genome_border(genome, number, false);
    const kacs_border after = kacs_genome_border(genome, number, true);
    const bool trims = p->trimming.ends && !genome->from_reads;
    const int64_t margin = trims ? kacs_end_margin(p->sites->bound) : 0;
    if (!p->trimming.ends)
        run = take_in_loose_ends(&p->homology.pair, run, segment);
    mark(p, ALIGNED, run, reverse);
    if (before.unread > 0 && run.start - segment.start <= NEAR_END)
        mark(p, UNREAD,
             kacs_match_from((kacs_match){run.start, run.start, run.place},
                             segment.start - before.unread),
             reverse);
    if (after.unread > 0 && segment.end - run.end <= NEAR_END)
        mark(p, UNREAD,
             kacs_match_from((kacs_match){run.start, segment.end + after.unread, run.place},
                             run.end),
             reverse);
    if (kacs_ends_contig(before))
        run = kacs_match_from(run, kacs_max(run.start, segment.start + margin));
    if (kacs_ends_contig(after))
        run.end = kacs_min(run.end, segment.end - margin);
    if (run.start < run.end)
        lay_letters(p, run, reverse);
}

bool kacs_ranges_add_bits(kacs_ranges *ranges, int64_t position, uint64_t bits)
{
    while (bits) {
        const uint64_t carried = bits + (bits & -bits); /* past the lowest run of ones */
        const kacs_range range = {(uint32_t)(position + __builtin_ctzll(bits)),
                                  (uint32_t)(position + (carried ? __builtin_ctzll(carried) : 64))};
        bits &= carried;
        if (ranges->count > 0 && ranges->items[ranges->count - 1].end == range.start)
            ranges->items[ranges->count - 1].end = range.end;
        else if (KACS_RESERVE(ranges->items, ranges->room, ranges->count + 1))
            ranges->items[ranges->count++] = range;
        else
            return false;
    }
    return true;
}

static uint64_t unaligned(const kacs_projector *p, size_t w)
{
    const uint64_t positions =
        w < p->sites->word_count ? kacs_low_bits(p->sites->bound - 64 * (int64_t)w) : 0;
    return positions ? positions & ~plane_of(p, ALIGNED)[w] & ~plane_of(p, UNREAD)[w] : 0;
}

/* The positions within INDEL_MARGIN of a break in the alignment. */
static uint64_t near_breaks(const kacs_projector *p, size_t w)
{
    return kacs_bits_near(w > 0 ? unaligned(p, w - 1) : 0, unaligned(p, w), unaligned(p, w + 1),
                          INDEL_MARGIN);
}

static bool read_off(kacs_projector *p, size_t w)
{
    kacs_projection *lists = &p->lists;
    const int64_t position = 64 * (int64_t)w;
    const uint64_t low = plane_of(p, LOW_CHANGE)[w];
    const uint64_t high = plane_of(p, HIGH_CHANGE)[w];
    const uint64_t sites = p->sites->words[w];
    const uint64_t covered = plane_of(p, COVERED)[w];
    const uint64_t conflicting = sites & plane_of(p, CONFLICTING)[w];
    const uint64_t doubtful = sites & covered &
                              ((p->trimming.ends ? near_breaks(p, w) : 0) |
                               (p->trimming.masked ? p->trimming.masked->words[w] : 0));
    const uint64_t gaps = (sites & ~covered) | conflicting | doubtful;
    for (uint64_t rest = (low | high) & sites & ~gaps; rest; rest &= rest - 1) {
        const int bit = __builtin_ctzll(rest);
        const uint64_t change = (low >> bit & 1) | (high >> bit & 1) << 1;
        if (!kacs_variants_append(&lists->variants,
                                  (kacs_variant)((uint64_t)(position + bit) << 2 | change)))
            return false;
    }
    const uint64_t duplicate = sites & plane_of(p, DUPLICATE)[w];
    if (!(gaps | duplicate))
        return true;
    const uint64_t trimmed = sites & ~covered & plane_of(p, ALIGNED)[w];
    const uint64_t unread = ~covered & plane_of(p, UNREAD)[w];
    lists->trimmed += kacs_popcount(trimmed | doubtful);
    lists->conflicting += kacs_popcount(conflicting);
    return kacs_ranges_add_bits(&lists->gaps, position, gaps) &&
           kacs_ranges_add_bits(&lists->absences, position, gaps & ~trimmed & ~unread) &&
           kacs_ranges_add_bits(&lists->unread, position, sites & unread) &&
           kacs_ranges_add_bits(&lists->duplicates, position, duplicate);
}

/* Without spare room. NULL if memory ran out. */
static void *copy_of(const void *items, size_t count, size_t size)
{
    void *copy = malloc(count * size + 1);
    return copy && count > 0 ? memcpy(copy, items, count * size) : copy;
}

static kacs_ranges copy_of_ranges(const kacs_ranges *ranges)
{
    return (kacs_ranges){copy_of(ranges->items, ranges->count, sizeof *ranges->items),
                         ranges->count, ranges->count};
}

bool kacs_project(kacs_projector *projector, const kacs_genome *genome, const kacs_text *text,
                  kacs_trimming trimming, kacs_projection *projection)
{
    kacs_projector *p = projector;
    kacs_projection *lists = &p->lists;
    *projection = (kacs_projection){0};
    p->trimming = trimming;
    if (!kacs_homology_find(&p->homology, text))
        return false;
    memset(p->planes, 0, PLANES * p->sites->word_count * sizeof *p->planes);
    lists->variants.count = lists->gaps.count = lists->absences.count = 0;
    lists->duplicates.count = lists->unread.count = 0;
    lists->trimmed = lists->conflicting = lists->aligned = 0;
    for (size_t r = 0; r < p->homology.runs.count; r++) {
        const kacs_match run = kacs_match_of(p->homology.runs.items[r]);
        lay_run(p, genome, run);
        lists->aligned += run.end - run.start;
    }
    for (size_t w = 0; w < p->sites->word_count; w++)
        if (!read_off(p, w))
            return false;
    const size_t count = lists->variants.count;
    *projection = (kacs_projection){
        {copy_of(lists->variants.items, count, sizeof(kacs_variant)), count, count},
        copy_of_ranges(&lists->gaps),
        copy_of_ranges(&lists->absences),
        copy_of_ranges(&lists->duplicates),
        copy_of_ranges(&lists->unread),
        lists->trimmed,
        lists->conflicting,
        lists->aligned};
    return projection->variants.items && projection->gaps.items && projection->absences.items &&
           projection->duplicates.items && projection->unread.items;
}

bool kacs_projector_init(kacs_projector *projector, const kacs_seed_index *index,
                         const kacs_kernel *kernel, kacs_context *context,
                         const kacs_bit_set *sites)
{
    *projector = (kacs_projector){
        .sites = sites,
        .planes = kacs_allocate(PLANES * sites->word_count, sizeof *projector->planes)};
    kacs_homology_init(&projector->homology, index, kernel, context);
    return projector->planes != NULL;
}

void kacs_projector_free(kacs_projector *projector)
{
    kacs_homology_free(&projector->homology);
    kacs_projection_free(&projector->lists);
    free(projector->planes);
}

void kacs_projection_free(kacs_projection *projection)
{
    free(projection->variants.items);
    free(projection->gaps.items);
    free(projection->absences.items);
    free(projection->duplicates.items);
    free(projection->unread.items);
    *projection = (kacs_projection){0};
}

int64_t kacs_projection_bytes(const kacs_projection *projection)
{
    const kacs_projection *p = projection;
    const size_t ranges = p->gaps.room + p->absences.room + p->duplicates.room + p->unread.room;
    return (int64_t)(p->variants.room * sizeof(kacs_variant) + ranges * sizeof(kacs_range));
}

bool kacs_ranges_unite(kacs_ranges *both, const kacs_ranges *first, const kacs_ranges *second)
{
    if (!KACS_RESERVE(both->items, both->room, first->count + second->count))
        return false;
    kacs_range *out = both->items;
    size_t m = 0;
    size_t n = 0;
    while (m < first->count && n < second->count) { /* without a branch on the ranges */
        const bool takes_first = first->items[m].start < second->items[n].start;
        out[m + n] = *(takes_first ? first->items + m : second->items + n);
        m += takes_first;
        n += !takes_first;
    }
    for (; m < first->count; m++)
        out[m + n] = first->items[m];
    for (; n < second->count; n++)
        out[m + n] = second->items[n];
    size_t last = 0;
    for (size_t r = 1; r < m + n; r++) {
        const kacs_range before = out[last];
        const bool is_apart = before.end < out[r].start;
        const uint32_t start = (is_apart ? out + r : out + last)->start;
        last += is_apart;
        out[last] = (kacs_range){start, before.end > out[r].end ? before.end : out[r].end};
    }
    both->count = m + n > 0 ? last + 1 : 0;
    return true;
}

int64_t kacs_ranges_sites(const kacs_ranges *ranges, const kacs_bit_set *sites)
{
    int64_t count = 0;
    for (size_t r = 0; r < ranges->count; r++)
        count += kacs_bit_set_within(sites, ranges->items[r].start, ranges->items[r].end);
    return count;
}

int64_t kacs_projection_sites(const kacs_projection *projection, const kacs_bit_set *sites)
{
    return sites->count - kacs_ranges_sites(&projection->gaps, sites);
}

void kacs_projection_keep(kacs_projection *projection, const kacs_bit_set *sites)
{
    kacs_variants *variants = &projection->variants;
    kacs_ranges *gaps = &projection->gaps;
    size_t kept = 0;
    for (size_t v = 0; v < variants->count; v++) {
        variants->items[kept] = variants->items[v];
        kept += kacs_bit_set_has(sites, kacs_variant_position(variants->items[v]));
    }
    variants->count = kept;
    kept = 0;
    for (size_t g = 0; g < gaps->count; g++)
        if (kacs_bit_set_within(sites, gaps->items[g].start, gaps->items[g].end) > 0)
            gaps->items[kept++] = gaps->items[g];
    gaps->count = kept;
    free(projection->absences.items);
    free(projection->duplicates.items);
    free(projection->unread.items);
    projection->absences = projection->duplicates = projection->unread = (kacs_ranges){0};
}
