/* Finds the taxon that a cell of the user's own table means. */
#ifndef KACS_INPUT_FILES_NAME_LOOKUP_H
#define KACS_INPUT_FILES_NAME_LOOKUP_H

#include "core/name_map.h"
#include "core/names.h"

#define KACS_NO_TAXON KACS_NO_NUMBER

typedef struct kacs_name_lookup {
    kacs_name_map own;

    /* In these two, a name that several taxa come to has the number KACS_NO_TAXON. */
    kacs_name_map written;
    kacs_name_map unpadded; /* the names that are numbers, less their leading zeros */

    kacs_names spellings;
    char *scratch;
} kacs_name_lookup;

/* The names stay the caller's, and no cell is longer than `longest`. On failure the lookup can
 * still be freed. */
bool kacs_name_lookup_create(kacs_name_lookup *lookup, const char *const *names, size_t count,
                             size_t longest);
void kacs_name_lookup_free(kacs_name_lookup *lookup);

/* The taxon of just this name, or KACS_NO_TAXON. */
size_t kacs_name_lookup_exact(const kacs_name_lookup *lookup, const char *cell);

/* The same, or else the one taxon whose file the cell names, or that is written as the cell is, or
 * whose name is this number with zeros before it, which spreadsheets drop. */
size_t kacs_name_lookup_loose(const kacs_name_lookup *lookup, const char *cell);

#endif
