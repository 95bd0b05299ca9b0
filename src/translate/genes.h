/* Which open reading frames are genes. */
#ifndef KACS_TRANSLATE_GENES_H
#define KACS_TRANSLATE_GENES_H

#include "translate/frames.h"

/* Drops each frame that is unlikely, or that likelier ones overlap. False if the context has
 * stopped, or memory ran out. */
bool kacs_genes_select(kacs_frames *frames);

#endif
