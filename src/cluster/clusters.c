/* The clusters of a matrix. Single linkage comes first whatever was asked for: the other linkages
 * can only divide its clusters, so they need memory for the largest of those, and not for all. */
#include "cluster/clusters.h"

#include "cluster/caveats.h"
#include "cluster/group.h"

#include "core/components.h"
#include "core/memory.h"

#include <string.h>

enum {
    PHASES = 3 /* linking, dividing and choosing representatives each go over the pairs */
};

static int by_leader_and_name(const void *first, const void *second)
{
    const kacs_taxon *a = first;
    const kacs_taxon *b = second;
    if (a->leader != b->leader)
        return a->leader < b->leader ? -1 : 1;
    return strcmp(a->name, b->name);
}

static int largest_first(const void *first, const void *second)
{
    const kacs_cluster *a = first;
    const kacs_cluster *b = second;
    if (a->group.count != b->group.count)
        return a->group.count > b->group.count ? -1 : 1;
    return strcmp(a->representative->name, b->representative->name);
}

static int by_number(const void *first, const void *second, void *members)
{
    const size_t a = ((const kacs_taxon *)members)[*(const size_t *)first].number;
    const size_t b = ((const kacs_taxon *)members)[*(const size_t *)second].number;
    return (a > b) - (a < b);
}

/* Makes a cluster for each leader. */
static void gather_groups(kacs_clusters *c)
{
    const size_t total = c->matrix->count;
    qsort(c->taxa, total, sizeof *c->taxa, by_leader_and_name);
    c->count = 0;
    for (size_t first = 0, count = 0; first < total; first += count) {
        kacs_taxon *members = c->taxa + first;
        size_t *places = c->places + first;
        for (count = 0; first + count < total && members[count].leader == members->leader; count++)
            places[count] = count;
        qsort_r(places, count, sizeof *places, by_number, members);
        c->items[c->count++] = (kacs_cluster){.group = {members, places, count}};
    }
}

/* Single linkage: the connected components of the links. A pair that is joined already is passed
 * over. */
static bool link_taxa(kacs_clusters *c, const kacs_criterion *criterion, kacs_context *context)
{
    const size_t count = c->matrix->count;
    uint32_t *parents = kacs_allocate(count, sizeof *parents);
    if (!kacs_context_require(context, parents != NULL))
        return false;
    kacs_components_init(parents, count);
    kacs_progress progress = {context, 0};
    for (size_t x = 0; x < count && kacs_progress_step(&progress, KACS_PAIR_EFFORT * (int64_t)x);
         x++)
        for (size_t y = 0; y < x; y++)
            if (kacs_component_of(parents, y) != x &&
                kacs_criterion_written(criterion, x, y) <= criterion->limit &&
                !kacs_criterion_unlinks(criterion, x, y))
                kacs_components_join(parents, y, x);
    for (size_t x = 0; x < count; x++)
        c->taxa[x] = (kacs_taxon){x, kacs_component_of(parents, x), c->matrix->names[x]};
    free(parents);
    gather_groups(c);
    return kacs_context_running(context);
}

static bool divide_groups(kacs_clusters *c, const kacs_criterion *criterion, kacs_context *context)
{
    if (criterion->linkage == KACS_LINKAGE_SINGLE)
        return true;
    kacs_progress progress = {context, 0};
    for (size_t n = 0; n < c->count; n++)
        if (c->items[n].group.count > 2 &&
            !kacs_neighbor_chain(criterion, c->items[n].group, &progress))
            return false;
    gather_groups(c);
    return true;
}

static bool name_clusters(kacs_clusters *c, const kacs_criterion *criterion, kacs_context *context)
{
    kacs_progress progress = {context, 0};
    for (size_t n = 0; n < c->count; n++) {
        c->items[n].representative =
            kacs_cluster_representative(criterion, c->items[n].group, &progress);
        if (!c->items[n].representative)
            return false;
    }
    qsort(c->items, c->count, sizeof *c->items, largest_first);
    for (size_t n = 0; n < c->count; n++)
        for (size_t m = 0; m < c->items[n].group.count; m++)
            c->numbers[c->items[n].group.members[m].number] = n + 1;
    return true;
}

static void fill_clusters(kacs_clusters *c, const kacs_criterion *criterion, kacs_context *context)
{
    c->taxa = kacs_allocate(c->matrix->count, sizeof *c->taxa);
    c->places = kacs_allocate(c->matrix->count, sizeof *c->places);
    c->items = kacs_allocate(c->matrix->count, sizeof *c->items);
    c->numbers = kacs_allocate(c->matrix->count, sizeof *c->numbers);
    context->total = PHASES;
    if (kacs_context_require(context, c->taxa && c->places && c->items && c->numbers) &&
        link_taxa(c, criterion, context) && kacs_context_advance(context, 1) &&
        divide_groups(c, criterion, context) && kacs_context_advance(context, 1) &&
        name_clusters(c, criterion, context) && kacs_context_advance(context, 1))
        kacs_clusters_warn(c, criterion, context);
}

kacs_status kacs_clusters_compute(const kacs_matrix *matrix, const kacs_options *options,
                                  kacs_clusters **clusters, kacs_error *error)
{
    *clusters = NULL;
    kacs_context context;
    kacs_criterion criterion;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    if (!kacs_criterion_of(matrix, options, &criterion, &context))
        return kacs_context_finish(&context, error);
    context.held = matrix->bytes;
    kacs_clusters *result = kacs_allocate(1, sizeof *result);
    if (!result)
        return kacs_fail_memory(error);
    *result = (kacs_clusters){.matrix = matrix};
    fill_clusters(result, &criterion, &context);
    status = kacs_context_finish(&context, error);
    if (status == KACS_OK)
        *clusters = result;
    else
        kacs_clusters_free(result);
    return status;
}

void kacs_clusters_free(kacs_clusters *clusters)
{
    if (!clusters)
        return;
    free(clusters->taxa);
    free(clusters->places);
    free(clusters->items);
    free(clusters->numbers);
    free(clusters);
}

size_t kacs_clusters_count(const kacs_clusters *clusters)
{
    return clusters->count;
}

size_t kacs_clusters_number(const kacs_clusters *clusters, size_t x)
{
    return x < clusters->matrix->count ? clusters->numbers[x] : 0;
}

static bool has_cluster(const kacs_clusters *clusters, size_t number)
{
    return number >= 1 && number <= clusters->count;
}

size_t kacs_clusters_size(const kacs_clusters *clusters, size_t number)
{
    return has_cluster(clusters, number) ? clusters->items[number - 1].group.count : 0;
}

int64_t kacs_clusters_representative(const kacs_clusters *clusters, size_t number)
{
    return has_cluster(clusters, number)
               ? (int64_t)clusters->items[number - 1].representative->number
               : KACS_NO_NODE;
}
