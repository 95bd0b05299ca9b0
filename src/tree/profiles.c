#include "tree/profiles.h"

#include "core/memory.h"

#include <string.h>

bool kacs_profiles_create(kacs_profiles *tree, int leaves, const double *distances)
{
    const size_t count = (size_t)leaves;
    const size_t nodes = 2 * count - 2;
    *tree = (kacs_profiles){.leaves = leaves,
                            .nodes = (int)nodes,
                            .parents = kacs_allocate(nodes, sizeof *tree->parents),
                            .forks = kacs_allocate(count, sizeof *tree->forks),
                            .fork_count = leaves - KACS_ARMS,
                            .distances = distances,
                            .inner = kacs_allocate(nodes - count, count * sizeof *tree->inner),
                            .path = kacs_allocate(nodes, sizeof *tree->path),
                            .tour = kacs_allocate(count, sizeof *tree->tour)};
    return tree->parents && tree->forks && tree->inner && tree->path && tree->tour;
}

void kacs_profiles_free(kacs_profiles *tree)
{
    free(tree->parents);
    free(tree->forks);
    free(tree->inner);
    free(tree->path);
    free(tree->tour);
}

static double *inner_profile(const kacs_profiles *tree, int node)
{
    return tree->inner + (size_t)(node - tree->leaves) * (size_t)tree->leaves;
}

static const double *profile_of(const kacs_profiles *tree, int node)
{
    return node < tree->leaves ? tree->distances + (size_t)node * (size_t)tree->leaves
                               : inner_profile(tree, node);
}

/* Puts a fork at a rank, with its profile. */
static void set_fork(const kacs_profiles *tree, int rank, kacs_fork fork)
{
    const double *left = profile_of(tree, fork.children[0]);
    const double *right = profile_of(tree, fork.children[1]);
    double *profile = inner_profile(tree, fork.node);
    for (int x = 0; x < tree->leaves; x++)
        profile[x] = (left[x] + right[x]) / 2;
    tree->parents[fork.children[0]] = tree->parents[fork.children[1]] = fork.node;
    tree->forks[rank] = fork;
}

static void hang_arms(const kacs_profiles *tree)
{
    tree->parents[tree->center] = KACS_NO_NODE;
    for (int arm = 0; arm < KACS_ARMS; arm++)
        tree->parents[tree->arms[arm]] = tree->center;
}

static int named(const int *names, int node)
{
    return names ? names[node] : node;
}

void kacs_profiles_arrange(kacs_profiles *tree, const kacs_phylogeny *top, const int *names)
{
    const kacs_node *nodes = top->nodes;
    int rank = top->leaves - KACS_ARMS;
    for (int turn = top->count - 1; turn > 0; turn--) {
        const int node = top->order[turn];
        const int first = nodes[node].first_child;
        if (first != KACS_NO_NODE)
            set_fork(tree, --rank,
                     (kacs_fork){named(names, node),
                                 {named(names, first), named(names, nodes[first].next_sibling)}});
    }
    tree->center = named(names, *top->order);
    int child = nodes[*top->order].first_child;
    for (int arm = 0; arm < KACS_ARMS; arm++, child = nodes[child].next_sibling)
        tree->arms[arm] = named(names, child);
    hang_arms(tree);
}

kacs_fork kacs_profiles_raise(const kacs_profiles *tree, int node, int rank)
{
    kacs_fork *first = tree->forks + rank;
    size_t passed = 0;
    while (first[passed].node != node)
        passed++;
    const kacs_fork fork = first[passed];
    memmove(first + 1, first, passed * sizeof fork);
    return *first = fork;
}

void kacs_profiles_average(const kacs_profiles *tree, int node, double *averages)
{
    memcpy(averages, profile_of(tree, node), (size_t)tree->leaves * sizeof *averages);
    for (int rank = tree->fork_count - 1; rank >= 0; rank--) {
        const kacs_fork *fork = &tree->forks[rank];
        averages[fork->node] = (averages[fork->children[0]] + averages[fork->children[1]]) / 2;
    }
}

int kacs_profiles_trace(const kacs_profiles *tree, int node)
{
    int count = 0;
    for (; node != tree->center; node = tree->parents[node])
        tree->path[count++] = node;
    return count;
}

/* Going up, each fork counts the inner nodes of its subtree. Going down, it takes that many turns
 * of the tour from its parent, and its count gives way to the first turn that its children may
 * take.
 */
void kacs_profiles_plan_tour(const kacs_profiles *tree)
{
    int *turns = tree->path;
    for (int node = tree->leaves; node < tree->nodes; node++)
        turns[node] = 1;
    for (int rank = tree->fork_count - 1; rank >= 0; rank--)
        turns[tree->parents[tree->forks[rank].node]] += turns[tree->forks[rank].node];
    tree->tour[0] = tree->center;
    turns[tree->center] = 1;
    for (int rank = 0; rank < tree->fork_count; rank++) {
        const int node = tree->forks[rank].node;
        const int turn = turns[tree->parents[node]];
        tree->tour[turn] = node;
        turns[tree->parents[node]] += turns[node];
        turns[node] = turn + 1;
    }
}

static int arm_of(const kacs_profiles *tree, int root)
{
    return (tree->arms[1] == root) + 2 * (tree->arms[2] == root);
}

void kacs_profiles_step(kacs_profiles *tree, int node)
{
    const int arm = arm_of(tree, node);
    const kacs_fork ahead = kacs_profiles_raise(tree, node, 0);
    const kacs_fork behind = {
        tree->center, {tree->arms[(arm + 1) % KACS_ARMS], tree->arms[(arm + 2) % KACS_ARMS]}};
    set_fork(tree, 0, behind);
    tree->center = node;
    tree->arms[0] = behind.node;
    tree->arms[1] = ahead.children[0];
    tree->arms[2] = ahead.children[1];
    hang_arms(tree);
}

void kacs_profiles_slide(kacs_profiles *tree, int arm, int child)
{
    const kacs_fork passed = kacs_profiles_raise(tree, tree->parents[child], 0);
    const int sibling = passed.children[passed.children[0] == child];
    const int ahead = arm_of(tree, passed.node);
    const int behind = kacs_third_arm(arm, ahead);
    set_fork(tree, 0, (kacs_fork){passed.node, {tree->arms[behind], sibling}});
    tree->arms[behind] = passed.node;
    tree->arms[ahead] = child;
    hang_arms(tree);
}
