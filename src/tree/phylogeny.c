/* No walk here is recursive, since a tree can be as deep as it has leaves. */
#include "tree/phylogeny.h"

#include "core/memory.h"

#include <math.h>

bool kacs_phylogeny_create(kacs_phylogeny *tree, int leaves)
{
    const size_t room = 2 * (size_t)leaves;
    *tree = (kacs_phylogeny){leaves, leaves, kacs_allocate(room, sizeof *tree->nodes),
                             kacs_allocate(room, sizeof *tree->order)};
    for (size_t n = 0; tree->nodes && n < room; n++)
        tree->nodes[n] = (kacs_node){.parent = KACS_NO_NODE, .support = KACS_NO_SUPPORT};
    return tree->nodes && tree->order;
}

void kacs_phylogeny_free(kacs_phylogeny *tree)
{
    free(tree->nodes);
    free(tree->order);
}

/* Returns the root. */
static int link_children(kacs_phylogeny *tree)
{
    kacs_node *nodes = tree->nodes;
    int root = KACS_NO_NODE;
    for (int n = 0; n < tree->count; n++)
        nodes[n].first_child = nodes[n].next_sibling = KACS_NO_NODE;
    for (int n = tree->count - 1; n >= 0; n--) {
        if (nodes[n].parent == KACS_NO_NODE) {
            root = n;
        } else {
            nodes[n].next_sibling = nodes[nodes[n].parent].first_child;
            nodes[nodes[n].parent].first_child = n;
        }
    }
    return root;
}

void kacs_phylogeny_link(kacs_phylogeny *tree)
{
    kacs_node *nodes = tree->nodes;
    int *order = tree->order;
    int rank = 0;
    for (int n = link_children(tree); n != KACS_NO_NODE;) {
        *order++ = n;
        nodes[n].first_leaf = rank;
        rank += n < tree->leaves;
        int next = nodes[n].first_child;
        for (; next == KACS_NO_NODE && n != KACS_NO_NODE; n = nodes[n].parent) {
            nodes[n].leaves = rank - nodes[n].first_leaf;
            next = nodes[n].next_sibling;
        }
        n = next;
    }
}

/* The path from the node to the old root turns over, and each of its branches changes owner. */
void kacs_root_above(kacs_phylogeny *tree, int node, double height)
{
    if (tree->leaves == 2)
        return;
    kacs_node *nodes = tree->nodes;
    kacs_node turned = nodes[node];
    int above = nodes[node].parent;
    nodes[node].length = fmin(height, turned.length);
    turned.length -= nodes[node].length;
    turned.parent = nodes[node].parent = tree->count++;
    while (above != KACS_NO_NODE) {
        const kacs_node old = nodes[above];
        nodes[above] = turned;
        turned = old;
        turned.parent = above;
        above = old.parent;
    }
    kacs_phylogeny_link(tree);
}

/* The longest path down from a node. */
typedef struct descent {
    double length;
    int leaf;
} descent;

bool kacs_root_at_midpoint(kacs_phylogeny *tree)
{
    const kacs_node *nodes = tree->nodes;
    descent *longest = kacs_allocate((size_t)tree->count, sizeof *longest);
    if (!longest)
        return false;
    for (int n = 0; n < tree->count; n++)
        longest[n] = (descent){n < tree->leaves ? 0 : -INFINITY, n};

    descent path = {0, 0}; /* the longest of all, and its deeper end */
    for (int turn = tree->count - 1; turn > 0; turn--) {
        const int n = tree->order[turn];
        const descent mine = {longest[n].length + nodes[n].length, longest[n].leaf};
        const descent other = longest[nodes[n].parent];
        const descent deeper = mine.length > other.length ? mine : other;
        if (mine.length + other.length > path.length)
            path = (descent){mine.length + other.length, deeper.leaf};
        longest[nodes[n].parent] = deeper;
    }
    free(longest);

    int node = path.leaf;
    double height = path.length / 2;
    for (; height > nodes[node].length && nodes[node].parent != *tree->order;
         node = nodes[node].parent)
        height -= nodes[node].length;
    kacs_root_above(tree, node, height);
    return true;
}

int kacs_root_at_outgroup(kacs_phylogeny *tree, int *marks)
{
    const kacs_node *nodes = tree->nodes;
    for (int turn = tree->count - 1; turn > 0; turn--)
        marks[nodes[tree->order[turn]].parent] += marks[tree->order[turn]];
    const int marked = marks[*tree->order];
    int best = 0;
    int fewest = tree->leaves;
    for (int turn = 1; turn < tree->count; turn++) {
        const int n = tree->order[turn];
        const int side = marks[n] ? nodes[n].leaves : tree->leaves - nodes[n].leaves;
        if ((marks[n] == 0 || marks[n] == marked) && side < fewest) {
            best = n;
            fewest = side;
        }
    }
    kacs_root_above(tree, best, nodes[best].length / 2);
    return fewest - marked;
}
