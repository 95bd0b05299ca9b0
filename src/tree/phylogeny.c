/* No walk here is recursive, since a tree can be as deep as it has leaves. */
#include "tree/phylogeny.h"

#include "core/memory.h"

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
