/* What the numbers of a matrix file are, once all of them are read. */
#ifndef KACS_PAIRS_READ_VALUES_H
#define KACS_PAIRS_READ_VALUES_H

#include "pairs/read/matrix_file.h"

/* Refuses identities, and a pair that has no value and is not marked as missing. Marks the pairs at
 * a ceiling as missing, and gives every missing pair a value above the measured ones. */
kacs_status kacs_parse_finish(kacs_matrix_file *file);

#endif
