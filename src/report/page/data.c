#include "report/page/data.h"

#include "cluster/history.h"
#include "cluster/previous.h"
#include "pairs/unit.h"
#include "report/figure/doubt.h"

enum {
    FAR_PAIR = 2,       /* as the kind of a pair; it is otherwise 1 for a lower bound, and 0 */
    WHOLE_CLUSTER = 100 /* up to so many members, a page holds all the pairs of a cluster */
};

typedef struct printer {
    kacs_writer *writer;
    kacs_page_data *data;
    const kacs_tree *tree;
    const kacs_matrix *close; /* the table of the clusters */
    size_t items;             /* of the present list */
} printer;

static size_t taxon_in(const printer *p, size_t row)
{
    return (size_t)p->data->figure->heat.leaves[row];
}

static size_t row_of(const printer *p, size_t taxon)
{
    return (size_t)p->tree->phylogeny.nodes[taxon].first_leaf;
}

/* ---- JSON. Each item of a field's list has a line to itself. ---- */

static void open_list(printer *p, const char *field)
{
    kacs_put_format(p->writer, ",\n\"%s\": [", field);
    p->items = 0;
}

static void open_item(printer *p)
{
    kacs_put_text(p->writer, p->items++ ? ",\n[" : "\n[");
}

static void close_list(const printer *p)
{
    kacs_put_char(p->writer, ']');
}

/* With 15 digits, a value that was read or written with fewer comes back exactly. */
static void put_exact(const printer *p, const char *before, double value)
{
    kacs_put_text(p->writer, before);
    if (!isfinite(value))
        kacs_put_text(p->writer, "null");
    else if (value >= 0 && value < KACS_NO_COUNT && value == floor(value))
        kacs_put_number(p->writer, (uint64_t)value);
    else
        kacs_put_format(p->writer, "%.15g", value);
}

static void put_whole(const printer *p, const char *before, size_t value)
{
    put_exact(p, before, (double)value);
}

static void put_rounded(const printer *p, const char *before, double value)
{
    if (isfinite(value) && value != floor(value))
        kacs_put_format(p->writer, "%s%.6g", before, value);
    else
        put_exact(p, before, value);
}

static void put_string(const printer *p, const char *before, const char *text)
{
    kacs_put_text(p->writer, before);
    kacs_put_json_string(p->writer, text ? text : "");
}

/* ---- The fields ---- */

static void put_settings(const printer *p)
{
    const kacs_matrix *matrix = p->tree->matrix;
    const kacs_page_data *data = p->data;
    const bool counts = kacs_matrix_has_counts(p->close);
    const bool is_protein = p->close->genomes && p->close->genomes->alphabet != KACS_ALPHABET_DNA;
    put_string(p, "{\"unit\": ", kacs_unit_label(p->close));
    put_string(p, ", \"treeUnit\": ", kacs_unit_label(matrix));
    kacs_put_format(p->writer, ", \"counts\": %d, \"protein\": %d, \"nested\": %d", counts,
                    is_protein, matrix->groups != NULL);
    put_exact(p, ",\n\"threshold\": ", data->threshold >= 0 ? data->threshold : NAN);
    put_exact(p, ", \"ceiling\": ", counts ? NAN : kacs_threshold_ceiling(p->close));
    put_exact(p, ", \"lastNumber\": ", data->previous ? (double)data->previous->greatest : NAN);
    kacs_put_format(
        p->writer,
        ",\n\"column\": %d, \"stride\": %d, \"shownNeighbours\": %d, \"shownMembers\": %d",
        data->figure->chosen, data->figure->heat.stride, KACS_SHOWN_NEIGHBOURS, KACS_SHOWN_MEMBERS);
}

static void put_sample(const printer *p, size_t x)
{
    const kacs_verdict *verdict = p->close->verdicts ? &p->close->verdicts[x] : NULL;
    const kacs_genomes *genomes = p->close->genomes;
    const kacs_doubt doubt = kacs_doubt_of(p->tree->matrix, x);
    put_string(p, "", p->close->names[x]);
    put_string(p, ",", verdict ? kacs_sample_status_name(verdict->status) : NULL);
    put_string(p, ",", doubt.word);
    put_string(p, ",", doubt.reason.message);
    for (int rank = 0; rank < KACS_RANKS; rank++)
        put_exact(p, ",", verdict && verdict->groups[rank] ? (double)verdict->groups[rank] : NAN);
    put_exact(p, ",", genomes ? (double)kacs_genomes_length(genomes, x) : NAN);
    put_exact(p, ",", genomes ? (double)kacs_genomes_records(genomes, x) : NAN);
    put_exact(p, ",", genomes ? (double)kacs_genomes_ambiguous(genomes, x) : NAN);
    put_whole(p, ",", p->data->earlier ? p->data->earlier[x] : 0);
}

static void put_samples(printer *p)
{
    open_list(p, "samples");
    for (size_t row = 0; row < p->close->count; row++) {
        open_item(p);
        put_sample(p, taxon_in(p, row));
        close_list(p);
    }
    close_list(p);
    open_list(p, "byName");
    for (size_t n = 0; n < p->close->count; n++)
        put_whole(p, n ? "," : "", row_of(p, p->tree->order[n]));
    close_list(p);
}

static void put_metadata(printer *p)
{
    const kacs_figure *figure = p->data->figure;
    open_list(p, "metadata");
    for (const kacs_colouring *c = figure->colourings;
         c < figure->colourings + figure->colouring_count; c++) {
        open_item(p);
        put_string(p, "", c->column->heading);
        for (size_t row = 0; row < p->close->count; row++)
            put_string(p, row ? "," : ",[", c->column->values[taxon_in(p, row)]);
        for (size_t row = 0; row < p->close->count; row++)
            put_whole(p, row ? "," : "],[", c->groups[taxon_in(p, row)]);
        kacs_put_text(p->writer, "]]");
    }
    close_list(p);
    open_list(p, "marks");
    for (int group = 0; figure->colouring_count > 0 && group <= KACS_GROUP_OTHER; group++) {
        const kacs_group_mark mark = kacs_group_mark_of(group);
        kacs_put_format(p->writer, "%s[\"#%06x\",\"#%06x\",%d]", group ? "," : "", mark.colour,
                        mark.stripe_colour, mark.stripes);
    }
    close_list(p);
}

static void put_nodes(printer *p)
{
    const kacs_phylogeny *tree = &p->tree->phylogeny;
    open_list(p, "nodes");
    for (const int *n = tree->order; n < tree->order + tree->count; n++) {
        const kacs_node *node = &tree->nodes[*n];
        const bool has_length = p->data->figure->layout.places[*n].branch != KACS_BRANCH_UNMEASURED;
        open_item(p);
        kacs_put_format(p->writer, "%d,%d", node->first_leaf, node->leaves);
        put_rounded(p, ",", has_length ? node->length : NAN);
        put_exact(p, ",", node->support != KACS_NO_SUPPORT ? (double)node->support : NAN);
        close_list(p);
    }
    close_list(p);
}

static void put_edges(printer *p, const char *field, const kacs_link *edges)
{
    open_list(p, field);
    for (const kacs_link *edge = edges; edge < edges + p->close->count; edge++) {
        if (isinf(edge->distance))
            continue;
        kacs_nearby_hold(&p->data->nearby, row_of(p, edge->taxon), row_of(p, edge->other));
        open_item(p);
        put_whole(p, "", row_of(p, edge->taxon));
        put_whole(p, ",", row_of(p, edge->other));
        put_exact(p, ",", edge->distance);
        close_list(p);
    }
    close_list(p);
}

static void put_step(void *data, const kacs_cluster_step *step)
{
    printer *p = data;
    open_item(p);
    put_exact(p, "", step->threshold);
    put_whole(p, ",", row_of(p, step->label));
    put_rounded(p, ",", step->least);
    put_rounded(p, ",", step->greatest);
    for (size_t m = step->kept; m < step->count; m++) {
        const size_t row = row_of(p, step->members[m]);
        put_whole(p, ",", row);
        for (size_t other = 0; step->count <= WHOLE_CLUSTER && other < m; other++)
            kacs_nearby_hold(&p->data->nearby, row, row_of(p, step->members[other]));
    }
    close_list(p);
}

static void put_neighbours(printer *p)
{
    const kacs_nearby *n = &p->data->nearby;
    open_list(p, "neighbours");
    for (size_t row = 0; row < n->count; row++) {
        open_item(p);
        put_whole(p, "", n->ties[row]);
        for (size_t m = 0; m < n->listed[row]; m++)
            put_whole(p, ",", n->lists[row * n->most + m]);
        close_list(p);
    }
    close_list(p);
}

/* What a page tells of a pair beside its value. A share is rounded down, so that 100% means all. */
static const struct detail {
    const char *name;
    kacs_column column;
    double factor;
    double steps; /* in 1 */
} details[] = {
    {"covered", KACS_COLUMN_COVERED_X, 100, 1}, {"otherCovered", KACS_COLUMN_COVERED_Y, 100, 1},
    {"ani", KACS_COLUMN_ANI, 1, 1000},          {"aai", KACS_COLUMN_AAI, 1, 1000},
    {"imports", KACS_COLUMN_IMPORTS, 1, 1},     {0}};

/* Whether a sample that is partial or mixed may hide some of the pair's SNPs. */
static bool is_lower_bound(const kacs_matrix *table, size_t x, size_t y)
{
    return kacs_matrix_is_counted(table, x, y) &&
           (kacs_pair_is_unsure(table, x, y) ||
            table->verdicts[x].lacking + table->verdicts[y].lacking > 0);
}

static void put_pair(const printer *p, size_t x, size_t y)
{
    const kacs_matrix *table = kacs_table_of_pair(p->tree->matrix, x, y);
    const kacs_pair_sites sites = kacs_matrix_pair_sites(p->close, x, y);
    put_whole(p, ",", table != p->close ? FAR_PAIR : is_lower_bound(table, x, y));
    put_rounded(p, ",", kacs_matrix_distance(table, x, y));
    for (const struct detail *d = details; d->name && table == p->close; d++)
        if (kacs_matrix_has_column(table, d->column))
            put_rounded(p, ",",
                        floor(kacs_matrix_entry_with(table, d->column, x, y, sites) * d->factor *
                              d->steps) /
                            d->steps);
}

static void put_pairs(printer *p)
{
    open_list(p, "details");
    for (const struct detail *d = details; d->name; d++)
        if (kacs_matrix_has_column(p->close, d->column))
            put_string(p, p->items++ ? "," : "", d->name);
    close_list(p);
    open_list(p, "pairs");
    for (size_t row = 0; row < p->close->count && !p->writer->failure; row++) {
        open_item(p);
        for (size_t other = 0, next = 0; other < row; other++) {
            if (!kacs_bit_set_has(&p->data->nearby.held, (int64_t)kacs_triangle_cell(row, other)))
                continue;
            put_whole(p, next ? "," : "", other - next);
            put_pair(p, taxon_in(p, row), taxon_in(p, other));
            next = other + 1;
        }
        close_list(p);
        kacs_writer_advance(p->writer);
    }
    close_list(p);
}

/* The pairs come last, since the clusters add to those that are held. */
void kacs_page_data_put(kacs_writer *writer, kacs_page_data *data)
{
    const kacs_tree *tree = data->figure->tree;
    printer p = {writer, data, tree, .close = kacs_close_table(tree->matrix)};
    put_settings(&p);
    put_samples(&p);
    put_metadata(&p);
    put_nodes(&p);
    put_edges(&p, "links", data->forest);
    put_edges(&p, "attachments", data->forest + p.close->count);
    open_list(&p, "history");
    kacs_history_visit(p.close, data->forest, put_step, &p, writer->context);
    close_list(&p);
    put_neighbours(&p);
    put_pairs(&p);
    kacs_put_text(writer, "}\n");
}

bool kacs_page_data_create(kacs_page_data *data, const kacs_figure *figure,
                           const kacs_options *options, kacs_context *context)
{
    const kacs_matrix *close = kacs_close_table(figure->tree->matrix);
    *data = (kacs_page_data){figure, options->threshold, .previous = options->previous};
    if (!kacs_threshold_check(data->threshold, kacs_matrix_has_counts(close),
                              kacs_threshold_ceiling(close), context))
        return false;
    if (data->previous &&
        (data->earlier = kacs_previous_match(data->previous, close, context)) == NULL)
        return false;
    data->forest = kacs_spanning_forest(close, context);
    return data->forest && kacs_nearby_find(&data->nearby, &figure->heat, context);
}

void kacs_page_data_free(kacs_page_data *data)
{
    free(data->earlier);
    free(data->forest);
    kacs_nearby_free(&data->nearby);
}
