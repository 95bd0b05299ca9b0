#ifndef KACS_MATCH_EXTEND_MYERS_H
#define KACS_MATCH_EXTEND_MYERS_H

#include "match/extend/extend.h"

/* The length in x that kacs_extend gives under edit distance; or -1 where that function is the
 * quicker, which is for a small k or a very long match. */
int64_t kacs_myers_extend(const kacs_pair *pair, int64_t i, int64_t j);

#endif
