/* A sketch: the hashes of a small share of a genome's k-mers, to tell cheaply which genomes are
 * close. A genome's sketch does not depend on the others of the run. */
#ifndef KACS_SKETCH_SKETCH_H
#define KACS_SKETCH_SKETCH_H

#include "seq/genomes.h"

enum {
    KACS_SKETCH_K = 20 /* chance seldom gives such a k-mer, and strains still share many */
};

/* It starts as zeros, and its owner frees the hashes. */
typedef struct kacs_sketch {
    uint32_t *hashes; /* in order, each once */
    size_t count;
    size_t repeated; /* those of them that the genome has more than once */
    int scale;       /* it has one k-mer in 4 to this power */
} kacs_sketch;

/* The scale that leaves a genome of this length up to a few thousand hashes. */
int kacs_sketch_scale(int64_t length);

/* For DNA. With `both_strands`, a k-mer and its reverse complement are one. False if memory ran
 * out. */
bool kacs_sketch_text(kacs_sketch *sketch, const kacs_text *text, int scale, bool both_strands);

/* The sketches of some genomes, side by side. A
 * scale of 0 gives each its own. NULL if the context has stopped. */
kacs_sketch *kacs_sketches_make(const kacs_genomes *genomes, int scale, bool both_strands,
                                kacs_context *context);
void kacs_sketches_free(kacs_sketch *sketches, size_t count);

/* Roughly the differences per site between the shorter of two genomes and the longer, where what
 * the longer lacks of it counts too. It can tell little beyond 0.2. */
double kacs_sketch_distance(const kacs_sketch *a, const kacs_sketch *b);

#endif
