/* From distances to colours. */
#ifndef KACS_REPORT_FIGURE_COLOUR_SCALE_H
#define KACS_REPORT_FIGURE_COLOUR_SCALE_H

#include <stdbool.h>
#include <stddef.h>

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

/* As 0xRRGGBB. */
unsigned kacs_shade_colour(int shade);

/* Whether text on it must be white. */
static inline bool kacs_shade_is_dark(int shade)
{
    return shade <= KACS_RAMP_SHADES * 3 / 10;
}

#endif
