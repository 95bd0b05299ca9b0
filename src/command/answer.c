/* A command's result in memory, for a caller in another language. */
#include "cluster/clusters.h"
#include "command/session.h"
#include "compare/snps/qc.h"
#include "match/problems/table.h"
#include "pairs/write/tsv.h"
#include "placement/search.h"
#include "tree/tree.h"

static kacs_outlet frame_of(const kacs_session *s)
{
    return (kacs_outlet){.frame = &s->answer->frame};
}

kacs_status kacs_keep_clusters(kacs_session *s, const void *result)
{
    return kacs_clusters_tabulate(result, &s->args.options, frame_of(s), &s->error);
}

kacs_status kacs_keep_qc(kacs_session *s, const void *result)
{
    return kacs_qc_tabulate(result, &s->args.options, frame_of(s), &s->error);
}

kacs_status kacs_keep_hits(kacs_session *s, const void *result)
{
    return kacs_hits_tabulate(result, &s->args.options, frame_of(s), &s->error);
}

static kacs_status start(kacs_session *s, kacs_context *context)
{
    const kacs_options *options = &s->args.options;
    return kacs_context_start(context, &options, &s->error);
}

/* ---- Matrices and trees ---- */

static bool keep_taxa(kacs_session *s, const kacs_matrix *matrix, kacs_context *context)
{
    static const kacs_heading heading = {"genome", .type = KACS_VALUE_TEXT};
    s->answer->unit = matrix->unit;
    kacs_cells cells;
    if (!kacs_cells_open(&cells, frame_of(s), &heading, 1, kacs_matrix_names(matrix), context))
        return false;
    for (size_t x = 0; x < matrix->count; x++) {
        kacs_cells_put_name(&cells, x);
        kacs_cells_end_row(&cells);
    }
    return kacs_cells_close(&cells, NULL) == KACS_OK;
}

static void copy_all_pairs(const kacs_matrix *matrix, double *values, kacs_context *context)
{
    context->total = (double)matrix->count * (1 + matrix->replicates);
    for (int r = KACS_NO_REPLICATE; r < matrix->replicates; r++) {
        for (size_t x = 0; x < matrix->count && kacs_context_advance(context, 1); x++) {
            (void)kacs_matrix_copy(matrix, r, x, 1, values, NULL); /* the row is in range */
            values += matrix->count;
        }
    }
}

/* Those that the table of pairs would list. */
static void copy_listed_pairs(const kacs_matrix *matrix, kacs_pair_filter filter, double *values,
                              kacs_context *context)
{
    const size_t count = matrix->count;
    for (size_t x = 0; x < count && kacs_context_poll(context); x++)
        for (size_t y = 0; y < count; y++)
            values[x * count + y] = x == y ? 0 : NAN;
    kacs_neighbours neighbours;
    if (kacs_context_require(context, kacs_neighbours_init(&neighbours, matrix, filter, context))) {
        for (size_t x = 0; x < neighbours.lists && kacs_context_poll(context); x++) {
            const size_t listed = kacs_neighbours_list(&neighbours, x);
            for (const kacs_neighbour *y = neighbours.items; y < neighbours.items + listed; y++)
                values[x * count + y->genome] = values[y->genome * count + x] = y->distance;
        }
        kacs_neighbours_warn(&neighbours);
    }
    kacs_neighbours_free(&neighbours);
}

kacs_status kacs_keep_distances(kacs_session *s, const void *result)
{
    const kacs_matrix *matrix = result;
    if (s->form == KACS_FORM_TABLE)
        return kacs_pairs_tabulate(matrix, &s->args.options, frame_of(s), &s->error);
    kacs_context context;
    const kacs_status status = start(s, &context);
    if (status != KACS_OK)
        return status;
    kacs_answer *answer = s->answer;
    const bool is_partial = kacs_lists_some_pairs(&s->args);
    answer->replicates = is_partial ? 0 : matrix->replicates;
    answer->distances = kacs_allocate(matrix->count * (size_t)(1 + answer->replicates),
                                      matrix->count * sizeof *answer->distances);
    if (!kacs_context_require(&context, answer->distances != NULL) ||
        !keep_taxa(s, matrix, &context))
        return kacs_context_finish(&context, &s->error);
    if (is_partial)
        copy_listed_pairs(matrix, kacs_pair_filter_of(&s->args.options), answer->distances,
                          &context);
    else
        copy_all_pairs(matrix, answer->distances, &context);
    return kacs_context_finish(&context, &s->error);
}

typedef kacs_status tree_writer(const kacs_tree *tree, const kacs_options *options, FILE *stream,
                                kacs_error *error);

static kacs_status keep_text(kacs_session *s, tree_writer *write, const kacs_tree *tree,
                             char **text)
{
    kacs_transcript transcript;
    if (!kacs_transcript_open(&transcript))
        return kacs_fail_memory(&s->error);
    const kacs_status status = write(tree, &s->args.options, transcript.stream, &s->error);
    *text = kacs_transcript_take(&transcript);
    return *text ? status : kacs_fail_memory(&s->error);
}

kacs_status kacs_keep_tree(kacs_session *s, const void *result)
{
    const kacs_tree *tree = result;
    kacs_context context;
    kacs_status status = start(s, &context);
    if (status == KACS_OK && !keep_taxa(s, tree->matrix, &context))
        status = kacs_context_finish(&context, &s->error);
    if (status == KACS_OK)
        status = keep_text(s, kacs_tree_write, tree, &s->answer->newick);
    return status == KACS_OK ? keep_text(s, kacs_figure_write, tree, &s->answer->figure) : status;
}

/* ---- Matching lengths ---- */

enum {
    LENGTHS_AT_ONCE = 4096
};

static void put_length(kacs_cells *cells, uint64_t length)
{
    kacs_cells_put_integer(cells, length);
    kacs_cells_end_row(cells);
}

/* Zeros for letters outside the alphabet, so that the next row is `row`. */
static void skip_to(kacs_cells *cells, uint64_t row)
{
    while (cells->frame->rows < row && kacs_context_running(cells->context))
        put_length(cells, 0);
}

static void put_segment(kacs_cells *cells, const kacs_table *table, kacs_span segment,
                        kacs_progress *progress)
{
    uint64_t lengths[LENGTHS_AT_ONCE];
    for (int64_t i = segment.start; i < segment.end; i += LENGTHS_AT_ONCE) {
        const int64_t count = kacs_min(segment.end - i, LENGTHS_AT_ONCE);
        if (!kacs_progress_step(progress, count) ||
            kacs_table_copy_lengths(table, (uint64_t)i, (uint64_t)count, lengths, NULL) != KACS_OK)
            return;
        for (int64_t n = 0; n < count; n++)
            put_length(cells, lengths[n]);
    }
}

kacs_status kacs_keep_lengths(kacs_session *s, const void *result)
{
    static const kacs_heading heading = {"length", .type = KACS_VALUE_INTEGER};
    const kacs_table *table = result;
    const kacs_genome *x = table->x;
    kacs_context context;
    kacs_cells cells;
    const kacs_status status = start(s, &context);
    if (status != KACS_OK)
        return status;
    if (!kacs_cells_open(&cells, frame_of(s), &heading, 1, (kacs_name_list){0}, &context))
        return kacs_context_finish(&context, &s->error);
    kacs_progress progress = {&context, 0};
    uint64_t before = 0; /* the letters of the earlier records */
    for (size_t record = 0, segment = 0; record < x->record_count; record++) {
        for (; segment < x->text.segments && x->origins[segment].record == record; segment++) {
            skip_to(&cells, before + x->origins[segment].position);
            put_segment(&cells, table, kacs_text_segment(&x->text, segment), &progress);
        }
        before += x->records[record].length;
        skip_to(&cells, before);
    }
    return kacs_cells_close(&cells, &s->error);
}

void kacs_answer_free(kacs_answer *answer)
{
    if (!answer)
        return;
    kacs_data_frame_free(&answer->frame);
    free(answer->text);
    free(answer->newick);
    free(answer->figure);
    free(answer->distances);
    free(answer);
}
