/* NCBI has most assemblies twice: in GenBank as GCA_000005845.2, and in RefSeq as GCF_000005845.2.
 * A download holds both unless it is told otherwise, and they would form a cluster of their own. */
#ifndef KACS_INPUT_TWINS_H
#define KACS_INPUT_TWINS_H

#include "input/input.h"
#include "input/outcomes.h"

/* Leaves out GenBank's, with a note, where a folder or a download gave both. False if memory ran
 * out. */
bool kacs_twins_leave_out(kacs_outcome *outcomes, size_t count, const kacs_input *input,
                          const kacs_context *context);

#endif
