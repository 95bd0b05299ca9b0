/* A stop codon shows in where the genes end, so the open frames tell whether TGA, AGA and AGG are
 * stops. What a codon means otherwise shows only beside a known protein, for which a mitochondrion
 * has COX1. A mycoplasma needs none, since it differs from other bacteria in TGA alone. */
#include "translate/own_code.h"

#include "translate/cox1.h"

#include <math.h>
#include <string.h>

enum {
    VERTEBRATE_CODE = 2,
    YEAST_CODE = 3,
    INVERTEBRATE_CODE = 5,

    LONGEST_MITOCHONDRION = 300000, /* with a code of its own; those of plants have the usual one */
    LONGEST_OF_ANIMALS = 50000,
    GENE_CODONS = 150,    /* of a frame that chance seldom makes in such a genome */
    CHARGED_PERCENT = 13, /* of D, E and K: 7 in the membrane proteins of mitochondria, else 18 */
    CODING_PERCENT = 45   /* of a vertebrate's bases lie in such frames, at the least */
};

/* The codes that read TGA as tryptophan and AGA as an amino acid. A rarer one needs more votes. */
static const struct {
    int number;
    double handicap;
} mitochondrial_codes[] = {
    {INVERTEBRATE_CODE, 0},
    {KACS_MYCOPLASMA_CODE, 0.5}, /* corals, sponges and most fungi */
    {9, 1.25},                   /* echinoderms and flatworms */
    {YEAST_CODE, 1.25},
    {13, 3.5}, /* tunicates */
};

static kacs_genetic_code code_of(int number)
{
    kacs_genetic_code code;
    (void)kacs_genetic_code_of(number, &code, NULL);
    return code;
}

/* Arginine seldom takes the place of anything but lysine, and a stop never takes any. */
static int vote_of(char meaning, int human)
{
    if (meaning == human)
        return 1;
    return meaning == '*' || (meaning == 'R' && human != 'K') ? -1 : 0;
}

static double agreement(const kacs_codon_votes *votes, int number)
{
    const kacs_genetic_code code = code_of(number);
    double sum = 0;
    for (int codon = 0; codon < KACS_CODONS; codon++)
        for (int letter = 'A'; letter <= 'Z'; letter++)
            sum += (double)votes->counts[codon][letter - 'A'] *
                   vote_of(code.amino_acids[codon], letter);
    return sum;
}

/* The codons of the long frames under a code, and how many of them are D, E or K. */
typedef struct coding {
    uint64_t codons;
    uint64_t charged;
} coding;

static coding coding_under(const kacs_frames *frames, int number)
{
    const kacs_genetic_code code = code_of(number);
    uint64_t usage[KACS_CODONS] = {0};
    kacs_frames_count_codons(frames, &code, GENE_CODONS, usage);
    coding sum = {0, 0};
    for (int codon = 0; codon < KACS_CODONS; codon++) {
        sum.codons += usage[codon];
        sum.charged += strchr("DEK", code.amino_acids[codon]) ? usage[codon] : 0;
    }
    return sum;
}

static int best_agreeing(const kacs_codon_votes *votes)
{
    int best = 0;
    double most = -INFINITY;
    for (size_t n = 0; n < sizeof mitochondrial_codes / sizeof *mitochondrial_codes; n++) {
        const int number = mitochondrial_codes[n].number;
        const double score = agreement(votes, number) - mitochondrial_codes[n].handicap;
        best = score > most ? number : best;
        most = fmax(score, most);
    }
    return best;
}

/* Some corals use TGA so seldom that their COX1 has none. A small genome with that gene is a
 * mitochondrion all the same, and reading through a true stop only lengthens a protein. */
static int code_of_small_genome(const kacs_frames *frames, const kacs_codon_votes *votes)
{
    const int best = votes->total ? best_agreeing(votes) : KACS_MYCOPLASMA_CODE;
    const uint64_t bases = 3 * coding_under(frames, VERTEBRATE_CODE).codons;
    if (agreement(votes, VERTEBRATE_CODE) >= agreement(votes, best) &&
        100 * bases > CODING_PERCENT * (uint64_t)frames->text->length)
        return VERTEBRATE_CODE;
    if (votes->total)
        return best;
    const coding open = coding_under(frames, best);
    return 100 * open.charged < CHARGED_PERCENT * open.codons ? INVERTEBRATE_CODE : best;
}

int kacs_own_genetic_code(const kacs_frames *frames)
{
    const int64_t length = frames->text->length;
    const kacs_genetic_code mycoplasma = code_of(KACS_MYCOPLASMA_CODE);
    kacs_codon_votes votes = {.total = 0};
    if (length <= LONGEST_MITOCHONDRION)
        kacs_cox1_vote(frames, &mycoplasma, &votes);
    if (length <= LONGEST_OF_ANIMALS)
        return votes.total || kacs_frames_read_through(frames)
                   ? code_of_small_genome(frames, &votes)
                   : KACS_BACTERIAL_CODE;
    if (agreement(&votes, KACS_MYCOPLASMA_CODE) > agreement(&votes, KACS_BACTERIAL_CODE))
        return best_agreeing(&votes) == YEAST_CODE ? YEAST_CODE : KACS_MYCOPLASMA_CODE;
    return kacs_frames_read_through(frames) ? KACS_MYCOPLASMA_CODE : KACS_BACTERIAL_CODE;
}
