#ifndef KACS_SEQ_DIGEST_H
#define KACS_SEQ_DIGEST_H

#include "seq/genome.h"

/* Sets the digest of a genome from its text. False if memory ran out. */
bool kacs_genome_digest(kacs_genome *genome);

#endif
