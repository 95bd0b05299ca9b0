/* The public accessors of a tree. */
#include "tree/tree.h"

#include <math.h>

static const kacs_node *node_of(const kacs_tree *tree, int64_t node)
{
    static const kacs_node none = {.length = NAN,
                                   .parent = KACS_NO_NODE,
                                   .support = KACS_NO_SUPPORT,
                                   .first_child = KACS_NO_NODE,
                                   .next_sibling = KACS_NO_NODE};
    return node >= 0 && node < tree->phylogeny.count ? &tree->phylogeny.nodes[node] : &none;
}

int64_t kacs_tree_nodes(const kacs_tree *tree)
{
    return tree->phylogeny.count;
}

int64_t kacs_tree_leaves(const kacs_tree *tree)
{
    return tree->phylogeny.leaves;
}

int64_t kacs_tree_root(const kacs_tree *tree)
{
    return tree->phylogeny.order[0];
}

bool kacs_tree_is_rooted(const kacs_tree *tree)
{
    return tree->rooted;
}

int64_t kacs_tree_parent(const kacs_tree *tree, int64_t node)
{
    return node_of(tree, node)->parent;
}

int64_t kacs_tree_first_child(const kacs_tree *tree, int64_t node)
{
    return node_of(tree, node)->first_child;
}

int64_t kacs_tree_next_sibling(const kacs_tree *tree, int64_t node)
{
    return node_of(tree, node)->next_sibling;
}

const char *kacs_tree_name(const kacs_tree *tree, int64_t node)
{
    return node >= 0 ? kacs_matrix_name(tree->matrix, (size_t)node) : NULL;
}

double kacs_tree_length(const kacs_tree *tree, int64_t node)
{
    return node_of(tree, node)->length;
}

int kacs_tree_support(const kacs_tree *tree, int64_t node)
{
    return node_of(tree, node)->support;
}
