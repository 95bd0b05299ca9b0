/* Turning a pair of aligned positions, an anchor, into a match. hamming.c and landau_vishkin.c
 * have the two models, and myers.c a faster way for edit distance at a large k. */
#ifndef KACS_MATCH_EXTEND_EXTEND_H
#define KACS_MATCH_EXTEND_EXTEND_H

#include "match/extend/match.h"
#include "seq/genome.h"

/* One thread's view of a comparison. */
typedef struct kacs_pair {
    const kacs_text *x;
    const kacs_text *y;
    int errors;
    bool edit;
    int64_t exclusion; /* PLCP's exclusion zone: places this near a start are left out */
    kacs_span segment; /* of x, around the positions in hand */
    int64_t *fronts;   /* kacs_fronts_size(errors) items of scratch space */
    int64_t work;      /* words compared, so that callers can notice a costly repeat */
} kacs_pair;

enum {
    KACS_NO_EXCLUSION = -1
};

static inline size_t kacs_fronts_size(int errors)
{
    return 2 * (size_t)errors + 3;
}

/* About the slides or words of one extension through k errors, however short its match is. */
static inline int64_t kacs_extension_effort(const kacs_pair *pair)
{
    return (pair->errors + 1) * (pair->edit ? pair->errors + 1 : 1);
}

/* Whether a match of x[i..] at y[j..] is one of the trivial ones that PLCP leaves out. */
static inline bool kacs_is_excluded(const kacs_pair *pair, int64_t i, int64_t j)
{
    return llabs(i - j) <= pair->exclusion && j >= pair->segment.start && j < pair->segment.end;
}

/* The letters of x and of y that an extension may consume, or has consumed. */
typedef struct kacs_lengths {
    int64_t x;
    int64_t y;
} kacs_lengths;

/* The paper's lcp_k of x[i..] and y[j..] under Hamming distance, up to `most`. */
int64_t kacs_hamming_extend(kacs_pair *pair, int64_t i, int64_t j, int64_t most, int errors);

/* The same leftwards, from x[i - 1] and y[j - 1]. */
int64_t kacs_hamming_extend_left(kacs_pair *pair, int64_t i, int64_t j, int64_t most, int errors);

/* The longest prefix of x[i..] within `errors` edits of a prefix of y[j..], and that prefix. */
kacs_lengths kacs_edit_extend(kacs_pair *pair, int64_t i, int64_t j, kacs_lengths room, int errors);

/* The same for each number of errors up to the pair's; or leftwards, from x[i - 1] and y[j - 1]. */
void kacs_edit_extend_each(kacs_pair *pair, int64_t i, int64_t j, kacs_lengths room, bool leftwards,
                           kacs_lengths *lengths);

/* Each finds the longest match from the start of `window` that passes through the anchor (i, j),
 * where i lies in the window and j in y. They fail if it does not cover the window. */
bool kacs_hamming_cover(kacs_pair *pair, kacs_span window, int64_t i, int64_t j, kacs_match *match);
bool kacs_edit_cover(kacs_pair *pair, kacs_span window, int64_t i, int64_t j, kacs_match *match);

/* Under the pair's model: the longest match that starts at x[i] and y[j], within their segments. */
kacs_lengths kacs_extend(kacs_pair *pair, int64_t i, int64_t j);

/* The length in x that kacs_extend gives under edit distance; or -1 where that function is the
 * quicker, which is for a small k or a very long match. */
int64_t kacs_myers_extend(const kacs_pair *pair, int64_t i, int64_t j);

/* ---- The alignment of two strings that are known to be within a few errors ---- */

/* Two rows of letters and '-', of equal length. It starts as zeros, and can be used again. */
typedef struct kacs_alignment {
    char *rows[2];
    int64_t columns;
    kacs_buffer letters;
    kacs_buffer fronts;
} kacs_alignment;

/* A range of a genome's text or, from its length on, of the reverse complement. */
typedef struct kacs_string {
    const kacs_genome *genome;
    kacs_span letters;
} kacs_string;

/* Under edit distance, the alignment has the fewest edits, which must be at most `errors`. False if
 * memory ran out. */
bool kacs_align(kacs_alignment *alignment, kacs_string x, kacs_string y, bool edit, int errors);
void kacs_alignment_free(kacs_alignment *alignment);

#endif
