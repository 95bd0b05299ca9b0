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
    MOST_DENSITY = 4
};

/* ACTGGTCA: no prefix of it is its own reverse complement, or much richer in one letter. */
static const uint8_t MOTIF[] = {0, 1, 3, 2, 2, 3, 1, 0};

typedef struct sample {
    kacs_word *words;
    size_t count;
    size_t room;
} sample;

typedef struct sketch {
    const kacs_text *const *texts;
    bool either_strand;
    int motif_letters;
    sample *samples; /* of each text */
    kacs_monitor *monitor;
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

/* A repeat may be full of the motif, so a sample is no denser than a few times that of chance. */
static bool sample_strand(const sketch *s, const kacs_text *text, bool turned, sample *taken)
{
    const size_t most =
        taken->count + (size_t)((text->length * MOST_DENSITY >> 2 * s->motif_letters) + 1);
    for (int64_t position = 0; position < text->length && taken->count < most; position += 64) {
        for (uint64_t found = find_motif(s, text, position, turned); found; found &= found - 1) {
            const kacs_word word =
                kacs_word_at(text, position + __builtin_ctzll(found), text->length);
            if (!KACS_RESERVE(taken->words, taken->room, taken->count + 1))
                return false;
            taken->words[taken->count++] = turned ? kacs_word_reverse_complement(word) : word;
        }
    }
    return true;
}

static void sample_text(void *context, size_t number, int worker)
{
    (void)worker;
    const sketch *s = context;
    sample taken = {0};
    kacs_monitor_require(
        s->monitor, sample_strand(s, s->texts[number], false, &taken) &&
                        (!s->either_strand || sample_strand(s, s->texts[number], true, &taken)));
    s->samples[number] = taken;
    kacs_monitor_poll(s->monitor);
}

/* Adds a sample to a set, and returns the share of it that is new. A hash picks two slots of the
 * set, and a third word drops the older of theirs. */
static double add_sample(const sample *taken, kacs_word *set, int bits)
{
    size_t fresh = 0;
    for (size_t w = 0; w < taken->count; w++) {
        const kacs_word word = taken->words[w];
        kacs_word *pair = set + 2 * (kacs_word_hash(word) >> (64 - bits));
        if (pair[0] != word && pair[1] != word) {
            pair[1] = pair[0];
            pair[0] = word;
            fresh++;
        }
    }
    return taken->count > 0 ? (double)fresh / (double)taken->count : 1;
}

bool kacs_sketch_words(const kacs_text *const *texts, size_t count, bool either_strand,
                       double *words, const kacs_crew *crew)
{
    int64_t expected = 0;
    for (size_t n = 0; n < count; n++)
        expected += texts[n]->length;
    sketch s = {texts, either_strand, 0, kacs_allocate_zeroed(count, sizeof *s.samples),
                crew->monitor};
    for (; s.motif_letters < 2 || (expected > MOST_SAMPLES && s.motif_letters < (int)sizeof MOTIF);
         s.motif_letters++)
        expected /= KACS_DNA_LETTERS;
    const int bits = kacs_bit_width((uint64_t)kacs_clamp(expected, 1, MOST_SAMPLES)) + 1;
    kacs_word *set = kacs_allocate_zeroed((size_t)2 << bits, sizeof *set);
    const bool ok = kacs_monitor_require(crew->monitor, s.samples && set) &&
                    kacs_crew_for(crew, count, sample_text, &s);
    for (size_t n = 0; ok && n < count; n++) {
        const double share = add_sample(&s.samples[n], set, bits);
        /* The dictionary numbers the repeats of a new word apart, so the first text counts whole.
         */
        words[n] =
            n > 0 ? words[n - 1] + share * (double)texts[n]->length : (double)texts[n]->length;
    }
    for (size_t n = 0; s.samples && n < count; n++)
        free(s.samples[n].words);
    free(s.samples);
    free(set);
    return ok;
}
