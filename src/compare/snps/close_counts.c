/* The pairs within the reach go to a list, as do those of one species that are not measured. If the
 * list grows long, as in one large outbreak, plain columns for all pairs are smaller and quicker.
 * The list is then poured into those, and later counts go there directly.
 *
 * Invariant: in either form, a pair within the reach has its count, and any other is above it.
 * Cost: O(1) for each pair that is counted. */
#include "compare/snps/close_counts.h"

#include "core/budget.h"

#include <pthread.h>
#include <string.h>

enum {
    DENSE_PARTS = 16, /* of all pairs; a listed one takes about ten times the memory at the peak */
    SELECTED_BYTES = 48 /* for each pair, while a selection and its values are made */
};

typedef struct entry {
    uint32_t x;
    uint32_t y;
    uint32_t count;
    uint32_t imports;
    uint32_t group; /* 0 if it is no entry */
} entry;

/* A genome's nearest pair may lie beyond the reach. That on its species' reference may be counted
 * again in a lineage, so each level has its own. */
enum {
    ON_SPECIES,
    ON_LINEAGE,
    LEVELS
};

struct kacs_close_counts {
    kacs_matrix *matrix;
    bool keeps_imports;
    kacs_context *context;
    uint32_t limit;

    pthread_mutex_t lock; /* of the rest, and of the table's values */
    entry *entries;
    size_t count;
    size_t room;
    entry (*nearest)[LEVELS]; /* [genome]; NULL if they are not wanted */
};

kacs_close_counts *kacs_close_counts_create(kacs_matrix *matrix, bool keeps_imports,
                                            kacs_context *context)
{
    const kacs_reach *reach = &matrix->reach;
    kacs_close_counts *close = kacs_allocate(1, sizeof *close);
    if (close)
        *close = (kacs_close_counts){
            matrix,
            keeps_imports,
            context,
            (uint32_t)fmin(reach->distance, KACS_FAR_COUNT - 1),
            PTHREAD_MUTEX_INITIALIZER,
            .nearest = reach->has_nearest
                           ? kacs_allocate_zeroed(matrix->count, sizeof *close->nearest)
                           : NULL};
    if (kacs_context_require(context, close && (close->nearest || !reach->has_nearest)))
        return close;
    kacs_close_counts_free(close);
    return NULL;
}

static void drop_list(kacs_close_counts *close)
{
    kacs_budget_refund(close->context, (int64_t)(close->room * sizeof *close->entries));
    free(close->entries);
    close->entries = NULL;
    close->count = close->room = 0;
}

void kacs_close_counts_free(kacs_close_counts *close)
{
    if (!close)
        return;
    drop_list(close);
    pthread_mutex_destroy(&close->lock);
    free(close->nearest);
    free(close);
}

static bool charge(const kacs_close_counts *close, int64_t bytes)
{
    return kacs_budget_charge(close->context, bytes,
                              "the close pairs of these genomes need at least");
}

/* Every pair starts as one that is not kept. */
static bool allocate_values(const kacs_close_counts *close)
{
    kacs_matrix *m = close->matrix;
    const size_t pairs = kacs_selection_count(&m->selection);
    const int64_t import_bytes = close->keeps_imports ? (int64_t)(pairs * sizeof *m->imports) : 0;
    const int64_t bytes = kacs_matrix_value_bytes(m, KACS_DETAILS_NONE) + import_bytes;
    if (!charge(close, bytes) ||
        !kacs_context_require(close->context,
                              (!close->keeps_imports ||
                               (m->imports = kacs_allocate_zeroed(pairs, sizeof *m->imports))) &&
                                  kacs_matrix_allocate(m, KACS_DETAILS_NONE)))
        return false;
    m->bytes += import_bytes;
    for (size_t pair = 0; pair < pairs; pair++)
        m->snps[pair] = KACS_FAR_COUNT;
    return true;
}

static void put_value(const kacs_matrix *matrix, const entry *e)
{
    const size_t pair = kacs_selection_find(&matrix->selection, e->x, e->y);
    matrix->snps[pair] = e->count;
    if (matrix->imports)
        matrix->imports[pair] = e->imports;
}

/* Whether no later run has counted the pair again. A run enters its footprints before its counts.
 */
static bool is_current(const kacs_matrix *matrix, const entry *e)
{
    const kacs_footprint *shared = e->group ? kacs_matrix_footprint(matrix, e->x, e->y) : NULL;
    return shared && shared->group == e->group;
}

static bool pour(kacs_close_counts *close)
{
    if (!allocate_values(close))
        return false;
    for (size_t n = 0; n < close->count; n++)
        if (is_current(close->matrix, &close->entries[n]))
            put_value(close->matrix, &close->entries[n]);
    drop_list(close);
    return true;
}

static bool append(kacs_close_counts *close, const entry *e)
{
    const size_t room = close->room;
    if (!kacs_context_require(close->context,
                              KACS_RESERVE(close->entries, close->room, close->count + 1)))
        return false;
    close->entries[close->count++] = *e;
    return close->room == room ||
           charge(close, (int64_t)((close->room - room) * sizeof *close->entries));
}

/* Makes a pair the nearest of its x, if it is. */
static void offer(const kacs_close_counts *close, entry e)
{
    const kacs_matrix *m = close->matrix;
    entry *best = &close->nearest[e.x][m->footprints[e.x]->next ? ON_LINEAGE : ON_SPECIES];
    const double least =
        best->group ? kacs_matrix_cautious(m, e.x, best->y, best->count) : INFINITY;
    if (e.count > least || !kacs_matrix_shares_enough(m, e.x, e.y))
        return;
    const double own = kacs_matrix_cautious(m, e.x, e.y, e.count);
    if (own < least || (own == least && kacs_matrix_wins_tie(m, e.y, best->y)) || e.y == best->y)
        *best = e;
}

void kacs_close_counts_add(kacs_close_counts *close, const kacs_snp_run *run, uint32_t group,
                           const kacs_count_row *row)
{
    const kacs_matrix *matrix = close->matrix;
    pthread_mutex_lock(&close->lock);
    bool ok = kacs_context_running(close->context);
    for (size_t n = 0; ok && n < row->count; n++) {
        const entry e = {run->members[row->genome], run->members[n], row->counts[n],
                         row->imports ? row->imports[n] : 0, group};
        if (matrix->snps)
            put_value(matrix, &e);
        else if (e.count <= close->limit || e.count == KACS_NO_COUNT)
            ok = append(close, &e);
        if (close->nearest && e.count != KACS_NO_COUNT) {
            offer(close, e);
            offer(close, (entry){e.y, e.x, e.count, e.imports, group});
        }
    }
    if (ok && DENSE_PARTS * close->count > kacs_triangle_size(matrix->count))
        pour(close);
    pthread_mutex_unlock(&close->lock);
}

static bool select_listed(kacs_close_counts *close)
{
    kacs_matrix *matrix = close->matrix;
    const int64_t bytes = (int64_t)close->count * SELECTED_BYTES;
    kacs_genome_pair *pairs =
        charge(close, bytes) ? kacs_allocate(close->count, sizeof *pairs) : NULL;
    size_t count = 0;
    for (size_t n = 0; pairs && n < close->count; n++)
        if (is_current(matrix, &close->entries[n]))
            pairs[count++] = (kacs_genome_pair){close->entries[n].x, close->entries[n].y};
    const bool ok =
        kacs_context_require(close->context, pairs && kacs_selection_list(&matrix->selection, pairs,
                                                                          count, NULL) == KACS_OK);
    free(pairs);
    kacs_budget_refund(close->context, bytes);
    return ok;
}

bool kacs_close_counts_finish(kacs_close_counts *close)
{
    kacs_matrix *matrix = close->matrix;
    bool ok = true;
    for (size_t n = 0; ok && close->nearest && n < LEVELS * matrix->count; n++) {
        const entry *e = &close->nearest[n / LEVELS][n % LEVELS];
        if (is_current(matrix, e) && matrix->snps)
            put_value(matrix, e);
        else if (is_current(matrix, e))
            ok = append(close, e);
    }
    return ok && (matrix->snps || (select_listed(close) && pour(close)));
}
