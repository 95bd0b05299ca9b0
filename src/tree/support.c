/* Day's method. Rank the leaves in the tree's preorder, and name a branch by its side without rank
 * 0: that is a range of ranks. A branch of another tree can be the same only if its side is a range
 * too, which its least rank, greatest rank and size tell. */
#include "tree/tree.h"

#include <limits.h>

/* A shorter branch is written as 0. It is only a tie, broken alike in every replicate. */
static const double LEAST_LENGTH = 0.5e-10;

typedef struct ranks {
    int first;
    int last;
} ranks;

typedef struct kacs_split {
    ranks side;
    int node;
    atomic_int trees; /* that have it */
} split;

static int by_side(const void *first, const void *second)
{
    const ranks *a = first;
    const ranks *b = second;
    return a->first != b->first ? a->first - b->first : a->last - b->last;
}

bool kacs_support_create(kacs_support *support, kacs_phylogeny *tree)
{
    *support = (kacs_support){tree, kacs_allocate((size_t)tree->leaves, sizeof(split)), 0};
    if (!support->splits)
        return false;
    for (int n = 0; n < tree->count; n++) {
        const int first = tree->nodes[n].first_leaf;
        const int end = first + tree->nodes[n].leaves;
        if (kacs_phylogeny_is_inner(tree, n))
            support->splits[support->count++] =
                (split){first ? (ranks){first, end - 1} : (ranks){end, tree->leaves - 1}, n, 0};
    }
    qsort(support->splits, support->count, sizeof(split), by_side);
    return true;
}

void kacs_support_free(kacs_support *support)
{
    free(support->splits);
}

static void count_branch(const kacs_support *support, const kacs_node *node, ranks side)
{
    if (side.last - side.first + 1 != node->leaves || node->length < LEAST_LENGTH)
        return;
    split *same = bsearch(&side, support->splits, support->count, sizeof(split), by_side);
    if (same)
        same->trees++;
}

bool kacs_support_add(const kacs_support *support, kacs_phylogeny *other)
{
    const kacs_node *ranked = support->tree->nodes;
    int first_leaf = *support->tree->order;
    while (ranked[first_leaf].first_child != KACS_NO_NODE)
        first_leaf = ranked[first_leaf].first_child;
    kacs_root_above(other, first_leaf, 0);

    ranks *sides = kacs_allocate((size_t)other->count, sizeof *sides);
    if (!sides)
        return false;
    for (int n = 0; n < other->count; n++)
        sides[n] = n < other->leaves ? (ranks){ranked[n].first_leaf, ranked[n].first_leaf}
                                     : (ranks){INT_MAX, 0};
    for (int turn = other->count - 1; turn > 0; turn--) {
        const int n = other->order[turn];
        ranks *above = &sides[other->nodes[n].parent];
        count_branch(support, &other->nodes[n], sides[n]);
        above->first = sides[n].first < above->first ? sides[n].first : above->first;
        above->last = sides[n].last > above->last ? sides[n].last : above->last;
    }
    free(sides);
    return true;
}

void kacs_support_label(const kacs_support *support, int trees)
{
    for (const split *s = support->splits; s < support->splits + support->count; s++)
        support->tree->nodes[s->node].support = 100 * s->trees / trees;
}

/* For each node, a bit for the rank of each leaf that some leaf below the node is measured with. */
static uint64_t *partners_of_nodes(const kacs_phylogeny *tree, const kacs_measured *measured)
{
    const size_t words = measured->words;
    uint64_t *partners = kacs_allocate_zeroed((size_t)tree->count * words, sizeof *partners);
    for (int turn = tree->count - 1; partners && turn > 0; turn--) {
        const size_t n = (size_t)tree->order[turn];
        uint64_t *own = partners + n * words;
        for (size_t y = 0; n < measured->taxa && y < measured->taxa; y++) {
            const int rank = tree->nodes[y].first_leaf;
            own[rank / 64] |= (uint64_t)kacs_measured_has(measured, n, y) << rank % 64;
        }
        for (size_t w = 0; w < words; w++)
            partners[(size_t)tree->nodes[n].parent * words + w] |= own[w];
    }
    return partners;
}

static bool has_rank(const uint64_t *bits, int first, int end)
{
    for (; first < end; first = (first | 63) + 1)
        if (bits[first / 64] >> first % 64 & kacs_low_bits(end - first))
            return true;
    return false;
}

/* The subtrees are the node's two children, its siblings and, unless it has two of those, all that
 * is not below its parent. */
static bool rests_on_measured_pairs(const kacs_phylogeny *tree, int node, const uint64_t *partners,
                                    size_t words)
{
    const kacs_node *nodes = tree->nodes;
    const kacs_node *parent = &nodes[nodes[node].parent];
    int subtrees[4] = {nodes[node].first_child, nodes[nodes[node].first_child].next_sibling};
    int count = 2;
    for (int n = parent->first_child; n != KACS_NO_NODE; n = nodes[n].next_sibling)
        if (n != node)
            subtrees[count++] = n;
    for (int a = 0; a < count; a++) {
        const uint64_t *bits = partners + (size_t)subtrees[a] * words;
        for (int b = 0; b < a; b++) {
            const kacs_node *other = &nodes[subtrees[b]];
            if (!has_rank(bits, other->first_leaf, other->first_leaf + other->leaves))
                return false;
        }
        if (count < 4 && !has_rank(bits, 0, parent->first_leaf) &&
            !has_rank(bits, parent->first_leaf + parent->leaves, tree->leaves))
            return false;
    }
    return true;
}

bool kacs_support_withdraw(kacs_phylogeny *tree, const kacs_measured *measured)
{
    uint64_t *partners = partners_of_nodes(tree, measured);
    if (!partners)
        return false;
    for (int n = tree->leaves; n < tree->count; n++)
        if (kacs_phylogeny_is_inner(tree, n) &&
            !rests_on_measured_pairs(tree, n, partners, measured->words))
            tree->nodes[n].support = KACS_NO_SUPPORT;
    free(partners);
    return true;
}
