/* A seed is a spaced word over ten groups of letters that often replace each other (Murphy,
 * Wallqvist and Levy 2000). At 45% identity six letters in ten agree in their group, so even the
 * heaviest seed hits a protein several times. A hit is extended if enough letters around it are
 * identical.
 *
 * Invariant: what is found for two segments does not depend on where they lie in their texts.
 * Cost: linear in x, since the seed grows with y to keep the chance hits of a position few. */
#include "align/protein/orthologs.h"

#include "kernel/bytes16.h"

#include <string.h>

enum {
    GROUP_BITS = 4,
    WINDOW = 48,          /* letters around a seed, */
    WINDOW_BEFORE = 16,   /* of which so many come before its start, */
    LEAST_IDENTICAL = 12, /* and so many must be identical */
    DROP = 20,            /* below the best score, where an HSP ends */

    /* A seed with more places is one of low complexity, or of a large family. The limit grows with
     * y.
     */
    FULLEST_BUCKET = 32,
    LETTERS_PER_MORE = 1 << 17,
    FULLEST_EVER = 256
};

/* The search waits for memory more than it computes. */
enum {
    BATCH = 256, /* seeds whose buckets are fetched together */
    HITS = 2048, /* whose windows are compared together */
    AHEAD = 16,  /* hits from the one that is fetched to the one that is compared */
    COPIED = 4   /* places at once, so that most buckets need no branch */
};

typedef struct kacs_seed_shape {
    int64_t most_letters; /* of a y that it suits */
    uint64_t mask;        /* a digit for each letter, the last one lowest */
    int span;
} kacs_seed_shape;

/* From three letters for a single protein to eight. */
static const kacs_seed_shape SHAPES[] = {
    {1 << 12, 0xff0f, 4},      {1 << 14, 0xff0f0f, 6},       {1 << 16, 0xff0f00ff, 8},
    {1 << 18, 0xfff00f0ff, 9}, {1 << 23, 0xfff0f00f0ff, 11}, {INT64_MAX, 0xfff0f00f0f0ff, 13},
};

/* A, C, DENQ, FWY, G, H, ILMV, KR, P and ST, by the codes of ACDEFGHIKLMNPQRSTVWY. */
static const uint8_t GROUPS[KACS_PADDING + 1] = {0, 1, 2, 2, 3, 4, 5, 6, 7, 6,
                                                 6, 2, 8, 2, 7, 9, 9, 6, 3, 3};

typedef struct seed {
    uint32_t start;
    uint32_t bucket;
} seed;

/* Goes through the seeds of a text that lie within its segments. */
typedef struct seed_reader {
    const kacs_protein_index *index;
    const kacs_residues *residues;
    int64_t next;
    int64_t unbroken; /* letters since the last void */
    uint64_t groups;
} seed_reader;

/* Returns how many it has read; 0 at the end. */
static size_t read_seeds(seed_reader *reader, seed seeds[BATCH])
{
    seed_reader r = *reader;
    const kacs_seed_shape shape = *r.index->shape;
    const int shift = 64 - r.index->bits;
    const uint8_t *codes = r.residues->codes;
    size_t count = 0;
    for (const int64_t end = r.residues->length; r.next < end && count < BATCH; r.next++) {
        r.groups = r.groups << GROUP_BITS | GROUPS[codes[r.next]];
        r.unbroken = codes[r.next] == KACS_PADDING ? 0 : r.unbroken + 1;
        const uint64_t hash = (r.groups & shape.mask) * UINT64_C(0x9e3779b97f4a7c15);
        seeds[count] = (seed){(uint32_t)(r.next + 1 - shape.span), (uint32_t)(hash >> shift)};
        count += r.unbroken >= shape.span;
    }
    *reader = r;
    return count;
}

static int bits_for(const kacs_text *y)
{
    return (int)kacs_min(kacs_bit_width((uint64_t)y->length), 30);
}

static size_t index_words(const kacs_text *y)
{
    return ((size_t)1 << bits_for(y)) + 2 + (size_t)y->length + COPIED;
}

int64_t kacs_protein_index_bytes(const kacs_text *y)
{
    return kacs_residues_length(y) + (int64_t)(index_words(y) * sizeof(uint32_t));
}

/* A counting sort, whose cursors end up as the buckets' starts. */
bool kacs_protein_index_build(kacs_protein_index *index, const kacs_text *y, kacs_context *context)
{
    uint32_t *starts = kacs_buffer_fit(&index->buffer, index_words(y), sizeof *starts);
    if (!kacs_context_require(context, starts && kacs_residues_unpack(&index->y, y)))
        return false;
    index->shape = SHAPES;
    while (y->length > index->shape->most_letters)
        index->shape++;
    index->bits = bits_for(y);
    const size_t buckets = (size_t)1 << index->bits;
    uint32_t *places = starts + buckets + 2;
    memset(starts, 0, (buckets + 2) * sizeof *starts);
    kacs_progress progress = {context, 0};
    seed seeds[BATCH];
    seed_reader reader = {index, &index->y, .next = 0};
    for (size_t count;
         (count = read_seeds(&reader, seeds)) > 0 && kacs_progress_step(&progress, BATCH);)
        for (size_t n = 0; n < count; n++)
            starts[seeds[n].bucket + 2]++;
    for (size_t b = 2; b < buckets + 2; b++)
        starts[b] += starts[b - 1];
    reader = (seed_reader){index, &index->y, .next = 0};
    for (size_t count;
         (count = read_seeds(&reader, seeds)) > 0 && kacs_progress_step(&progress, BATCH);)
        for (size_t n = 0; n < count; n++)
            places[starts[seeds[n].bucket + 1]++] = seeds[n].start;
    index->starts = starts;
    index->places = places;
    return kacs_context_running(context);
}

void kacs_protein_index_free(kacs_protein_index *index)
{
    kacs_residues_free(&index->y);
    kacs_buffer_free(&index->buffer);
}

typedef struct hit {
    uint32_t x;
    uint32_t y;
} hit;

typedef struct search {
    kacs_hsps *hsps;
    const uint8_t *x;
    const uint8_t *y;
    int least;
    size_t passed; /* the HSPs before this one end before the seeds that are to come */
    hit hits[HITS + COPIED];
    size_t hit_count;
} search;

static bool has_identities(const uint8_t *x, const uint8_t *y)
{
    kacs_bytes16 identical = {0};
    for (int n = -WINDOW_BEFORE; n < WINDOW - WINDOW_BEFORE; n += (int)sizeof identical) {
        const kacs_bytes16 own = kacs_bytes_load(x + n);
        identical -= (kacs_bytes16)((own == kacs_bytes_load(y + n)) & (own != KACS_PADDING));
    }
    return kacs_bytes_sum(identical) >= LEAST_IDENTICAL;
}

/* Whether an HSP has the hit already. Those that have ended move to the front. */
static bool is_known(search *s, hit h)
{
    kacs_hsp *items = s->hsps->items;
    for (size_t n = s->passed; n < s->hsps->count; n++) {
        const kacs_hsp hsp = items[n];
        if (hsp.run.x + hsp.run.length <= h.x) {
            items[n] = items[s->passed];
            items[s->passed++] = hsp;
        } else if (hsp.run.x - hsp.run.y == h.x - h.y) {
            return true;
        }
    }
    return false;
}

/* The best score from some letters on, in steps of 1 or -1, and how many letters attain it. */
KACS_INLINE int32_t extend_seed(const uint8_t *x, const uint8_t *y, int64_t step, uint32_t *length)
{
    int64_t best = 0;
    int64_t end = 0;
    for (int64_t n = 0, score = 0; score > best - DROP;) {
        score += kacs_blosum62[x[n]][y[n]];
        n += step;
        end = score > best ? n : end;
        best = kacs_max(best, score);
    }
    *length = (uint32_t)(end * step);
    return (int32_t)kacs_min(best, INT32_MAX / 2);
}

static bool follow_hits(search *s)
{
    kacs_hsps *hsps = s->hsps;
    size_t count = 0;
    for (size_t n = 0; n < s->hit_count; n++) {
        const uint8_t *ahead = s->y + s->hits[n + AHEAD < s->hit_count ? n + AHEAD : n].y;
        __builtin_prefetch(ahead - WINDOW_BEFORE);
        __builtin_prefetch(ahead + WINDOW - WINDOW_BEFORE - 1);
        const hit h = s->hits[count] = s->hits[n];
        count += has_identities(s->x + h.x, s->y + h.y);
    }
    s->hit_count = 0;
    for (const hit *h = s->hits; h < s->hits + count; h++) {
        if (is_known(s, *h))
            continue;
        uint32_t left = 0;
        uint32_t right = 0;
        const int32_t score = extend_seed(s->x + h->x - 1, s->y + h->y - 1, -1, &left) +
                              extend_seed(s->x + h->x, s->y + h->y, 1, &right);
        if (score < s->least)
            continue;
        if (!KACS_RESERVE(hsps->items, hsps->room, hsps->count + 1))
            return false;
        hsps->items[hsps->count++] = (kacs_hsp){{h->x - left, h->y - left, left + right}, score};
    }
    return true;
}

/* A seed of x, and some of the places of y. */
typedef struct bucket {
    uint32_t start;
    uint32_t first;
    uint32_t size;
} bucket;

/* Each loop asks for the memory that the next one reads. */
static bool look_up(search *s, const kacs_protein_index *index, const seed *seeds, size_t count)
{
    const uint32_t *starts = index->starts;
    const uint32_t fullest =
        (uint32_t)kacs_min(FULLEST_BUCKET + index->y.text->length / LETTERS_PER_MORE, FULLEST_EVER);
    for (size_t n = 0; n < count; n++)
        __builtin_prefetch(starts + seeds[n].bucket);
    bucket buckets[BATCH];
    size_t useful = 0;
    for (size_t n = 0; n < count; n++) {
        const uint32_t first = starts[seeds[n].bucket];
        const uint32_t size = starts[seeds[n].bucket + 1] - first;
        __builtin_prefetch(index->places + first);
        buckets[useful] = (bucket){seeds[n].start, first, size};
        useful += size > 0 && size <= fullest;
    }
    for (const bucket *b = buckets; b < buckets + useful; b++) {
        if (s->hit_count + b->size > HITS && !follow_hits(s))
            return false;
        hit *next = s->hits + s->hit_count;
        for (uint32_t done = 0; done < b->size; done += COPIED)
            for (uint32_t n = done; n < done + COPIED; n++)
                next[n] = (hit){b->start, index->places[b->first + n]};
        s->hit_count += b->size;
    }
    return follow_hits(s);
}

bool kacs_hsps_find(kacs_hsps *hsps, const kacs_protein_index *index, const kacs_residues *x,
                    int least, kacs_context *context)
{
    hsps->count = 0;
    search s = {hsps, x->codes, index->y.codes, least, .passed = 0};
    seed_reader reader = {index, x, .next = 0};
    kacs_progress progress = {context, 0};
    seed seeds[BATCH];
    for (size_t count; (count = read_seeds(&reader, seeds)) > 0;)
        if (!kacs_progress_step(&progress, 16 * BATCH) ||
            !kacs_context_require(context, look_up(&s, index, seeds, count)))
            return false;
    return true;
}
