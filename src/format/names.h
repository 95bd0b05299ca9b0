/* Names as an output format can hold them. */
#ifndef KACS_FORMAT_NAMES_H
#define KACS_FORMAT_NAMES_H

#include "kacs.h"

/* Only names have these formats. The second is for the records of a reference, in VCF. */
#define KACS_FORMAT_NEWICK ((kacs_format)(KACS_FORMAT_NEXUS + 1))
#define KACS_FORMAT_CONTIG ((kacs_format)(KACS_FORMAT_NEXUS + 2))

typedef struct kacs_names {
    char **items;
    size_t count;
} kacs_names;

typedef const char *kacs_name_fn(const void *owner, size_t number);

/* Spells `count` names for a format. They come out unique, and one that needs no change gets none.
 * Each change is noted through `options`, if that is not NULL. On failure there are no names. */
bool kacs_names_spell(kacs_names *names, kacs_name_fn *name_of, const void *owner, size_t count,
                      kacs_format format, const kacs_options *options);

bool kacs_names_of_genomes(kacs_names *names, const kacs_genomes *genomes, kacs_format format,
                           const kacs_options *options);
bool kacs_names_of_matrix(kacs_names *names, const kacs_matrix *matrix, kacs_format format,
                          const kacs_options *options);
void kacs_names_free(kacs_names *names);

#endif
