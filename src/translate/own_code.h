/* Telling a genome's genetic code from its DNA. */
#ifndef KACS_TRANSLATE_OWN_CODE_H
#define KACS_TRANSLATE_OWN_CODE_H

#include "translate/frames.h"

/* NCBI's number of it. It needs only the codons of the frames, whose own code is the bacterial one.
 */
int kacs_own_genetic_code(const kacs_frames *frames);

#endif
