#include "placement/relatives.h"

#include "core/memory.h"

#include <string.h>

static void sort_ids(int64_t *ids, size_t count)
{
    if (count > 1)
        qsort(ids, count, sizeof *ids, kacs_compare_uint64);
}

static void update_view(kacs_relatives *r)
{
    r->genomes = (kacs_genomes){r->list.items, r->list.count, KACS_ALPHABET_DNA, .is_subset = true};
}

void kacs_relatives_free(kacs_relatives *relatives)
{
    for (size_t g = 0; g < relatives->newcomers; g++)
        relatives->list.items[g] = (kacs_genome){0};
    kacs_genome_list_free(&relatives->list);
    free(relatives->species.items);
}

bool kacs_relatives_add_newcomer(kacs_relatives *relatives, const kacs_genome *newcomer,
                                 kacs_context *context)
{
    kacs_genome_list *list = &relatives->list;
    if (!kacs_context_require(context, KACS_RESERVE(list->items, list->room, list->count + 1)))
        return false;
    list->items[list->count] = *newcomer;
    list->items[list->count].stored.species = 0;
    relatives->newcomers = ++list->count;
    update_view(relatives);
    return true;
}

bool kacs_relatives_add_species(kacs_relatives *relatives, kacs_ids *species, kacs_context *context)
{
    kacs_ids *own = &relatives->species;
    const size_t known = own->count;
    bool ok = kacs_context_require(context,
                                   KACS_RESERVE(own->items, own->room, known + species->count + 1));
    sort_ids(species->items, species->count);
    for (size_t n = 0; ok && n < species->count; n++) {
        const int64_t id = species->items[n];
        if (id <= 0 || (n > 0 && id == species->items[n - 1]) ||
            bsearch(&id, own->items, known, sizeof id, kacs_compare_uint64))
            continue;
        own->items[own->count++] = id;
        ok = kacs_database_genomes(relatives->database, id, &relatives->list, context) &&
             kacs_context_poll(context);
    }
    sort_ids(own->items, own->count);
    update_view(relatives);
    return ok;
}

/* A gene may have few hashes in all, and any of them then counts. */
bool kacs_species_marked(kacs_database *database, const kacs_sketch *sketch, size_t least,
                         kacs_ids *species, kacs_context *context)
{
    const size_t start = species->count;
    if (!kacs_database_marked(database, sketch->hashes, sketch->count, species, context))
        return false;
    least = sketch->count < KACS_MARKERS ? 1 : least;
    const size_t end = species->count;
    if (end > start)
        sort_ids(species->items + start, end - start);
    species->count = start;
    for (size_t first = start, next = start; first < end; first = next) {
        while (next < end && species->items[next] == species->items[first])
            next++;
        if (next - first >= least)
            species->items[species->count++] = species->items[first];
    }
    return true;
}
