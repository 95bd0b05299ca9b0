/* The pairs that a run is about: all of them, a rectangle of queries against the other genomes, or
 * a list. Only a list takes memory, and only for its own pairs.
 *
 * Each genome has a row of partners, in ascending order. The entries of all rows are the cells, so
 * a pair has two, one for each direction. Pairs are numbered row by row, by their later genome. */
#ifndef KACS_PAIRS_SELECTION_H
#define KACS_PAIRS_SELECTION_H

#include "core/memory.h"
#include "core/triangle.h"
#include "kacs.h"

#define KACS_NOT_SELECTED SIZE_MAX

/* With zeros after `genomes`, it has all pairs. */
typedef struct kacs_selection {
    size_t genomes;
    size_t queries; /* if not 0, each pair has one of the first so many genomes, and one other */

    /* NULL unless it is a list. */
    uint32_t *partners;  /* [cell] */
    size_t *cell_starts; /* [genome], and one more */
    size_t *pair_starts; /* likewise */
} kacs_selection;

/* A row, or a part of one: kacs_partner of each entry from `first` on that is below `end`. Among
 * all pairs, a row includes its own genome, which is no pair. */
typedef struct kacs_partners {
    const uint32_t *list; /* NULL if each entry is its own genome */
    size_t first;
    size_t end;
} kacs_partners;

/* Pairs as they are collected. It starts as zeros, and its owner frees the items. */
typedef struct kacs_pair_list {
    kacs_genome_pair *items;
    size_t count;
    size_t room;
} kacs_pair_list;

/* False if memory ran out. */
static inline bool kacs_pair_list_add(kacs_pair_list *list, size_t x, size_t y)
{
    if (!KACS_RESERVE(list->items, list->room, list->count + 1))
        return false;
    list->items[list->count++] = (kacs_genome_pair){x, y};
    return true;
}

/* Makes the list of some pairs, each once. On failure the selection can still be freed. */
kacs_status kacs_selection_list(kacs_selection *selection, const kacs_genome_pair *pairs,
                                size_t count, kacs_error *error);
void kacs_selection_free(kacs_selection *selection);

static inline bool kacs_selection_is_all(const kacs_selection *selection)
{
    return !selection->queries && !selection->partners;
}

static inline size_t kacs_partner(kacs_partners row, size_t entry)
{
    return row.list ? row.list[entry] : entry;
}

/* The first entry of a list whose genome is not below this one. */
size_t kacs_partners_search(kacs_partners row, size_t genome);

/* The same for any row. */
static inline size_t kacs_partners_bound(kacs_partners row, size_t genome)
{
    if (row.list)
        return kacs_partners_search(row, genome);
    return genome < row.first ? row.first : genome < row.end ? genome : row.end;
}

/* The part of a row with the genomes from `first` on that are below `end`. */
static inline kacs_partners kacs_partners_between(kacs_partners row, size_t first, size_t end)
{
    return (kacs_partners){row.list, kacs_partners_bound(row, first),
                           kacs_partners_bound(row, end)};
}

/* How many entries of a row come before that of a genome; or KACS_NOT_SELECTED. */
static inline size_t kacs_partners_rank(kacs_partners row, size_t genome)
{
    const size_t entry = kacs_partners_bound(row, genome);
    return entry < row.end && kacs_partner(row, entry) == genome ? entry - row.first
                                                                 : KACS_NOT_SELECTED;
}

static inline kacs_partners kacs_selection_row(const kacs_selection *s, size_t genome)
{
    if (s->partners)
        return (kacs_partners){s->partners, s->cell_starts[genome], s->cell_starts[genome + 1]};
    if (s->queries == 0 || genome < s->queries)
        return (kacs_partners){NULL, s->queries, s->genomes};
    return (kacs_partners){NULL, 0, s->queries};
}

/* The partners before a genome, whose pairs have consecutive numbers; and those after it. */
static inline kacs_partners kacs_selection_earlier(const kacs_selection *s, size_t genome)
{
    return kacs_partners_between(kacs_selection_row(s, genome), 0, genome);
}

static inline kacs_partners kacs_selection_later(const kacs_selection *s, size_t genome)
{
    return kacs_partners_between(kacs_selection_row(s, genome), genome + 1, s->genomes);
}

/* The cells in the rows before a genome, and the pairs among the genomes before it. */
static inline size_t kacs_selection_cells(const kacs_selection *s, size_t genome)
{
    if (s->partners)
        return s->cell_starts[genome];
    const size_t others = s->genomes - s->queries;
    return s->queries == 0 || genome <= s->queries ? genome * others
                                                   : s->queries * (others + genome - s->queries);
}

static inline size_t kacs_selection_pairs(const kacs_selection *s, size_t genome)
{
    if (s->partners)
        return s->pair_starts[genome];
    if (s->queries == 0)
        return kacs_triangle_size(genome);
    return genome > s->queries ? (genome - s->queries) * s->queries : 0;
}

static inline size_t kacs_selection_count(const kacs_selection *selection)
{
    return kacs_selection_pairs(selection, selection->genomes);
}

/* The number of the pair of two different genomes; or KACS_NOT_SELECTED. */
static inline size_t kacs_selection_find(const kacs_selection *selection, size_t x, size_t y)
{
    if (kacs_selection_is_all(selection))
        return kacs_triangle_cell(x, y);
    const size_t later = x > y ? x : y;
    const size_t rank = kacs_partners_rank(kacs_selection_row(selection, later), x + y - later);
    return rank == KACS_NOT_SELECTED ? rank : kacs_selection_pairs(selection, later) + rank;
}

#endif
