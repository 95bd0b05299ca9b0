/* Invariant: the text depends on the graph alone, and not on where the table has its nodes. So a
 * circle begins at its least k-mer, a contig is on its lesser strand, and the contigs are sorted.
 * Cost: one lookup for each k-mer. */
#include "assemble/graph.h"

#include "core/memory.h"

#include <string.h>

enum {
    /* An arm of a bubble is shorter. It is one allele of a mixture, or one copy of a repeat with
     * too little around it to say which. */
    SHORTEST_CONTIG = 2 * KACS_KMER_BASES + 2,
    OVERLAP = KACS_KMER_BASES - 1,
    STEP_EFFORT = 32
};

typedef struct contig {
    const char *bases; /* set once the text has stopped growing */
    size_t start;
    size_t length;
    uint32_t count; /* the mean of its k-mers */
} contig;

typedef struct extractor {
    kacs_graph *graph;
    kacs_progress progress;
    kacs_kmer_trust trust;
    int64_t charged;

    /* The bases of a unitig, each with the count of the k-mer that it ends: count << 2 | base */
    uint32_t *steps;
    size_t step_count;
    size_t step_room;

    char *text;
    size_t size;
    size_t text_room;
    contig *contigs;
    size_t count;
    size_t contig_room;
} extractor;

/* The arrays are charged in strides, and the text twice, since it is copied in the end. */
static bool charge(extractor *s)
{
    const int64_t stride = 1 << 16;
    const int64_t more =
        (int64_t)(s->step_count * sizeof *s->steps + 2 * s->size + s->count * sizeof *s->contigs) -
        s->charged;
    if (more <= 0)
        return true;
    s->charged += more + stride;
    return kacs_budget_charge(s->graph->context, more + stride,
                              "%s: assembling these reads needs at least", s->graph->label);
}

/* 0 for a k-mer that needs a second strand, and lacks it. */
static uint32_t count_of(const extractor *s, const kacs_kmer_node *node)
{
    return s->trust.both_strands && kacs_node_is_one_sided(node) ? 0 : node->count;
}

static bool add_step(extractor *s, kacs_kmer_code base, uint32_t count)
{
    if (!kacs_context_require(s->progress.context,
                              KACS_RESERVE(s->steps, s->step_room, s->step_count + 1)))
        return false;
    s->steps[s->step_count++] = count << 2 | (uint32_t)(base & 3);
    return charge(s) && kacs_progress_step(&s->progress, STEP_EFFORT);
}

/* Adds the k-mers that follow `from`, up to the end of the unitig or around its circle. Sets the
 * least of the circle's nodes, or NULL if it is none. */
static bool walk(extractor *s, kacs_vertex from, kacs_kmer_node **least)
{
    *least = from.node;
    for (kacs_vertex v = from; kacs_vertex_advance(s->graph, &v);) {
        if (v.node == from.node)
            return true;
        v.node->marked = 1;
        if (kacs_node_kmer(v.node) < kacs_node_kmer(*least))
            *least = v.node;
        if (!add_step(s, v.kmer >> KACS_KMER_CODE_LAST, count_of(s, v.node)))
            return false;
    }
    *least = NULL;
    return true;
}

static bool begin_unitig(extractor *s, kacs_vertex v, kacs_kmer_node **least)
{
    s->step_count = 0;
    v.node->marked = 1;
    for (int i = 0; i < KACS_KMER_BASES; i++)
        if (!add_step(s, v.kmer >> 2 * i, i == OVERLAP ? count_of(s, v.node) : 0))
            return false;
    return walk(s, v, least);
}

/* On the other strand a k-mer ends where it began. */
static void flip_steps(extractor *s)
{
    uint32_t *steps = s->steps;
    const size_t count = s->step_count;
    for (size_t i = 0; i < count; i++)
        steps[i] = (i + OVERLAP < count ? steps[i + OVERLAP] & ~3U : 0) | (~steps[i] & 3);
    for (size_t i = 0; i < count / 2; i++) {
        const uint32_t step = steps[i];
        steps[i] = steps[count - 1 - i];
        steps[count - 1 - i] = step;
    }
}

static bool is_greater_strand(const uint32_t *steps, size_t length)
{
    size_t i = 0;
    while (i + 1 < length && (steps[i] & 3) == (~steps[length - 1 - i] & 3))
        i++;
    return (steps[i] & 3) > (~steps[length - 1 - i] & 3);
}

static bool add_contig(extractor *s, size_t start, size_t end)
{
    const uint32_t *steps = s->steps + start;
    if (end < start + SHORTEST_CONTIG)
        return true;
    const size_t length = end - start;
    if (!kacs_context_require(s->progress.context,
                              KACS_RESERVE(s->text, s->text_room, s->size + length) &&
                                  KACS_RESERVE(s->contigs, s->contig_room, s->count + 1)))
        return false;
    const bool flip = is_greater_strand(steps, length);
    uint64_t counts = 0;
    for (size_t i = 0; i < length; i++) {
        s->text[s->size + i] = "ACGT"[(flip ? ~steps[length - 1 - i] : steps[i]) & 3];
        counts += i >= OVERLAP ? steps[i] >> 2 : 0;
    }
    s->contigs[s->count++] =
        (contig){NULL, s->size, length, (uint32_t)(counts / (length - OVERLAP))};
    s->size += length;
    return charge(s);
}

/* Of the unitig's bases before `limit`. */
static bool add_trusted_stretches(extractor *s, size_t limit)
{
    size_t start = 0;
    size_t end = 0;
    for (size_t i = OVERLAP; i < s->step_count; i++) {
        if (s->steps[i] >> 2 < s->trust.count)
            continue;
        if (i - OVERLAP > end) {
            if (!add_contig(s, start, end))
                return false;
            start = i - OVERLAP;
        }
        end = i < limit ? i + 1 : limit;
    }
    return add_contig(s, start, end);
}

/* The last bases of a circle are its first again. */
static bool extract_unitig(extractor *s, kacs_kmer_node *node)
{
    const kacs_vertex v = kacs_vertex_of(node);
    kacs_kmer_node *least = NULL;
    if (!begin_unitig(s, kacs_vertex_flip(v), &least))
        return false;
    if (least)
        return begin_unitig(s, kacs_vertex_of(least), &least) &&
               add_trusted_stretches(s, s->step_count - OVERLAP);
    flip_steps(s);
    return walk(s, v, &least) && add_trusted_stretches(s, s->step_count);
}

static int by_count(const void *first, const void *second)
{
    return kacs_compare_uint32(&((const contig *)first)->count, &((const contig *)second)->count);
}

static int longest_first(const void *first, const void *second)
{
    const contig *a = first;
    const contig *b = second;
    if (a->length != b->length)
        return a->length < b->length ? 1 : -1;
    return memcmp(a->bases, b->bases, a->length);
}

static uint32_t median_count(extractor *s)
{
    qsort(s->contigs, s->count, sizeof *s->contigs, by_count);
    const contig *c = s->contigs;
    for (size_t bases = c->length; 2 * bases < s->size; bases += c->length)
        c++;
    return c->count;
}

static bool write_contigs(extractor *s, kacs_draft *draft)
{
    for (contig *c = s->contigs; c < s->contigs + s->count; c++)
        c->bases = s->text + c->start;
    qsort(s->contigs, s->count, sizeof *s->contigs, longest_first);
    char *next = draft->contigs = malloc(s->size + s->count);
    if (!next)
        return kacs_context_require(s->progress.context, false);
    for (const contig *c = s->contigs; c < s->contigs + s->count; c++) {
        next = mempcpy(next, c->bases, c->length);
        *next++ = '\n';
    }
    draft->size = s->size + s->count;
    return true;
}

bool kacs_contigs_extract(kacs_graph *graph, kacs_kmer_trust trust, kacs_draft *draft,
                          uint32_t *usual_count)
{
    extractor s = {graph, {graph->context, 0}, .trust = trust};
    bool ok = true;
    for (size_t n = 0; ok && n < graph->size; n++) {
        kacs_kmer_node *node = &graph->slots[n];
        if (node->count && !node->marked && !node->removed)
            ok = extract_unitig(&s, node);
    }
    *usual_count = ok && s.count > 0 ? median_count(&s) : 0;
    ok = ok && (s.count == 0 || write_contigs(&s, draft));
    free(s.steps);
    free(s.text);
    free(s.contigs);
    kacs_budget_refund(graph->context, s.charged);
    return ok;
}
