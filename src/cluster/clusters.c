/* The clusters of a matrix. Single linkage comes first whatever was asked for: the other linkages
 * work within its clusters, so they need memory for the largest of those, and not for all. */
#include "cluster/clusters.h"

#include "cluster/caveats.h"
#include "cluster/leaders.h"
#include "cluster/links.h"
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
    return strcmp(a->group.members->name, b->group.members->name);
}

static int by_number(const void *first, const void *second, void *members)
{
    const size_t a = ((const kacs_taxon *)members)[*(const size_t *)first].number;
    const size_t b = ((const kacs_taxon *)members)[*(const size_t *)second].number;
    return (a > b) - (a < b);
}

void kacs_clusters_gather(kacs_clusters *clusters)
{
    kacs_clusters *c = clusters;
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

/* The connected components of the links. A pair that is joined already is passed over. */
static void follow_links(kacs_linker *linker, uint32_t *parents)
{
    const kacs_criterion *criterion = linker->criterion;
    const kacs_matrix *matrix = criterion->matrix;
    for (size_t x = 0; x < matrix->count && kacs_criterion_step(criterion, x, &linker->progress);
         x++) {
        const kacs_partners row = kacs_selection_earlier(&matrix->selection, x);
        for (size_t n = row.first; n < row.end; n++) {
            const size_t y = kacs_partner(row, n);
            if (kacs_component_of(parents, y) != x &&
                kacs_link_length(linker, x, y, criterion->limit) <= criterion->limit)
                kacs_components_join(parents, y, x);
        }
    }
}

/* `sets` has the components of the links, and `sizes` starts as zeros. */
static void attach_rest(kacs_linker *linker, uint32_t *sets, uint32_t *sizes, kacs_link *taken,
                        uint32_t *parents)
{
    const kacs_matrix *matrix = linker->criterion->matrix;
    kacs_components_measure(sets, matrix->count, sizes);
    size_t taken_count = 0;
    for (size_t x = 0; x < matrix->count && kacs_context_running(linker->progress.context); x++) {
        if (!kacs_needs_attachment(linker->criterion, x, sizes[sets[x]]))
            continue;
        taken[taken_count] = kacs_attachment_of(linker, x);
        taken_count += !isinf(taken[taken_count].distance);
    }
    kacs_edges_sort(taken, taken_count, matrix);
    kacs_attachments_join(taken, taken_count, sets, matrix->count, sizes, parents);
}

bool kacs_clusters_link(kacs_clusters *clusters, kacs_context *context)
{
    kacs_clusters *c = clusters;
    const kacs_criterion *criterion = &c->criterion;
    const size_t count = c->matrix->count;
    uint32_t *parents = kacs_allocate(count, sizeof *parents);
    uint32_t *sets = kacs_allocate(count, sizeof *sets);
    uint32_t *sizes = kacs_allocate_zeroed(count, sizeof *sizes);
    kacs_link *attachments = kacs_allocate(count, sizeof *attachments);
    kacs_linker linker;
    if (kacs_linker_init(&linker, criterion, context) &&
        kacs_context_require(context, parents && sets && sizes && attachments)) {
        kacs_components_init(sets, count);
        follow_links(&linker, sets);
        attach_rest(&linker, sets, sizes, attachments, parents);
        for (size_t x = 0; x < count; x++)
            c->taxa[x] = (kacs_taxon){x, kacs_component_of(parents, x), c->matrix->names[x]};
        kacs_clusters_gather(c);
    }
    kacs_linker_free(&linker);
    free(parents);
    free(sets);
    free(sizes);
    free(attachments);
    return kacs_context_running(context);
}

static bool divide_groups(kacs_clusters *c, const kacs_criterion *criterion, kacs_context *context)
{
    if (criterion->linkage == KACS_LINKAGE_SINGLE)
        return true;
    if (criterion->linkage == KACS_LINKAGE_REPRESENTATIVE) {
        if ((!c->turns && (c->turns = kacs_leaders_order(c, context)) == NULL) ||
            !kacs_leaders_follow(criterion, c->turns, c->taxa, context))
            return false;
        kacs_clusters_gather(c);
        return true;
    }
    kacs_progress progress = {context, 0};
    for (size_t n = 0; n < c->count; n++)
        if (c->items[n].group.count > 2 &&
            !kacs_neighbor_chain(criterion, c->items[n].group, &progress))
            return false;
    kacs_clusters_gather(c);
    return true;
}

static bool name_clusters(kacs_clusters *c, const kacs_criterion *criterion, kacs_context *context)
{
    kacs_progress progress = {context, 0};
    uint32_t *ranked = kacs_allocate(c->matrix->count, sizeof *ranked);
    bool ok = kacs_context_require(context, ranked != NULL);
    for (kacs_cluster *item = c->items; ok && item < c->items + c->count; item++) {
        const kacs_taxon *member = item->group.members;
        *ranked = (uint32_t)member->leader;
        ok = c->turns || kacs_group_rank(criterion, item->group, ranked, &progress);
        while (ok && member->number != *ranked)
            member++;
        item->representative = member;
    }
    free(ranked);
    return ok;
}

static int by_cluster_number(const void *first, const void *second)
{
    const size_t a = ((const kacs_cluster *)first)->number;
    const size_t b = ((const kacs_cluster *)second)->number;
    return (a > b) - (a < b);
}

static bool number_clusters(kacs_clusters *c, const kacs_previous *previous, kacs_context *context)
{
    qsort(c->items, c->count, sizeof *c->items, largest_first);
    for (size_t n = 0; n < c->count; n++)
        c->items[n].number = n + 1;
    if (previous && !kacs_clusters_renumber(c, previous, context))
        return false;
    qsort(c->items, c->count, sizeof *c->items, by_cluster_number);
    for (const kacs_cluster *item = c->items; item < c->items + c->count; item++)
        for (size_t m = 0; m < item->group.count; m++)
            c->numbers[item->group.members[m].number] = item->number;
    return true;
}

static bool find_nearest(kacs_clusters *c, kacs_context *context)
{
    kacs_progress progress = {context, 0};
    for (size_t x = 0; x < c->matrix->count && kacs_criterion_step(&c->criterion, x, &progress);
         x++)
        c->nearest[x] = (uint32_t)kacs_matrix_nearest(c->matrix, x);
    return kacs_context_running(context);
}

bool kacs_clusters_fill(kacs_clusters *clusters, const kacs_previous *previous,
                        kacs_context *context)
{
    kacs_clusters *c = clusters;
    const kacs_criterion *criterion = &c->criterion;
    c->has_previous = previous != NULL;
    context->total = PHASES;
    if (kacs_clusters_link(c, context) && kacs_context_advance(context, 1) &&
        divide_groups(c, criterion, context) && kacs_context_advance(context, 1) &&
        name_clusters(c, criterion, context) && number_clusters(c, previous, context) &&
        find_nearest(c, context) && kacs_context_advance(context, 1))
        kacs_clusters_warn(c, criterion, context);
    return kacs_context_running(context);
}

kacs_clusters *kacs_clusters_create(const kacs_matrix *matrix)
{
    const size_t count = matrix->count;
    kacs_clusters *c = kacs_allocate(1, sizeof *c);
    if (!c)
        return NULL;
    *c = (kacs_clusters){matrix,
                         kacs_allocate(count, sizeof *c->taxa),
                         kacs_allocate(count, sizeof *c->places),
                         kacs_allocate(count, sizeof *c->items),
                         .numbers = kacs_allocate(count, sizeof *c->numbers),
                         .nearest = kacs_allocate(count, sizeof *c->nearest)};
    if (c->taxa && c->places && c->items && c->numbers && c->nearest)
        return c;
    kacs_clusters_free(c);
    return NULL;
}

void kacs_clusters_free(kacs_clusters *clusters)
{
    if (!clusters)
        return;
    free(clusters->taxa);
    free(clusters->places);
    free(clusters->items);
    free(clusters->numbers);
    free(clusters->nearest);
    free(clusters->turns);
    free(clusters->own_verdicts);
    kacs_matrix_free(clusters->own_matrix);
    free(clusters);
}

const kacs_matrix *kacs_clusters_matrix(const kacs_clusters *clusters)
{
    return clusters->matrix;
}

size_t kacs_clusters_count(const kacs_clusters *clusters)
{
    return clusters->count;
}

size_t kacs_clusters_number(const kacs_clusters *clusters, size_t x)
{
    return x < clusters->matrix->count ? clusters->numbers[x] : 0;
}

static const kacs_cluster *cluster_of(const kacs_clusters *clusters, size_t number)
{
    return bsearch(&(kacs_cluster){.number = number}, clusters->items, clusters->count,
                   sizeof *clusters->items, by_cluster_number);
}

size_t kacs_clusters_size(const kacs_clusters *clusters, size_t number)
{
    const kacs_cluster *cluster = cluster_of(clusters, number);
    return cluster ? cluster->group.count : 0;
}

int64_t kacs_clusters_representative(const kacs_clusters *clusters, size_t number)
{
    const kacs_cluster *cluster = cluster_of(clusters, number);
    return cluster ? (int64_t)cluster->representative->number : KACS_NO_NODE;
}

kacs_change kacs_clusters_change(const kacs_clusters *clusters, size_t number)
{
    const kacs_cluster *cluster = cluster_of(clusters, number);
    return cluster ? cluster->change : KACS_CHANGE_NEW;
}

kacs_sample_status kacs_clusters_status(const kacs_clusters *clusters, size_t x)
{
    const kacs_verdict *verdicts = clusters->criterion.verdicts;
    return verdicts && x < clusters->matrix->count ? verdicts[x].status : KACS_SAMPLE_UNCHECKED;
}

int64_t kacs_clusters_nearest(const kacs_clusters *clusters, size_t x)
{
    return x < clusters->matrix->count && clusters->nearest[x] != x ? (int64_t)clusters->nearest[x]
                                                                    : KACS_NO_NODE;
}
