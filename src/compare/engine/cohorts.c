/* The rows of a tile are taken in batches of up to KACS_COLORS. A batch and as many of its x as the
 * collection holds are a cohort. The collection stays for the next batch while it has room, so a
 * species is mostly parsed only once. */
#include "compare/engine/cohorts.h"

#include "compare/engine/cohort_rows.h"
#include "match/collection/join.h"

typedef struct gatherer {
    kacs_rows *rows;
    const kacs_tile *tile;
    const kacs_cohort_plan *plan;
    kacs_workers workers;
    kacs_collection collection;
    kacs_buffer reaches;

    int64_t *waiting; /* the y that lack a cell */
    size_t waiting_count;
    const kacs_parse **xs; /* of the cohort in hand */
} gatherer;

static bool lacks_any(const kacs_tile *tile, int64_t x, const int64_t *ys, size_t count)
{
    for (size_t lane = 0; lane < count; lane++)
        if (kacs_evidence_lacks(tile->evidence, x, ys[lane]))
            return true;
    return false;
}

/* Returns how many of the y, from the first on, are then in the collection. */
static size_t admit_ys(gatherer *g, const int64_t *ys, size_t count, const kacs_parse **parses)
{
    size_t lane = 0;
    for (; lane < count; lane++) {
        parses[lane] = kacs_collection_admit(&g->collection, ys[lane], g->plan->y_share);
        if (!parses[lane])
            break;
    }
    return lane;
}

/* Gives the cohort the x that some of its y lacks, from `first` on and until the collection is
 * full. Returns the genome at which it stopped. */
static int64_t admit_xs(gatherer *g, const int64_t *ys, int64_t first, kacs_cohort *cohort)
{
    cohort->x_count = 0;
    for (; first < g->tile->xs.end; first++) {
        if (!lacks_any(g->tile, first, ys, cohort->y_count))
            continue;
        g->xs[cohort->x_count] = kacs_collection_admit(&g->collection, first, 1);
        if (!g->xs[cohort->x_count])
            break;
        cohort->x_count++;
    }
    return first;
}

/* Very many short segments, or repeats, can make more targets than the memory holds. */
static void search_cohort(gatherer *g, const kacs_cohort *cohort, const int64_t *ys, kacs_span xs)
{
    kacs_tile tile = *g->tile;
    tile.xs = xs;
    kacs_join join;
    if (cohort->x_count == 0 || !kacs_collection_close(&g->collection) ||
        !kacs_join_prepare(&join, cohort, &g->reaches))
        return;
    kacs_cohort_cells cells = {g->rows, &tile, &g->collection,
                               cohort,  ys,    .weight = 1 - g->plan->join_share};
    cells.memory =
        g->plan->memory - kacs_collection_bytes(&g->collection) - kacs_join_row_bytes(&join);
    const int64_t for_row = kacs_cohort_group_bytes(g->rows, (int64_t)cohort->dictionary->count);
    double starts = 0;
    for (size_t lane = 0; lane < cohort->y_count; lane++)
        starts += kacs_tile_lacking_letters(&tile, ys[lane]);
    if (cells.memory >= kacs_max(kacs_join_list_bytes(&join), for_row) &&
        kacs_join_run(&join, g->plan->join_share * starts, &cells.reaches))
        kacs_cohort_cells_fill(&cells);
}

/* Searches a batch as one cohort, if it fits beside what earlier ones have left in the collection.
 */
static bool search_beside(gatherer *g, const int64_t *ys, size_t count)
{
    const kacs_parse *parses[KACS_COLORS];
    kacs_cohort cohort = {
        &g->rows->settings,     &g->workers, &g->collection.dictionary, g->xs, 0, parses, count,
        &g->collection.passages};

    if (g->collection.dictionary.count == 0 || admit_ys(g, ys, count, parses) < count ||
        admit_xs(g, ys, g->tile->xs.start, &cohort) < g->tile->xs.end)
        return false;
    search_cohort(g, &cohort, ys, g->tile->xs);
    return true;
}

/* Searches as many y of a batch as fit, with a new collection for each part of their x. Returns
 * their number. An x that does not fit on its own is passed over. */
static size_t search_afresh(gatherer *g, const int64_t *ys, size_t count)
{
    const kacs_parse *parses[KACS_COLORS];
    kacs_cohort cohort = {
        &g->rows->settings,     &g->workers, &g->collection.dictionary, g->xs, 0, parses, count,
        &g->collection.passages};
    for (int64_t first = g->tile->xs.start; first < g->tile->xs.end && cohort.y_count > 0;) {
        kacs_collection_clear(&g->collection);
        cohort.y_count = admit_ys(g, ys, cohort.y_count, parses);
        const int64_t end = admit_xs(g, ys, first, &cohort);
        search_cohort(g, &cohort, ys, (kacs_span){first, end});
        first = cohort.x_count > 0 ? end : end + 1;
    }
    return cohort.y_count;
}

static bool start(gatherer *g)
{
    const size_t genomes = g->rows->genomes->count;
    g->workers =
        (kacs_workers){g->rows->settings.kernel, g->tile->resources.threads, g->rows->context};
    g->collection = (kacs_collection){g->tile, &g->workers, g->plan->may_turn, g->plan->memory,
                                      .most_ys = g->plan->most_ys};
    g->waiting = kacs_allocate(genomes, sizeof *g->waiting);
    g->xs = kacs_allocate(genomes, sizeof(const kacs_parse *));
    if (!kacs_context_require(g->workers.context, g->waiting && g->xs))
        return false;
    for (int64_t y = 0; y < (int64_t)genomes; y++)
        if (kacs_tile_lacking_letters(g->tile, y) > 0)
            g->waiting[g->waiting_count++] = y;
    return kacs_collection_start(&g->collection, g->plan->words);
}

/* Batches are of even size, since a join takes almost as long for a few y as for many. */
void kacs_cohorts_gather(kacs_rows *rows, const kacs_tile *tile, const kacs_cohort_plan *plan)
{
    gatherer g = {rows, tile, .plan = plan};
    const bool ready = start(&g);
    for (size_t done = 0; ready && done < g.waiting_count && kacs_context_running(rows->context);) {
        const int64_t *ys = g.waiting + done;
        const int64_t left = (int64_t)(g.waiting_count - done);
        const size_t count =
            (size_t)kacs_divide_up(left, kacs_divide_up(left, (int64_t)plan->most_ys));
        done += search_beside(&g, ys, count)
                    ? count
                    : (size_t)kacs_max((int64_t)search_afresh(&g, ys, count), 1);
    }
    kacs_buffer_free(&g.reaches);
    kacs_collection_free(&g.collection);
    free(g.waiting);
    free(g.xs);
}
