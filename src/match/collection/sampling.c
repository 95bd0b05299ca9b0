/* A few operations find the motif among 64 letters.
 *
 * Cost: O(1) for 64 letters, and for each sampled word. */
#include "match/collection/sampling.h"

#include "core/memory.h"

enum {
    SHORTEST_MOTIF = 2,
    MOST_DENSITY = 4
};

/* ACTGGTCA: no prefix of it is its own reverse complement, or much richer in one letter. */
static const uint8_t MOTIF[] = {0, 1, 3, 2, 2, 3, 1, 0};

int kacs_motif_letters(int64_t letters, int64_t most)
{
    int length = SHORTEST_MOTIF;
    while (letters >> 2 * length > most && length < (int)sizeof MOTIF)
        length++;
    return length;
}

/* Bit t is set if the word at `position` + t begins with the motif or, `turned`, ends with its
 * reverse complement. */
static uint64_t find_motif(const kacs_text *text, int motif_letters, int64_t position, bool turned)
{
    uint64_t found = kacs_low_bits(text->length - position);
    for (int n = 0; n < motif_letters; n++) {
        const int64_t at = position + (turned ? KACS_KMER_LETTERS - 1 - n : n);
        const unsigned letter = turned ? 3U - MOTIF[n] : MOTIF[n];
        found &= (kacs_text_plane(text, 0, at) ^ ((uint64_t)(letter & 1) - 1)) &
                 (kacs_text_plane(text, 1, at) ^ ((uint64_t)(letter >> 1) - 1));
    }
    return found;
}

/* A repeat may be full of the motif, so a sample is no denser than a few times that of chance. */
static bool sample_strand(kacs_sample *taken, const kacs_text *text, int motif_letters, bool turned)
{
    const size_t most =
        taken->count + (size_t)((text->length * MOST_DENSITY >> 2 * motif_letters) + 1);
    for (int64_t position = 0; position < text->length && taken->count < most; position += 64) {
        for (uint64_t found = find_motif(text, motif_letters, position, turned); found;
             found &= found - 1) {
            const kacs_word word =
                kacs_word_at(text, position + __builtin_ctzll(found), text->length);
            if (!KACS_RESERVE(taken->words, taken->room, taken->count + 1))
                return false;
            taken->words[taken->count++] = turned ? kacs_word_reverse_complement(word) : word;
        }
    }
    return true;
}

bool kacs_sample_take(kacs_sample *sample, const kacs_text *text, int motif_letters,
                      bool either_strand)
{
    return sample_strand(sample, text, motif_letters, false) &&
           (!either_strand || sample_strand(sample, text, motif_letters, true));
}
