/* The species of a run, and what is asked of them. */
#include "sketch/species.h"

#include "core/memory.h"
#include "sketch/representative.h"

#include <math.h>
#include <string.h>

static bool allocate_groups(kacs_taxonomy *taxonomy, size_t count)
{
    taxonomy->species = kacs_allocate(count, sizeof *taxonomy->species);
    taxonomy->representatives = kacs_allocate(count, sizeof *taxonomy->representatives);
    taxonomy->members = kacs_allocate(count, sizeof *taxonomy->members);
    return taxonomy->species && taxonomy->representatives && taxonomy->members;
}

static bool has_stored_species(const kacs_genomes *genomes)
{
    for (size_t g = 0; g < genomes->count; g++)
        if (genomes->items[g].stored.species > 0)
            return true;
    return false;
}

static bool index_representatives(kacs_taxonomy *taxonomy, const kacs_genomes *genomes,
                                  kacs_context *context)
{
    bool ok = true;
    for (size_t s = taxonomy->index.count; ok && s < taxonomy->count; s++)
        ok = kacs_markers_add(&taxonomy->index, kacs_taxonomy_marked(taxonomy, genomes,
                                                                     taxonomy->representatives[s]));
    return kacs_context_require(context, ok);
}

bool kacs_taxonomy_find(kacs_taxonomy *taxonomy, const kacs_genomes *genomes,
                        kacs_grouping grouping, bool both_strands, kacs_context *context)
{
    const size_t count = taxonomy->genomes = genomes->count;
    if (!kacs_context_require(context, allocate_groups(taxonomy, count) &&
                                           kacs_markers_init(&taxonomy->index, genomes, count)) ||
        (taxonomy->sketches = kacs_sketches_make(genomes, 0, both_strands, context)) == NULL)
        return false;
    const bool ok =
        grouping == KACS_SPECIES && has_stored_species(genomes)
            ? kacs_species_keep(taxonomy, genomes, context)
            : kacs_species_find(taxonomy, genomes, grouping, KACS_SPECIES_LIMIT, context);
    kacs_markers_free(&taxonomy->index);
    return ok &&
           kacs_context_require(context, kacs_markers_init(&taxonomy->index, genomes, count)) &&
           index_representatives(taxonomy, genomes, context);
}

/* It borrows the hashes of its sketches, and so keeps 0 as its number of genomes. */
bool kacs_taxonomy_of_some(kacs_taxonomy *groups, const kacs_taxonomy *whole,
                           const kacs_genomes *genomes, const uint32_t *numbers, size_t count,
                           double limit, kacs_context *context)
{
    kacs_genomes *some = kacs_genomes_subset(genomes, numbers, count);
    groups->sketches = kacs_allocate(count, sizeof *groups->sketches);
    bool ok =
        kacs_context_require(context, some && groups->sketches && allocate_groups(groups, count) &&
                                          kacs_markers_init(&groups->index, some, count));
    for (size_t n = 0; ok && n < count; n++)
        groups->sketches[n] = whole->sketches[numbers[n]];
    ok = ok && kacs_species_find(groups, some, KACS_SPECIES, limit, context);
    for (size_t n = 0; ok && n < count; n++)
        groups->members[n] = numbers[groups->members[n]];
    kacs_genomes_free(some);
    return ok;
}

/* Returns where the room of the strangers starts. */
static uint32_t *drop_strangers(kacs_taxonomy *taxonomy, const kacs_genomes *genomes, size_t number,
                                const uint32_t *strangers, size_t count)
{
    kacs_species *species = &taxonomy->species[number];
    uint32_t *members = taxonomy->members + (species->members - taxonomy->members);
    size_t kept = 0;
    bool has_stored = false;
    for (const uint32_t *g = members; g < members + species->count; g++) {
        if (bsearch(g, strangers, count, sizeof *strangers, kacs_compare_uint32))
            continue;
        has_stored |= !kacs_is_newcomer(species, &genomes->items[*g]);
        members[kept++] = *g;
    }
    *species = (kacs_species){members, kept, .stored = has_stored ? species->stored : 0,
                              species->splits + 1};
    taxonomy->representatives[number] = *members;
    return members + kept;
}

bool kacs_taxonomy_split(kacs_taxonomy *taxonomy, const kacs_genomes *genomes, size_t species,
                         const uint32_t *strangers, size_t count, kacs_context *context)
{
    const int splits = taxonomy->species[species].splits + 1;
    kacs_taxonomy groups = {0};
    const bool ok = kacs_taxonomy_of_some(&groups, taxonomy, genomes, strangers, count,
                                          ldexp(KACS_SPECIES_LIMIT, -splits), context);
    uint32_t *room = ok ? drop_strangers(taxonomy, genomes, species, strangers, count) : NULL;
    for (const kacs_species *s = groups.species; ok && s < groups.species + groups.count; s++) {
        memcpy(room, s->members, s->count * sizeof *room);
        taxonomy->representatives[taxonomy->count] = *room;
        taxonomy->species[taxonomy->count++] = (kacs_species){room, s->count, .splits = splits};
        room += s->count;
    }
    kacs_taxonomy_free(&groups);
    return ok && index_representatives(taxonomy, genomes, context);
}

void kacs_taxonomy_free(kacs_taxonomy *taxonomy)
{
    kacs_sketches_free(taxonomy->sketches, taxonomy->genomes);
    kacs_markers_free(&taxonomy->index);
    free(taxonomy->species);
    free(taxonomy->representatives);
    free(taxonomy->members);
}

const kacs_genome *kacs_taxonomy_contaminant(kacs_taxonomy *taxonomy, const kacs_genomes *genomes,
                                             size_t species, size_t genome)
{
    kacs_marker_index *index = &taxonomy->index;
    if (!kacs_is_too_long(genomes->items[genome].text.length, index->least_length))
        return NULL;
    kacs_markers_find(index, kacs_taxonomy_marked(taxonomy, genomes, genome));
    for (const uint32_t *s = index->found; s < index->found + index->found_count; s++) {
        const uint32_t other = taxonomy->representatives[*s];
        if (*s != species && kacs_can_hold(&genomes->items[genome], &genomes->items[other]) &&
            kacs_sketch_distance(&taxonomy->sketches[genome], &taxonomy->sketches[other]) <=
                KACS_SPECIES_LIMIT / 2)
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
