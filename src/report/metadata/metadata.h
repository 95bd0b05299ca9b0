/* The user's table of what is known of each taxon. Every value is text. */
#ifndef KACS_REPORT_METADATA_METADATA_H
#define KACS_REPORT_METADATA_METADATA_H

#include "kacs.h"

typedef struct kacs_metadata_column {
    char *heading;
    char **values; /* of each taxon; NULL where it has none */
} kacs_metadata_column;

/* It has at least one column, and each has a value for some taxon. */
struct kacs_metadata {
    size_t taxa;
    kacs_metadata_column *columns;
    size_t count;
};

/* Finds the column of `color_by`, which may differ in case, or the first if that is NULL. */
kacs_status kacs_metadata_find(const kacs_metadata *metadata, const char *color_by, size_t *column,
                               kacs_error *error);

#endif
