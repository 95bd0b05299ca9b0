/* The bootstrap, without a second search. */
#ifndef KACS_COMPARE_ENGINE_BOOTSTRAP_H
#define KACS_COMPARE_ENGINE_BOOTSTRAP_H

#include "match/result.h"
#include "seq/text.h"

enum {
    KACS_BOOTSTRAP_REVISION = 1 /* rises when a change alters the replicates, which are stored */
};

static inline size_t kacs_bootstrap_bin_count(int64_t length)
{
    return (size_t)length / KACS_BIN_LETTERS + 1;
}

/* The class of each bin of a text. The caller frees them; NULL if memory ran out. */
uint8_t *kacs_bootstrap_bins(const kacs_text *text);

/* How often each replicate draws each class, as [replicate][class]. The caller frees them. */
uint16_t *kacs_bootstrap_weights(int replicates, uint64_t seed);

/* The mean of the classes in each replicate. */
void kacs_bootstrap_means(const kacs_classes *classes, const uint16_t *weights, int replicates,
                          float *means);

#endif
