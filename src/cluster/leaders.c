/* Invariant: every taxon is within the limit of its leader, and no two leaders are within it. A
 * sound genome follows no bad sample, and a genome no fragment of itself, since those come later.
 * Cost: two looks at each pair of the table. */
#include "cluster/leaders.h"

#include "core/memory.h"

#include <string.h>

typedef struct ranked_group {
    const uint32_t *taxa; /* the best first */
    size_t count;
    int64_t length;   /* of the best, */
    const char *name; /* and its name */
} ranked_group;

static int longest_first(const void *first, const void *second)
{
    const ranked_group *a = first;
    const ranked_group *b = second;
    if (a->length != b->length)
        return a->length > b->length ? -1 : 1;
    return strcmp(a->name, b->name);
}

static void list_turns(const kacs_clusters *c, ranked_group *groups, uint32_t *order)
{
    qsort(groups, c->count, sizeof *groups, longest_first);
    for (int is_sound = 1; is_sound >= 0; is_sound--)
        for (const ranked_group *g = groups; g < groups + c->count; g++)
            for (size_t n = 0; n < g->count; n++)
                if (kacs_criterion_trusts(&c->criterion, g->taxa[n]) == is_sound)
                    *order++ = g->taxa[n];
}

uint32_t *kacs_leaders_order(const kacs_clusters *relatives, kacs_context *context)
{
    const kacs_clusters *c = relatives;
    const kacs_matrix *matrix = c->matrix;
    uint32_t *order = kacs_allocate(matrix->count, sizeof *order);
    uint32_t *ranked = kacs_allocate(matrix->count, sizeof *ranked);
    ranked_group *groups = kacs_allocate(c->count, sizeof *groups);
    kacs_progress progress = {context, 0};
    bool ok = kacs_context_require(context, order && ranked && groups);
    uint32_t *next = ranked;
    for (size_t n = 0; ok && n < c->count; n++) {
        const kacs_group group = c->items[n].group;
        if ((ok = kacs_group_rank(&c->criterion, group, next, &progress)))
            groups[n] = (ranked_group){next, group.count, kacs_matrix_length(matrix, *next),
                                       matrix->names[*next]};
        next += group.count;
    }
    if (ok)
        list_turns(c, groups, order);
    else
        free(order);
    free(ranked);
    free(groups);
    return ok ? order : NULL;
}

size_t kacs_nearest_leader(const kacs_criterion *criterion, const bool *is_leader, size_t x)
{
    const kacs_matrix *matrix = criterion->matrix;
    const kacs_partners row = kacs_selection_row(&matrix->selection, x);
    size_t nearest = x;
    double least = criterion->limit;
    for (size_t n = row.first; n < row.end; n++) {
        const size_t y = kacs_partner(row, n);
        if (y == x || !is_leader[y] || kacs_criterion_is_part(criterion, y, x) ||
            (kacs_criterion_trusts(criterion, x) && !kacs_criterion_trusts(criterion, y)))
            continue;
        const double distance = kacs_criterion_distance(criterion, x, y);
        if (distance < least ||
            (distance == least && (nearest == x || kacs_matrix_wins_tie(matrix, y, nearest)))) {
            nearest = y;
            least = distance;
        }
    }
    return nearest;
}

bool kacs_leaders_follow(const kacs_criterion *criterion, const uint32_t *order, kacs_taxon *taxa,
                         kacs_context *context)
{
    const kacs_matrix *matrix = criterion->matrix;
    bool *is_leader = kacs_allocate_zeroed(matrix->count, sizeof *is_leader);
    kacs_progress progress = {context, 0};
    bool ok = kacs_context_require(context, is_leader != NULL);
    for (const uint32_t *x = order; ok && x < order + matrix->count; x++) {
        is_leader[*x] = kacs_nearest_leader(criterion, is_leader, *x) == *x;
        ok = kacs_criterion_step(criterion, *x, &progress);
    }
    for (size_t x = 0; ok && x < matrix->count; x++) {
        taxa[x] = (kacs_taxon){x, is_leader[x] ? x : kacs_nearest_leader(criterion, is_leader, x),
                               matrix->names[x]};
        ok = kacs_criterion_step(criterion, x, &progress);
    }
    free(is_leader);
    return ok;
}
