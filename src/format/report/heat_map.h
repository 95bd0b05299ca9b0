/* The heat map of a tree's matrix, in the order of its leaves. */
#ifndef KACS_FORMAT_REPORT_HEAT_MAP_H
#define KACS_FORMAT_REPORT_HEAT_MAP_H

#include "format/writer.h"
#include "tree/tree.h"

enum {
    KACS_HEAT_SHADES = 32,
    KACS_HEAT_MISSING = KACS_HEAT_SHADES /* the grey of a pair that was not measured */
};

typedef struct kacs_heat {
    const kacs_tree *tree;
    int *leaves;     /* in their order */
    int stride;      /* a large map shows only one leaf in so many, */
    int size;        /* and has this many rows */
    double nearest;  /* the distances of the first shade */
    double furthest; /* and of the last */
    uint8_t *shades; /* [row][column] */
} kacs_heat;

/* On failure the map can still be freed. */
bool kacs_heat_create(kacs_heat *heat, const kacs_tree *tree);
void kacs_heat_free(kacs_heat *heat);

/* NaN for a pair that was not measured. */
double kacs_heat_distance(const kacs_heat *heat, int row, int column);

/* The colour of a shade, as 0xRRGGBB. */
unsigned kacs_heat_colour(int shade);

/* The cells as SVG paths, one unit wide and high. */
void kacs_heat_put_cells(kacs_writer *writer, const kacs_heat *heat);

/* The lower triangle as JSON. */
void kacs_heat_put_values(kacs_writer *writer, const kacs_heat *heat);

#endif
