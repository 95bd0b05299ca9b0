/* Seeded random numbers and sequences. A failing test prints its seed. */
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define DNA "ACGT"
#define PROTEIN "ACDEFGHIKLMNPQRSTVWY"

typedef struct rng {
    uint64_t state;
} rng;

uint64_t random_word(rng *r);

/* From 0 to `bound` - 1. */
size_t random_below(rng *r, size_t bound);
bool random_chance(rng *r, double chance);

/* Each of these returns a string that the caller frees. */
char *random_letters(rng *r, const char *alphabet, size_t length);
char *tandem_repeat(const char *unit, size_t length);
char *mutated(rng *r, const char *text, const char *alphabet, double substitutions, double indels);
char *reverse_complement(const char *text);

/* The genome after so many substitutions per site, under the Jukes-Cantor model. With `indels`,
 * there is also one indel of up to six letters for each 20 substitutions. */
char *evolved(rng *r, const char *text, double distance, bool indels);

/* How the rate of substitutions varies from block to block. */
typedef struct rate_profile {
    bool islands; /* one block in 20 has the rate, and the others none; else it is the mean of a
                   * gamma distribution of shape 1/2 */
    double rate;
    size_t block;
    bool indels;
} rate_profile;

/* As `evolved`, and sets the distance that the true alignment is expected to have. */
char *evolved_unevenly(rng *r, const char *text, rate_profile profile, double *distance);

/* A quarter of it foreign, and in 41 contigs on random strands, with '*' between them. */
char *made_messy(rng *r, const char *text);

/* Writes pairs of 150 letters from fragments of 400, as FASTQ, with that share of wrong letters. */
void put_read_pairs(rng *r, const char *genome, double depth, double errors, FILE *mates[2]);

/* Frees both. */
char *joined(char *first, char *second);

/* Aborts where malloc would return NULL; the memory is zeroed. */
void *must_allocate(size_t count, size_t size);
char *must_copy(const char *text);

#endif
