/* The parts of the report other than its figure: the table of genomes, and the data of page.js. */
#include "report/page.h"

#include "report/figure/labels.h"

/* A column about a genome and its nearest neighbour. */
typedef struct pair_column {
    kacs_column name;
    int decimals;
    const char *heading; /* NULL for the counts, whose name depends on the alphabet */
    double factor;       /* to percent */
} pair_column;

static const pair_column pair_columns[] = {{KACS_COLUMN_DIFFERENCES, 0, NULL, 1},
                                           {KACS_COLUMN_ANI, 2, "ANI", 1},
                                           {KACS_COLUMN_AAI, 2, "AAI", 1},
                                           {KACS_COLUMN_COVERED_X, 1, "Covered", 100},
                                           {0}};

/* In a matrix of counts, the distance is the count. */
static bool is_shown(const kacs_matrix *matrix, const pair_column *column)
{
    return kacs_matrix_has_column(matrix, column->name) &&
           (column->heading || !kacs_matrix_has_counts(matrix));
}

static void put_text_cell(kacs_writer *writer, const char *text)
{
    kacs_put_text(writer, "<td>");
    kacs_put_markup(writer, text ? text : "");
    kacs_put_text(writer, "</td>");
}

static void put_number_cell(kacs_writer *writer, const char *text)
{
    kacs_put_format(writer, "<td class='number'>%s</td>", text);
}

/* A percentage is rounded down, so that 100 means all. */
static kacs_numeral numeral_of(const pair_column *column, double value)
{
    kacs_numeral numeral = {""};
    if (isnan(value))
        return numeral;
    if (!column->heading)
        return kacs_numeral_of_count(value);
    const double scale = pow(10, column->decimals);
    (void)snprintf(numeral.text, sizeof numeral.text, "%.*f%%", column->decimals,
                   floor(value * column->factor * scale) / scale);
    return numeral;
}

static void put_nearest(kacs_writer *writer, const kacs_matrix *matrix, size_t x)
{
    const size_t y = kacs_matrix_nearest(matrix, x);
    const kacs_numeral distance = kacs_numeral_of_distance(kacs_matrix_distance(matrix, x, y),
                                                           kacs_matrix_has_counts(matrix));
    put_text_cell(writer, y != x ? matrix->names[y] : NULL);
    put_number_cell(writer, y != x ? distance.text : "");
    for (const pair_column *column = pair_columns; column->name; column++)
        if (is_shown(matrix, column))
            put_number_cell(
                writer,
                numeral_of(column, y != x ? kacs_matrix_entry(matrix, column->name, x, y) : NAN)
                    .text);
}

static void put_genome(kacs_writer *writer, const kacs_figure *figure, size_t x)
{
    const kacs_matrix *matrix = figure->tree->matrix;
    const kacs_genomes *genomes = matrix->genomes;
    kacs_put_text(writer, "<tr>");
    put_text_cell(writer, matrix->names[x]);
    for (int c = 0; c < figure->colouring_count; c++)
        put_text_cell(writer, figure->colourings[c].column->values[x]);
    if (genomes) {
        const uint64_t counts[] = {kacs_genomes_length(genomes, x),
                                   kacs_genomes_records(genomes, x),
                                   kacs_genomes_ambiguous(genomes, x)};
        for (size_t c = 0; c < sizeof counts / sizeof *counts; c++)
            put_number_cell(writer, kacs_numeral_of_count((double)counts[c]).text);
    }
    put_nearest(writer, matrix, x);
    kacs_put_text(writer, "</tr>\n");
}

static void put_number_heading(kacs_writer *writer, const char *text)
{
    kacs_put_format(writer, "<th class='number'>%s</th>", text);
}

static void put_headings(kacs_writer *writer, const kacs_figure *figure)
{
    const kacs_matrix *matrix = figure->tree->matrix;
    kacs_put_text(writer, "<thead><tr><th>Name</th>");
    for (int c = 0; c < figure->colouring_count; c++) {
        kacs_put_text(writer, "<th class='metadata'>");
        kacs_put_markup(writer, figure->colourings[c].column->heading);
        kacs_put_text(writer, "</th>");
    }
    if (matrix->genomes) {
        const bool is_dna = kacs_genomes_alphabet(matrix->genomes) == KACS_ALPHABET_DNA;
        put_number_heading(writer, is_dna ? "Bases" : "Amino acids");
        put_number_heading(writer, is_dna ? "Contigs" : "Proteins");
        put_number_heading(writer, "Ambiguous");
    }
    kacs_put_text(writer, "<th>Nearest neighbour</th>");
    put_number_heading(writer, kacs_matrix_has_counts(matrix) ? "SNPs" : "Distance");
    for (const pair_column *column = pair_columns; column->name; column++)
        if (is_shown(matrix, column))
            put_number_heading(writer, column->heading ? column->heading : kacs_count_noun(matrix));
    kacs_put_text(writer, "</tr></thead>\n");
}

void kacs_page_put_table(kacs_writer *writer, const kacs_figure *figure)
{
    kacs_put_text(writer, "<div class='wide'><table id='genomes'>\n");
    put_headings(writer, figure);
    for (int row = 0; row < figure->tree->phylogeny.leaves && !writer->failure; row++) {
        put_genome(writer, figure, (size_t)figure->heat.leaves[row]);
        kacs_writer_advance(writer);
    }
    kacs_put_text(writer, "</table></div>\n");
}

/* ---- The data, whose fields the head of page.js describes ---- */

typedef void put_cell_fn(kacs_writer *writer, const kacs_heat *heat, int row, int column);

static void put_value(kacs_writer *writer, bool is_whole, double value)
{
    if (isnan(value))
        kacs_put_text(writer, "null");
    else
        kacs_put_format(writer, is_whole ? "%.0f" : "%.6g", value);
}

static void put_distance(kacs_writer *writer, const kacs_heat *heat, int row, int column)
{
    put_value(writer, kacs_matrix_has_counts(heat->matrix), kacs_heat_distance(heat, row, column));
}

static void put_differences(kacs_writer *writer, const kacs_heat *heat, int row, int column)
{
    put_value(writer, true, kacs_heat_differences(heat, row, column));
}

static void put_covered(kacs_writer *writer, const kacs_heat *heat, int row, int column)
{
    put_value(writer, true,
              floor(100 * kacs_matrix_covered(heat->matrix, kacs_heat_taxon(heat, row),
                                              kacs_heat_taxon(heat, column))));
}

static void put_rows(kacs_writer *writer, const kacs_heat *heat, const char *field, bool is_square,
                     put_cell_fn *put_cell)
{
    kacs_put_format(writer, ",\n\"%s\": [", field);
    for (int row = 0; row < heat->size; row++) {
        kacs_put_text(writer, row ? ",\n[" : "\n[");
        for (int column = 0; column < (is_square ? heat->size : row); column++) {
            kacs_put_text(writer, column ? "," : "");
            put_cell(writer, heat, row, column);
        }
        kacs_put_char(writer, ']');
    }
    kacs_put_char(writer, ']');
}

/* With 15 digits, a distance that was read or written with fewer comes back exactly. */
static void put_links(kacs_writer *writer, const kacs_tree *tree, const char *field,
                      const kacs_link *links)
{
    const kacs_node *nodes = tree->phylogeny.nodes;
    const kacs_verdict *verdicts = tree->matrix->verdicts;
    const char *separator = "";
    kacs_put_format(writer, ",\n\"%s\": [", field);
    for (const kacs_link *link = links; link < links + tree->matrix->count; link++) {
        if (isinf(link->distance))
            continue;
        kacs_put_format(writer, "%s[%d,%d,%.15g,%d]", separator, nodes[link->taxon].first_leaf,
                        nodes[link->other].first_leaf, link->distance,
                        verdicts && verdicts[link->taxon].status != KACS_SAMPLE_OK);
        separator = ",";
    }
    kacs_put_char(writer, ']');
}

void kacs_page_put_data(kacs_writer *writer, const kacs_figure *figure, const kacs_link *links)
{
    const kacs_heat *heat = &figure->heat;
    const kacs_matrix *matrix = heat->matrix;
    const char *noun = kacs_count_noun(matrix);
    kacs_put_format(writer, "{\"stride\": %d, \"counts\": %s, \"noun\": \"%s\"", heat->stride,
                    kacs_matrix_has_counts(matrix) ? "true" : "false", noun ? noun : "");
    kacs_put_format(writer, ", \"missing\": \"%s\"", kacs_heat_missing_label(heat));
    put_links(writer, figure->tree, "links", links);
    put_links(writer, figure->tree, "attachments", links + matrix->count);
    put_rows(writer, heat, "distances", false, put_distance);
    if (noun && !kacs_matrix_has_counts(matrix))
        put_rows(writer, heat, "differences", false, put_differences);
    if (kacs_matrix_has_column(matrix, KACS_COLUMN_COVERED_X))
        put_rows(writer, heat, "covered", true, put_covered);
    kacs_put_text(writer, "}\n");
}
