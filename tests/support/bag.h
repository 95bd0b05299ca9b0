/* A small collection of several species and lineages, for the tests of databases. */
#ifndef TESTS_SUPPORT_BAG_H
#define TESTS_SUPPORT_BAG_H

#include "support/random.h"

enum {
    BAG_LENGTH = 30000
};

/* The ancestors of the species a, b and c, which are unrelated. The caller frees each. */
char *bag_ancestor(char species);

/* Writes g/a1.fa to g/a6.fa, g/b1.fa to g/b3.fa and g/c1.fa. Strain n has n SNPs of its own. a4 to
 * a6 are a second lineage, 1% from the first. */
void write_bag(void);

/* Writes one more strain of the first lineage of a species, with so many SNPs of its own. */
void write_newcomer(const char *path, char species, size_t snps);

/* The first column of the first row of a statement, or -1. It must succeed. */
long run_sql(const char *database, const char *sql);

#endif
