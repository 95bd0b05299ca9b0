/* Names as an output format can hold them. */
#ifndef KACS_CORE_NAMES_H
#define KACS_CORE_NAMES_H

#include "core/context.h"
#include "kacs.h"

/* Only names have these formats. The second is for the records of a reference in VCF, and the
 * third for the genomes there and in an alignment. */
#define KACS_FORMAT_NEWICK ((kacs_format)(KACS_FORMAT_SQUARE + 1))
#define KACS_FORMAT_CONTIG ((kacs_format)(KACS_FORMAT_SQUARE + 2))
#define KACS_FORMAT_SAMPLE ((kacs_format)(KACS_FORMAT_SQUARE + 3))

typedef struct kacs_names {
    char **items;
    size_t count;
} kacs_names;

typedef const char *kacs_name_fn(const void *owner, size_t number);

/* The names of some owner. The first `queries` are a set of their own, and may recur among the
 * others. */
typedef struct kacs_name_list {
    kacs_name_fn *name_of;
    const void *owner;
    size_t count;
    size_t queries;
} kacs_name_list;

/* Rewrites the names for a format. They come out unique, and one that needs no change gets none.
 * Each change is noted through `context`, if that is not NULL. On failure there are no names. */
bool kacs_names_format(kacs_names *names, kacs_name_list list, kacs_format format,
                       const kacs_context *context);
void kacs_names_free(kacs_names *names);

/* One name, which need not stay unique. `out` has room for two bytes more than its length. */
void kacs_name_for_newick(const char *name, char *out);

/* Whether a spreadsheet would take the text for a formula or a quoted cell. An apostrophe in front
 * keeps it text. */
bool kacs_needs_guard(const char *text);

/* The text of a cell, less such an apostrophe. */
const char *kacs_without_guard(const char *text);

#endif
