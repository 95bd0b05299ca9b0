/* What is odd about the input, although it could be read. Each kind gets one message. */
#ifndef KACS_INPUT_ODDITIES_H
#define KACS_INPUT_ODDITIES_H

#include "core/roll.h"
#include "input/files/reader.h"

/* It starts as zeros. */
typedef struct kacs_oddities {
    kacs_roll with_empty_records; /* files */
    kacs_roll ambiguous;          /* genomes */
} kacs_oddities;

void kacs_oddities_add(kacs_oddities *oddities, const kacs_file_genomes *file);
void kacs_oddities_warn(kacs_oddities *oddities, const kacs_options *options);

#endif
