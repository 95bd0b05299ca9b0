/* An assembler writes each contig on either strand, which would put most words into the dictionary
 * twice. A sample of each segment's words votes on its strand.
 *
 * Invariant: with both strands, the sum of lambda counts the substrings of x that match. So it is
 * the same however the segments of x and y are turned. Single values of lambda are not.
 * Cost: two lookups for each sampled word, and a copy of the text if any segment turns. */
#include "match/collection/orientation.h"

#include "core/memory.h"

enum {
    VOTE_STRIDE = 509,      /* a prime, so that no repeat of a round length takes every vote */
    SLICE_LETTERS = 1 << 16 /* that a thread takes at a time */
};

typedef struct poll {
    const kacs_dictionary *dictionary;
    const kacs_text *text;
    _Atomic int32_t *votes; /* for each segment: its words that are known turned, less the others */
} poll;

static bool is_known(const kacs_dictionary *dictionary, kacs_word word)
{
    return kacs_word_table_find(&dictionary->table, dictionary->words, word) != KACS_NO_WORD;
}

static void vote_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const poll *p = data;
    const int64_t first = (int64_t)slice * SLICE_LETTERS;
    const int64_t end = kacs_min(first + SLICE_LETTERS, p->text->length);
    for (size_t s = kacs_text_find_segment(p->text, first);
         s < p->text->segments && p->text->bounds[s] < end; s++) {
        const kacs_span segment = kacs_text_segment(p->text, s);
        int32_t votes = 0;
        for (int64_t i = kacs_max(segment.start, first);
             i < end && i + KACS_KMER_LETTERS <= segment.end; i += VOTE_STRIDE) {
            const kacs_word word = kacs_word_at(p->text, i, segment.end);
            votes += is_known(p->dictionary, kacs_word_reverse_complement(word)) -
                     is_known(p->dictionary, word);
        }
        p->votes[s] += votes;
    }
}

/* Replaces the letters of a segment by the reverse complement of those of `source`. */
static void turn_segment(kacs_text *text, const kacs_text *source, kacs_span segment)
{
    for (int64_t i = segment.start; i < segment.end;) {
        const int64_t count = kacs_min(64 - (i & 63), segment.end - i);
        const uint64_t replaced = kacs_low_bits(count) << (i & 63);
        uint64_t *block = kacs_text_block(text, i);
        for (int p = 0; p < KACS_DNA_PLANES; p++) {
            const uint64_t mirrored =
                kacs_text_plane(source, p, segment.start + segment.end - i - 64);
            block[p] =
                (block[p] & ~replaced) | (~kacs_reverse_bits(mirrored) << (i & 63) & replaced);
        }
        i += count;
    }
}

bool kacs_orient(kacs_parse *parse, const kacs_dictionary *dictionary, const kacs_workers *workers)
{
    const kacs_text *source = parse->text;
    poll p = {dictionary, source, kacs_allocate_zeroed(source->segments, sizeof *p.votes)};
    bool ok = kacs_context_require(workers->context, p.votes != NULL) &&
              kacs_workers_for(workers, (size_t)kacs_divide_up(source->length, SLICE_LETTERS),
                               vote_slice, &p);
    for (size_t s = 0; ok && s < source->segments; s++) {
        if (p.votes[s] <= 0)
            continue;
        if (parse->text == source)
            ok = kacs_context_require(workers->context,
                                      kacs_text_copy(&parse->turned, source, false));
        parse->text = &parse->turned;
        if (ok)
            turn_segment(&parse->turned, source, kacs_text_segment(source, s));
    }
    free(p.votes);
    return ok;
}
