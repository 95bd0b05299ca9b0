/* An error that several reads share leaves a short side branch: a tip near the ends of the reads,
 * and else one arm of a bubble. It goes if it is weak beside its sibling. One copy of a repeat is
 * weak beside the others too, but has the depth of the genome, and stays.
 *
 * Invariant: each round judges all branches before it removes any, so the order of the table plays
 * no part.
 * Cost: two passes over the table in each round, and a short walk from each fork. */
#include "assemble/graph.h"

#include <math.h>

enum {
    LONGEST_BRANCH = 3 * KACS_KMER_BASES, /* k-mers; it may have a few errors close together */
    FLANK_KMERS = 200,
    MOST_ROUNDS = 8,  /* each may bare a branch of a branch */
    LEAST_ALLELE = 4, /* reads */

    /* Distant strains share too few k-mers to set the depth, and so look like copies of a repeat.
     * But the repeats of a bacterium give far less than a bubble in so many k-mers. */
    KMERS_FOR_BUBBLE = 1000,
    MANY_BUBBLES = 100
};

/* Shares of the strongest sibling's depth. */
static const double NEGLIGIBLE = 0.02; /* at any depth, as on a plasmid of many copies */
static const double ERROR = 0.12;
static const double MINORITY = 0.34;

/* Shares of the genome's depth. */
static const double WEAK = 0.35;
static const double WEAK_TIP = 0.5;
static const double SINGLE_COPY = 1.3;

/* The share of the bubbles of repeats that look single-copy by chance. */
static const double MISJUDGED = 0.05;

typedef struct pruner {
    kacs_graph *graph;
    double depth;
    kacs_kmer_trust trust;
    double least_share; /* that a weak branch needs to stay */
    bool changed;
    uint64_t single_copy_forks; /* of bubbles, each of which has two */
    uint64_t repeat_forks;
} pruner;

static bool is_spurious(const pruner *p, const kacs_branch *branch, double strongest)
{
    if (!branch->whole || branch->depth >= strongest)
        return false;
    const double share = branch->depth / strongest;
    if (!kacs_vertex_exits(branch->last) && branch->depth < WEAK_TIP * p->depth)
        return true;
    return share < NEGLIGIBLE ||
           (branch->depth < WEAK * p->depth &&
            share < (branch->depth < p->trust.count ? MINORITY : p->least_share));
}

static void mark_spurious(void *data, kacs_vertex fork)
{
    pruner *p = data;
    kacs_branch branches[4];
    const int count = kacs_branches_of(p->graph, fork, LONGEST_BRANCH, branches);
    double strongest = 0;
    for (int b = 0; b < count; b++)
        strongest = fmax(strongest, branches[b].depth);
    for (int b = 0; b < count; b++) {
        if (!is_spurious(p, &branches[b], strongest))
            continue;
        p->changed = true;
        kacs_vertex v = branches[b].first;
        do
            v.node->marked = 1;
        while (kacs_vertex_advance(p->graph, &v));
    }
}

static bool prune(pruner *p, double least_share)
{
    p->least_share = least_share;
    p->changed = true;
    for (int round = 0; round < MOST_ROUNDS && p->changed; round++) {
        p->changed = false;
        if (!kacs_graph_visit_forks(p->graph, mark_spurious, p) ||
            !kacs_graph_remove_marked(p->graph))
            return false;
    }
    return true;
}

/* The vertex that a branch runs into; its node is NULL unless there is just one. */
static kacs_vertex junction_of(const kacs_graph *graph, const kacs_branch *branch)
{
    const unsigned exits = kacs_vertex_exits(branch->last);
    if (!branch->whole || exits == 0 || exits & (exits - 1))
        return (kacs_vertex){0};
    return kacs_vertex_follow(graph, branch->last, (unsigned)__builtin_ctz(exits));
}

static bool is_allele(const pruner *p, const kacs_branch *arm)
{
    return arm->depth >= fmax(p->trust.count, LEAST_ALLELE) &&
           !(p->trust.both_strands && 2 * arm->one_sided > arm->kmers);
}

/* Two strains share the depth of one copy between the arms of a bubble. Two copies of a repeat have
 * that much in each arm, and twice as much on either side. */
static void count_bubble(void *data, kacs_vertex fork)
{
    pruner *p = data;
    kacs_branch arms[4];
    if (kacs_branches_of(p->graph, fork, LONGEST_BRANCH, arms) != 2)
        return;
    const kacs_vertex junction = junction_of(p->graph, &arms[0]);
    const kacs_vertex other = junction_of(p->graph, &arms[1]);
    if (!junction.node || !other.node || junction.kmer != other.kmer ||
        arms[0].kmers != arms[1].kmers || !is_allele(p, &arms[0]) || !is_allele(p, &arms[1]))
        return;
    const double before = kacs_branch_from(p->graph, kacs_vertex_flip(fork), FLANK_KMERS).depth;
    const double after = kacs_branch_from(p->graph, junction, FLANK_KMERS).depth;
    if (before + arms[0].depth + arms[1].depth + after < 3 * SINGLE_COPY * p->depth)
        p->single_copy_forks++;
    else
        p->repeat_forks++;
}

bool kacs_graph_prune(kacs_graph *graph, double depth, kacs_kmer_trust trust, uint64_t *mixed_sites)
{
    pruner p = {graph, depth, .trust = trust};
    const bool ok =
        prune(&p, ERROR) && kacs_graph_visit_forks(graph, count_bubble, &p) && prune(&p, MINORITY);
    const uint64_t bubbles = (p.single_copy_forks + p.repeat_forks) / 2;
    const double unexplained = (double)p.single_copy_forks - MISJUDGED * (double)p.repeat_forks;
    *mixed_sites = bubbles >= MANY_BUBBLES && bubbles > graph->count / KMERS_FOR_BUBBLE
                       ? bubbles
                       : (uint64_t)fmax(0, unexplained) / 2;
    return ok;
}
