/* Resampling each genome's blocks on their own would treat homologous sites as unrelated. So a
 * site's class comes from the letters around it: it is that of the least hash of the short words
 * nearby, on either strand. Homologous sites then mostly share a class, wherever they lie in their
 * genomes. A replicate draws classes with replacement, the same ones for every pair. */
#include "compare/engine/bootstrap.h"

#include "core/splitmix.h"

enum {
    WORD_BITS = 20, /* ten letters of DNA: few are hit by a substitution, and few recur nearby */
    REACH = 8       /* bins on each side, so that a virus still has over a hundred blocks */
};

/* The least hash of the words whose middles lie in a bin. */
static uint64_t least_hash(const kacs_text *text, int64_t bin)
{
    const int letters = WORD_BITS / text->planes;
    const int word_bits = kacs_text_word_letters(text) * text->planes;
    const uint64_t words =
        kacs_text_word(text, kacs_min(bin * KACS_BIN_LETTERS, text->length) - letters / 2);
    uint64_t least = UINT64_MAX;
    for (int n = 0; n < KACS_BIN_LETTERS; n++) {
        uint64_t word =
            words >> (word_bits - WORD_BITS - n * text->planes) & kacs_low_bits(WORD_BITS);
        uint64_t other =
            text->planes == KACS_DNA_PLANES ? ~kacs_reverse_pairs(word) >> (64 - WORD_BITS) : word;
        uint64_t hash = kacs_scramble((word < other ? word : other) + KACS_SPLITMIX_STEP);
        least = hash < least ? hash : least;
    }
    return least;
}

uint8_t *kacs_bootstrap_bins(const kacs_text *text)
{
    const int64_t count = (int64_t)kacs_bootstrap_bin_count(text->length);
    uint8_t *bins = kacs_allocate((size_t)count, sizeof *bins);
    uint64_t nearby[2 * REACH + 1];
    for (int n = 0; n <= 2 * REACH; n++)
        nearby[n] = UINT64_MAX;
    for (int64_t ahead = 0; bins && ahead < count + REACH; ahead++) {
        nearby[ahead % (2 * REACH + 1)] = ahead < count ? least_hash(text, ahead) : UINT64_MAX;
        uint64_t least = UINT64_MAX;
        for (int n = 0; n <= 2 * REACH; n++)
            least = nearby[n] < least ? nearby[n] : least;
        if (ahead >= REACH)
            bins[ahead - REACH] = (uint8_t)(least % KACS_CLASSES);
    }
    return bins;
}

uint16_t *kacs_bootstrap_weights(int replicates, uint64_t seed)
{
    const size_t draws = (size_t)replicates * KACS_CLASSES;
    uint16_t *weights = kacs_allocate_zeroed(draws, sizeof *weights);
    uint64_t state = kacs_scramble(seed);
    for (size_t draw = 0; weights && draw < draws; draw++)
        weights[draw - draw % KACS_CLASSES + kacs_splitmix_next(&state) % KACS_CLASSES]++;
    return weights;
}

/* The sums are 128 bits wide and so exact: a mean is the same on every machine. */
void kacs_bootstrap_means(const kacs_classes *classes, const uint16_t *weights, int replicates,
                          float *means)
{
    __extension__ typedef unsigned __int128 wide;
    uint64_t whole_sum = 0;
    uint64_t whole_count = 0;
    uint8_t used[KACS_CLASSES]; /* a short sequence has few */
    int used_count = 0;
    for (int c = 0; c < KACS_CLASSES; c++) {
        used[used_count] = (uint8_t)c;
        used_count += classes->sums[c] > 0 || classes->counts[c] > 0;
        whole_sum += classes->sums[c];
        whole_count += classes->counts[c];
    }
    for (int r = 0; r < replicates; r++, weights += KACS_CLASSES) {
        wide sum = 0;
        uint64_t count = 0;
        for (const uint8_t *c = used; c < used + used_count; c++) {
            sum += (wide)classes->sums[*c] * weights[*c];
            count += classes->counts[*c] * weights[*c];
        }
        /* With few matches, a replicate may draw none of them. */
        means[r] = (float)(count ? (double)sum / (double)count
                                 : (double)whole_sum / (double)(whole_count ? whole_count : 1));
    }
}
