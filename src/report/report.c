/* One HTML page for a tree. It reads without scripts too, and then lacks only the controls. */
#include "report/figure/labels.h"
#include "report/page.h"

#include <stdlib.h>

typedef struct page {
    kacs_writer writer;
    kacs_figure figure;
    kacs_link *links;
    const kacs_metadata *metadata; /* or NULL */
    const char *command;           /* or NULL */
    const char *warnings;          /* likewise */
} page;

/* The policy forbids the page any request. */
static void put_head(kacs_writer *writer)
{
    kacs_put_text(writer,
                  "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
                  "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
                  "<meta http-equiv='Content-Security-Policy'\n  content=\"default-src 'none'; "
                  "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
                  "<title>kacs report</title>\n<style>\n");
    kacs_put_text(writer, (const char *)kacs_page_css);
    kacs_put_text(writer, "</style>\n</head>\n<body>\n");
}

static void put_method(kacs_writer *writer, const kacs_tree *tree)
{
    const kacs_matrix *matrix = tree->matrix;
    kacs_put_format(writer, "<h1>Tree of %zu genomes</h1>\n<p>%s on %s%s. ", matrix->count,
                    tree->bionj ? "BIONJ" : "Neighbour joining",
                    matrix->groups
                        ? "distances that nest strains within species"
                        : kacs_unit_name(matrix->genomes ? matrix->unit : KACS_UNIT_UNKNOWN),
                    tree->refined ? ", refined by balanced minimum evolution" : "");
    if (!tree->rooted)
        kacs_put_text(writer, "The tree is unrooted. ");
    if (matrix->replicates > 0)
        kacs_put_format(writer, "Supports are percentages of %d bootstrap replicates. ",
                        matrix->replicates);
    kacs_put_text(writer, "</p>\n<p>Point at the heat map for a pair's values.</p>\n");
}

/* What a reader must know so as not to misread the figure. */
static void put_cautions(page *p)
{
    kacs_writer *writer = &p->writer;
    const kacs_figure *figure = &p->figure;
    const kacs_matrix *matrix = figure->tree->matrix;
    if (figure->tree->measured.missing > 0)
        kacs_put_format(writer,
                        "<p>Hatched cells are pairs that were not measured (%zu). The tree takes "
                        "them for missing data, and a branch that rests on them has no "
                        "support.</p>\n",
                        figure->tree->measured.missing);
    if (figure->heat.doubtful > 0)
        kacs_put_format(writer,
                        "<p>Hatched pairs (%zu) have a partial or mixed genome, whose "
                        "counts are too low to say that they are close. The tree does rest on "
                        "them, so do not trust the place of such a genome.</p>\n",
                        figure->heat.doubtful);
    if (figure->wants_counts && matrix->genomes && !matrix->groups &&
        kacs_genomes_alphabet(matrix->genomes) == KACS_ALPHABET_DNA) {
        kacs_put_format(writer, "<p>There are close strains here. %s use <code>",
                        kacs_count_noun(matrix)
                            ? "Their SNPs include recombination and errors of assembly; to "
                              "filter those out,"
                            : "To count their SNPs,");
        kacs_put_markup(writer, kacs_term_text(writer->context, KACS_TERM_DISTANCE));
        kacs_put_text(writer, " snps</code>.</p>\n");
    }
    if (p->metadata && p->metadata->count > KACS_MOST_COLOURINGS)
        kacs_put_format(writer, "<p>The page has %d of the metadata's %zu columns.</p>\n",
                        KACS_MOST_COLOURINGS, p->metadata->count);
    if (p->warnings)
        kacs_put_text(writer, "<p><a href='#warnings'>The run gave warnings.</a></p>\n");
}

static void put_controls(kacs_writer *writer, const kacs_figure *figure)
{
    kacs_put_text(writer, "<form id='controls' autocomplete='off' hidden>\n"
                          "<label>Find <input id='search' type='search' size='14'> "
                          "<output id='matches'></output></label>\n");
    if (figure->colouring_count > 0) {
        kacs_put_text(writer, "<label>Colour by <select id='column'>");
        for (int c = 0; c < figure->colouring_count; c++) {
            kacs_put_text(writer, c == figure->chosen ? "<option selected>" : "<option>");
            kacs_put_markup(writer, figure->colourings[c].column->heading);
            kacs_put_text(writer, "</option>");
        }
        kacs_put_text(writer, "</select></label>\n");
    }
    if (figure->tree->matrix->replicates > 0)
        kacs_put_text(writer, "<label>Hide supports below <input id='support' type='number' "
                              "min='0' max='100' step='5' value='0'></label>\n");
    kacs_put_text(writer,
                  "<label><input id='cladogram' type='checkbox'> Cladogram</label>\n"
                  "<label><input id='log' type='checkbox'> Log colours</label>\n"
                  "<span><label>Clusters within <input id='threshold' type='number' min='0' "
                  "step='any'></label> <input id='slider' type='range' min='-1' value='-1' "
                  "aria-label='Threshold of the clusters'> <output id='clusters'></output></span>\n"
                  "</form>\n");
}

static void put_figure(kacs_writer *writer, const kacs_figure *figure, bool overview)
{
    kacs_put_text(writer, "<figure>");
    kacs_figure_put(writer, figure, overview);
    kacs_put_text(writer, "<button hidden>Save as SVG</button></figure>\n");
}

static void put_quote(kacs_writer *writer, const char *id, const char *text)
{
    if (!text)
        return;
    kacs_put_format(writer, "<pre id='%s'>", id);
    kacs_put_markup(writer, text);
    kacs_put_text(writer, "</pre>\n");
}

static void put_page(page *p)
{
    kacs_writer *writer = &p->writer;
    const kacs_figure *figure = &p->figure;
    put_head(writer);
    put_method(writer, figure->tree);
    put_cautions(p);
    put_controls(writer, figure);
    if (figure->tree->phylogeny.leaves > KACS_OVERVIEW_LEAVES) {
        put_figure(writer, figure, true);
        kacs_put_text(writer, "<h2>With names</h2>\n");
    }
    put_figure(writer, figure, false);
    kacs_put_text(writer, "<h2>Genomes</h2>\n");
    kacs_page_put_table(writer, figure);
    kacs_put_format(writer, "<h2>Warnings</h2>\n%s", p->warnings ? "" : "<p>None.</p>\n");
    put_quote(writer, "warnings", p->warnings);
    kacs_put_text(writer, "<h2>Command</h2>\n");
    put_quote(writer, "command", p->command);
    kacs_put_format(writer, "<p>kacs %s</p>\n<div id='tip' hidden></div>\n", kacs_version());
    kacs_put_text(writer, "<script id='data' type='application/json'>\n");
    kacs_page_put_data(writer, figure, p->links);
    kacs_put_text(writer, "</script>\n<script type='module'>\n");
    kacs_put_text(writer, (const char *)kacs_page_js);
    kacs_put_text(writer, "</script>\n</body>\n</html>\n");
}

kacs_status kacs_report_write(const kacs_tree *tree, const kacs_options *options,
                              const char *command, const char *warnings, FILE *stream,
                              kacs_error *error)
{
    kacs_context context;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    page p = {.metadata = options->metadata,
              .command = command,
              .warnings = warnings && *warnings ? warnings : NULL};
    status =
        kacs_figure_create(&p.figure, tree, kacs_figure_params_of(options, true), &context, error);
    if (status == KACS_OK && (p.links = kacs_spanning_forest(tree->matrix, &context)) == NULL)
        status = kacs_context_finish(&context, error);
    if (p.links) {
        kacs_writer_open(&p.writer, stream);
        kacs_writer_watch(&p.writer, &context, (double)tree->matrix->count);
        put_page(&p);
        status = kacs_writer_close(&p.writer, error);
    }
    free(p.links);
    kacs_figure_free(&p.figure);
    return status;
}
