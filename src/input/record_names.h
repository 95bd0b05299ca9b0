/* Naming the genomes of a file of which each record is one. */
#ifndef KACS_INPUT_RECORD_NAMES_H
#define KACS_INPUT_RECORD_NAMES_H

#include "core/notices.h"
#include "input/files/reader.h"

typedef struct kacs_renamings {
    kacs_notices widened; /* names that became whole headers */
    kacs_notices cut;     /* names that seem to go on after their first word */
} kacs_renamings;

/* Gives its whole header to each genome whose first word another in the file has too, or to
 * all. False if memory ran out. */
bool kacs_records_rename(kacs_file_genomes *file, bool all, kacs_renamings *renamings);
#endif
