/* A sketch: the hashes of a small share of a genome's k-mers, to tell cheaply which genomes are
 * close. A genome's sketch does not depend on the others of the run. */
#ifndef KACS_SKETCH_SKETCH_H
#define KACS_SKETCH_SKETCH_H

#include "database/database.h"

enum {
    KACS_SKETCH_K = 20,      /* chance seldom gives such a k-mer, and strains still share many */
    KACS_USUAL_HASHES = 2048 /* a genome of some length has from half to twice as many */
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

/* Stores the sketch that a genome has at its own scale, of both strands. False if the context has
 * stopped. */
bool kacs_sketch_store(const kacs_sketch *sketch, kacs_database *database, int64_t id,
                       kacs_context *context);

/* The sketches of some genomes, side by side. A scale of 0 gives each its own, which a database may
 * have. NULL if the context has stopped. */
kacs_sketch *kacs_sketches_make(const kacs_genomes *genomes, int scale, bool both_strands,
                                kacs_context *context);
void kacs_sketches_free(kacs_sketch *sketches, size_t count);
int64_t kacs_sketches_bytes(const kacs_sketch *sketches, size_t count);

/* The start of a sketch that one of a coarser scale would be. It owns nothing. */
kacs_sketch kacs_sketch_at(const kacs_sketch *sketch, int scale);

/* Two sketches at the coarser of their scales: the hashes that they share, and that the smaller
 * has. */
typedef struct kacs_containment {
    size_t shared;
    size_t fewer;
} kacs_containment;

kacs_containment kacs_sketch_containment(const kacs_sketch *a, const kacs_sketch *b);

/* Roughly the differences per site between the shorter of two genomes and the longer, where what
 * the longer lacks of it counts too. It can tell little beyond 0.2. */
double kacs_containment_distance(kacs_containment hashes);

static inline double kacs_sketch_distance(const kacs_sketch *a, const kacs_sketch *b)
{
    return kacs_containment_distance(kacs_sketch_containment(a, b));
}

#endif
