/* Only the words that start with a purine and then some pyrimidines, such as RYYY, are indexed and
 * looked up. Whether a word is sampled depends on its own letters, so two genomes sample the same
 * ones. The pattern cannot overlap itself, which spaces the words more evenly than chance would:
 * these are the minimally overlapping words of Frith, Noé and Kucherov. One bit plane of a text
 * marks its pyrimidines, so a few shifts find the pattern in 64 letters.
 *
 * Invariant: a seed is a true match within one segment of each text, whatever the hash function.
 * Cost: two passes over the sampled words to build. A query is as a rule one read of a filter, and
 * at most MOST_COPIES extensions. */
#include "align/seeds.h"

#include <math.h>
#include <string.h>

/* Stored counts depend on which seeds are found: a change to that needs a new revision in
 * compare/engine/site_engine.c. */
enum {
    GENE_LETTERS = 1 << 12, /* of the indexed text, with both strands */
    VIRUS_LETTERS = 1 << 17,
    PLASMID_LETTERS = 1 << 20,

    WORDS_IN_BUCKET = 2, /* at most, on average; its filter then passes one foreign word in 40 */
    LONGEST_WORD = 32,   /* both planes fit one machine word */
    BATCH = 16,          /* words that are looked up together, so that their cache misses overlap */

    /* The copies of a word that are compared: more than a bacterium has of an insertion sequence.
     * In a satellite, those nearest to the expected place are taken. */
    MOST_COPIES = 256
};

/* How often a word may occur in the text by chance. At half of this, genera share 3% less. */
static const double CHANCE_OCCURRENCES = 1.0 / 32;

/* A text that is more skewed than this owes it to repeats, and its other words are no likelier. */
static const double MOST_COLLISION = 0.35;

/* One word in 16 is enough for a bacterium. A smaller genome has fewer words to offer and a cheap
 * index, so it gives more. The short patterns also occur in DNA of low complexity. */
static int pattern_letters_for(int64_t letters)
{
    return letters < GENE_LETTERS      ? 0
           : letters < VIRUS_LETTERS   ? 2
           : letters < PLASMID_LETTERS ? 3
                                       : 4;
}

static int bucket_bits_for(int64_t letters)
{
    return kacs_bit_width((uint64_t)(letters >> pattern_letters_for(letters)) / WORDS_IN_BUCKET |
                          1);
}

/* ---- The sampled words of a text ---- */

/* The words that start in one block of a text. */
typedef struct word_block {
    const uint64_t *planes; /* of that block and the next */
    uint64_t starts;        /* a bit for each word that is sampled */
} word_block;

/* `position` is the first of the block, and `starts` limits the words. */
KACS_INLINE word_block words_at(const kacs_seed_index *index, const kacs_text *text,
                                int64_t position, kacs_span starts)
{
    const uint64_t *planes = kacs_text_block(text, position);
    uint64_t sampled = index->pattern_letters ? ~planes[0] : UINT64_MAX;
    for (int n = 1; n < index->pattern_letters; n++)
        sampled &= kacs_funnel(planes[0], planes[KACS_DNA_PLANES], (unsigned)n);
    return (word_block){planes, sampled & kacs_low_bits(starts.end - position) &
                                    ~kacs_low_bits(kacs_max(starts.start - position, 0))};
}

typedef struct hashed_word {
    uint32_t bucket;
    uint32_t bits; /* that it sets in the bucket's filter */
} hashed_word;

/* Of the first word of a block that has one left. */
KACS_INLINE hashed_word hash_first(const kacs_seed_index *index, word_block words)
{
    const unsigned offset = (unsigned)__builtin_ctzll(words.starts);
    const uint64_t letters = (UINT64_C(1) << index->word_letters) - 1;
    const uint64_t low = kacs_funnel(words.planes[0], words.planes[2], offset) & letters;
    const uint64_t high = kacs_funnel(words.planes[1], words.planes[3], offset) & letters;
    const uint64_t hash = (low << index->word_letters | high) * UINT64_C(0x9e3779b97f4a7c15);
    const uint64_t top = hash >> (54 - index->bucket_bits);
    return (hashed_word){(uint32_t)(top >> 10), UINT32_C(1) << (top & 31) | UINT32_C(1)
                                                                                << (top >> 5 & 31)};
}

/* ---- Building ---- */

static double collision_chance(const kacs_text *genome, bool both_strands)
{
    int64_t counts[KACS_DNA_LETTERS] = {genome->length};
    for (int64_t i = 0; i < genome->length; i += 64) {
        const uint64_t *planes = kacs_text_block(genome, i);
        counts[1] += kacs_popcount(planes[0] & ~planes[1]);
        counts[2] += kacs_popcount(~planes[0] & planes[1]);
        counts[3] += kacs_popcount(planes[0] & planes[1]);
    }
    counts[0] -= counts[1] + counts[2] + counts[3];
    double sum = 0;
    for (int code = 0; code < KACS_DNA_LETTERS; code++) {
        const int64_t twice = counts[code] + counts[both_strands ? code ^ 3 : code];
        const double share = (double)twice / (double)kacs_max(2 * genome->length, 1);
        sum += share * share;
    }
    return sum;
}

static int word_letters_for(int64_t letters, double collision)
{
    if (letters == 0)
        return 1;
    const double needed =
        log(CHANCE_OCCURRENCES / (double)letters) / log(fmin(collision, MOST_COLLISION));
    return (int)fmin(ceil(needed), LONGEST_WORD);
}

/* The first pass fills the filters, and the second the places. Both count each word in the `first`
 * of the bucket after its own. Between them the counts become the starts of the words' own buckets,
 * so the second pass leaves each at the start of the next. */
KACS_INLINE bool pass_over_words(const kacs_seed_index *index, bool is_first, kacs_context *context)
{
    const kacs_seed_index own = *index; /* a copy that the stores cannot alias */
    const kacs_span starts = {0, own.text.length - own.word_letters + 1};
    kacs_progress progress = {context, 0};
    for (int64_t j = 0; j < starts.end && kacs_progress_step(&progress, 64); j += 64) {
        for (word_block w = words_at(&own, &own.text, j, starts); w.starts;
             w.starts &= w.starts - 1) {
            const hashed_word word = hash_first(&own, w);
            kacs_seed_bucket *bucket = own.buckets + word.bucket;
            if (is_first)
                bucket->filter |= word.bits;
            else
                own.places[bucket[1].first] = (uint32_t)(j + __builtin_ctzll(w.starts));
            bucket[1].first++;
        }
    }
    return kacs_context_running(context);
}

bool kacs_seed_index_build(kacs_seed_index *index, const kacs_text *genome, bool both_strands,
                           kacs_context *context)
{
    kacs_text_free(&index->text);
    if (!kacs_context_require(context, kacs_text_copy(&index->text, genome, both_strands)))
        return false;
    const int64_t letters = index->text.length;
    index->both_strands = both_strands;
    index->collision = collision_chance(genome, both_strands);
    index->word_letters = word_letters_for(letters, index->collision);
    index->pattern_letters = pattern_letters_for(letters);
    index->bucket_bits = bucket_bits_for(letters);

    const size_t buckets = ((size_t)1 << index->bucket_bits) + 1;
    index->buckets = kacs_buffer_fit(&index->bucket_storage, buckets, sizeof *index->buckets);
    if (!kacs_context_require(context, index->buckets != NULL))
        return false;
    memset(index->buckets, 0, buckets * sizeof *index->buckets);
    if (!pass_over_words(index, true, context))
        return false;
    uint32_t words = 0;
    for (size_t b = 0; b < buckets; b++) {
        const uint32_t count = index->buckets[b].first;
        index->buckets[b].first = words;
        words += count;
    }
    index->places =
        kacs_buffer_fit(&index->place_storage, (size_t)words + 1, sizeof *index->places);
    return kacs_context_require(context, index->places != NULL) &&
           pass_over_words(index, false, context);
}

void kacs_seed_index_free(kacs_seed_index *index)
{
    kacs_text_free(&index->text);
    kacs_buffer_free(&index->bucket_storage);
    kacs_buffer_free(&index->place_storage);
    *index = (kacs_seed_index){0};
}

/* The text takes under half a byte for a letter, with its segments. A pattern cannot occur more
 * often than back to back. */
int64_t kacs_seed_index_bytes(int64_t letters)
{
    const int64_t buckets = INT64_C(1) << bucket_bits_for(letters);
    const int64_t places = letters / kacs_max(pattern_letters_for(letters), 1);
    return letters / 2 + buckets * (int64_t)sizeof(kacs_seed_bucket) +
           places * (int64_t)sizeof(uint32_t);
}

/* ---- Queries ---- */

/* The ranks of up to MOST_COPIES places of a bucket, around the expected one. */
static kacs_span nearest_places(const kacs_seed_index *index, size_t bucket, int64_t expected)
{
    const kacs_span all = {index->buckets[bucket].first, index->buckets[bucket + 1].first};
    if (all.end - all.start <= MOST_COPIES)
        return all;
    int64_t rank = all.start;
    for (int64_t count = all.end - all.start; count > 1; count -= count / 2)
        rank += index->places[rank + count / 2] <= expected ? count / 2 : 0;
    const int64_t first = kacs_clamp(rank - MOST_COPIES / 2, all.start, all.end - MOST_COPIES);
    return (kacs_span){first, first + MOST_COPIES};
}

/* The best copy of the word at x[i] in its bucket; its place is KACS_NOWHERE if there is none. The
 * 64 letters before the word count too, since the sample may have stepped over them. */
static kacs_match best_copy(const kacs_seed_index *index, const kacs_seed_query *query, int64_t i,
                            kacs_span ranks)
{
    const kacs_text *x = query->x;
    const kacs_text *y = &index->text;
    const int64_t expected = i + query->diagonal;
    kacs_match best = {i, i, KACS_NOWHERE};
    int64_t longest = 0;
    for (int64_t rank = ranks.start; rank < ranks.end; rank++) {
        const int64_t j = index->places[rank];
        if (kacs_text_mismatches(x, i, y, j) & kacs_low_bits(index->word_letters))
            continue;
        const kacs_span other = kacs_text_segment_at(y, j);
        const int64_t room = kacs_min(query->segment.end - i, other.end - j);
        const int64_t left = kacs_text_lce_left(
            x, i, y, j, kacs_min(64, kacs_min(i - query->segment.start, j - other.start)));
        const bool wins_tie = llabs(j - expected) < llabs(best.place - expected);
        const int64_t needed = kacs_max(longest - left + !wins_tie, index->word_letters);

        /* Most copies in a repeat fail where the best one did, which spares their extension. */
        if (needed > room || kacs_text_mismatches(x, i + needed - 1, y, j + needed - 1) & 1)
            continue;
        const int64_t right = kacs_text_lce(x, i, y, j, room);
        if (right >= needed) {
            best = (kacs_match){i, i + right, j};
            longest = left + right;
        }
    }
    return best;
}

typedef struct candidate {
    int64_t start;
    hashed_word word;
} candidate;

/* Lists the sampled words of some blocks from `*block` on, and moves that past them. Returns their
 * number. */
static size_t list_candidates(const kacs_seed_index *index, const kacs_seed_query *query,
                              int64_t *block, candidate list[BATCH + 64])
{
    const kacs_seed_index own = *index;
    const int64_t end = kacs_min(query->starts.end, *block + 64 * BATCH);
    size_t count = 0;
    for (; *block < end && count < BATCH; *block += 64) {
        for (word_block w = words_at(&own, query->x, *block, query->starts); w.starts;
             w.starts &= w.starts - 1) {
            list[count].start = *block + __builtin_ctzll(w.starts);
            list[count].word = hash_first(&own, w);
            __builtin_prefetch(own.buckets + list[count++].word.bucket);
        }
    }
    return count;
}

kacs_match kacs_seed_next(const kacs_seed_index *index, const kacs_seed_query *query,
                          kacs_progress *progress)
{
    candidate list[BATCH + 64];
    for (int64_t block = query->starts.start & ~INT64_C(63);
         block < query->starts.end && kacs_progress_step(progress, BATCH);) {
        const size_t count = list_candidates(index, query, &block, list);
        for (const candidate *c = list; c < list + count; c++) {
            if (c->word.bits & ~index->buckets[c->word.bucket].filter)
                continue;
            const kacs_span ranks =
                nearest_places(index, c->word.bucket, c->start + query->diagonal);
            const kacs_match seed = best_copy(index, query, c->start, ranks);
            kacs_progress_step(progress, ranks.end - ranks.start);
            if (seed.place != KACS_NOWHERE)
                return seed;
        }
    }
    return (kacs_match){query->starts.end, query->starts.end, KACS_NOWHERE};
}
