/* Which files of a folder are genomes. */
#ifndef KACS_INPUT_FOLDER_H
#define KACS_INPUT_FOLDER_H

#include "input/input.h"

/* Says which entries of the input's folders were left out. */
void kacs_input_tell_of_leftovers(const kacs_input *input, const kacs_context *context);

#endif
