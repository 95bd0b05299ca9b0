/* The engine of the sites of orthologous proteins. One search gives both cells of a pair, which are
 * equal but for their replicates. The longer genome is the indexed one, whichever cell is wanted.
 */
#include "align/protein/orthologs.h"
#include "compare/engine/bootstrap.h"
#include "compare/engine/records.h"
#include "compare/engine/rows.h"
#include "core/machine.h"
#include "core/parallel.h"

#include <string.h>

enum {
    REVISION = 1,      /* rises when a change alters the counts, which are stored */
    LARGEST_GROUP = 4, /* threads on one index */
    SAMPLED_PAIRS = 4  /* of one row, for a forecast */
};

/* An indexed genome y, and the members of a tile that are to be searched in it. */
typedef struct row {
    kacs_context *context;
    const kacs_tile *tile;
    int threads;
    kacs_orthologs *workspaces; /* one for each thread */
    kacs_protein_index index;
    int64_t y;
    kacs_member own;           /* y, if the tile does not have it */
    const kacs_member *member; /* y in either case */
    int64_t *xs;
    size_t count;
} row;

static kacs_evidence_key key(const kacs_rows *rows)
{
    (void)rows;
    return (kacs_evidence_key){.revision = REVISION};
}

static kacs_engine_needs needs(const kacs_rows *rows, int threads)
{
    const kacs_genomes *genomes = rows->genomes;
    kacs_engine_needs most = {
        .groups = (int)kacs_min(kacs_divide_up(threads, LARGEST_GROUP), (int64_t)genomes->count)};
    for (const kacs_genome *g = genomes->items; g < genomes->items + genomes->count; g++) {
        most.for_thread = kacs_max(most.for_thread, kacs_orthologs_bytes(&g->text));
        most.for_group = kacs_max(most.for_group,
                                  kacs_protein_index_bytes(&g->text) + kacs_member_bytes(g, true));
    }
    return most;
}

/* Copies of a genome may each be indexed, with the same result. */
static bool is_indexed_for(const kacs_genome *y, const kacs_genome *x)
{
    if (y->text.length != x->text.length)
        return y->text.length > x->text.length;
    const int order = memcmp(&y->digest, &x->digest, sizeof y->digest);
    return order ? order > 0 : y > x;
}

static bool row_init(row *r, const kacs_rows *rows, const kacs_tile *tile, int threads)
{
    *r = (row){rows->context, tile, threads, kacs_allocate((size_t)threads, sizeof *r->workspaces),
               .xs = kacs_allocate((size_t)(tile->xs.end - tile->xs.start), sizeof *r->xs)};
    for (int t = 0; r->workspaces && t < threads; t++)
        r->workspaces[t] = (kacs_orthologs){0};
    return kacs_context_require(rows->context, r->workspaces && r->xs);
}

static void row_free(row *r)
{
    for (int t = 0; r->workspaces && t < r->threads; t++)
        kacs_orthologs_free(&r->workspaces[t]);
    free(r->workspaces);
    free(r->xs);
    kacs_protein_index_free(&r->index);
    kacs_member_unload(&r->own);
}

/* False if y has no pair to do, or the context has stopped. */
static bool take_and_index(row *r, int64_t y)
{
    const kacs_evidence *evidence = r->tile->evidence;
    const kacs_genome *genomes = evidence->genomes->items;
    r->y = y;
    r->count = 0;
    const kacs_partners xs = kacs_tile_partners(r->tile, y);
    for (size_t n = xs.first; n < xs.end; n++) {
        const int64_t x = (int64_t)kacs_partner(xs, n);
        if (is_indexed_for(&genomes[y], &genomes[x]) &&
            (kacs_evidence_lacks(evidence, x, y) || kacs_evidence_lacks(evidence, y, x)))
            r->xs[r->count++] = x;
    }
    kacs_member_unload(&r->own);
    r->member = r->tile->members[y].text ? &r->tile->members[y] : &r->own;
    return r->count > 0 &&
           (r->member->text ||
            kacs_member_load(&r->own, &genomes[y], evidence->replicates > 0, r->context)) &&
           kacs_protein_index_build(&r->index, r->member->text, r->context);
}

/* The cell of one of the two, searched in the other. */
static void fill_cell(const row *r, const kacs_orthologs *found, int64_t x, int64_t y)
{
    const kacs_tile *tile = r->tile;
    const kacs_cell cell = kacs_evidence_cell(tile->evidence, x, y);
    const kacs_member *member = x == r->y ? r->member : &tile->members[x];
    if (tile->evidence->replicates > 0) {
        kacs_classes classes = {{0}, {0}};
        kacs_orthologs_classify(found, x != r->y, member->bins, &classes);
        kacs_bootstrap_means(&classes, tile->weights, tile->evidence->replicates, cell.means);
    }
    *cell.record = kacs_site_record(found->count);
    *cell.qc =
        (kacs_cell_qc){{[KACS_QC_RECENT] = kacs_percent_of(found->recent, found->count.sites)}};
    tile->on_filled(tile->data, y, &x, 1);
    kacs_context_advance(r->context, (double)member->text->length);
}

static void search_pair(void *data, size_t number, int worker)
{
    const row *r = data;
    const int64_t x = r->xs[number];
    kacs_orthologs *found = &r->workspaces[worker];
    const kacs_genome *genomes = r->tile->evidence->genomes->items;
    if (kacs_digests_agree(&genomes[x].digest, &genomes[r->y].digest))
        kacs_orthologs_of_copy(found, &genomes[x].text);
    else if (!kacs_orthologs_find(found, &r->index, r->tile->members[x].text, r->context))
        return;
    if (kacs_evidence_lacks(r->tile->evidence, x, r->y))
        fill_cell(r, found, x, r->y);
    if (kacs_evidence_lacks(r->tile->evidence, r->y, x))
        fill_cell(r, found, r->y, x);
}

static void search_rows(kacs_row_queue *queue, int threads)
{
    row r;
    row_init(&r, queue->rows, queue->tile, threads);
    for (int64_t y = 0; kacs_row_queue_take(queue, &y);)
        if (take_and_index(&r, y))
            kacs_parallel_for(r.context, r.threads, r.count, search_pair, &r);
    row_free(&r);
}

static void gather(kacs_rows *rows, const kacs_tile *tile)
{
    kacs_row_queue_run(&(kacs_row_queue){rows, tile, .run_group = search_rows});
}

/* A few pairs of the first row are timed. */
static kacs_engine_forecast forecast(kacs_rows *rows, const kacs_tile *tile, double pace)
{
    (void)pace;

    row r;
    bool taken = false;
    row_init(&r, rows, tile, 1);
    for (size_t y = 0; y < rows->genomes->count && !taken && kacs_context_running(rows->context);
         y++)
        taken = take_and_index(&r, (int64_t)y);
    const double begun = kacs_machine_clock();
    double letters = 0;
    for (size_t n = 0; taken && n < r.count; n += r.count / SAMPLED_PAIRS + 1) {
        const kacs_text *x = tile->members[r.xs[n]].text;
        kacs_orthologs_find(r.workspaces, &r.index, x, rows->context);
        letters += (double)(x->length + r.member->text->length);
    }
    const double seconds =
        taken ? (kacs_machine_clock() - begun) * rows->context->total / letters : 0;
    row_free(&r);
    return (kacs_engine_forecast){seconds / tile->resources.threads, 0};
}

const kacs_engine kacs_ortholog_engine = {.id = 2,
                                          .name = "subs-protein",
                                          .fills_both_cells = true,
                                          .revision = REVISION,
                                          .key = key,
                                          .needs = needs,
                                          .forecast = forecast,
                                          .gather = gather};
