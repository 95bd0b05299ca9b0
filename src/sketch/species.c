/* Genomes of like lengths are linked if their sketches are within a limit, and each linked set is a
 * candidate. Partial and contaminated drafts then join the set that they overlap, and link nothing.
 * A set is a species if it is narrow, and further from all others than it is wide, so that it is
 * surely a clade. What is left is tried again with a smaller limit, since a continuum may hold
 * clones. Any other genome is a species by itself.
 *
 * Invariant: the genomes are taken in the order of their digests.
 * Cost: a distance of sketches for each genome and leader. A genome is a leader unless an earlier
 * one is within half the limit, so a species has few. */
#include "sketch/species.h"

#include "core/components.h"
#include "core/memory.h"
#include "sketch/representative.h"

#include <math.h>

/* Bacteria of one species are within about 5%, and their accessory genes add to the sketches'
 * distance. Small genomes have none, and their species are told apart well without nesting. */
static const double LIMIT = 0.06;
static const double SMALL_GENOME_LIMIT = 0.01;

static const double MOST_WIDTH = 1.5; /* of a species, in limits */
static const double LEAST_GAP = 1.5;  /* from a species to any other genome, in its own widths */

enum {
    TRIES = 2,
    SHRINKAGE = 5,         /* of the limit, from one try to the next */
    DISTANCE_EFFORT = 2048 /* for kacs_progress_step */
};

/* A genome, by its rank in the order of the digests. */
typedef struct node {
    uint32_t genome;

    bool is_leader;
    bool is_placed; /* in a species */
} node;

typedef struct entry {
    uint32_t root;
    uint32_t rank;
    int64_t length;
} entry;

/* A linked set, before it takes in any others. */
typedef struct core {
    uint32_t representative; /* its rank */
    size_t count;
    int64_t length; /* of that one */
} core;

typedef struct grouper {
    kacs_taxonomy *taxonomy;
    const kacs_genomes *genomes;
    node *nodes;
    uint32_t *parents; /* by rank, for the linked sets */
    uint32_t *set;     /* the genomes of one of them */
    entry *entries;    /* by set, and then by length */
    core *cores;
    uint32_t *leaders; /* their ranks */
    size_t leader_count;
    size_t placed;
    kacs_progress progress;
} grouper;

static double distance(grouper *g, uint32_t rank, uint32_t other)
{
    kacs_progress_step(&g->progress, DISTANCE_EFFORT);
    const kacs_sketch *sketches = g->taxonomy->sketches;
    return kacs_sketch_distance(&sketches[g->nodes[rank].genome],
                                &sketches[g->nodes[other].genome]);
}

static int64_t length_of(const grouper *g, uint32_t rank)
{
    return g->genomes->items[g->nodes[rank].genome].text.length;
}

static bool are_alike(const grouper *g, uint32_t rank, uint32_t other)
{
    return kacs_lengths_agree(length_of(g, rank), length_of(g, other));
}

static double distance_if_alike(grouper *g, uint32_t rank, uint32_t other)
{
    return are_alike(g, rank, other) ? distance(g, rank, other) : INFINITY;
}

static void link_genomes(grouper *g, double limit)
{
    g->leader_count = 0;
    kacs_components_init(g->parents, g->genomes->count);
    for (uint32_t rank = 0; rank < g->genomes->count && kacs_context_running(g->progress.context);
         rank++) {
        double nearest = INFINITY;
        for (const uint32_t *leader = g->leaders; leader < g->leaders + g->leader_count; leader++) {
            const double d = distance_if_alike(g, rank, *leader);
            nearest = fmin(nearest, d);
            if (d <= limit)
                kacs_components_join(g->parents, rank, *leader);
        }
        g->nodes[rank].is_leader = nearest > limit / 2;
        if (g->nodes[rank].is_leader)
            g->leaders[g->leader_count++] = rank;
    }
}

static int by_set_and_length(const void *first, const void *second)
{
    const entry *a = first;
    const entry *b = second;
    if (a->root != b->root)
        return a->root < b->root ? -1 : 1;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return a->rank < b->rank ? -1 : 1;
}

static const entry *representative_of(const grouper *g, const entry *set, size_t count)
{
    for (size_t n = 0; n < count; n++)
        g->set[n] = g->nodes[set[n].rank].genome;
    return &set[kacs_representative(g->genomes, g->set, NULL, count, g->progress.context)];
}

static double gap_around(grouper *g, const entry *set, size_t count)
{
    double gap = INFINITY;
    for (const entry *e = set; e < set + count; e++)
        for (size_t n = 0; g->nodes[e->rank].is_leader && n < g->leader_count; n++)
            if (kacs_component_of(g->parents, g->leaders[n]) != set->root)
                gap = fmin(gap, distance_if_alike(g, e->rank, g->leaders[n]));
    return gap;
}

static void place(grouper *g, uint32_t rank)
{
    g->taxonomy->members[g->placed++] = g->nodes[rank].genome;
    g->taxonomy->species[g->taxonomy->count - 1].count++;
    g->nodes[rank].is_placed = true;
}

static void found_species(grouper *g, uint32_t representative, double width)
{
    kacs_taxonomy *t = g->taxonomy;
    t->representatives[t->count] = g->nodes[representative].genome;
    t->species[t->count++] = (kacs_species){t->members + g->placed, 0, width};
    place(g, representative);
}

static void judge_set(grouper *g, const entry *set, size_t count, double limit)
{
    for (const entry *e = set; e < set + count; e++)
        if (g->nodes[e->rank].is_placed)
            return;
    const entry *representative = representative_of(g, set, count);
    double width = 0;
    for (const entry *e = set; e < set + count; e++)
        width = fmax(width, distance(g, representative->rank, e->rank));
    if (width > MOST_WIDTH * limit || (count > 1 && gap_around(g, set, count) < LEAST_GAP * width))
        return;
    found_species(g, representative->rank, width);
    for (const entry *e = set; e < set + count; e++)
        if (e != representative)
            place(g, e->rank);
}

static void sort_sets(grouper *g)
{
    for (uint32_t rank = 0; rank < g->genomes->count; rank++)
        g->entries[rank] = (entry){kacs_component_of(g->parents, rank), rank, length_of(g, rank)};
    qsort(g->entries, g->genomes->count, sizeof *g->entries, by_set_and_length);
}

/* The entries of the set that starts at `first`. */
static size_t set_size(const grouper *g, size_t first)
{
    size_t end = first;
    while (end < g->genomes->count && g->entries[end].root == g->entries[first].root)
        end++;
    return end - first;
}

static int greatest_first(const void *first, const void *second)
{
    const core *a = first;
    const core *b = second;
    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    if (a->length != b->length)
        return a->length > b->length ? -1 : 1;
    return a->representative < b->representative ? -1 : 1;
}

/* Only a set of several takes in others, so no lone mixture joins its two species. */
static void absorb_odd_sets(grouper *g, double limit)
{
    size_t count = 0;
    for (size_t first = 0, size = 0; first < g->genomes->count; first += size) {
        size = set_size(g, first);
        const entry *representative = representative_of(g, g->entries + first, size);
        g->cores[count++] = (core){representative->rank, size, representative->length};
    }
    qsort(g->cores, count, sizeof *g->cores, greatest_first);
    size_t hosts = 0;
    for (size_t n = 0; n < count && kacs_context_running(g->progress.context); n++) {
        const core odd = g->cores[n];
        const core *best = NULL;
        double least = MOST_WIDTH * limit;
        for (const core *host = g->cores; host < g->cores + hosts; host++) {
            if (are_alike(g, odd.representative, host->representative) ||
                kacs_is_fragment(host->length, odd.length))
                continue;
            const double d = distance(g, odd.representative, host->representative);
            if (d < least) {
                best = host;
                least = d;
            }
        }
        if (best)
            kacs_components_join(g->parents, odd.representative, best->representative);
        else if (odd.count > 1)
            g->cores[hosts++] = odd;
    }
}

static void try_limit(grouper *g, double limit)
{
    link_genomes(g, limit);
    sort_sets(g);
    absorb_odd_sets(g, limit);
    sort_sets(g);
    for (size_t first = 0, size = 0;
         first < g->genomes->count && kacs_context_running(g->progress.context); first += size) {
        size = set_size(g, first);
        judge_set(g, g->entries + first, size, limit);
    }
}

static void group(grouper *g, const uint32_t *order)
{
    const size_t count = g->genomes->count;
    for (uint32_t rank = 0; rank < count; rank++)
        g->nodes[rank] = (node){.genome = order[rank]};
    double limit = kacs_genomes_usual_length(g->genomes) < KACS_SMALL_GENOME_LETTERS
                       ? SMALL_GENOME_LIMIT
                       : LIMIT;
    g->taxonomy->limit = limit;
    for (int n = 0; n < TRIES && g->placed < count; n++) {
        try_limit(g, limit);
        limit /= SHRINKAGE;
    }
    for (uint32_t rank = 0; rank < count; rank++)
        if (!g->nodes[rank].is_placed)
            found_species(g, rank, 0);
}

bool kacs_taxonomy_find(kacs_taxonomy *taxonomy, const kacs_genomes *genomes, bool both_strands,
                        kacs_context *context)
{
    const size_t count = genomes->count;
    taxonomy->genomes = count;
    taxonomy->species = kacs_allocate(count, sizeof *taxonomy->species);
    taxonomy->representatives = kacs_allocate(count, sizeof *taxonomy->representatives);
    taxonomy->members = kacs_allocate(count, sizeof *taxonomy->members);
    uint32_t *order = kacs_genomes_by_digest(genomes);
    grouper g = {taxonomy,
                 genomes,
                 kacs_allocate(count, sizeof *g.nodes),
                 kacs_allocate(count, sizeof *g.parents),
                 kacs_allocate(count, sizeof *g.set),
                 kacs_allocate(count, sizeof *g.entries),
                 kacs_allocate(count, sizeof *g.cores),
                 kacs_allocate(count, sizeof *g.leaders),
                 .progress = {context, 0}};
    if (kacs_context_require(context, taxonomy->species && taxonomy->representatives &&
                                          taxonomy->members && order && g.nodes && g.parents &&
                                          g.set && g.entries && g.cores && g.leaders) &&
        (taxonomy->sketches = kacs_sketches_make(genomes, 0, both_strands, context)) != NULL)
        group(&g, order);
    free(order);
    free(g.nodes);
    free(g.parents);
    free(g.set);
    free(g.entries);
    free(g.cores);
    free(g.leaders);
    return kacs_context_running(context);
}

void kacs_taxonomy_free(kacs_taxonomy *taxonomy)
{
    kacs_sketches_free(taxonomy->sketches, taxonomy->genomes);
    free(taxonomy->species);
    free(taxonomy->representatives);
    free(taxonomy->members);
}

kacs_verdict kacs_taxonomy_judge(const kacs_taxonomy *taxonomy, const kacs_genomes *genomes,
                                 size_t species, size_t genome)
{
    const kacs_genome *own = &genomes->items[genome];
    kacs_verdict verdict = {.status = KACS_SAMPLE_OK};
    for (size_t s = 0; s < taxonomy->count && verdict.status == KACS_SAMPLE_OK; s++) {
        const uint32_t other = taxonomy->representatives[s];
        /* The lengths are asked first, since they cost far less than the sketches. */
        const kacs_verdict if_held = kacs_judge_genome(
            own, &(kacs_qc){&genomes->items[other], .holds_other_species = s != species});
        if (if_held.status != KACS_SAMPLE_OK &&
            kacs_sketch_distance(&taxonomy->sketches[genome], &taxonomy->sketches[other]) <=
                taxonomy->limit / 2)
            verdict = if_held;
    }
    return verdict;
}
