/* The sample is the words that begin with a fixed motif, so every genome samples the same words. A
 * few operations find the motif among 64 letters.
 *
 * Invariant: only the choice of a method and the forecast depend on the estimate.
 * Cost: O(1) for 64 letters, and for each of a bounded number of sampled words. */
#include "search/collection/sketch.h"

#include "core/memory.h"
#include "search/collection/word.h"

enum {
    MOST_SAMPLES = 1 << 16, /* on one strand, if the motif is as common as chance would have it */
    SLOTS_PER_SAMPLE = 4
};

/* ACTGGTCA: no prefix of it is its own reverse complement, or much richer in one letter. */
static const uint8_t MOTIF[] = {0, 1, 3, 2, 2, 3, 1, 0};

typedef struct sketch {
    int motif_letters;
    int bits;
    kacs_word
        *slots;     /* 0 if empty; a newer word replaces an older one only in a full pair of them */
    double sampled; /* in the text in hand, */
    double fresh;   /* and those of them that were new */
} sketch;

/* Bit t is set if the word at `position` + t begins with the motif or, `turned`, ends with its
 * reverse complement. */
static uint64_t find_motif(const sketch *s, const kacs_text *text, int64_t position, bool turned)
{
    uint64_t found = kacs_low_bits(text->length - position);
    for (int n = 0; n < s->motif_letters; n++) {
        const int64_t at = position + (turned ? KACS_KMER_LETTERS - 1 - n : n);
        const unsigned letter = turned ? 3U - MOTIF[n] : MOTIF[n];
        found &= (kacs_text_plane(text, 0, at) ^ ((uint64_t)(letter & 1) - 1)) &
                 (kacs_text_plane(text, 1, at) ^ ((uint64_t)(letter >> 1) - 1));
    }
    return found;
}

static void add_word(sketch *s, kacs_word word)
{
    kacs_word *pair = s->slots + 2 * (kacs_word_hash(word) >> (64 - s->bits));
    s->sampled++;
    if (pair[0] != word && pair[1] != word) {
        pair[1] = pair[0];
        pair[0] = word;
        s->fresh++;
    }
}

static void add_strand(sketch *s, const kacs_text *text, bool turned)
{
    for (int64_t position = 0; position < text->length; position += 64) {
        for (uint64_t found = find_motif(s, text, position, turned); found; found &= found - 1) {
            const kacs_word word =
                kacs_word_at(text, position + __builtin_ctzll(found), text->length);
            add_word(s, turned ? kacs_word_reverse_complement(word) : word);
        }
    }
}

bool kacs_sketch_words(const kacs_text *const *texts, size_t count, bool either_strand,
                       double *words, kacs_monitor *monitor)
{
    int64_t samples = 0;
    for (size_t n = 0; n < count; n++)
        samples += texts[n]->length;
    sketch s = {0};
    for (; s.motif_letters < 2 || (samples > MOST_SAMPLES && s.motif_letters < (int)sizeof MOTIF);
         s.motif_letters++)
        samples /= KACS_DNA_LETTERS;
    s.bits = kacs_bit_width((uint64_t)kacs_clamp(samples, 1, MOST_SAMPLES) * SLOTS_PER_SAMPLE / 2);
    s.slots = kacs_allocate_zeroed((size_t)2 << s.bits, sizeof *s.slots);
    bool ok = kacs_monitor_require(monitor, s.slots != NULL);
    for (size_t n = 0; ok && n < count; n++) {
        s.sampled = s.fresh = 0;
        add_strand(&s, texts[n], false);
        if (either_strand)
            add_strand(&s, texts[n], true);
        const double share = n > 0 && s.sampled > 0 ? s.fresh / s.sampled : 1;
        words[n] = (n > 0 ? words[n - 1] : 0) + share * (double)texts[n]->length;
        ok = kacs_monitor_poll(monitor);
    }
    free(s.slots);
    return ok;
}
