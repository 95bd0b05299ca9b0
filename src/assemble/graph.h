/* The de Bruijn graph of a table's k-mers: one follows another if they overlap in all bases but
 * one. A node stands for both strands of its k-mer. */
#ifndef KACS_ASSEMBLE_GRAPH_H
#define KACS_ASSEMBLE_GRAPH_H

#include "assemble/draft.h"
#include "assemble/kmer_table.h"

typedef kacs_kmer_table kacs_graph;

/* A node, read on one strand. */
typedef struct kacs_vertex {
    kacs_kmer_node *node;
    kacs_kmer_code kmer;
} kacs_vertex;

/* Sets the edges of all nodes. False if the context has stopped, here and below. */
bool kacs_graph_link(kacs_graph *graph);

/* Removes the marked nodes, and their edges. */
bool kacs_graph_remove_marked(kacs_graph *graph);

/* Calls `visit` for each vertex that has several successors. */
typedef void kacs_fork_fn(void *data, kacs_vertex fork);
bool kacs_graph_visit_forks(const kacs_graph *graph, kacs_fork_fn *visit, void *data);

static inline kacs_vertex kacs_vertex_of(kacs_kmer_node *node)
{
    return (kacs_vertex){node, kacs_node_kmer(node)};
}

static inline kacs_vertex kacs_vertex_flip(kacs_vertex v)
{
    return (kacs_vertex){v.node, kacs_kmer_code_reverse(v.kmer)};
}

/* Where the node's edges have those of this strand. */
static inline unsigned kacs_vertex_shift(kacs_vertex v)
{
    return v.kmer == kacs_node_kmer(v.node) ? 0 : 4;
}

/* A bit for each base that leads to a successor. */
static inline unsigned kacs_vertex_exits(kacs_vertex v)
{
    return (unsigned)v.node->edges >> kacs_vertex_shift(v) & 15;
}

static inline kacs_vertex kacs_vertex_follow(const kacs_graph *graph, kacs_vertex v, unsigned base)
{
    const kacs_kmer_code next = kacs_kmer_code_next(v.kmer, base);
    return (kacs_vertex){kacs_kmer_slot(graph, kacs_kmer_code_canonical(next)), next};
}

/* Moves on within a unitig, a path without branches. False, and no move, at its end. A circle has
 * no end. */
static inline bool kacs_vertex_advance(const kacs_graph *graph, kacs_vertex *v)
{
    const unsigned exits = kacs_vertex_exits(*v);
    if (exits == 0 || exits & (exits - 1))
        return false;
    const kacs_vertex next = kacs_vertex_follow(graph, *v, (unsigned)__builtin_ctz(exits));
    const unsigned entries = kacs_vertex_exits(kacs_vertex_flip(next));
    if (next.node == v->node || entries & (entries - 1))
        return false;
    *v = next;
    return true;
}

/* The start of a unitig. */
typedef struct kacs_branch {
    kacs_vertex first;
    kacs_vertex last;
    int kmers;
    bool whole;    /* it ends at `last` */
    double depth;  /* its mean count */
    int one_sided; /* of its k-mers */
} kacs_branch;

/* Walks from `first`, for at most so many k-mers. */
kacs_branch kacs_branch_from(const kacs_graph *graph, kacs_vertex first, int most);

/* Fills in the branches that leave a vertex, and returns their number. */
int kacs_branches_of(const kacs_graph *graph, kacs_vertex fork, int most, kacs_branch branches[4]);

/* What a k-mer needs to be trusted. */
typedef struct kacs_kmer_trust {
    uint32_t count;
    bool both_strands;
} kacs_kmer_trust;

/* ---- Pruning: errors that recur, and the variants of a mixed sample ---- */

/* `depth` is the usual count of a single-copy k-mer, and `trust` what errors seldom
 * reach. Sets the number of sites at which the sample has two alleles. False if the context has
 * stopped. */
bool kacs_graph_prune(kacs_graph *graph, double depth, kacs_kmer_trust trust,
                      uint64_t *mixed_sites);

/* ---- The unitigs as contigs ---- */

/* Sets the draft's contigs: the stretches of unitigs whose every base lies in a trusted k-mer.
 * `usual_count` is the mean count in the contig of their median base, or 0 if there are none.
 * False if the context has stopped. */
bool kacs_contigs_extract(kacs_graph *graph, kacs_kmer_trust trust, kacs_draft *draft,
                          uint32_t *usual_count);

#endif
