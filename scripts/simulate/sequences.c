/* Single genomes, small clades, collections of species, reads and proteins. */
#include "simulate/commands.h"
#include "simulate/fasta.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

void make_random(char **words)
{
    write_genome(random_letters(&(rng){count_of(words[0])}, DNA, count_of(words[1])));
}

void make_repeat(char **words)
{
    write_genome(tandem_repeat(words[1], count_of(words[0])));
}

void make_mutant(char **words)
{
    char *genome = read_genome();
    write_genome(mutated(&(rng){~count_of(words[0])}, genome, DNA, strtod(words[1], NULL), 0));
    free(genome);
}

void make_relative(char **words)
{
    rng r = {~count_of(words[0])};
    char *genome = read_genome();
    char *relative = evolved(&r, genome, strtod(words[1], NULL), strcmp(words[2], "clean") != 0);
    write_genome(strcmp(words[2], "messy") == 0 ? made_messy(&r, relative) : must_copy(relative));
    free(relative);
    free(genome);
}

void make_uneven(char **words)
{
    const rate_profile profile = {strcmp(words[1], "islands") == 0, strtod(words[2], NULL), 1000,
                                  strcmp(words[3], "indels") == 0};
    char *genome = read_genome();
    double distance = 0;
    write_genome(evolved_unevenly(&(rng){~count_of(words[0])}, genome, profile, &distance));
    (void)fprintf(stderr, "%.9f\n", distance);
    free(genome);
}

typedef struct clade {
    rng *r;
    size_t leaves; /* written so far */
    double longest;
} clade;

/* The branches span a hundredfold range, so some are too short to be seen. */
static void grow(clade *c, const char *ancestor, size_t taxa)
{
    double branch = c->longest * pow(0.01, (double)random_below(c->r, 1001) / 1000);
    char *genome = evolved(c->r, ancestor, branch, true);
    if (taxa == 1) {
        put_record(stdout, "t", ++c->leaves, genome, strlen(genome));
        (void)fprintf(stderr, "t%zu", c->leaves);
    } else {
        size_t left = 1 + random_below(c->r, taxa - 1);
        (void)fputc('(', stderr);
        grow(c, genome, left);
        (void)fputc(',', stderr);
        grow(c, genome, taxa - left);
        (void)fputc(')', stderr);
    }
    free(genome);
}

void make_clade(char **words)
{
    clade c = {&(rng){count_of(words[0])}, 0, strtod(words[3], NULL)};
    char *root = random_letters(c.r, DNA, count_of(words[2]));
    grow(&c, root, count_of(words[1]));
    (void)fputs(";\n", stderr);
    free(root);
}

/* Draws the gaps between substitutions, so it costs a random number for each of them and not for
 * each base. */
static void substitute_share(rng *r, char *letters, size_t length, double share)
{
    for (size_t i = 0;; i++) {
        const double uniform = (double)((random_word(r) >> 11) + 1) * 0x1p-53;
        i += (size_t)(log(uniform) / log1p(-share));
        if (i >= length)
            return;
        const size_t base = strcspn(DNA, (char[]){letters[i], 0});
        letters[i] = DNA[(base + 1 + random_below(r, 3)) % 4];
    }
}

/* Genomes g1, g2 and so on, in species of ten with unrelated ancestors. A member differs from its
 * ancestor at 0.1 to 2% of its bases, evenly on a log scale. A longer run begins with a shorter. */
void make_species(char **words)
{
    enum {
        MEMBERS = 10
    };
    rng r = {count_of(words[0])};
    const size_t count = count_of(words[1]);
    const size_t length = count_of(words[2]);
    for (size_t first = 0; first < count; first += MEMBERS) {
        char *ancestor = random_letters(&r, DNA, length);
        for (size_t g = first; g < first + MEMBERS && g < count; g++) {
            char *member = must_copy(ancestor);
            const double share = 0.001 * pow(20, (double)random_below(&r, 1001) / 1000);
            substitute_share(&r, member, length, share);
            put_record(stdout, "g", g + 1, member, length);
            free(member);
        }
        free(ancestor);
    }
}

/* From either strand, with one letter in 200 wrong. */
void make_reads(char **words)
{
    char *strands[2] = {read_genome()};
    strands[1] = reverse_complement(strands[0]);
    rng r = {count_of(words[0])};
    const size_t length = count_of(words[2]);
    const size_t starts = strlen(strands[0]) + 1 - length;
    char *read = must_allocate(length + 1, 1);
    for (size_t number = 1; number <= count_of(words[1]); number++) {
        memcpy(read, strands[number % 2] + random_below(&r, starts), length);
        char *noisy = mutated(&r, read, DNA, 0.005, 0);
        put_record(stdout, "read", number, noisy, length);
        free(noisy);
    }
    free(read);
    free(strands[0]);
    free(strands[1]);
}

void make_pairs(char **words)
{
    char *genome = read_genome();
    FILE *mates[2] = {create_output(words[3], "_R1.fq"), create_output(words[3], "_R2.fq")};
    put_read_pairs(&(rng){count_of(words[0])}, genome, strtod(words[1], NULL),
                   strtod(words[2], NULL), mates);
    close_file(mates[0]);
    close_file(mates[1]);
    free(genome);
}

/* Under the standard genetic code; '*' for a stop, or for a letter that is not DNA. */
static char translate(const char *codon)
{
    static const char amino_acids[] =
        "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF";
    size_t number = 0;
    for (int n = 0; n < 3; n++) {
        const size_t letter = strcspn(DNA, (char[]){codon[n], 0});
        if (letter == strlen(DNA))
            return '*';
        number = 4 * number + letter;
    }
    return amino_acids[number];
}

/* The first long open reading frames of the six frames, as proteins. */
void make_proteins(char **words)
{
    enum {
        LEAST_CODONS = 150
    };
    char *strands[2] = {read_genome()};
    strands[1] = reverse_complement(strands[0]);
    const size_t length = strlen(strands[0]);
    char *protein = must_allocate(length / 3 + 1, 1);
    size_t number = 0;
    for (size_t frame = 0; frame < 6; frame++) {
        size_t codons = 0;
        for (size_t i = frame / 2; i + 3 <= length && number < count_of(words[0]); i += 3) {
            protein[codons] = translate(strands[frame % 2] + i);
            if (protein[codons] == '*' && codons >= LEAST_CODONS)
                put_record(stdout, "protein", ++number, protein, codons);
            codons = protein[codons] == '*' ? 0 : codons + 1;
        }
    }
    free(protein);
    free(strands[0]);
    free(strands[1]);
}
