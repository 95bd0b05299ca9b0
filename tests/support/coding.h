/* Seeded proteins, and DNA that codes for them. Each function returns a string that the caller
 * frees. Proteins have '*' between them. */
#ifndef TESTS_SUPPORT_CODING_H
#define TESTS_SUPPORT_CODING_H

#include "support/random.h"

/* They have the usual shares of the amino acids. */
char *random_proteins(rng *r, size_t count, size_t length);

/* After so many substitutions per site, which favour similar letters as BLOSUM62 does. With
 * `indels`, there is also one indel of up to four letters for each 30 substitutions. */
char *evolved_proteins(rng *r, const char *proteins, double distance, bool indels);

/* One contig with a gene for each protein, on either strand, from random synonyms. Each gene has a
 * stop before and after it. With `tga`, that codon is tryptophan. */
char *coding_genome(rng *r, const char *proteins, bool tga);

#endif
