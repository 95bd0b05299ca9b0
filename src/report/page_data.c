/* The head of page.js describes the fields. */
#include "report/figure/labels.h"
#include "report/page.h"

#include <math.h>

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
static void put_links(kacs_writer *writer, const kacs_phylogeny *tree, const kacs_link *links)
{
    const char *separator = "";
    kacs_put_text(writer, ",\n\"links\": [");
    for (const kacs_link *link = links; link < links + tree->leaves; link++) {
        if (isinf(link->distance))
            continue;
        kacs_put_format(writer, "%s[%d,%d,%.15g]", separator, tree->nodes[link->taxon].first_leaf,
                        tree->nodes[link->other].first_leaf, link->distance);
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
    put_links(writer, &figure->tree->phylogeny, links);
    put_rows(writer, heat, "distances", false, put_distance);
    if (noun && !kacs_matrix_has_counts(matrix))
        put_rows(writer, heat, "differences", false, put_differences);
    if (kacs_matrix_has_column(matrix, KACS_COLUMN_COVERED_X))
        put_rows(writer, heat, "covered", true, put_covered);
    kacs_put_text(writer, "}\n");
}
