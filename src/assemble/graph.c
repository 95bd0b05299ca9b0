#include "assemble/graph.h"

#include "core/memory.h"

enum {
    NEIGHBOURS = 8, /* four bases on each strand */
    AHEAD = 4,      /* nodes */
    LOOKUP_EFFORT = 8
};

/* The homes of a node's possible neighbours are asked for well before they are looked at. */
typedef struct query {
    kacs_kmer_node *node; /* NULL if there is none */
    kacs_kmer_code neighbours[NEIGHBOURS];
} query;

static void ask(const kacs_graph *graph, query *q, kacs_kmer_node *node)
{
    const kacs_kmer_code strands[2] = {kacs_node_kmer(node),
                                       kacs_kmer_code_reverse(kacs_node_kmer(node))};
    q->node = node;
    for (unsigned edge = 0; edge < NEIGHBOURS; edge++) {
        const kacs_kmer_code next = kacs_kmer_code_next(strands[edge / 4], edge % 4);
        const kacs_kmer_code reverse =
            (strands[1 - edge / 4] << 2 | (3 - edge % 4)) & KACS_KMER_CODE_MASK;
        q->neighbours[edge] = next < reverse ? next : reverse;
        const kacs_kmer_node *home = kacs_kmer_home(graph, q->neighbours[edge]);
        __builtin_prefetch(home);
        __builtin_prefetch((const char *)home + KACS_CACHE_LINE);
    }
}

static void answer(const kacs_graph *graph, const query *q)
{
    unsigned edges = 0;
    for (unsigned edge = 0; q->node && edge < NEIGHBOURS; edge++)
        edges |= (unsigned)(kacs_kmer_slot(graph, q->neighbours[edge])->count > 0) << edge;
    if (q->node)
        q->node->edges = edges & 0xff;
}

bool kacs_graph_link(kacs_graph *graph)
{
    kacs_progress progress = {graph->context, 0};
    query queries[AHEAD] = {{0}};
    for (size_t s = 0, asked = 0;
         s < graph->size && kacs_progress_step(&progress, NEIGHBOURS * LOOKUP_EFFORT); s++) {
        if (!graph->slots[s].count)
            continue;
        query *q = &queries[asked++ % AHEAD];
        answer(graph, q);
        ask(graph, q, &graph->slots[s]);
    }
    for (int q = 0; q < AHEAD; q++)
        answer(graph, &queries[q]);
    return kacs_context_running(progress.context);
}

/* Takes away the edges that lead back to a vertex from its successors. */
static void cut_off(const kacs_graph *graph, kacs_vertex v)
{
    const unsigned base_back = 3 - (unsigned)(v.kmer & 3);
    for (unsigned exits = kacs_vertex_exits(v); exits; exits &= exits - 1) {
        const kacs_vertex back =
            kacs_vertex_flip(kacs_vertex_follow(graph, v, (unsigned)__builtin_ctz(exits)));
        const unsigned edge = 1U << (base_back + kacs_vertex_shift(back));
        back.node->edges = (uint8_t)(back.node->edges & ~edge);
    }
}

bool kacs_graph_remove_marked(kacs_graph *graph)
{
    kacs_progress progress = {graph->context, 0};
    for (size_t s = 0; s < graph->size && kacs_progress_step(&progress, 1); s++) {
        kacs_kmer_node *node = &graph->slots[s];
        if (!node->marked)
            continue;
        cut_off(graph, kacs_vertex_of(node));
        cut_off(graph, kacs_vertex_flip(kacs_vertex_of(node)));
        node->edges = node->marked = 0;
        node->removed = 1;
    }
    return kacs_context_running(progress.context);
}

bool kacs_graph_visit_forks(const kacs_graph *graph, kacs_fork_fn *visit, void *data)
{
    kacs_progress progress = {graph->context, 0};
    for (size_t s = 0; s < graph->size && kacs_progress_step(&progress, 1); s++) {
        for (unsigned shift = 0; shift < NEIGHBOURS; shift += 4) {
            const unsigned exits = (unsigned)graph->slots[s].edges >> shift & 15;
            if (!(exits & (exits - 1)))
                continue;
            const kacs_vertex v = kacs_vertex_of(&graph->slots[s]);
            visit(data, shift ? kacs_vertex_flip(v) : v);
            progress.effort += 4 * KACS_KMER_BASES * LOOKUP_EFFORT;
        }
    }
    return kacs_context_running(progress.context);
}

kacs_branch kacs_branch_from(const kacs_graph *graph, kacs_vertex first, int most)
{
    kacs_branch branch = {
        first, first, 1, false, first.node->count, kacs_node_is_one_sided(first.node)};
    for (kacs_vertex next = first;; branch.kmers++) {
        branch.whole = !kacs_vertex_advance(graph, &next);
        if (branch.whole || branch.kmers == most)
            break;
        branch.last = next;
        branch.depth += next.node->count;
        branch.one_sided += kacs_node_is_one_sided(next.node);
    }
    branch.depth /= branch.kmers;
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
