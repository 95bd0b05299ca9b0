#include "tree/balanced.h"

#include "core/memory.h"

enum {
    PRICING_PASSES = 8 /* find_averages and the pricing after it take so many steps */
};

bool kacs_balanced_create(kacs_balanced *tree, int leaves, const double *distances,
                          double tolerance, kacs_context *context)
{
    const size_t nodes = 2 * (size_t)leaves;
    *tree = (kacs_balanced){.spans = kacs_allocate_zeroed(nodes, sizeof *tree->spans),
                            .above = kacs_allocate(nodes, sizeof *tree->above),
                            .unsettled = kacs_allocate_zeroed(nodes, sizeof *tree->unsettled),
                            .tolerance = tolerance,
                            .progress = {context, 0}};
    bool ok = tree->spans && tree->above && tree->unsettled;
    for (int arm = 0; ok && arm < KACS_ARMS; arm++)
        ok = (tree->below[arm] = kacs_allocate(nodes, sizeof(double))) != NULL;
    return kacs_context_require(context,
                                ok && kacs_profiles_create(&tree->profiles, leaves, distances));
}

void kacs_balanced_free(kacs_balanced *tree)
{
    kacs_profiles_free(&tree->profiles);
    free(tree->spans);
    free(tree->above);
    free(tree->unsettled);
    for (int arm = 0; arm < KACS_ARMS; arm++)
        free(tree->below[arm]);
}

bool kacs_balanced_spend(kacs_balanced *tree, int passes)
{
    const int64_t effort = (int64_t)passes * tree->profiles.leaves;
    tree->effort += effort;
    return kacs_progress_step(&tree->progress, effort);
}

/* ---- Moves ---- */

static void find_averages(const kacs_balanced *tree)
{
    const kacs_profiles *p = &tree->profiles;
    for (int arm = 0; arm < KACS_ARMS; arm++)
        kacs_profiles_average(p, p->arms[arm], tree->below[arm]);
    for (int own = 0; own < KACS_ARMS; own++) {
        kacs_upper_side *root = &tree->above[p->arms[own]];
        *root = (kacs_upper_side){.weight = 0.5, .arm = own};
        for (int arm = 0; arm < KACS_ARMS; arm++)
            if (arm != own)
                root->averages[arm] = tree->below[arm][p->arms[kacs_third_arm(arm, own)]];
    }
    for (const kacs_fork *fork = p->forks; fork < p->forks + p->fork_count; fork++) {
        const kacs_upper_side parent = tree->above[fork->node];
        for (int side = 0; side < 2; side++) {
            kacs_upper_side *child = &tree->above[fork->children[side]];
            const int sibling = fork->children[1 - side];
            for (int arm = 0; arm < KACS_ARMS; arm++)
                child->averages[arm] = (parent.averages[arm] + tree->below[arm][sibling]) / 2;
            child->weight = parent.weight / 2;
            child->arm = parent.arm;
        }
    }
}

bool kacs_balanced_walk(kacs_balanced *tree, int node)
{
    kacs_profiles *p = &tree->profiles;
    const int steps = kacs_profiles_trace(p, node);
    for (int step = steps - 1; step >= 0; step--) {
        tree->spans[p->center] = tree->spans[p->path[step]];
        kacs_profiles_step(p, p->path[step]);
    }
    return kacs_balanced_spend(tree, steps);
}

/* The spans of the arms are measured afresh, so rounding errors do not pile up in them. */
bool kacs_balanced_visit(kacs_balanced *tree, int node)
{
    kacs_balanced_walk(tree, node);
    find_averages(tree);
    for (int arm = 0; arm < KACS_ARMS; arm++) {
        const int root = tree->profiles.arms[arm];
        tree->spans[root] =
            (tree->below[(arm + 1) % KACS_ARMS][root] + tree->below[(arm + 2) % KACS_ARMS][root]) /
            2;
    }
    return kacs_balanced_spend(tree, PRICING_PASSES);
}

/* Adds to every span what attaching an arm at the center does to it, times `sign`. Seen from
 * another arm, it takes half the weight of the third. Seen from within, both others appear. */
static void shift_spans(const kacs_balanced *tree, int arm, double sign)
{
    double *const *below = tree->below;
    for (int node = 0; node < tree->profiles.nodes; node++) {
        if (node == tree->profiles.center)
            continue;
        const kacs_upper_side *above = &tree->above[node];
        const double change =
            above->arm == arm
                ? below[(arm + 1) % KACS_ARMS][node] + below[(arm + 2) % KACS_ARMS][node]
                : below[arm][node] - below[kacs_third_arm(arm, above->arm)][node];
        tree->spans[node] += sign * above->weight * change;
    }
}

void kacs_balanced_regraft(kacs_balanced *tree, int arm, int node)
{
    kacs_profiles *p = &tree->profiles;
    shift_spans(tree, arm, -1);
    const int slides = kacs_profiles_trace(p, node) - 1;
    for (int step = slides - 1; step >= 0; step--) {
        tree->spans[p->path[step + 1]] = tree->spans[p->path[step]];
        kacs_profiles_slide(p, arm, p->path[step]);
    }
    find_averages(tree);
    shift_spans(tree, arm, 1);
    kacs_balanced_spend(tree, slides + PRICING_PASSES);
}

/* ---- Lengths ---- */

bool kacs_balanced_measure(kacs_balanced *tree)
{
    const kacs_profiles *p = &tree->profiles;
    kacs_profiles_plan_tour(p);
    for (int turn = 0; turn <= p->fork_count; turn++)
        if (!kacs_balanced_visit(tree, p->tour[turn]))
            return false;
    return true;
}

bool kacs_balanced_load(kacs_balanced *tree, const kacs_phylogeny *phylogeny)
{
    kacs_profiles_arrange(&tree->profiles, phylogeny, NULL);
    return kacs_balanced_measure(tree);
}

/* Where subtrees X, Y and Z meet, D(Y, Z) is the spans of Y and Z less that of X. The length of X's
 * branch is its span, less half of that average at each end that is an inner node. */
static void shorten_branches(const double *spans, const int meeting[3], kacs_node *nodes)
{
    for (int x = 0; x < 3; x++)
        nodes[meeting[x]].length -=
            (spans[meeting[(x + 1) % 3]] + spans[meeting[(x + 2) % 3]] - spans[meeting[x]]) / 2;
}

/* The root is the last node, as it is after neighbour joining. */
void kacs_balanced_store(kacs_balanced *tree, kacs_phylogeny *phylogeny)
{
    const kacs_profiles *p = &tree->profiles;
    kacs_balanced_walk(tree, p->nodes - 1);
    kacs_node *nodes = phylogeny->nodes;
    for (int node = 0; node < p->nodes; node++) {
        nodes[node].parent = p->parents[node];
        nodes[node].length = node == p->center ? 0 : tree->spans[node];
    }
    shorten_branches(tree->spans, p->arms, nodes);
    for (const kacs_fork *f = p->forks; f < p->forks + p->fork_count; f++)
        shorten_branches(tree->spans, (int[]){f->node, f->children[0], f->children[1]}, nodes);
    phylogeny->count = p->nodes;
    kacs_phylogeny_link(phylogeny);
}

/* The spans of the inner branches cancel in that sum. */
double kacs_balanced_length(const kacs_balanced *tree)
{
    double sum = 0;
    for (int x = 0; x < tree->profiles.leaves; x++)
        sum += tree->spans[x];
    return sum / 2;
}
