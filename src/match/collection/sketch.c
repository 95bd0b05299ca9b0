/* The share of each text's words that are new is taken from a sample of them.
 *
 * Invariant: only the choice of a method and the forecast depend on the estimate.
 * Cost: O(1) for 64 letters, and for each of a bounded number of sampled words. */
#include "match/collection/sketch.h"

#include "core/memory.h"
#include "match/collection/sampling.h"

enum {
    MOST_SAMPLES = 1 << 16 /* on one strand, if the motif is as common as chance would have it */
};

typedef struct sketch {
    const kacs_text *const *texts;
    bool either_strand;
    int motif_letters;
    kacs_sample *samples; /* of each text */
    kacs_context *context;
} sketch;

static void sample_text(void *data, size_t number, int worker)
{
    (void)worker;
    const sketch *s = data;
    kacs_sample taken = {0};
    kacs_context_require(
        s->context, kacs_sample_take(&taken, s->texts[number], s->motif_letters, s->either_strand));
    s->samples[number] = taken;
    kacs_context_poll(s->context);
}

/* Adds a sample to a set, and returns the share of it that is new. A hash picks two slots of the
 * set, and a third word drops the older of theirs. */
static double add_sample(const kacs_sample *taken, kacs_word *set, int bits)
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
                       double *words, const kacs_workers *workers)
{
    int64_t expected = 0;
    for (size_t n = 0; n < count; n++)
        expected += texts[n]->length;
    sketch s = {texts, either_strand, kacs_motif_letters(expected, MOST_SAMPLES),
                kacs_allocate_zeroed(count, sizeof *s.samples), workers->context};
    expected >>= 2 * s.motif_letters;
    const int bits = kacs_bit_width((uint64_t)kacs_clamp(expected, 1, MOST_SAMPLES)) + 1;
    kacs_word *set = kacs_allocate_zeroed((size_t)2 << bits, sizeof *set);
    const bool ok = kacs_context_require(workers->context, s.samples && set) &&
                    kacs_workers_for(workers, count, sample_text, &s);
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
