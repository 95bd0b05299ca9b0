/* A whole store, row by row and without duplicates. */
#ifndef KACS_STORE_SURVEY_H
#define KACS_STORE_SURVEY_H

#include "core/roll.h"
#include "store/files.h"

/* Takes one row: the different results of one key and one y, in order of their x and in today's
 * version. It may be larger than a block can be. */
typedef kacs_status kacs_row_fn(void *context, const kacs_block *row, kacs_error *error);

/* It starts as zeros but for the monitor. */
typedef struct kacs_survey {
    kacs_monitor *monitor;
    char **paths; /* of the files */
    size_t count;
    size_t room;
    kacs_roll damaged_files;
} kacs_survey;

/* A kacs_path_fn, whose context is the survey. */
bool kacs_survey_add(void *context, const char *path);

/* Visits the rows of the files in order of their keys. False if the monitor has stopped. */
bool kacs_survey_run(kacs_survey *survey, kacs_row_fn *visit, void *context);
void kacs_survey_free(kacs_survey *survey);

#endif
