#include "analysis/acs.h"

#include <math.h>

uint64_t kacs_acs_self_sum(const kacs_text *text)
{
    uint64_t sum = 0;
    for (size_t s = 0; s < text->segments; s++) {
        uint64_t length = text->bounds[s + 1] - text->bounds[s];
        sum += length * (length + 1) / 2;
    }
    return sum;
}

double kacs_acs_mean(uint64_t sum, int64_t length)
{
    return fmax((double)sum / (double)length, 1);
}

static double one_way(kacs_acs_side x, kacs_acs_side y)
{
    return log10((double)y.length) / kacs_acs_mean(x.sum, x.length) -
           log10((double)x.length) / kacs_acs_mean(x.self_sum, x.length);
}

double kacs_acs_distance(kacs_acs_side x, kacs_acs_side y)
{
    double distance = (one_way(x, y) + one_way(y, x)) / 2;
    return distance > 0 ? distance : 0;
}
