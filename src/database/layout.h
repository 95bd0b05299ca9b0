/* A genome as two blobs: its letters, and its layout, which is all the rest but its name. */
#ifndef KACS_DATABASE_LAYOUT_H
#define KACS_DATABASE_LAYOUT_H

#include "database/blob.h"
#include "seq/genome.h"

void kacs_layout_encode(const kacs_genome *genome, kacs_blob *blob);
void kacs_letters_encode(const kacs_text *letters, kacs_blob *blob);

/* These two return false if memory ran out, and leave it to the blob to say whether it was sound.
 * The caller frees their results in any case. The first gives a genome that has its alphabet all
 * but the letters of its text. */
bool kacs_layout_decode(kacs_genome *genome, kacs_blob *blob);
bool kacs_letters_decode(kacs_text *letters, const kacs_genome *genome, kacs_blob *blob);

#endif
