/* Genomes of like lengths are linked if their sketches are within a limit. Partial and contaminated
 * drafts then join a set that they overlap, and link nothing. Each such set is a species.
 *
 * A clade is a set that is narrow, and further from all others than it is wide. What is left is
 * tried again with a smaller limit, since a continuum may hold clones. Any other genome is a clade
 * by itself.
 *
 * Invariant: the genomes are taken in the order of their digests.
 * Cost: a distance of sketches for each genome and leader. A genome is a leader unless an earlier
 * one is nearly the same, so a species has few. */
#include "sketch/species.h"

#include "core/components.h"
#include "core/memory.h"
#include "sketch/representative.h"

#include <math.h>

/* Bacteria of one species are within about 5%, and their accessory genes add to the sketches'
 * distance. The tree of small genomes is resolved well unless they are far closer than that. */
static const double LIMIT = 0.06;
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
} core;

typedef struct grouper {
    kacs_taxonomy *taxonomy;
    const kacs_genomes *genomes;
    node *nodes;
    uint32_t *parents; /* by rank, for the linked sets */
    uint32_t *set;     /* the genomes of one of them */
    entry *entries;    /* by set, and then by length */
    core *cores;
    double *distances; /* to each leader */
    uint32_t *leaders; /* their ranks */
    size_t leader_count;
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
    for (size_t n = 0; n < g->leader_count; n++) {
        g->distances[n] = distance_if_alike(g, rank, g->leaders[n]);
        if (follows(g, rank, g->leaders[n], g->distances[n], limit)) {
            kacs_components_join(g->parents, rank, g->leaders[n]);
            return;
        }
    }
    for (size_t n = 0; n < g->leader_count; n++) {
        if (g->distances[n] <= limit) {
            note_neighbour(own, g->leaders[n], g->distances[n]);
            note_neighbour(&g->nodes[g->leaders[n]], rank, g->distances[n]);
        }
    }
    own->is_leader = true;
    g->leaders[g->leader_count++] = rank;
}

static bool has_unrelated_neighbours(grouper *g, uint32_t rank, double limit)
{
    const node *own = &g->nodes[rank];
    for (size_t n = 0; own->neighbours > 1 && n < g->leader_count; n++)
        if (g->leaders[n] != rank && distance(g, own->nearest, g->leaders[n]) > UNRELATED &&
            distance_if_alike(g, rank, g->leaders[n]) <= limit)
            return true;
    return false;
}

/* A chimera joins only its nearest neighbour. */
static void link_leader(grouper *g, size_t number, double limit)
{
    const uint32_t rank = g->leaders[number];
    node *own = &g->nodes[rank];
    own->is_chimera = has_unrelated_neighbours(g, rank, limit);
    if (own->is_chimera)
        kacs_components_join(g->parents, rank, own->nearest);
    for (size_t n = 0; own->neighbours > 0 && !own->is_chimera && n < number; n++) {
        const uint32_t other = g->leaders[n];
        if (!g->nodes[other].is_chimera &&
            kacs_component_of(g->parents, rank) != kacs_component_of(g->parents, other) &&
            distance_if_alike(g, rank, other) <= limit)
            kacs_components_join(g->parents, rank, other);
    }
}

static void link_genomes(grouper *g, double limit)
{
    const kacs_context *context = g->progress.context;
    g->leader_count = 0;
    kacs_components_init(g->parents, g->genomes->count);
    for (uint32_t rank = 0; rank < g->genomes->count && kacs_context_running(context); rank++)
        follow_or_lead(g, rank, limit);
    for (size_t n = 0; n < g->leader_count && kacs_context_running(context); n++)
        link_leader(g, n, limit);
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

/* The bases that two sets of unlike lengths share; 0 unless that is most of the shorter. */
static double overlap(grouper *g, const core *first, const core *second, double limit)
{
    if (are_alike(g, first->representative, second->representative))
        return 0;
    const double d = distance(g, first->representative, second->representative);
    return d < MOST_WIDTH * limit
               ? (double)kacs_min(first->length, second->length) * exp(-d * KACS_SKETCH_K)
               : 0;
}

/* Of some sets, the one that shares most with another, and is no mere fragment of it; or NULL. */
static const core *find_host(grouper *g, const core *odd, const core *hosts, size_t count,
                             double limit)
{
    const core *best = NULL;
    double most = 0;
    for (const core *host = hosts; host < hosts + count; host++) {
        const double shared =
            kacs_is_fragment(host->length, odd->length) ? 0 : overlap(g, odd, host, limit);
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
static const core *find_ingredient(grouper *g, const core *odd, size_t later, double limit)
{
    const kacs_genome *genome = genome_of(g, odd);
    const core *first = genome->record_count > 1 ? find_host(g, odd, odd + 1, later, limit) : NULL;
    const bool is_foreign = first && kacs_has_foreign_rest(genome, genome_of(g, first));
    for (const core *second = odd + 1; first && second <= odd + later; second++)
        if ((is_foreign || first->count + second->count > odd->count) &&
            find_host(g, odd, second, 1, limit) &&
            distance(g, first->representative, second->representative) > UNRELATED)
            return first;
    return NULL;
}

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
        const core *odd = &g->cores[n];
        const core *host = find_host(g, odd, g->cores, hosts, limit);
        host = host ? host : find_ingredient(g, odd, count - n - 1, limit);
        if (host)
            kacs_components_join(g->parents, odd->representative, host->representative);
        else
            g->cores[hosts++] = *odd;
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
    double limit = g->grouping == KACS_CLADES &&
                           kacs_genomes_usual_length(g->genomes) < KACS_SMALL_GENOME_LETTERS
                       ? SMALL_GENOME_LIMIT
                       : LIMIT;

    for (int n = 0; n < TRIES && g->placed < count; n++) {
        try_limit(g, limit);
        limit /= SHRINKAGE;
    }
    for (uint32_t rank = 0; rank < count; rank++)
        if (!g->nodes[rank].is_placed)
            found_species(g, rank, 0);
}

bool kacs_taxonomy_find(kacs_taxonomy *taxonomy, const kacs_genomes *genomes,
                        kacs_grouping grouping, bool both_strands, kacs_context *context)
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
                 kacs_allocate(count, sizeof *g.distances),
                 kacs_allocate(count, sizeof *g.leaders),
                 .grouping = grouping,
                 .progress = {context, 0}};
    if (kacs_context_require(context, taxonomy->species && taxonomy->representatives &&
                                          taxonomy->members && order && g.nodes && g.parents &&
                                          g.set && g.entries && g.cores && g.distances &&
                                          g.leaders) &&
        (taxonomy->sketches = kacs_sketches_make(genomes, 0, both_strands, context)) != NULL)
        group(&g, order);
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

void kacs_taxonomy_free(kacs_taxonomy *taxonomy)
{
    kacs_sketches_free(taxonomy->sketches, taxonomy->genomes);
    free(taxonomy->species);
    free(taxonomy->representatives);
    free(taxonomy->members);
}

const kacs_genome *kacs_taxonomy_contaminant(const kacs_taxonomy *taxonomy,
                                             const kacs_genomes *genomes, size_t species,
                                             size_t genome)
{
    for (size_t s = 0; s < taxonomy->count; s++) {
        const uint32_t other = taxonomy->representatives[s];
        /* The lengths are asked first, since they cost far less than the sketches. */
        if (s != species && kacs_can_hold(&genomes->items[genome], &genomes->items[other]) &&
            kacs_sketch_distance(&taxonomy->sketches[genome], &taxonomy->sketches[other]) <=
                LIMIT / 2)
            return &genomes->items[other];
    }
    return NULL;
}

const kacs_genome *kacs_taxonomy_outgroup(const kacs_taxonomy *taxonomy,
                                          const kacs_genomes *genomes, size_t species)
{
    const kacs_sketch *own = &taxonomy->sketches[taxonomy->representatives[species]];
    const kacs_genome *nearest = NULL;
    double least = 1;
    for (size_t s = 0; s < taxonomy->count; s++) {
        const uint32_t other = taxonomy->representatives[s];
        const double d = s == species ? 1 : kacs_sketch_distance(own, &taxonomy->sketches[other]);
        if (d < least) {
            nearest = &genomes->items[other];
            least = d;
        }
    }
    return nearest;
}
