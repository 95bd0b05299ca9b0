/* Which files of reads are one sample, and what it is called. */
#ifndef KACS_INPUT_READ_SETS_H
#define KACS_INPUT_READ_SETS_H

#include "input/input.h"
#include "input/outcomes.h"

/* Chains the outcomes of each sample by `next`, behind the first. That one gets the sample's name,
 * and is then either to be read or, where the evidence is ambiguous, a failure. Index reads and
 * those of no sample are left out, with a note. False if the context has stopped. */
bool kacs_read_sets_form(kacs_outcome *outcomes, size_t count, const kacs_input *input,
                         bool by_folder, kacs_context *context);

#endif
