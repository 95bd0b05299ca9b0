/* A small sample of the words of each genome of DNA, to tell cheaply which are close. */
#ifndef KACS_SKETCH_SKETCH_H
#define KACS_SKETCH_SKETCH_H

#include "core/context.h"
#include "seq/genomes.h"

/* It starts as zeros. */
typedef struct kacs_sketches {
    struct kacs_sketch *items;
    size_t count;
} kacs_sketches;

/* It opens a team of its own. False if the context has stopped; they can then still be freed. */
bool kacs_sketches_take(kacs_sketches *sketches, const kacs_genomes *genomes,
                        kacs_context *context);
void kacs_sketches_free(kacs_sketches *sketches);

/* Roughly the differences per site between the shorter of two genomes and the longer, where what
 * the longer lacks of it counts too. It can tell little beyond 0.2. */
double kacs_sketches_distance(const kacs_sketches *sketches, size_t x, size_t y);

#endif
