/* Numbers as they are written. A limit is compared with these, so that users can tell from a table
 * which pairs pass. */
#ifndef KACS_CORE_DECIMAL_H
#define KACS_CORE_DECIMAL_H

#include <math.h>

enum {
    KACS_DISTANCE_DECIMALS = 10
};

/* The number that a reader gets back from "%.*f". */
static inline double kacs_as_written(double value, int decimals)
{
    double scale = 1;
    for (int d = 0; d < decimals; d++)
        scale *= 10;
    const double scaled = value * scale;
    if (!(fabs(scaled) < 0x1p53)) /* the decimals are finer than the double */
        return value;
    const double whole = rint(scaled);
    /* A product that was rounded onto a tie goes the way of what it lost. */
    const double lost = fabs(scaled - whole) == 0.5 ? fma(value, scale, -scaled) : 0;
    return (lost == 0 ? whole : scaled + copysign(0.5, lost)) / scale;
}

#endif
