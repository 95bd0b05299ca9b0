/* From the public options to a table, for the calls that go on from there. */
#ifndef KACS_COMPARE_ENTRY_H
#define KACS_COMPARE_ENTRY_H

#include "compare/method.h"

typedef struct kacs_comparing {
    kacs_options options; /* with their distance settled */
    kacs_context context;
    kacs_compare_params params;
    kacs_matrix *matrix; /* which has no values yet; the caller frees it in any case */
} kacs_comparing;

kacs_status kacs_comparing_start(kacs_comparing *c, const kacs_genomes *genomes,
                                 const kacs_options *options, kacs_error *error);

/* Chooses a method if need be, and fills the table. If `forecast` is not NULL, it only says what
 * that would take. False if the context has stopped. */
bool kacs_comparing_fill(kacs_comparing *c, kacs_forecast *forecast);

#endif
