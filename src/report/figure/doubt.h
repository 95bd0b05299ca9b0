/* Why a reader should not take a sample on trust. */
#ifndef KACS_REPORT_FIGURE_DOUBT_H
#define KACS_REPORT_FIGURE_DOUBT_H

#include "pairs/matrix.h"

typedef struct kacs_doubt {
    /* Its status if that is not `ok`, or "ambiguous" for a sample that passes the checks with many
     * ambiguous bases. NULL if there is no doubt, and the rest is then zeros. */
    const char *word;
    bool is_bad; /* the word is its status */
    kacs_error reason;
} kacs_doubt;

kacs_doubt kacs_doubt_of(const kacs_matrix *matrix, size_t x);

#endif
