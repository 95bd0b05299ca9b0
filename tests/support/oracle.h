/* Brute force, straight from the definitions. It shares no code with the product.
 *
 * A genome is a string of capital letters in which BREAK ends a segment. */
#ifndef TESTS_SUPPORT_ORACLE_H
#define TESTS_SUPPORT_ORACLE_H

#include <stdbool.h>
#include <stddef.h>

#define BREAK '*'

typedef struct rules {
    int errors;
    bool edit;
    bool both_strands;
    bool self; /* PLCP: y is x, less the trivial matches */
} rules;

/* The text that is searched: y and then, with both strands, a break and its reverse complement. */
char *oracle_target(const char *y, rules r);

/* Lambda for each character of x, and 0 at a break. The caller frees it. */
int *oracle_lambda(const char *x, const char *y, rules r);

/* Whether a match from x[i] may not start at target[j]. */
bool oracle_excludes(const char *x, size_t i, size_t j, rules r);

/* The longest prefix of x within the errors of a prefix of y, neither passing a break. */
int oracle_prefix(const char *x, const char *y, rules r);

/* The Hamming or edit distance of two strings; large if there is no Hamming distance. */
int oracle_distance(const char *a, size_t a_length, const char *b, size_t b_length, bool edit);

#endif
