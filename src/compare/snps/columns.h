/* The variable sites by column, laid out for counting. A site is common or rare, by the number of
 * genomes that carry a variant there. The two kinds are numbered apart, and a site has as many
 * columns as its weight. */
#ifndef KACS_COMPARE_SNPS_COLUMNS_H
#define KACS_COMPARE_SNPS_COLUMNS_H

#include "compare/snps/snps.h"

/* A number of columns of each kind. */
typedef struct kacs_column_count {
    uint32_t common;
    uint32_t rare;
} kacs_column_count;

/* The part of a row's gap that lies in one block of 64 rare columns. */
typedef struct kacs_hole {
    uint64_t columns;
    uint32_t row;
} kacs_hole;

typedef struct kacs_columns {
    /* The caller sets these, and leaves the rest zeros. */
    const kacs_snps *snps;
    const uint32_t *order;  /* the genome of each row; NULL for the order of the input */
    const uint8_t *weights; /* of each variable site; NULL for 1 */

    kacs_column_count *before; /* [variable site], and one more */
    size_t blocks;             /* of common columns */
    kacs_site_block *planes;   /* [group of rows][block] */
    uint32_t *loads;           /* [row]: its variants in rare columns */

    /* Lists one after the other, each in the order of the rows. A carrier is a row, and below it
     * two bits of change. */
    uint32_t *carriers;
    size_t *carrier_bounds; /* [rare column], and one more */
    kacs_hole *holes;
    size_t *hole_bounds; /* [block of rare columns], and one more */
} kacs_columns;

/* False if the context has stopped; the columns can then still be freed. */
bool kacs_columns_build(kacs_columns *columns, kacs_context *context);
void kacs_columns_free(kacs_columns *columns);

/* Their memory at most, where the lists of all the genomes' projections take so many bytes. */
int64_t kacs_columns_bytes(int64_t sites, int64_t lists);

static inline const kacs_projection *kacs_columns_row(const kacs_columns *c, size_t row)
{
    return &c->snps->projections[c->order ? c->order[row] : row];
}

static inline kacs_column_count kacs_columns_before(const kacs_columns *c, int64_t position)
{
    return c->before[kacs_bit_set_rank(&c->snps->variable, position)];
}

/* A variant's columns lie between the entry that this points to and the next. NULL if the site is
 * not variable, as where all genomes differ from the reference alike. */
static inline const kacs_column_count *kacs_columns_of(const kacs_columns *c, kacs_variant variant)
{
    const kacs_bit_set *variable = &c->snps->variable;
    const int64_t position = kacs_variant_position(variant);
    return kacs_bit_set_has(variable, position) ? c->before + kacs_bit_set_rank(variable, position)
                                                : NULL;
}

#endif
