/* A whole store, row by row and without duplicates. */
#ifndef KACS_STORE_SURVEY_H
#define KACS_STORE_SURVEY_H

#include "store/files.h"

/* Takes one row: the different results of one key and one y, in order of their x. */
typedef kacs_status kacs_row_fn(void *context, const kacs_block *row, const uint8_t *const *results,
                                kacs_error *error);

/* Visits the rows in order of their keys, and warns of damage. */
kacs_status kacs_store_survey(const char *store, const kacs_options *options, kacs_row_fn *visit,
                              void *context, kacs_error *error);

#endif
