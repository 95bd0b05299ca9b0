/* A small outbreak with a known tree, for the tests of SNPs. */
#ifndef TESTS_SUPPORT_OUTBREAK_H
#define TESTS_SUPPORT_OUTBREAK_H

#include "support/random.h"

enum {
    ISOLATES = 8,
    OUTBREAK_LENGTH = 120000,
    PLASMID_LENGTH = 600,
    BRANCH_SNPS = 2,
    SNP_SPACING = 4000 /* the SNPs lie in the middle of stretches of this length, one in each */
};

/* The isolates are the leaves of a balanced tree: (((0,1),(2,3)),((4,5),(6,7))). */
typedef struct outbreak {
    rng r;
    char *ancestor;
    char *isolates[ISOLATES];
} outbreak;

outbreak outbreak_create(void);
void outbreak_free(outbreak *o);

/* The SNPs between two isolates. */
int outbreak_truth(int x, int y);

/* Changes one letter to another. */
void substitute(char *letter);

/* Changes so many letters, `spacing` apart. */
void plant_snps(char *genome, size_t start, size_t count, size_t spacing);

/* Writes a chromosome with two small plasmids, by which it passes for a bacterium's. */
void write_bacterium(const char *path, const char *chromosome);

/* Writes a bacterium that is so many substitutions per site from the ancestor. */
void outbreak_write_relative(outbreak *o, const char *path, double distance);

/* Writes o/i0.fa and so on. As drafts, they have no plasmids, gaps away from the SNPs, and contigs
 * on both strands. */
void outbreak_write(outbreak *o, bool drafts);

/* Expects the rows of i0 to i7 in the matrix of `kacs dist --distance snps ARGUMENTS` to have the
 * truth in their first columns. Returns what the command said on standard error. */
const char *expect_true_counts(const char *arguments);

/* The column `distance` of a pair in the table of `kacs dist --distance snps ARGUMENTS`, or -1 if
 * it is NA. */
long count_between(const char *x, const char *y, const char *arguments);

#endif
