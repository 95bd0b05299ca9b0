/* A sweep takes the center to each inner node in turn, prices the three arms on every branch
 * outside them, and makes the best move. That costs O(n^2), and a sweep that moves nothing has
 * tried every SPR. A move mostly opens the way for others near it, so between two full sweeps come
 * short ones of those nodes alone. A move must gain more than rounding could explain, so a descent
 * ends even among ties. */
#include "tree/spr.h"

enum {
    NOISY_SWEEPS = 8 /* many short coolings gain more than a few long ones */
};

/* Nodes of this weight are near the center: those within six branches of it. */
static const double NEAR = 1.0 / 64;

typedef struct move {
    int arm;
    int node; /* KACS_NO_NODE if no move gains */
    double gain;
} move;

/* A move seems to gain more than it does, by a random share of the noise. */
typedef struct chooser {
    double noise;
    uint64_t *random;
    double paid[KACS_ARMS]; /* the price of each arm where it is */
    move best;
} chooser;

static inline void consider(chooser *c, const kacs_balanced *tree, int arm, int host, int node)
{
    double gain = c->paid[arm] - kacs_balanced_price(tree, arm, host, node);
    if (gain + c->noise > c->best.gain) {
        gain += c->noise * kacs_random_share(c->random);
        if (gain > c->best.gain)
            c->best = (move){arm, node, gain};
    }
}

static move best_move(const kacs_balanced *tree, double noise, uint64_t *random)
{
    const kacs_profiles *p = &tree->profiles;
    chooser c = {noise, .best = {0, KACS_NO_NODE, tree->tolerance}};
    c.random = random;
    for (int arm = 0; arm < KACS_ARMS; arm++) {
        const int host = (arm + 1) % KACS_ARMS;
        c.paid[arm] = kacs_balanced_price(tree, arm, host, p->arms[host]);
    }
    for (const kacs_fork *fork = p->forks; fork < p->forks + p->fork_count; fork++) {
        const int host = tree->above[fork->node].arm;
        const int first = host == 0 ? 1 : 0;
        for (int side = 0; side < 2; side++) {
            consider(&c, tree, first, host, fork->children[side]);
            consider(&c, tree, kacs_third_arm(first, host), host, fork->children[side]);
        }
    }
    return c.best;
}

static void unsettle_near_center(const kacs_balanced *tree)
{
    const kacs_profiles *p = &tree->profiles;
    tree->unsettled[p->center] = true;
    for (const kacs_fork *fork = p->forks; fork < p->forks + p->fork_count; fork++)
        tree->unsettled[fork->node] |= tree->above[fork->node].weight >= NEAR;
}

/* Visits all inner nodes, or else the unsettled ones. Returns whether it moved anything, and the
 * context still runs. */
static bool sweep(kacs_balanced *tree, bool all, double noise, uint64_t *random)
{
    const kacs_profiles *p = &tree->profiles;
    kacs_profiles_plan_tour(p);
    bool moved = false;
    for (int turn = 0; turn <= p->fork_count; turn++) {
        const int node = p->tour[turn];
        if (!all && !tree->unsettled[node])
            continue;
        tree->unsettled[node] = false;
        if (!kacs_balanced_visit(tree, node))
            return false;
        const move best = best_move(tree, noise, random);
        if (best.node != KACS_NO_NODE) {
            unsettle_near_center(tree);
            kacs_balanced_regraft(tree, best.arm, best.node);
            unsettle_near_center(tree);
            moved = true;
        }
    }
    return moved;
}

bool kacs_spr_descend(kacs_balanced *tree)
{
    uint64_t unused = 0;
    while (sweep(tree, true, 0, &unused))
        while (sweep(tree, false, 0, &unused))
            continue;
    return kacs_context_running(tree->progress.context);
}

bool kacs_spr_anneal(kacs_balanced *tree, double noise, uint64_t *random)
{
    for (int left = NOISY_SWEEPS; left > 0; left--)
        sweep(tree, true, noise * left / NOISY_SWEEPS, random);
    return kacs_spr_descend(tree);
}
