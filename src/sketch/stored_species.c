/* The species of a run in which some genomes have theirs from a database.
 *
 * The other genomes, the newcomers, are grouped as in any run, together with some stored ones: a
 * few of each species, and each newcomer's nearest. A group's newcomers then join the species that
 * its stored genomes are of.
 *
 * Invariant: stored species are not merged, since that would change the counts of their pairs. The
 * exceptions are one with a single genome, and one that proves to be only a part of another's
 * genome.
 *
 * Cost: linear in the stored genomes, and that of species.c for the newcomers. */
#include "sketch/species.h"

#include "core/memory.h"
#include "sketch/representative.h"

#include <math.h>

#define NO_GENOME UINT32_MAX

enum {
    DELEGATES = 5 /* of a stored species; so it can outnumber a few bad samples */
};

typedef struct placer {
    kacs_taxonomy *taxonomy;
    const kacs_genomes *genomes;
    kacs_context *context;
    uint32_t *order;  /* the genomes by their digests */
    int64_t *labels;  /* [genome]: its stored species; a new one is below 0, and none yet is 0 */
    uint32_t *stored; /* [item of the index] */
    bool *is_grouped; /* [genome]: it is grouped with the newcomers */
    uint32_t *sizes;  /* [genome]: of the stored species that it represents; else 0 */
} placer;

static int by_label(const void *first, const void *second, void *data)
{
    const placer *p = data;
    const uint32_t a = *(const uint32_t *)first;
    const uint32_t b = *(const uint32_t *)second;
    const int64_t difference = p->labels[p->order[a]] - p->labels[p->order[b]];
    return difference ? (difference > 0) - (difference < 0) : (a > b) - (a < b);
}

/* Makes a species of the genomes of each label. */
static void gather_species(placer *p)
{
    kacs_taxonomy *t = p->taxonomy;
    const size_t total = p->genomes->count;
    for (uint32_t rank = 0; rank < total; rank++)
        t->members[rank] = rank;
    qsort_r(t->members, total, sizeof *t->members, by_label, p);
    for (size_t n = 0; n < total; n++)
        t->members[n] = p->order[t->members[n]];
    t->count = 0;
    for (size_t first = 0, count = 0; first < total; first += count) {
        uint32_t *members = t->members + first;
        for (count = 1; first + count < total && p->labels[members[count]] == p->labels[*members];)
            count++;
        uint32_t *best =
            members + kacs_representative(p->genomes, members, NULL, count, p->context);
        t->representatives[t->count] = *best;
        *best = *members;
        *members = t->representatives[t->count];
        t->species[t->count++] =
            (kacs_species){members, count, .stored = kacs_max(p->labels[*members], 0)};
    }
}

/* The stored genome of like length with which a newcomer shares most markers. */
static uint32_t nearest_stored(const placer *p, uint32_t newcomer)
{
    kacs_marker_index *index = &p->taxonomy->index;
    const kacs_marked own = kacs_taxonomy_marked(p->taxonomy, p->genomes, newcomer);
    kacs_markers_find(index, own);
    uint32_t nearest = NO_GENOME;
    uint32_t most = 0;
    for (const uint32_t *item = index->found; item < index->found + index->found_count; item++) {
        if (index->shared[*item] > most &&
            kacs_lengths_agree(own.length, p->genomes->items[p->stored[*item]].text.length)) {
            nearest = p->stored[*item];
            most = index->shared[*item];
        }
    }
    return nearest;
}

static bool pick_genomes_to_group(placer *p)
{
    kacs_taxonomy *t = p->taxonomy;
    const size_t total = p->genomes->count;
    for (const kacs_species *s = t->species; s < t->species + t->count; s++) {
        p->sizes[*s->members] = s->stored ? (uint32_t)s->count : 0;
        for (size_t n = 0; n < s->count && n < DELEGATES; n++)
            p->is_grouped[s->members[n]] = true;
    }
    for (const uint32_t *g = p->order; g < p->order + total; g++) {
        p->stored[t->index.count] = *g;
        if (p->labels[*g] > 0 &&
            !kacs_markers_add(&t->index, kacs_taxonomy_marked(t, p->genomes, *g)))
            return kacs_context_require(p->context, false);
    }
    for (uint32_t g = 0; g < total && kacs_context_poll(p->context); g++) {
        const uint32_t nearest = p->labels[g] == 0 ? nearest_stored(p, g) : NO_GENOME;
        p->is_grouped[g] |= p->labels[g] == 0;
        if (nearest != NO_GENOME)
            p->is_grouped[nearest] = true;
    }
    return kacs_context_running(p->context);
}

/* A bad sample may be close to two species, and a partial one to several parts of one. So each
 * yields to a whole relative, as if it were further by so much. */
static double handicap(const kacs_genome *stored, const kacs_genome *newcomer)
{
    if (!kacs_lengths_agree(stored->text.length, newcomer->text.length))
        return 1.5 * KACS_SPECIES_LIMIT;
    return stored->stored.is_bad ? KACS_SPECIES_LIMIT : 0;
}

/* The species of the nearest member of its group that has one; or 0. A stored plasmid has none to
 * give to its host. */
static int64_t label_of_nearest(const placer *p, const uint32_t *group, size_t count,
                                uint32_t newcomer)
{
    const kacs_sketch *sketches = p->taxonomy->sketches;
    const kacs_genome *items = p->genomes->items;
    int64_t label = 0;
    double least = INFINITY;
    for (const uint32_t *g = group; g < group + count; g++) {
        if (p->labels[*g] <= 0 ||
            kacs_is_fragment(items[*g].text.length, items[newcomer].text.length))
            continue;
        const double distance = kacs_sketch_distance(&sketches[newcomer], &sketches[*g]) +
                                handicap(&items[*g], &items[newcomer]);
        label = distance < least ? p->labels[*g] : label;
        least = fmin(distance, least);
    }
    return label;
}

/* A species of one genome has no count to keep, so beside another it is grouped anew. */
static void release_singles(const placer *p, const uint32_t *group, size_t count)
{
    const kacs_genome *items = p->genomes->items;
    for (const uint32_t *g = group; g < group + count; g++)
        if (p->sizes[*g] == 1 &&
            !kacs_is_fragment(items[*g].text.length, items[*group].text.length))
            p->labels[*g] = 0;
}

/* Where a group has one stored species, one genome can stand for it. Returns whether it has
 * newcomers. */
static bool label_group(const placer *p, const uint32_t *group, size_t count, int64_t new_label)
{
    const kacs_genome *items = p->genomes->items;
    const uint32_t *longest = NULL;
    bool has_several = false;
    bool has_newcomers = false;
    for (const uint32_t *g = group; g < group + count; g++) {
        has_newcomers |= p->labels[*g] == 0;
        if (p->labels[*g] == 0)
            continue;
        has_several |= longest && p->labels[*longest] != p->labels[*g];
        longest = longest && items[*longest].text.length >= items[*g].text.length ? longest : g;
    }
    if (has_several && has_newcomers)
        release_singles(p, group, count);
    for (const uint32_t *g = group; g < group + count && kacs_context_poll(p->context); g++) {
        if (p->labels[*g] != 0)
            continue;
        const int64_t label = has_several ? label_of_nearest(p, group, count, *g)
                                          : label_of_nearest(p, longest, longest != NULL, *g);
        p->labels[*g] = label ? label : new_label;
    }
    return has_newcomers;
}

/* Partial drafts that came before any whole genome may have made several species of one. */
static void absorb_parts(const placer *p, const kacs_species *group)
{
    const kacs_genome *items = p->genomes->items;
    const uint32_t *end = group->members + group->count;
    const int64_t whole = items[*group->members].text.length;
    size_t wholes = 0;
    for (const uint32_t *g = group->members; g < end; g++)
        wholes += kacs_lengths_agree(items[*g].text.length, whole);
    for (const uint32_t *g = group->members; g < end; g++) {
        const int64_t length = items[*g].text.length;
        const int64_t label = p->labels[*g];
        if (p->sizes[*g] <= 1 || p->sizes[*g] >= wholes || length > whole ||
            kacs_lengths_agree(length, whole) || kacs_is_fragment(length, whole))
            continue;
        const int64_t host = p->labels[*group->members];
        for (size_t other = 0; other < p->genomes->count; other++)
            p->labels[other] = p->labels[other] == label ? host : p->labels[other];
    }
}

static void label_newcomers(placer *p)
{
    uint32_t *numbers = p->stored;
    size_t count = 0;
    for (uint32_t g = 0; g < p->genomes->count; g++)
        if (p->is_grouped[g])
            numbers[count++] = g;
    kacs_taxonomy groups = {0};
    const bool ok = kacs_taxonomy_of_some(&groups, p->taxonomy, p->genomes, numbers, count,
                                          KACS_SPECIES_LIMIT, p->context);
    for (size_t s = 0; ok && s < groups.count; s++)
        if (label_group(p, groups.species[s].members, groups.species[s].count,
                        (int64_t)s - (int64_t)groups.count))
            absorb_parts(p, &groups.species[s]);
    kacs_taxonomy_free(&groups);
}

bool kacs_species_keep(kacs_taxonomy *taxonomy, const kacs_genomes *genomes, kacs_context *context)
{
    const size_t total = genomes->count;
    placer p = {taxonomy,
                genomes,
                context,
                kacs_genomes_by_digest(genomes),
                kacs_allocate(total, sizeof *p.labels),
                kacs_allocate(total + 1, sizeof *p.stored),
                kacs_allocate_zeroed(total, sizeof *p.is_grouped),
                kacs_allocate_zeroed(total, sizeof *p.sizes)};
    if (kacs_context_require(context, p.order && p.labels && p.stored && p.is_grouped && p.sizes)) {
        bool has_newcomers = false;
        for (size_t g = 0; g < total; g++) {
            p.labels[g] = kacs_max(genomes->items[g].stored.species, 0);
            has_newcomers |= p.labels[g] == 0;
        }
        gather_species(&p);
        if (has_newcomers && pick_genomes_to_group(&p)) {
            label_newcomers(&p);
            gather_species(&p);
        }
    }
    free(p.order);
    free(p.labels);
    free(p.stored);
    free(p.is_grouped);
    free(p.sizes);
    return kacs_context_running(context);
}
