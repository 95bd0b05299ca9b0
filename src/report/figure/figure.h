/* A tree beside its groups and its heat map, as SVG that needs no style sheet and no script. A
 * view is a part that the page can switch, such as the cladogram. */
#ifndef KACS_REPORT_FIGURE_FIGURE_H
#define KACS_REPORT_FIGURE_FIGURE_H

#include "core/writer.h"
#include "report/figure/heat_map.h"
#include "report/metadata/metadata.h"

/* ---- The groups of one column of the metadata, and their marks ---- */

enum {
    /* Readers tell only so many colours apart, so further groups have the same ones with stripes.
     */
    KACS_GROUP_COLOURS = 8,
    KACS_GROUP_PATTERNS = 4,
    KACS_MOST_GROUPS = KACS_GROUP_COLOURS * KACS_GROUP_PATTERNS,
    KACS_GROUP_OTHER = KACS_MOST_GROUPS, /* of all the rarer values */
    KACS_NO_GROUP                        /* of a taxon without a value */
};

typedef struct kacs_colouring {
    const kacs_metadata_column *column;
    const char *values[KACS_MOST_GROUPS]; /* the commonest, in natural order: SC2 before SC10 */
    int count;
    size_t others;    /* values */
    uint8_t *groups;  /* of each taxon */
    bool keeps_whole; /* its values are not cut, since two of them would then be equal */
} kacs_colouring;

/* Stripes run down a mark, so they show even in rows of one pixel. */
typedef struct kacs_group_mark {
    unsigned colour; /* as 0xRRGGBB */
    unsigned stripe_colour;
    int stripes; /* 0, 1 or 2 */
} kacs_group_mark;

kacs_group_mark kacs_group_mark_of(int group);

/* On failure the colouring can still be freed. */
bool kacs_colouring_create(kacs_colouring *colouring, const kacs_metadata_column *column,
                           size_t taxa);
void kacs_colouring_free(kacs_colouring *colouring);

/* ---- Where the nodes of a tree lie in its figure ---- */

typedef enum kacs_branch_kind {
    KACS_BRANCH_TO_SCALE,
    KACS_BRANCH_SHORTENED, /* it would dwarf the rest */
    KACS_BRANCH_UNMEASURED /* no measured pair spans it, so its length means nothing */
} kacs_branch_kind;

/* An inner node lies on the border between the rows of its two subtrees. No line runs along that
 * border to its right, and no other node has it, so its support always has room there. */
typedef struct kacs_node_place {
    double row;
    double depth; /* from the root, as the branches are drawn */
    int height;   /* the most branches down to a leaf */
    kacs_branch_kind branch;
} kacs_node_place;

typedef struct kacs_tree_layout {
    kacs_node_place *places; /* of each node */
    double depth;            /* of the deepest leaf; above 0 */
    bool has_length;         /* some branch that is drawn to scale has */
    bool has_shortened;
    bool has_unmeasured;
} kacs_tree_layout;

/* On failure the layout can still be freed. */
bool kacs_tree_layout_create(kacs_tree_layout *layout, const kacs_tree *tree,
                             const kacs_heat *heat);
void kacs_tree_layout_free(kacs_tree_layout *layout);

/* ---- The figure ---- */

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
    const kacs_tree *tree; /* as it is drawn: the caller's if that is rooted, and else the next */
    kacs_tree hung;        /* the caller's, with a phylogeny of its own that has a root */
    bool on_page; /* it has every view, with all but one hidden, and room for the clusters */
    bool has_map;
    kacs_heat heat;
    kacs_tree_layout layout;
    kacs_colouring colourings[KACS_MOST_COLOURINGS];
    int colouring_count;
    int chosen; /* of those */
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
