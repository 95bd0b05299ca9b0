/* What the numbers of a matrix file are, once all of them are read. */
#ifndef KACS_PAIRS_READ_VALUES_H
#define KACS_PAIRS_READ_VALUES_H

#include "pairs/read/matrix_file.h"

/* Refuses identities, and a pair that has no value and is not said to be missing. Takes the pairs
 * at a ceiling for missing too, and completes the table. */
kacs_status kacs_parse_finish(kacs_matrix_file *file);

#endif
