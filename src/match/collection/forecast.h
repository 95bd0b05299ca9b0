/* The time of some cells in cohorts, beside their time row by row. */
#ifndef KACS_MATCH_COLLECTION_FORECAST_H
#define KACS_MATCH_COLLECTION_FORECAST_H

#include "match/search.h"

typedef struct kacs_collection_size {
    double ys;
    double y_letters; /* of a typical y */
    double x_letters; /* of all the x */
    double starts;    /* of all the cells */
    double words;     /* the different ones of all the x and a cohort's y */

    double cohort_ys;    /* as many as the memory allows, */
    double y_words;      /* their different words, */
    double cohort_words; /* and the most words that a cohort may have, which are more */
} kacs_collection_size;

/* Expected nanoseconds of one thread. */
typedef struct kacs_collection_times {
    double one_join;
    double joins; /* with the dictionary */
    double walks; /* with the indexes */
    double plain; /* instead of both */
} kacs_collection_times;

kacs_collection_times kacs_collection_forecast(const kacs_settings *settings,
                                               const kacs_collection_size *size);

#endif
