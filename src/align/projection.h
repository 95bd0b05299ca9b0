/* A genome laid onto a reference: the positions that it has no letter for, and those where its
 * letter is another. Positions are those of the reference's text. */
#ifndef KACS_ALIGN_PROJECTION_H
#define KACS_ALIGN_PROJECTION_H

#include "align/chains.h"
#include "core/bit_set.h"

enum {
    KACS_LONGEST_REFERENCE = 1 << 30 /* letters; see kacs_variant */
};

/* A position, and below it two bits: the genome's letter XOR the reference's. */
typedef uint32_t kacs_variant;

static inline int64_t kacs_variant_position(kacs_variant variant)
{
    return variant >> 2;
}

static inline unsigned kacs_variant_change(kacs_variant variant)
{
    return variant & 3;
}

/* Both kinds of list ascend, and start as zeros. */
typedef struct kacs_variants {
    kacs_variant *items;
    size_t count;
    size_t room;
} kacs_variants;

typedef struct kacs_ranges {
    kacs_range *items;
    size_t count;
    size_t room;
} kacs_ranges;

/* Whether a position lies in one of the ranges. For positions that ascend, `*cursor` keeps the
 * number of the first range that does not lie before them. */
static inline bool kacs_ranges_hold(const kacs_ranges *ranges, size_t *cursor, int64_t position)
{
    while (*cursor < ranges->count && ranges->items[*cursor].end <= position)
        ++*cursor;
    return *cursor < ranges->count && ranges->items[*cursor].start <= position;
}

/* The members of a set, whose ranks are up to date, that lie in the ranges. */
int64_t kacs_ranges_sites(const kacs_ranges *ranges, const kacs_bit_set *sites);

/* Adds the set bits of the word that starts at a position. False if memory ran out. */
bool kacs_ranges_add_bits(kacs_ranges *ranges, int64_t position, uint64_t bits);

/* The positions that lie in either list. False if memory ran out. */
bool kacs_ranges_unite(kacs_ranges *both, const kacs_ranges *first, const kacs_ranges *second);

static inline bool kacs_variants_append(kacs_variants *variants, kacs_variant variant)
{
    if (!KACS_RESERVE(variants->items, variants->room, variants->count + 1))
        return false;
    variants->items[variants->count++] = variant;
    return true;
}

typedef struct kacs_projection {
    kacs_variants variants;
    kacs_ranges gaps; /* where it has no letter, for whatever reason */

    /* The parts of the gaps that its DNA may lack: the rest is N, or the trimmed end of a contig.
     */
    kacs_ranges absences;

    kacs_ranges duplicates; /* that it covers more than once */
    kacs_ranges unread;     /* where it has N or the like */

    int64_t trimmed;     /* positions that it lost to the filter, */
    int64_t conflicting; /* and to covering them twice with different letters */
    int64_t aligned; /* letters of the genome that face the reference, whatever became of them */
} kacs_projection;

void kacs_projection_free(kacs_projection *projection);
int64_t kacs_projection_bytes(const kacs_projection *projection);

/* The sites of a set, whose ranks are up to date, that are not in the gaps. */
int64_t kacs_projection_sites(const kacs_projection *projection, const kacs_bit_set *sites);

/* Keeps only the variants and gaps, and of those the ones that touch the sites. */
void kacs_projection_keep(kacs_projection *projection, const kacs_bit_set *sites);

/* The bases at each end of a contig that are not trusted, and whether a segment has such an end. */
int64_t kacs_end_margin(int64_t reference_length);
bool kacs_ends_contig(kacs_border border);

/* What a genome is not trusted with. */
typedef struct kacs_trimming {
    bool ends;                  /* of its contigs, and the letters beside its indels */
    const kacs_bit_set *masked; /* positions that are gaps whatever it has; or NULL */
} kacs_trimming;

/* One thread's workspace for one reference. */
typedef struct kacs_projector {
    _Alignas(KACS_CACHE_LINE) kacs_homology homology; /* apart from its neighbours' cache lines */
    const kacs_bit_set *sites;                        /* the positions of interest */
    kacs_trimming trimming;                           /* of the genome in hand */
    uint64_t *planes;
    kacs_projection lists;
} kacs_projector;

/* The index is the reference's. False if memory ran out; the projector can then still be freed. */
bool kacs_projector_init(kacs_projector *projector, const kacs_seed_index *index,
                         const kacs_kernel *kernel, kacs_context *context,
                         const kacs_bit_set *sites);
void kacs_projector_free(kacs_projector *projector);

/* `text` has the genome's letters. False if memory ran out. Either way the caller frees the
 * projection. */
bool kacs_project(kacs_projector *projector, const kacs_genome *genome, const kacs_text *text,
                  kacs_trimming trimming, kacs_projection *projection);

#endif
