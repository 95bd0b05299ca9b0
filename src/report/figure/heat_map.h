/* The heat map of a tree's matrix, in the order of its leaves: what each cell shows. A shade is
 * one colour of a scale, and a level is the cells that have one shade on each scale. */
#ifndef KACS_REPORT_FIGURE_HEAT_MAP_H
#define KACS_REPORT_FIGURE_HEAT_MAP_H

#include "report/figure/units.h"
#include "tree/tree.h"

/* ---- From distances to shades, the colours of a scale ---- */

/* How the distances above 0 lie. All are 0 if there is none. */
typedef struct kacs_spread {
    double least;
    double low; /* the least, and the greatest, once a few outliers are set aside */
    double high;
    double greatest;
    double median;

    /* The end of the close pairs' range, such as an outbreak's beside its outgroup. They are set
     * apart only if they are strains or the majority, so a tree of many species is seen whole. */
    double near;
} kacs_spread;

/* Sorts the distances, which are all above 0. */
kacs_spread kacs_spread_of(double *distances, size_t count);

enum {
    /* What is so many times as large as the rest leaves the rest too little of a scale. */
    KACS_DWARFING = 4,

    KACS_SHADE_ZERO = 0, /* then those of the ramp */
    KACS_RAMP_SHADES = 32,
    KACS_SHADE_BEYOND = KACS_RAMP_SHADES + 1
};

typedef enum kacs_scale_kind {
    KACS_SCALE_LINEAR,
    KACS_SCALE_LOG,
    KACS_SCALES
} kacs_scale_kind;

typedef struct kacs_colour_scale {
    kacs_scale_kind kind;
    double first; /* the distances at the two ends of the ramp */
    double last;
    bool is_cut; /* greater distances lie far beyond the ramp, and have a colour of their own */
} kacs_colour_scale;

kacs_colour_scale kacs_colour_scale_of(const kacs_spread *spread, kacs_scale_kind kind);

int kacs_shade_of(const kacs_colour_scale *scale, double distance);

/* A map has a ramp for each of its units: blue for the close table, and brown for the other pairs.
 */
enum {
    KACS_RAMP_CLOSE,
    KACS_RAMP_FAR,
    KACS_RAMPS
};

/* As 0xRRGGBB. */
unsigned kacs_shade_colour(int ramp, int shade);

/* Whether text on it must be white. */
static inline bool kacs_shade_is_dark(int shade)
{
    return shade <= KACS_RAMP_SHADES * 3 / 10;
}

/* ---- The cells ---- */

enum {
    /* Both scales rise with the distance, so the sum of a cell's two shades tells each of them. The
     * cells with one sum are a level, and the page recolours a level at once. */
    KACS_RAMP_LEVELS = 2 * KACS_SHADE_BEYOND + 1,
    KACS_HEAT_LEVELS = KACS_RAMPS * KACS_RAMP_LEVELS,
    KACS_HEAT_MISSING = KACS_HEAT_LEVELS /* in place of the level of a pair that has no value */
};

typedef struct kacs_ramp {
    const kacs_matrix *table;
    bool is_used; /* by some pair */
    kacs_spread spread;
    kacs_colour_scale scales[KACS_SCALES];
} kacs_ramp;

typedef struct kacs_heat {
    const kacs_matrix *matrix;
    int *leaves; /* in their order */
    int stride;  /* a large map shows only one leaf in so many, */
    int size;    /* and has this many rows */
    double near; /* of the spread of the matrix's own distances, which the tree is drawn in */
    kacs_ramp ramps[KACS_RAMPS];
    uint8_t *levels;                               /* [row][column] */
    uint8_t shades[KACS_HEAT_LEVELS][KACS_SCALES]; /* of each level */
    bool has_missing;
    size_t doubtful; /* pairs that are measured, but whose genomes are too partial or mixed */
} kacs_heat;

/* `to_scale` sets no close pairs apart. On failure the map can still be freed. */
bool kacs_heat_create(kacs_heat *heat, const kacs_tree *tree, bool to_scale);
void kacs_heat_free(kacs_heat *heat);

/* The taxon of a row or a column. */
static inline size_t kacs_heat_taxon(const kacs_heat *heat, int row)
{
    return (size_t)heat->leaves[row * heat->stride];
}

static inline int kacs_heat_level(const kacs_heat *heat, int row, int column)
{
    return heat->levels[row * heat->size + column];
}

/* In the unit of its ramp. NaN for a pair that was not measured, or is doubtful. */
double kacs_heat_distance(const kacs_heat *heat, int row, int column);

/* What to call such pairs. */
static inline const char *kacs_heat_missing_label(const kacs_heat *heat)
{
    return heat->doubtful ? "no sure value" : "not measured";
}

#endif
