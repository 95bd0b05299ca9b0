/* Naming the genomes of a file of which each record is one. */
#ifndef KACS_INPUT_RECORD_NAMES_H
#define KACS_INPUT_RECORD_NAMES_H

#include "core/roll.h"
#include "input/files/reader.h"

/* It starts as zeros. */
typedef struct kacs_renamings {
    kacs_roll widened; /* names that became whole headers */
    kacs_roll cut;     /* names that seem to go on after their first word */
} kacs_renamings;

/* Gives its whole header to each genome whose first word another in the file has too, or to
 * all. False if memory ran out. */
bool kacs_records_rename(kacs_file_genomes *file, bool all, kacs_renamings *renamings);
void kacs_renamings_note(kacs_renamings *renamings, const kacs_options *options);

#endif
