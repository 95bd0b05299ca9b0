#include "support/coding.h"

#include "align/protein/residues.h"

#include <math.h>
#include <string.h>

/* Each amino acid about as often as it is in a hundred residues. */
static const char USUAL[] =
    "AAAAAAAACDDDDDDEEEEEEEFFFFGGGGGGGHHIIIIIIKKKKKKLLLLLLLLLLMMNNNNPPPPPQQQQ"
    "RRRRRSSSSSSSTTTTTVVVVVVVWYYY";

/* As textbooks order it: TTT, TTC, TTA, TTG, TCT and so on. */
static const char CODE[] = "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG";

enum {
    TGA = 14,
    SPACER = 40,
    LONGEST_INDEL = 4
};

char *random_proteins(rng *r, size_t count, size_t length)
{
    char *proteins = random_letters(r, USUAL, count * (length + 1) - 1);
    for (size_t n = 1; n < count; n++)
        proteins[n * (length + 1) - 1] = '*';
    return proteins;
}

/* The chance that a mutation from one letter to another is accepted. */
static double acceptance(char from, char to)
{
    const int8_t *scores = kacs_blosum62[strchr(PROTEIN, from) - PROTEIN];
    return from == to ? 0 : exp2((scores[strchr(PROTEIN, to) - PROTEIN] - 3) / 2.0);
}

static double mean_acceptance(void)
{
    double sum = 0;
    for (const char *from = USUAL; *from; from++)
        for (const char *to = USUAL; *to; to++)
            sum += acceptance(*from, *to);
    return sum / (double)(strlen(USUAL) * strlen(USUAL));
}

/* After a Poisson number of mutations, with this mean. */
static char after_mutations(rng *r, char letter, double mutations)
{
    for (;;) {
        mutations += log((double)(random_below(r, INT32_MAX) + 1) / INT32_MAX);
        if (mutations <= 0)
            return letter;
        const char other = USUAL[random_below(r, sizeof USUAL - 1)];
        if (random_chance(r, acceptance(letter, other)))
            letter = other;
    }
}

char *evolved_proteins(rng *r, const char *proteins, double distance, bool indels)
{
    const double mutations = distance / mean_acceptance();
    char *copy = must_allocate((LONGEST_INDEL + 1) * strlen(proteins) + 1, 1);
    char *next = copy;
    for (size_t deleted = 0; *proteins; proteins++) {
        if (*proteins != '*' && deleted > 0) {
            deleted--;
            continue;
        }
        *next = *proteins;
        if (*next != '*')
            *next = after_mutations(r, *next, mutations);
        next++;
        const size_t indel =
            indels && random_chance(r, distance / 30) ? 1 + random_below(r, LONGEST_INDEL) : 0;
        deleted = random_chance(r, 0.5) ? indel : 0;
        for (size_t n = deleted; n < indel; n++)
            *next++ = USUAL[random_below(r, sizeof USUAL - 1)];
    }
    return copy;
}

static char *put_codon(rng *r, char letter, bool tga, char *next)
{
    size_t codon = 0;
    do
        codon = random_below(r, sizeof CODE - 1);
    while (CODE[codon] != letter || (tga && codon == TGA));
    codon = tga && letter == 'W' ? TGA : codon;
    for (int shift = 4; shift >= 0; shift -= 2)
        *next++ = "TCAG"[codon >> shift & 3];
    return next;
}

char *coding_genome(rng *r, const char *proteins, bool tga)
{
    char *genome = random_letters(r, DNA, SPACER);
    while (*proteins) {
        const size_t length = strcspn(proteins, "*");
        char *gene = must_allocate(3 * (length + 2) + 1, 1);
        char *next = put_codon(r, '*', tga, gene);
        for (size_t n = 0; n < length; n++)
            next = put_codon(r, proteins[n], tga, next);
        put_codon(r, '*', tga, next);
        char *laid = random_chance(r, 0.5) ? reverse_complement(gene) : must_copy(gene);
        genome = joined(joined(genome, laid), random_letters(r, DNA, SPACER));
        free(gene);
        proteins += length + (proteins[length] == '*');
    }
    return genome;
}
