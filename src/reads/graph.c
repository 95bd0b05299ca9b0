#include "reads/graph.h"

enum {
    NEIGHBOURS = 8, /* four letters on each strand */
    AHEAD = 4,      /* slots, for whose neighbours the memory is asked in advance */
    LOOKUP_EFFORT = 8
};

static kacs_kmer neighbour(const kacs_node *node, unsigned edge)
{
    const kacs_kmer kmer = kacs_node_kmer(node);
    return kacs_kmer_canonical(kacs_kmer_next(edge < 4 ? kmer : kacs_kmer_reverse(kmer), edge & 3));
}

bool kacs_graph_link(kacs_graph *graph)
{
    kacs_pacer pacer = {graph->ledger->monitor, 0};
    for (size_t s = 0; s < graph->size && kacs_pacer_step(&pacer, NEIGHBOURS * LOOKUP_EFFORT);
         s++) {
        kacs_node *node = &graph->slots[s];
        if (s + AHEAD < graph->size && node[AHEAD].count)
            for (unsigned edge = 0; edge < NEIGHBOURS; edge++)
                __builtin_prefetch(kacs_kmer_home(graph, neighbour(node + AHEAD, edge)));
        unsigned edges = 0;
        for (unsigned edge = 0; node->count && edge < NEIGHBOURS; edge++)
            edges |= (unsigned)(kacs_kmer_slot(graph, neighbour(node, edge))->count > 0) << edge;
        node->edges = edges & 0xff;
    }
    return kacs_monitor_running(pacer.monitor);
}

/* Takes away the edges that lead back to a vertex from its successors. */
static void cut_off(const kacs_graph *graph, kacs_vertex v)
{
    const unsigned letter_back = 3 - (unsigned)(v.kmer & 3);
    for (unsigned exits = kacs_vertex_exits(v); exits; exits &= exits - 1) {
        const kacs_vertex back =
            kacs_vertex_flip(kacs_vertex_follow(graph, v, (unsigned)__builtin_ctz(exits)));
        back.node->edges &= ~(1U << (letter_back + kacs_vertex_shift(back))) & 0xff;
    }
}

bool kacs_graph_remove_marked(kacs_graph *graph)
{
    kacs_pacer pacer = {graph->ledger->monitor, 0};
    for (size_t s = 0; s < graph->size && kacs_pacer_step(&pacer, 1); s++) {
        kacs_node *node = &graph->slots[s];
        if (!node->marked)
            continue;
        cut_off(graph, kacs_vertex_of(node));
        cut_off(graph, kacs_vertex_flip(kacs_vertex_of(node)));
        node->edges = node->marked = 0;
        node->removed = 1;
    }
    return kacs_monitor_running(pacer.monitor);
}

bool kacs_graph_visit_forks(const kacs_graph *graph, kacs_fork_fn *visit, void *context)
{
    kacs_pacer pacer = {graph->ledger->monitor, 0};
    for (size_t s = 0; s < graph->size && kacs_pacer_step(&pacer, 1); s++) {
        for (unsigned shift = 0; shift < NEIGHBOURS; shift += 4) {
            const unsigned exits = (unsigned)graph->slots[s].edges >> shift & 15;
            if (!(exits & (exits - 1)))
                continue;
            const kacs_vertex v = kacs_vertex_of(&graph->slots[s]);
            visit(context, shift ? kacs_vertex_flip(v) : v);
            pacer.effort += 4 * KACS_KMER_LETTERS * LOOKUP_EFFORT;
        }
    }
    return kacs_monitor_running(pacer.monitor);
}

kacs_branch kacs_branch_from(const kacs_graph *graph, kacs_vertex first, int most)
{
    kacs_branch branch = {first, first, 1, false, first.node->count};
    for (kacs_vertex next = first;; branch.words++) {
        branch.whole = !kacs_vertex_advance(graph, &next);
        if (branch.whole || branch.words == most)
            break;
        branch.last = next;
        branch.depth += next.node->count;
    }
    branch.depth /= branch.words;
    return branch;
}

int kacs_branches_of(const kacs_graph *graph, kacs_vertex fork, int most, kacs_branch branches[4])
{
    int count = 0;
    for (unsigned exits = kacs_vertex_exits(fork); exits; exits &= exits - 1)
        branches[count++] = kacs_branch_from(
            graph, kacs_vertex_follow(graph, fork, (unsigned)__builtin_ctz(exits)), most);
    return count;
}
