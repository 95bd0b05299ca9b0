/* Timed runs of each method of the search, beside what the cost model says of them. */
#ifndef SCRIPTS_REFIT_SAMPLES_H
#define SCRIPTS_REFIT_SAMPLES_H

#include "match/model/cost_model.h"

enum {
    TIMES = sizeof(kacs_times) / sizeof(double),
    MOST_SAMPLES = 512
};

/* The model is linear in its times, so its price is the sum of one part for each. */
typedef struct sample {
    double measured; /* nanoseconds */
    double parts[TIMES];
} sample;

typedef struct samples {
    sample items[MOST_SAMPLES];
    int count;
} samples;

/* x and y are related DNA genomes. It exits if memory runs out. */
void take_samples(const kacs_text *x, const kacs_text *y, samples *taken);

#endif
