#ifndef KACS_PAIRS_OUTGROUP_H
#define KACS_PAIRS_OUTGROUP_H

#include "pairs/matrix.h"

/* Checks that `outgroup` names some taxa of a matrix but not all, and sets their marks to 1 unless
 * `marks` is NULL. The matrix needs only its names. */
kacs_status kacs_outgroup_mark(const kacs_matrix *matrix, const char *outgroup, int *marks,
                               kacs_error *error);

#endif
