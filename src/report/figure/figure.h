/* A tree beside its groups and its heat map, as SVG that needs no style sheet and no script. */
#ifndef KACS_REPORT_FIGURE_FIGURE_H
#define KACS_REPORT_FIGURE_FIGURE_H

#include "core/writer.h"
#include "report/figure/colouring.h"
#include "report/figure/tree_layout.h"

enum {
    KACS_MOST_COLOURINGS = 20, /* a page has a strip for each */
    KACS_OVERVIEW_LEAVES = 60  /* more names than this do not fit a screen */
};

/* But for the first, each field is the public option of its name. */
typedef struct kacs_figure_params {
    bool on_page;
    bool to_scale;
    const kacs_metadata *metadata;
    const char *color_by;
} kacs_figure_params;

static inline kacs_figure_params kacs_figure_params_of(const kacs_options *options, bool on_page)
{
    return (kacs_figure_params){on_page, options->to_scale, options->metadata, options->color_by};
}

typedef struct kacs_figure {
    const kacs_tree *tree;
    bool on_page; /* it has every view, with all but one hidden, and room for the clusters */
    kacs_heat heat;
    kacs_tree_layout layout;
    kacs_colouring colourings[KACS_MOST_COLOURINGS];
    int colouring_count;
    int chosen; /* of those */

    /* The distances are per site, but so small that people think in counts of SNPs. */
    bool wants_counts;
    double sites; /* then, of a typical close pair; 0 if that is not known */
} kacs_figure;

/* Takes the metadata of the parameters, and notes names that SVG cannot hold. On failure the figure
 * can still be freed. */
kacs_status kacs_figure_create(kacs_figure *figure, const kacs_tree *tree,
                               kacs_figure_params params, const kacs_context *context,
                               kacs_error *error);
void kacs_figure_free(kacs_figure *figure);

/* An overview has no names or supports, and is square. On a page it borrows the cells of the full
 * figure, which must be there too. */
void kacs_figure_put(kacs_writer *writer, const kacs_figure *figure, bool overview);

#endif
