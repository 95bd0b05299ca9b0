/* Where the nodes of a tree lie in its figure. */
#ifndef KACS_REPORT_FIGURE_TREE_LAYOUT_H
#define KACS_REPORT_FIGURE_TREE_LAYOUT_H

#include "report/figure/heat_map.h"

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

#endif
