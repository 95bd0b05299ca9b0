#include "measure/acs.h"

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

static double one_way(kacs_acs_side x, kacs_acs_side y)
{
    return log10((double)y.length) / fmax(x.mean, 1) -
           log10((double)x.length) / ((double)x.self_sum / (double)x.length);
}

double kacs_acs_distance(kacs_acs_side x, kacs_acs_side y)
{
    double distance = (one_way(x, y) + one_way(y, x)) / 2;
    return distance > 0 ? distance : 0;
}
