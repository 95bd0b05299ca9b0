/* Genomes of like lengths are linked if their sketches are within a limit. Partial and contaminated
 * drafts then join a set that they overlap, and link nothing. Each such set is a species.
 *
 * A clade is a set that is narrow, and further from all others than it is wide. What is left is
 * tried again with a smaller limit, since a continuum may hold clones. Any other genome is a clade
 * by itself.
 *
 * Invariant: the genomes are taken in the order of their digests.
 * Cost: a distance of sketches for each genome and each leader that shares a marker with it. A
 * genome is a leader unless an earlier one is nearly the same, so a species has few. */
#include "sketch/species.h"

#include "core/components.h"
#include "core/memory.h"
#include "sketch/representative.h"

#include <math.h>

/* The tree of small genomes is resolved well unless they are far closer than a species. */
static const double SMALL_GENOME_LIMIT = 0.01;

/* Two genomes that are each within the limit of a third are nearer than this, unless they are close
 * to different parts of it. */
static const double UNRELATED = 0.15;

static const double FOLLOWING = 0.25; /* from a leader, in limits */
static const double MOST_WIDTH = 1.5; /* of a clade, likewise */
static const double LEAST_GAP = 1.5;  /* from a clade to any other genome, in its own widths */

enum {
    TRIES = 2,
    SHRINKAGE = 5,         /* of the limit, from one try to the next */
    DISTANCE_EFFORT = 2048 /* for kacs_progress_step */
};

/* A genome, by its rank in the order of the digests. */
typedef struct node {
    uint32_t genome;
    bool is_leader;
    bool is_placed; /* in a group */

    /* Of a leader: the others within the limit, and the nearest of them. */
    uint32_t neighbours;
    uint32_t nearest;
    double least;
    bool is_chimera;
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
    bool is_host;   /* it has joined no other */
} core;

typedef struct grouper {
    kacs_taxonomy *taxonomy;
    const kacs_genomes *genomes;
    node *nodes;
    uint32_t *parents; /* by rank, for the linked sets */
    uint32_t *set;     /* the genomes of one of them */
    entry *entries;    /* by set, and then by length */
    core *cores;
    double *distances; /* to each leader that was found */
    uint32_t *leaders; /* their ranks, by their numbers in the taxonomy's index */
    size_t placed;
    kacs_grouping grouping;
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

static void add_to_index(grouper *g, kacs_marker_index *index, uint32_t rank)
{
    kacs_context_require(g->progress.context,
                         kacs_markers_add(index, kacs_taxonomy_marked(g->taxonomy, g->genomes,
                                                                      g->nodes[rank].genome)));
}

/* Returns how many items of an index may be close to a genome. */
static size_t search_index(grouper *g, kacs_marker_index *index, uint32_t rank)
{
    kacs_markers_find(index, kacs_taxonomy_marked(g->taxonomy, g->genomes, g->nodes[rank].genome));
    kacs_progress_step(&g->progress, DISTANCE_EFFORT + (int64_t)index->found_count);
    return index->found_count;
}

static size_t find_leaders(grouper *g, uint32_t rank)
{
    return search_index(g, &g->taxonomy->index, rank);
}

/* The rank of one of those. */
static uint32_t found_leader(const grouper *g, size_t number)
{
    return g->leaders[g->taxonomy->index.found[number]];
}

static bool are_alike(const grouper *g, uint32_t rank, uint32_t other)
{
    return kacs_lengths_agree(length_of(g, rank), length_of(g, other));
}

static double distance_if_alike(grouper *g, uint32_t rank, uint32_t other)
{
    return are_alike(g, rank, other) ? distance(g, rank, other) : INFINITY;
}

static void note_neighbour(node *n, uint32_t other, double distance)
{
    if (n->neighbours++ == 0 || distance < n->least) {
        n->nearest = other;
        n->least = distance;
    }
}

/* What either lacks of the other counts here, so that no clean genome follows a contaminated one.
 */
static bool follows(const grouper *g, uint32_t rank, uint32_t leader, double distance, double limit)
{
    return distance <= FOLLOWING * limit &&
           distance + fabs(log((double)length_of(g, rank) / (double)length_of(g, leader))) /
                          KACS_SKETCH_K <=
               FOLLOWING * limit;
}

static void follow_or_lead(grouper *g, uint32_t rank, double limit)
{
    node *own = &g->nodes[rank];
    *own = (node){own->genome, .is_placed = own->is_placed};
    const size_t count = find_leaders(g, rank);
    for (size_t n = 0; n < count; n++) {
        g->distances[n] = distance_if_alike(g, rank, found_leader(g, n));
        if (follows(g, rank, found_leader(g, n), g->distances[n], limit)) {
            kacs_components_join(g->parents, rank, found_leader(g, n));
            return;
        }
    }
    for (size_t n = 0; n < count; n++) {
        if (g->distances[n] <= limit) {
            note_neighbour(own, found_leader(g, n), g->distances[n]);
            note_neighbour(&g->nodes[found_leader(g, n)], rank, g->distances[n]);
        }
    }
    own->is_leader = true;
    g->leaders[g->taxonomy->index.count] = rank;
    add_to_index(g, &g->taxonomy->index, rank);
}

/* Among the `count` leaders that were found for it. */
static bool has_unrelated_neighbours(grouper *g, uint32_t rank, size_t count, double limit)
{
    const node *own = &g->nodes[rank];
    for (size_t n = 0; own->neighbours > 1 && n < count; n++) {
        const uint32_t other = found_leader(g, n);
        if (other != rank && are_alike(g, rank, other) &&
            distance(g, own->nearest, other) > UNRELATED && distance(g, rank, other) <= limit)
            return true;
    }
    return false;
}

/* A chimera joins only its nearest neighbour. */
static void link_leader(grouper *g, uint32_t rank, double limit)
{
    node *own = &g->nodes[rank];
    const size_t count = own->neighbours > 0 ? find_leaders(g, rank) : 0;
    own->is_chimera = has_unrelated_neighbours(g, rank, count, limit);
    if (own->is_chimera)
        kacs_components_join(g->parents, rank, own->nearest);
    for (size_t n = 0; !own->is_chimera && n < count && found_leader(g, n) < rank; n++) {
        const uint32_t other = found_leader(g, n);
        if (!g->nodes[other].is_chimera &&
            kacs_component_of(g->parents, rank) != kacs_component_of(g->parents, other) &&
            distance_if_alike(g, rank, other) <= limit)
            kacs_components_join(g->parents, rank, other);
    }
}

static void link_genomes(grouper *g, double limit)
{
    const kacs_context *context = g->progress.context;
    kacs_markers_clear(&g->taxonomy->index);
    kacs_components_init(g->parents, g->genomes->count);
    for (uint32_t rank = 0; rank < g->genomes->count && kacs_context_running(context); rank++)
        follow_or_lead(g, rank, limit);
    for (size_t n = 0; n < g->taxonomy->index.count && kacs_context_running(context); n++)
        link_leader(g, g->leaders[n], limit);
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
    for (const entry *e = set; e < set + count; e++) {
        const size_t found = g->nodes[e->rank].is_leader ? find_leaders(g, e->rank) : 0;
        for (size_t n = 0; n < found; n++)
            if (kacs_component_of(g->parents, found_leader(g, n)) != set->root)
                gap = fmin(gap, distance_if_alike(g, e->rank, found_leader(g, n)));
    }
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
    t->species[t->count++] = (kacs_species){t->members + g->placed, .width = width};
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
    if (g->grouping == KACS_CLADES &&
        (width > MOST_WIDTH * limit ||
         (count > 1 && gap_around(g, set, count) < LEAST_GAP * width)))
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

/* The bases that a set shares with one of unlike length; 0 unless that is most of the shorter, and
 * the second is no mere fragment of the first. */
static double overlap(grouper *g, const core *odd, const core *host, double limit)
{
    if (kacs_lengths_agree(odd->length, host->length) ||
        kacs_is_fragment(host->length, odd->length))
        return 0;
    const double d = distance(g, odd->representative, host->representative);
    return d < MOST_WIDTH * limit
               ? (double)kacs_min(odd->length, host->length) * exp(-d * KACS_SKETCH_K)
               : 0;
}

/* Of the sets that were found in their index, the one that shares most with another; or NULL. It is
 * a host, or else one that comes later. */
static const core *find_host(grouper *g, const kacs_marker_index *sets, const core *odd, bool later,
                             double limit)
{
    const core *best = NULL;
    double most = 0;
    for (size_t n = 0; n < sets->found_count; n++) {
        const core *host = &g->cores[sets->found[n]];
        const double shared =
            (later ? host > odd : host->is_host) ? overlap(g, odd, host, limit) : 0;
        if (shared > most) {
            best = host;
            most = shared;
        }
    }
    return best;
}

static const kacs_genome *genome_of(const grouper *g, const core *set)
{
    return &g->genomes->items[g->nodes[set->representative].genome];
}

/* If a set holds two later ones that are unrelated, it is their mixture or they are its halves. It
 * is taken for a mixture if it has several records, and they outnumber it or differ in composition.
 * Returns the one of them that it then joins, or NULL. */
static const core *find_ingredient(grouper *g, const kacs_marker_index *sets, const core *odd,
                                   double limit)
{
    const kacs_genome *genome = genome_of(g, odd);
    const core *first = genome->record_count > 1 ? find_host(g, sets, odd, true, limit) : NULL;
    const bool is_foreign = first && kacs_has_foreign_rest(genome, genome_of(g, first));
    for (size_t n = 0; first && n < sets->found_count; n++) {
        const core *second = &g->cores[sets->found[n]];
        if (second > odd && (is_foreign || first->count + second->count > odd->count) &&
            overlap(g, odd, second, limit) > 0 &&
            distance(g, first->representative, second->representative) > UNRELATED)
            return first;
    }
    return NULL;
}

static void absorb_odd_sets(grouper *g, double limit)
{
    kacs_context *context = g->progress.context;
    size_t count = 0;
    for (size_t first = 0, size = 0; first < g->genomes->count; first += size) {
        size = set_size(g, first);
        const entry *representative = representative_of(g, g->entries + first, size);
        g->cores[count++] = (core){representative->rank, size, representative->length, false};
    }
    qsort(g->cores, count, sizeof *g->cores, greatest_first);
    kacs_marker_index sets;
    kacs_context_require(context, kacs_markers_init(&sets, g->genomes, count));
    for (size_t n = 0; n < count && kacs_context_running(context); n++)
        add_to_index(g, &sets, g->cores[n].representative);
    for (core *odd = g->cores; odd < g->cores + count && kacs_context_running(context); odd++) {
        search_index(g, &sets, odd->representative);
        const core *host = find_host(g, &sets, odd, false, limit);
        host = host ? host : find_ingredient(g, &sets, odd, limit);
        if (host)
            kacs_components_join(g->parents, odd->representative, host->representative);
        odd->is_host = !host;
    }
    kacs_markers_free(&sets);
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

static void group(grouper *g, const uint32_t *order, double limit)
{
    const size_t count = g->genomes->count;
    for (uint32_t rank = 0; rank < count; rank++)
        g->nodes[rank] = (node){.genome = order[rank]};
    if (g->grouping == KACS_CLADES &&
        kacs_genomes_usual_length(g->genomes) < KACS_SMALL_GENOME_LETTERS)
        limit = SMALL_GENOME_LIMIT;
    for (int n = 0; n < TRIES && g->placed < count; n++) {
        try_limit(g, limit);
        limit /= SHRINKAGE;
    }
    for (uint32_t rank = 0; rank < count; rank++)
        if (!g->nodes[rank].is_placed)
            found_species(g, rank, 0);
}

bool kacs_species_find(kacs_taxonomy *taxonomy, const kacs_genomes *genomes, kacs_grouping grouping,
                       double limit, kacs_context *context)
{
    const size_t count = genomes->count;
    uint32_t *order = kacs_genomes_by_digest(genomes);
    grouper g = {taxonomy,
                 genomes,
                 kacs_allocate(count, sizeof *g.nodes),
                 kacs_allocate(count, sizeof *g.parents),
                 kacs_allocate(count, sizeof *g.set),
                 kacs_allocate(count, sizeof *g.entries),
                 kacs_allocate(count, sizeof *g.cores),
                 kacs_allocate(count, sizeof *g.distances),
                 kacs_allocate(count, sizeof *g.leaders),
                 .grouping = grouping,
                 .progress = {context, 0}};
    if (kacs_context_require(context, order && g.nodes && g.parents && g.set && g.entries &&
                                          g.cores && g.distances && g.leaders))
        group(&g, order, limit);
    free(order);
    free(g.nodes);
    free(g.parents);
    free(g.set);
    free(g.entries);
    free(g.cores);
    free(g.distances);
    free(g.leaders);
    return kacs_context_running(context);
}
