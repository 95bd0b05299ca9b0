/* One HTML page for a tree, which fills the slots of page/page.html. Its figure reads without
 * scripts too. The script makes the tables and the other figures from the data. */
#include "report/figure/labels.h"
#include "report/page/data.h"

/* The build embeds these. The script is the modules of page/, one after another. */
extern const unsigned char kacs_page_css[];
extern const unsigned char kacs_page_html[];
extern const unsigned char kacs_script_js[];

/* Per site: a few thousand SNPs in a bacterium. */
static const double STRAIN_DISTANCE = 0.001;

typedef struct page {
    kacs_writer writer;
    kacs_figure figure;
    kacs_page_data data;
    const kacs_metadata *metadata; /* or NULL */
    const char *command;           /* or NULL */
    const char *warnings;          /* likewise */
} page;

static void put_count(page *p)
{
    kacs_put_text(&p->writer, kacs_numeral_of_count((double)p->figure.tree->matrix->count).text);
}

/* The first and the last name tell the tabs of two reports apart. */
static void put_span(page *p)
{
    const kacs_tree *tree = p->figure.tree;
    const kacs_matrix *matrix = tree->matrix;
    kacs_put_markup(&p->writer, matrix->names[tree->order[0]]);
    kacs_put_text(&p->writer, " to ");
    kacs_put_markup(&p->writer, matrix->names[tree->order[matrix->count - 1]]);
}

static void put_method(page *p)
{
    kacs_writer *writer = &p->writer;
    const kacs_tree *tree = p->figure.tree;
    const kacs_matrix *matrix = tree->matrix;
    kacs_put_format(writer, "<p>%s on %s%s%s. ", tree->bionj ? "BIONJ" : "Neighbour joining",
                    kacs_unit_name(matrix->genomes ? matrix->unit : KACS_UNIT_UNKNOWN),
                    matrix->groups ? " between species and on SNPs within each" : "",
                    tree->refined ? ", refined by balanced minimum evolution" : "");
    if (matrix->tree_snps || matrix->groups)
        kacs_put_text(
            writer,
            "Each cell has the pair's own count. The branches rest on the sites that the genomes "
            "share, and may include recombination, so they need not add up to it. ");
    if (!tree->rooted)
        kacs_put_text(writer, "The tree is unrooted, and is drawn from its midpoint. ");
    if (matrix->replicates > 0)
        kacs_put_format(writer, "Supports are percentages of %d bootstrap replicates. ",
                        matrix->replicates);
    kacs_put_text(writer, "</p>\n");
}

static bool has_uncounted_strains(const kacs_heat *heat)
{
    const kacs_ramp *ramp = &heat->ramps[KACS_RAMP_CLOSE];
    const kacs_genomes *genomes = ramp->table->genomes;
    const double close = fmin(ramp->spread.median, ramp->spread.near);
    return genomes && genomes->alphabet == KACS_ALPHABET_DNA &&
           !kacs_matrix_has_counts(ramp->table) && close > 0 && close < STRAIN_DISTANCE;
}

/* What a reader must know so as not to misread the figure. */
static void put_cautions(page *p)
{
    kacs_writer *writer = &p->writer;
    const kacs_figure *figure = &p->figure;
    if (figure->tree->measured.missing > 0)
        kacs_put_format(writer,
                        "<p>Hatched cells are pairs that were not measured (%zu). The tree takes "
                        "them for missing data, and a branch that rests on them has no "
                        "support.</p>\n",
                        figure->tree->measured.missing);
    if (figure->heat.doubtful > 0)
        kacs_put_format(writer,
                        "<p>Hatched pairs (%zu) have a partial or mixed sample, which seems closer "
                        "to others than it is. Do not trust its place in the tree.</p>\n",
                        figure->heat.doubtful);
    if (has_uncounted_strains(&figure->heat)) {
        kacs_put_text(writer, "<p>There are close strains here. To count their SNPs, use <code>");
        kacs_put_markup(writer, kacs_term_text(writer->context, KACS_TERM_DISTANCE));
        kacs_put_text(writer, " snps</code>.</p>\n");
    }
    if (p->metadata && p->metadata->count > KACS_MOST_COLOURINGS)
        kacs_put_format(writer, "<p>The page has %d of the metadata's %zu columns.</p>\n",
                        KACS_MOST_COLOURINGS, p->metadata->count);
}

static bool has_overview(const page *p)
{
    return p->figure.tree->phylogeny.leaves > KACS_OVERVIEW_LEAVES;
}

static void put_figure(page *p, bool overview)
{
    kacs_put_text(&p->writer, "<figure>");
    kacs_figure_put(&p->writer, &p->figure, overview);
    kacs_put_text(&p->writer, "</figure>\n");
}

static void put_first_figure(page *p)
{
    put_figure(p, has_overview(p));
}

static void put_names(page *p)
{
    if (!has_overview(p))
        return;
    kacs_put_text(&p->writer, "<section id='names'>\n<h2>The tree with all names</h2>\n");
    put_figure(p, false);
    kacs_put_text(&p->writer, "</section>\n");
}

static void put_quote(kacs_writer *writer, const char *id, const char *text)
{
    if (!text)
        return;
    kacs_put_format(writer, "<pre id='%s'>", id);
    kacs_put_markup(writer, text);
    kacs_put_text(writer, "</pre>\n");
}

static void put_run(page *p)
{
    put_quote(&p->writer, "command", p->command);
    kacs_put_format(&p->writer, "<p>kacs %s</p>\n<p>The run gave %s</p>\n", kacs_version(),
                    p->warnings ? "these warnings:" : "no warnings.");
    put_quote(&p->writer, "warnings", p->warnings);
}

static void put_data(page *p)
{
    kacs_page_data_put(&p->writer, &p->data);
}

/* Each has a function or a text. */
static const struct slot {
    const char *mark;
    void (*put)(page *p);
    const unsigned char *text;
} slots[] = {{"{{count}}", .put = put_count},       {"{{span}}", .put = put_span},
             {"{{style}}", .text = kacs_page_css},  {"{{method}}", .put = put_method},
             {"{{cautions}}", .put = put_cautions}, {"{{figure}}", .put = put_first_figure},
             {"{{run}}", .put = put_run},           {"{{names}}", .put = put_names},
             {"{{data}}", .put = put_data},         {"{{script}}", .text = kacs_script_js}};

static void fill_slots(page *p, const char *text)
{
    for (const char *mark; (mark = strstr(text, "{{")) != NULL;) {
        const struct slot *slot = slots;
        while (strncmp(mark, slot->mark, strlen(slot->mark)) != 0)
            slot++;
        kacs_put_bytes(&p->writer, text, (size_t)(mark - text));
        if (slot->put)
            slot->put(p);
        else
            kacs_put_text(&p->writer, (const char *)slot->text);
        text = mark + strlen(slot->mark);
    }
    kacs_put_text(&p->writer, text);
}

static kacs_status write_page(page *p, FILE *stream, kacs_context *context, kacs_error *error)
{
    kacs_writer_open(&p->writer, stream);
    kacs_writer_watch(&p->writer, context, (double)p->figure.tree->matrix->count);
    fill_slots(p, (const char *)kacs_page_html);
    const kacs_status status = kacs_writer_close(&p->writer, error);
    return status == KACS_OK ? kacs_context_finish(context, error) : status;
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
    if (status == KACS_OK)
        status = kacs_page_data_create(&p.data, &p.figure, options, &context)
                     ? write_page(&p, stream, &context, error)
                     : kacs_context_finish(&context, error);
    kacs_page_data_free(&p.data);
    kacs_figure_free(&p.figure);
    return status;
}
