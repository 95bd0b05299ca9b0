/* The table of pairs, which is the centre of kacs. A method or a reader fills it, and the writers,
 * trees, clusters and reports read it. It is plain columns, each with an entry for every pair of
 * its selection or for every genome. A column that the table lacks is NULL. */
#ifndef KACS_PAIRS_MATRIX_H
#define KACS_PAIRS_MATRIX_H

#include "align/projection.h"
#include "core/names.h"
#include "pairs/selection.h"
#include "seq/genomes.h"
#include "sketch/verdict.h"

#include <math.h>

/* What a column of counts has in place of NaN. */
#define KACS_NO_COUNT UINT32_MAX

/* And what it has for a pair beyond the table's reach, whose distance is then infinite. */
#define KACS_FAR_COUNT (KACS_NO_COUNT - 1)

enum {
    KACS_PAIR_EFFORT = 16 /* for kacs_progress_step: one look at a pair */
};

/* What a table can say of a pair, beside its distance. */
typedef enum kacs_column {
    KACS_COLUMN_END, /* of a list of them */
    KACS_COLUMN_ACS_XY,
    KACS_COLUMN_ACS_YX,
    KACS_COLUMN_LENGTH_X,
    KACS_COLUMN_LENGTH_Y,
    KACS_COLUMN_GROUP_X,
    KACS_COLUMN_GROUP_Y,
    KACS_COLUMN_DIFFERENCES,
    KACS_COLUMN_SITES,
    KACS_COLUMN_COVERED_X,
    KACS_COLUMN_COVERED_Y,
    KACS_COLUMN_ANI,
    KACS_COLUMN_AAI,
    KACS_COLUMN_MEASURED,
    KACS_COLUMN_IMPORTS,
    KACS_COLUMN_KINDS
} kacs_column;

/* Scripts find columns by their numbers, so every method's list begins with these. */
#define KACS_COMMON_COLUMNS                                                                        \
    KACS_COLUMN_ACS_XY, KACS_COLUMN_ACS_YX, KACS_COLUMN_LENGTH_X, KACS_COLUMN_LENGTH_Y

#define KACS_SITE_COLUMNS                                                                          \
    KACS_COMMON_COLUMNS, KACS_COLUMN_DIFFERENCES, KACS_COLUMN_SITES, KACS_COLUMN_COVERED_X,        \
        KACS_COLUMN_COVERED_Y

/* Which arrays lie behind those. */
typedef enum kacs_details {
    KACS_DETAILS_NONE,
    KACS_DETAILS_ACS,
    KACS_DETAILS_SITES
} kacs_details;

/* What the distance of x and y rests on. */
typedef struct kacs_pair_sites {
    uint32_t differences;
    uint32_t sites;
    uint32_t aligned_x; /* the bases of x that align to y */
    uint32_t aligned_y;
} kacs_pair_sites;

/* A genome on one reference for SNPs. What each lacks of its sites gives the sites of any pair,
 * where a column of them would double the table of a large outbreak. */
typedef struct kacs_footprint {
    uint32_t group; /* the same for all genomes of one run on that reference */
    uint32_t sites;
    kacs_ranges gaps;            /* as ranks among those */
    struct kacs_footprint *next; /* an earlier one of the genome, in a lower group; or NULL */
} kacs_footprint;

/* Which pairs a screened table has. Any other is taken to be infinitely far apart. */
typedef struct kacs_reach {
    bool is_screened; /* else it has all of its selection, and the rest is zeros */
    bool has_nearest; /* each genome also has its nearest pair */
    double distance;  /* it has the pairs within this, or those of them that its clusters need */
} kacs_reach;

struct kacs_matrix {
    kacs_selection selection;
    kacs_reach reach;
    kacs_unit unit;
    int replicates;
    const kacs_column *columns; /* that it is written with; never NULL */
    bool dropped_sites;  /* its method counts them, but the caller wanted only the distances */
    bool has_imports;    /* it knows those of each pair; they are 0 if it has no column of them */
    bool is_for_tree;    /* its SNPs are those on a tree's shared sites, and are not to be shown */
    bool wants_refining; /* its tree is refined unless the caller says otherwise */
    int64_t bytes;       /* of memory that it holds, with its genomes once it is finished */

    /* [genome] */
    size_t count;
    const kacs_genomes *genomes; /* NULL if it was read from a file */
    kacs_genomes *own_genomes;   /* the same, if they were made for it and go with it */
    char **names;                /* those of the genomes, or else its own */
    int64_t *lengths;            /* from a file */
    uint32_t *groups;            /* of strains, from 1, if they are nested */
    kacs_verdict *verdicts;      /* if the samples were checked */
    kacs_footprint **footprints; /* the latest of each; NULL if it has none */
    double *heights; /* [replicate + 1][genome]: the SNPs from the root of its species */

    kacs_matrix *counts; /* the SNPs that a nested table, or a report, shows beside the distances */

    /* [replicate + 1][pair]. A table has one of the two, unless it is that of a shard. */
    double *distances; /* NaN if the pair is not measured */
    uint32_t *snps;    /* in the replicates they are on shared sites, as are the next */

    /* [pair], where x is the later of its genomes. */
    uint32_t *tree_snps; /* on the sites that the species shares; NULL if those are `snps` */
    uint32_t *imports;
    double *acs_xy;
    double *acs_yx;
    kacs_pair_sites *sites; /* all KACS_NO_COUNT where there are none */
};

/* A table with names but no values, which takes over the selection. NULL if memory ran out; the
 * selection is then freed. `genomes` is NULL for a table that a reader will fill. */
kacs_matrix *kacs_matrix_create(const kacs_genomes *genomes, kacs_selection selection);

/* The memory of the values of a table whose unit and replicates are set. */
int64_t kacs_matrix_value_bytes(const kacs_matrix *matrix, kacs_details details);

/* Makes room for them. False if memory ran out. */
bool kacs_matrix_allocate(kacs_matrix *matrix, kacs_details details);

/* Frees them again, if there are any. */
void kacs_matrix_drop_values(kacs_matrix *matrix, kacs_details details);

static inline bool kacs_matrix_has_counts(const kacs_matrix *matrix)
{
    return matrix->unit == KACS_UNIT_SNPS;
}

static inline bool kacs_matrix_has_values(const kacs_matrix *matrix)
{
    return matrix->distances || matrix->snps;
}

/* Whether the values have no further digits than they are written with. */
static inline bool kacs_matrix_is_rounded(const kacs_matrix *matrix)
{
    return !matrix->genomes || matrix->snps;
}

/* Whether every pair is in the table, measured or not. */
static inline bool kacs_matrix_is_whole(const kacs_matrix *matrix)
{
    return kacs_selection_is_all(&matrix->selection) && kacs_matrix_has_values(matrix) &&
           !matrix->reach.is_screened;
}

/* The number of a pair that is in the table; or KACS_NOT_SELECTED. */
static inline size_t kacs_matrix_find(const kacs_matrix *matrix, size_t x, size_t y)
{
    return x != y && kacs_matrix_has_values(matrix) ? kacs_selection_find(&matrix->selection, x, y)
                                                    : KACS_NOT_SELECTED;
}

/* Where a replicate, or KACS_NO_REPLICATE, begins among the values. */
static inline size_t kacs_matrix_offset(const kacs_matrix *matrix, int replicate)
{
    return (size_t)(replicate + 1) * kacs_selection_count(&matrix->selection);
}

/* The value at an offset plus the number of a pair. */
static inline double kacs_matrix_at(const kacs_matrix *matrix, size_t place)
{
    if (matrix->distances)
        return matrix->distances[place];
    const uint32_t count = matrix->snps[place];
    if (count >= KACS_FAR_COUNT)
        return count == KACS_NO_COUNT ? (double)NAN : (double)INFINITY;
    return count;
}

/* The distance of two taxa that are in range; NaN if it is not measured, or was not selected. */
static inline double kacs_matrix_value(const kacs_matrix *matrix, int replicate, size_t x, size_t y)
{
    const size_t pair = kacs_matrix_find(matrix, x, y);
    if (pair == KACS_NOT_SELECTED && x != y)
        return matrix->reach.is_screened ? INFINITY : NAN;
    if (x == y)
        return 0;
    return kacs_matrix_at(matrix,
                          replicate < 0 ? pair : kacs_matrix_offset(matrix, replicate) + pair);
}

static inline bool kacs_matrix_lacks(const kacs_matrix *matrix, size_t x, size_t y)
{
    return !isfinite(kacs_matrix_value(matrix, KACS_NO_REPLICATE, x, y));
}

/* The distance that a tree is built from. */
static inline double kacs_matrix_tree_value(const kacs_matrix *matrix, int replicate, size_t x,
                                            size_t y)
{
    if (!matrix->tree_snps || replicate >= 0 || x == y)
        return kacs_matrix_value(matrix, replicate, x, y);
    const uint32_t count = matrix->tree_snps[kacs_triangle_cell(x, y)];
    return count == KACS_NO_COUNT ? (double)NAN : (double)count;
}

static inline double *kacs_matrix_heights(const kacs_matrix *matrix, int replicate)
{
    return matrix->heights + (size_t)(replicate + 1) * matrix->count;
}

/* Whether a pair's distance is one of SNPs, which a bad sample lowers. */
static inline bool kacs_matrix_is_counted(const kacs_matrix *matrix, size_t x, size_t y)
{
    return matrix->verdicts && (matrix->groups ? matrix->groups[x] == matrix->groups[y]
                                               : kacs_matrix_has_counts(matrix));
}

/* Under SNPs, the two must be sure to share half of a whole genome. */
static inline bool kacs_matrix_shares_enough(const kacs_matrix *matrix, size_t x, size_t y)
{
    return !kacs_matrix_is_counted(matrix, x, y) ||
           matrix->verdicts[x].lacking + matrix->verdicts[y].lacking <= 0.5;
}

/* Whether a pair is measured on enough for a small value to mean that it is close. */
static inline bool kacs_matrix_has_coverage(const kacs_matrix *matrix, size_t x, size_t y)
{
    return !kacs_matrix_lacks(matrix, x, y) && kacs_matrix_shares_enough(matrix, x, y);
}

/* What a pair that has coverage is held to, where it must be close. That is its distance, but for a
 * count of SNPs with a bad sample. */
static inline double kacs_matrix_cautious(const kacs_matrix *matrix, size_t x, size_t y,
                                          double distance)
{
    return kacs_matrix_has_counts(matrix) && matrix->verdicts
               ? kacs_cautious_count(&matrix->verdicts[x], &matrix->verdicts[y], distance)
               : distance;
}

/* The length of a taxon's genome; 1 for each if they are not known. */
static inline int64_t kacs_matrix_length(const kacs_matrix *matrix, size_t x)
{
    if (matrix->genomes)
        return matrix->genomes->items[x].text.length;
    return matrix->lengths ? matrix->lengths[x] : 1;
}

typedef struct kacs_matrix_summary {
    size_t missing;  /* pairs that are not measured */
    double greatest; /* of the others; 0 if there are none */
} kacs_matrix_summary;

/* One pass over a whole table. */
kacs_matrix_summary kacs_matrix_summarise(const kacs_matrix *matrix);

/* The footprint of x in the group that its pair with y is counted in; NULL if there is none. */
const kacs_footprint *kacs_matrix_footprint(const kacs_matrix *matrix, size_t x, size_t y);

/* Of two taxa that are equally near, a sound one comes first, and then the first by name. */
bool kacs_matrix_wins_tie(const kacs_matrix *matrix, size_t x, size_t y);

/* The nearest other taxon that x has coverage with, or x itself. */
size_t kacs_matrix_nearest(const kacs_matrix *matrix, size_t x);

kacs_name_list kacs_matrix_names(const kacs_matrix *matrix);

#endif
