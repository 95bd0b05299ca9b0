/* A sweep takes the center to each inner node in turn, prices the three arms on every branch
 * outside them, and makes the best move. That costs O(n^2), and a sweep that moves nothing has
 * tried every SPR. A move must gain more than rounding could explain, so a descent ends even among
 * ties. */
#include "tree/spr.h"

enum {
    NOISY_SWEEPS = 8 /* many short coolings gain more than a few long ones */
};

typedef struct move {
    int arm;
    int node; /* KACS_NO_NODE if no move gains */
    double gain;
} move;

/* Each move seems to gain more than it does, by a random share of `noise`. */
static move best_move(const kacs_balanced *tree, double noise, uint64_t *random)
{
    const kacs_profiles *p = &tree->profiles;
    double paid[KACS_ARMS];
    for (int arm = 0; arm < KACS_ARMS; arm++)
        paid[arm] = kacs_balanced_price(tree, arm, p->arms[(arm + 1) % KACS_ARMS]);
    move best = {0, KACS_NO_NODE, tree->tolerance};
    for (const kacs_fork *fork = p->forks; fork < p->forks + p->fork_count; fork++) {
        const int own = tree->above[fork->node].arm;
        const int others[2] = {own == 0 ? 1 : 0, own == 2 ? 1 : 2};
        for (int choice = 0; choice < 4; choice++) {
            const int arm = others[choice % 2];
            const int node = fork->children[choice / 2];
            double gain = paid[arm] - kacs_balanced_price(tree, arm, node);
            if (gain + noise > best.gain) {
                gain += noise * kacs_random_share(random);
                best = gain > best.gain ? (move){arm, node, gain} : best;
            }
        }
    }
    return best;
}

/* Whether it moved anything, and the monitor still runs. */
static bool sweep(kacs_balanced *tree, double noise, uint64_t *random)
{
    const kacs_profiles *p = &tree->profiles;
    kacs_profiles_plan_tour(p);
    bool moved = false;
    for (int turn = 0; turn <= p->fork_count; turn++) {
        if (!kacs_balanced_visit(tree, p->tour[turn]))
            return false;
        const move best = best_move(tree, noise, random);
        if (best.node != KACS_NO_NODE) {
            kacs_balanced_regraft(tree, best.arm, best.node);
            moved = true;
        }
    }
    return moved;
}

bool kacs_spr_descend(kacs_balanced *tree)
{
    uint64_t unused = 0;
    while (sweep(tree, 0, &unused))
        continue;
    return kacs_monitor_running(tree->pacer.monitor);
}

bool kacs_spr_anneal(kacs_balanced *tree, double noise, uint64_t *random)
{
    for (int left = NOISY_SWEEPS; left > 0; left--)
        sweep(tree, noise * left / NOISY_SWEEPS, random);
    return kacs_spr_descend(tree);
}
