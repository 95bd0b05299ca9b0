/* What the script of a page works on, as JSON. data.js describes its fields. */
#ifndef KACS_REPORT_PAGE_DATA_H
#define KACS_REPORT_PAGE_DATA_H

#include "cluster/spanning_forest.h"
#include "report/figure/figure.h"
#include "report/page/nearby.h"

typedef struct kacs_page_data {
    const kacs_figure *figure;
    double threshold;              /* that the page opens at; negative if none was given */
    const kacs_previous *previous; /* or NULL */
    uint32_t *earlier;             /* then, each taxon's cluster there */
    kacs_link *forest;
    kacs_nearby nearby;
} kacs_page_data;

/* Takes the threshold and the earlier table of the options. False if the context has stopped; the
 * data can then still be freed. */
bool kacs_page_data_create(kacs_page_data *data, const kacs_figure *figure,
                           const kacs_options *options, kacs_context *context);
void kacs_page_data_free(kacs_page_data *data);

/* It advances the writer, which has a context, once for each genome. */
void kacs_page_data_put(kacs_writer *writer, kacs_page_data *data);

#endif
