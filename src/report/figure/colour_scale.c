/* From distances to colours. */
#include "report/figure/heat_map.h"

enum {
    OUTLIERS = 100, /* one pair in so many lies past each end of the linear ramp */

    /* As multiples of the lower quartile: the pairs that are close in any case, and those that are
     * if no gap parts them from the rest. */
    SURELY_NEAR = 10,
    PERHAPS_NEAR = 30
};

static const double GAP_RATIO = 1.5; /* of two distances in a row */

/* Distances per site below the first, and counts from the second on, are those of strains. */
static const double STRAINS_PER_SITE = 0.01;
static const double LEAST_COUNT = 1;

static double end_of_near(const double *sorted, size_t count)
{
    size_t n = count / 4;
    const double quartile = sorted[n];
    while (n + 1 < count &&
           sorted[n + 1] <=
               fmax(SURELY_NEAR * quartile, fmin(GAP_RATIO * sorted[n], PERHAPS_NEAR * quartile)))
        n++;
    const bool are_strains = sorted[n] < STRAINS_PER_SITE || quartile >= LEAST_COUNT;
    return are_strains || n >= count / 2 ? sorted[n] : sorted[count - 1];
}

kacs_spread kacs_spread_of(double *distances, size_t count)
{
    if (count == 0)
        return (kacs_spread){0};
    qsort(distances, count, sizeof *distances, kacs_compare_double);
    return (kacs_spread){.least = distances[0],
                         .low = distances[count / OUTLIERS],
                         .high = distances[count - 1 - count / OUTLIERS],
                         .greatest = distances[count - 1],
                         .median = distances[count / 2],
                         .near = end_of_near(distances, count)};
}

kacs_colour_scale kacs_colour_scale_of(const kacs_spread *spread, kacs_scale_kind kind)
{
    if (kind == KACS_SCALE_LOG)
        return (kacs_colour_scale){kind, spread->least, spread->greatest, false};
    const bool is_cut = spread->greatest > KACS_DWARFING * spread->near;
    const double last = is_cut ? spread->near : spread->high;
    if (spread->low < last)
        return (kacs_colour_scale){kind, spread->low, last, is_cut};
    return (kacs_colour_scale){kind, spread->least, is_cut ? last : spread->greatest, is_cut};
}

int kacs_shade_of(const kacs_colour_scale *scale, double distance)
{
    if (distance == 0)
        return KACS_SHADE_ZERO;
    if (scale->is_cut && distance > scale->last)
        return KACS_SHADE_BEYOND;
    const bool is_log = scale->kind == KACS_SCALE_LOG;
    const double span = is_log ? log(scale->last) - log(scale->first) : scale->last - scale->first;
    const double offset = is_log ? log(distance) - log(scale->first) : distance - scale->first;
    const double share = span > 0 ? offset / span : 0.5;
    return 1 + (int)fmin(fmax(share, 0) * KACS_RAMP_SHADES, KACS_RAMP_SHADES - 1);
}

/* Lightness rises steadily, so the order survives colour blindness and grey print. There is a clear
 * step after 0, and another before what lies beyond the ramp. */
unsigned kacs_shade_colour(int ramp, int shade)
{
    enum {
        STOPS = 4
    };
    static const uint8_t ramps[KACS_RAMPS][STOPS][3] = {
        {{38, 84, 164}, {48, 148, 190}, {124, 202, 186}, {216, 238, 176}},
        {{128, 72, 40}, {186, 126, 84}, {222, 180, 144}, {243, 222, 204}}};
    const uint8_t(*stops)[3] = ramps[ramp];
    if (shade == KACS_SHADE_ZERO)
        return 0x0d1330;
    if (shade == KACS_SHADE_BEYOND)
        return ramp == KACS_RAMP_CLOSE ? 0xfff6dc : 0xf4f0ee;
    const double place = (double)(shade - 1) * (STOPS - 1) / (KACS_RAMP_SHADES - 1);
    const int stop = (int)fmin(place, STOPS - 2);
    unsigned colour = 0;
    for (int channel = 0; channel < 3; channel++) {
        const int from = stops[stop][channel];
        colour = colour << 8 |
                 (unsigned)lround(from + (place - stop) * (stops[stop + 1][channel] - from));
    }
    return colour;
}
