/* The constants that decide what the greedy method finds. The aligner has seeds of its own.
 *
 * Its result is not fixed by a definition, and is stored. So nothing here may be tuned for speed:
 * a change needs a new revision in compare/engine/lambda_engine.c. The same holds for the order in
 * which a search at k = 0 meets equally long copies (window/ and index/sort.h).
 * The exact search uses these rules too, but its values do not depend on them. */
#ifndef KACS_MATCH_MODEL_SEED_RULES_H
#define KACS_MATCH_MODEL_SEED_RULES_H

#include "match/model/chance.h"

enum {
    /* Letters between the starts that are tried as seeds. A diagonal is also followed leftwards,
     * which recovers what the stride stepped over. */
    KACS_SEED_STRIDE = 16,

    /* With more mismatches than this, 64 letters are no longer homologous. Random DNA has 48, give
     * or take 3.5. */
    KACS_UNRELATED_MISMATCHES = 36,

    /* A query is cut into chunks, and no lower bound is carried from one to the next. Each chunk
     * begins with a search that could have been saved, and extends a long match anew. */
    KACS_LEAST_CHUNK = 4096,
    KACS_MOST_CHUNKS = 128
};

extern const kacs_calibration kacs_seed_calibration;

typedef struct kacs_seed_rules {
    const kacs_word_index *index;
    int seed_letters; /* an exact match this long is unlikely to be chance */
    int64_t useful;   /* a shorter step would be beaten by chance anyway */
} kacs_seed_rules;

kacs_seed_rules kacs_seed_rules_of(const kacs_word_index *index, int errors, bool edit);

#endif
