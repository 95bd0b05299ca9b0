/* One HTML page for a tree. It reads without scripts, too. */
#include "batch/matrix.h"
#include "format/report/figure.h"
#include "format/report/page.h"

#include <math.h>

enum {
    OVERVIEW_LEAVES = 60 /* more names than this do not fit a screen */
};

static void put_summary(kacs_writer *writer, const kacs_tree *tree)
{
    const kacs_matrix *matrix = tree->matrix;

    kacs_put_format(writer, "<h1>Tree of %zu genomes</h1>\n<p>%s on %s%s. ", matrix->count,
                    tree->bionj ? "BIONJ" : "Neighbour joining", matrix->title,
                    tree->refined ? ", refined by balanced minimum evolution" : "");
    if (!tree->rooted)
        kacs_put_text(writer, "The tree is unrooted. ");
    if (matrix->replicates > 0)
        kacs_put_format(writer, "Supports are percentages of %d bootstrap replicates. ",
                        matrix->replicates);
    if (tree->measured.missing > 0)
        kacs_put_format(writer,
                        "Grey cells are pairs that were not measured (%zu). The tree takes them "
                        "for missing data, and a branch that rests on them has no support. ",
                        tree->measured.missing);
    kacs_put_text(writer, "Point at the heat map for a value.</p>\n");
}

static void put_figures(kacs_writer *writer, const kacs_figure *figure)
{
    static const char button[] = "<button>Save as SVG</button></figure>\n";
    if (figure->heat.stride > 1)
        kacs_put_format(writer, "<p>The heat map shows one genome in %d.</p>\n",
                        figure->heat.stride);
    if (figure->heat.tree->phylogeny.leaves > OVERVIEW_LEAVES) {
        kacs_put_text(writer, "<h2>Overview</h2>\n<figure>");
        kacs_figure_put_overview(writer, figure);
        kacs_put_text(writer, button);
        kacs_put_text(writer, "<h2>With names</h2>\n");
    }
    kacs_put_text(writer, "<figure>");
    kacs_figure_put(writer, figure);
    kacs_put_text(writer, button);
}

/* In groups of three digits. */
static void put_grouped(kacs_writer *writer, uint64_t value)
{
    if (value >= 1000)
        put_grouped(writer, value / 1000);
    kacs_put_format(writer, value >= 1000 ? ",%03u" : "%u", (unsigned)(value % 1000));
}

/* Two more cells, which are empty if the genome shares too little with every other. */
static void put_nearest(kacs_writer *writer, const kacs_matrix *matrix, size_t x)
{
    size_t nearest = x;
    double least = INFINITY;
    for (size_t y = 0; y < matrix->count; y++) {
        const double distance = y == x ? INFINITY : kacs_matrix_distance(matrix, x, y);
        if (distance < least && kacs_matrix_is_informed(matrix, x, y)) {
            nearest = y;
            least = distance;
        }
    }
    kacs_put_text(writer, "</td><td>");
    if (nearest != x)
        kacs_put_markup(writer, kacs_matrix_name(matrix, nearest));
    kacs_put_text(writer, "</td><td class='number'>");
    if (nearest != x)
        kacs_put_format(writer, matrix->counts ? "%.0f" : "%#.4g", least);
}

static void put_genome(kacs_writer *writer, const kacs_matrix *matrix, size_t x)
{
    kacs_put_text(writer, "<tr><td>");
    kacs_put_markup(writer, kacs_matrix_name(matrix, x));
    const kacs_genomes *genomes = matrix->genomes;
    if (genomes) {
        const uint64_t counts[] = {kacs_genomes_length(genomes, x),
                                   kacs_genomes_records(genomes, x),
                                   kacs_genomes_ambiguous(genomes, x)};
        for (size_t c = 0; c < sizeof counts / sizeof *counts; c++) {
            kacs_put_text(writer, "</td><td class='number'>");
            put_grouped(writer, counts[c]);
        }
    }
    put_nearest(writer, matrix, x);
    kacs_put_text(writer, "</td></tr>\n");
}

static void put_genomes(kacs_writer *writer, const kacs_heat *heat)
{
    const kacs_matrix *matrix = heat->tree->matrix;
    kacs_put_text(writer, "<h2>Genomes</h2>\n<table>\n<tr><th>Name</th>");
    if (matrix->genomes)
        kacs_put_text(writer, "<th class='number'>Length</th><th class='number'>Contigs</th>"
                              "<th class='number'>Ambiguous letters</th>");
    kacs_put_text(writer, "<th>Nearest neighbour</th><th class='number'>Distance</th></tr>\n");
    for (size_t row = 0; row < matrix->count && !writer->failure; row++) {
        put_genome(writer, matrix, (size_t)heat->leaves[row]);
        kacs_writer_advance(writer);
    }
    kacs_put_text(writer, "</table>\n");
}

static void put_quote(kacs_writer *writer, const char *id, const char *text)
{
    if (!text)
        return;
    kacs_put_format(writer, "<pre id='%s'>", id);
    kacs_put_markup(writer, text);
    kacs_put_text(writer, "</pre>\n");
}

static void put_page(kacs_writer *writer, const kacs_figure *figure, const char *command,
                     const char *warnings)
{
    kacs_put_text(writer, kacs_page_head);
    put_summary(writer, figure->heat.tree);
    if (warnings)
        kacs_put_text(writer, "<p><a href='#warnings'>The run gave warnings.</a></p>\n");
    put_figures(writer, figure);
    put_genomes(writer, &figure->heat);
    kacs_put_format(writer, "<h2>Warnings</h2>\n%s", warnings ? "" : "<p>None.</p>\n");
    put_quote(writer, "warnings", warnings);
    kacs_put_text(writer, "<h2>Command</h2>\n");
    put_quote(writer, "command", command);
    kacs_put_format(writer, "<p>kacs %s</p>\n<div id='tip' hidden></div>\n", kacs_version());
    kacs_put_format(writer,
                    "<script>\nconst stride = %d;\nconst distances = ", figure->heat.stride);
    kacs_heat_put_values(writer, &figure->heat);
    kacs_put_text(writer, ";\n");
    kacs_put_text(writer, kacs_page_script);
    kacs_put_text(writer, "</script>\n</body>\n</html>\n");
}

static void note_invalid_names(const kacs_matrix *matrix, const kacs_options *options)
{
    kacs_roll names = {.most = KACS_NAMED_GENOMES};
    for (size_t x = 0; x < matrix->count; x++)
        if (!kacs_is_utf8(matrix->names[x]))
            kacs_roll_add(&names, 0, "'%.100s'", matrix->names[x]);
    if (names.count > 0)
        kacs_say(options, KACS_LEVEL_NOTE,
                 "%zu %s not valid UTF-8, and the report has '_' for the stray bytes: %s",
                 names.count, kacs_roll_word(&names, "name is", "names are"),
                 kacs_roll_list(&names));
}

kacs_status kacs_report_write(const kacs_tree *tree, const kacs_options *options,
                              const char *command, const char *warnings, FILE *stream,
                              kacs_error *error)
{
    kacs_monitor monitor;
    kacs_status status = kacs_monitor_start(&monitor, options, error);
    if (status != KACS_OK)
        return status;
    note_invalid_names(tree->matrix, &monitor.options);
    kacs_figure figure;
    status = kacs_figure_create(&figure, tree) ? KACS_OK : kacs_fail_memory(error);
    if (status == KACS_OK) {
        kacs_writer writer;
        kacs_writer_open(&writer, stream);
        kacs_writer_watch(&writer, &monitor, (double)tree->matrix->count);
        put_page(&writer, &figure, command, warnings && *warnings ? warnings : NULL);
        status = kacs_writer_close(&writer, error);
    }
    kacs_figure_free(&figure);
    return status;
}

kacs_status kacs_tree_write_report(const kacs_tree *tree, const char *command, const char *warnings,
                                   FILE *stream, kacs_error *error)
{
    return kacs_report_write(tree, NULL, command, warnings, stream, error);
}
