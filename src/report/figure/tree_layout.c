/* Where the nodes of a tree lie in its figure. */
#include "report/figure/figure.h"

/* A shorter branch is 0 but for rounding. */
static const double LEAST_LENGTH = 1e-12;

static void place_rows(kacs_node_place *places, const kacs_phylogeny *tree)
{
    const kacs_node *nodes = tree->nodes;
    for (int turn = tree->count - 1; turn >= 0; turn--) {
        const int n = tree->order[turn];
        const int first = nodes[n].first_child;
        places[n].row = nodes[n].first_leaf + (first == KACS_NO_NODE ? 0.5 : nodes[first].leaves);
        if (turn > 0 && places[nodes[n].parent].height <= places[n].height)
            places[nodes[n].parent].height = places[n].height + 1;
    }
}

/* The rows of the genomes that a leaf is measured with, its own among them. */
static kacs_span partners_of(const kacs_tree *tree, int leaf)
{
    kacs_span rows = {INT64_MAX, 0};
    for (int other = 0; other < tree->phylogeny.leaves; other++) {
        const int row = tree->phylogeny.nodes[other].first_leaf;
        if (other == leaf || kacs_measured_has(&tree->measured, (size_t)leaf, (size_t)other))
            rows = (kacs_span){kacs_min(rows.start, row), kacs_max(rows.end, row + 1)};
    }
    return rows;
}

/* A branch is unmeasured if all the partners of the leaves below it are below it too. */
static bool mark_unmeasured(kacs_tree_layout *layout, const kacs_tree *tree)
{
    const kacs_phylogeny *phylogeny = &tree->phylogeny;
    kacs_span *partners = kacs_allocate((size_t)phylogeny->count, sizeof *partners);
    if (!partners)
        return false;
    for (int n = 0; n < phylogeny->count; n++)
        partners[n] = n < phylogeny->leaves ? partners_of(tree, n) : (kacs_span){INT64_MAX, 0};
    for (int turn = phylogeny->count - 1; turn > 0; turn--) {
        const int n = phylogeny->order[turn];
        const kacs_node *node = &phylogeny->nodes[n];
        kacs_span *above = &partners[node->parent];
        *above = (kacs_span){kacs_min(above->start, partners[n].start),
                             kacs_max(above->end, partners[n].end)};
        if (partners[n].end - partners[n].start == node->leaves) {
            layout->places[n].branch = KACS_BRANCH_UNMEASURED;
            layout->has_unmeasured = true;
        }
    }
    free(partners);
    return true;
}

/* Sets the depths, with `stand_in` as the length of each branch that is not drawn to scale. Returns
 * the greatest. */
static double place_depths(kacs_node_place *places, const kacs_phylogeny *tree, double stand_in)
{
    double deepest = 0;
    for (int turn = 1; turn < tree->count; turn++) {
        const int n = tree->order[turn];
        const kacs_node *node = &tree->nodes[n];
        places[n].depth = places[node->parent].depth +
                          (places[n].branch == KACS_BRANCH_TO_SCALE ? node->length : stand_in);
        deepest = fmax(deepest, places[n].depth);
    }
    return deepest;
}

/* Shortens just the branches that are longer than `limit`, and returns the depth of the tree. A
 * shortened branch is drawn at least as long as any other, so that it never looks the shorter. */
static double shorten(kacs_tree_layout *layout, const kacs_phylogeny *tree, double limit)
{
    kacs_node_place *places = layout->places;
    double longest = 0;
    layout->has_shortened = false;
    for (int turn = 1; turn < tree->count; turn++) {
        const int n = tree->order[turn];
        const double length = tree->nodes[n].length;
        if (places[n].branch == KACS_BRANCH_UNMEASURED)
            continue;
        places[n].branch = length > limit ? KACS_BRANCH_SHORTENED : KACS_BRANCH_TO_SCALE;
        layout->has_shortened |= length > limit;
        longest = length > limit ? longest : fmax(longest, length);
    }
    layout->has_length = longest > LEAST_LENGTH;
    const double stand_in = fmax(longest, place_depths(places, tree, 0) / 2);
    return place_depths(places, tree, layout->has_length ? stand_in : 1);
}

bool kacs_tree_layout_create(kacs_tree_layout *layout, const kacs_tree *tree, const kacs_heat *heat)
{
    const kacs_phylogeny *phylogeny = &tree->phylogeny;
    *layout = (kacs_tree_layout){
        .places = kacs_allocate_zeroed((size_t)phylogeny->count, sizeof *layout->places)};
    if (!layout->places || (tree->groups > 1 && !mark_unmeasured(layout, tree)))
        return false;
    place_rows(layout->places, phylogeny);
    const double whole = shorten(layout, phylogeny, INFINITY);
    layout->depth = shorten(layout, phylogeny, heat->near);
    if (!layout->has_length || whole < KACS_DWARFING * layout->depth)
        layout->depth = shorten(layout, phylogeny, INFINITY);
    if (layout->depth <= LEAST_LENGTH)
        layout->depth = 1;
    return true;
}

void kacs_tree_layout_free(kacs_tree_layout *layout)
{
    free(layout->places);
}
