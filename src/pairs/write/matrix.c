/* The distance matrix as PHYLIP, NEXUS and a labelled square, and the table of its names. */
#include "core/notices.h"
#include "core/writer.h"
#include "pairs/columns.h"
#include "pairs/unit.h"
#include "pairs/write/row_reader.h"
#include "pairs/write/tsv.h"

enum {
    NAME_COLUMNS = 10
};

typedef struct matrix_writer {
    kacs_writer out;
    kacs_row_reader rows;
    kacs_names names;
    kacs_matrix_summary summary;
    const char *missing; /* what a pair that is not measured is written as; or NULL, */
    double ceiling;      /* and then this number */
} matrix_writer;

/* Whether a reader would take the measured value for the ceiling. */
static bool resembles_ceiling(const matrix_writer *w, double value)
{
    if (w->summary.missing > 0 || value < KACS_SUBS_CEILING - 1e-10 ||
        kacs_matrix_has_counts(w->rows.matrix))
        return false;
    const double written = kacs_as_written(value, KACS_DISTANCE_DECIMALS);
    return kacs_could_be_ceiling(written) &&
           written == kacs_as_written(w->summary.greatest, KACS_DISTANCE_DECIMALS);
}

static void put_values(matrix_writer *w, int replicate, size_t x, size_t count, char separator)
{
    const double *values =
        kacs_row_reader_read(&w->rows, replicate, x, (kacs_span){0, (int64_t)count});
    const int decimals = kacs_distance_decimals(w->rows.matrix);
    for (size_t y = 0; y < count; y++) {
        kacs_put_char(&w->out, separator);
        if (isnan(values[y]) && w->missing)
            kacs_put_text(&w->out, w->missing);
        else if (resembles_ceiling(w, values[y]))
            kacs_put_value(&w->out, round(values[y]), KACS_NO_CEILING_DECIMALS);
        else
            kacs_put_value(&w->out, isnan(values[y]) ? w->ceiling : values[y], decimals);
    }
    kacs_put_char(&w->out, '\n');
    kacs_writer_advance(&w->out);
}

static void put_phylip(matrix_writer *w, int replicate, bool lower)
{
    kacs_put_format(&w->out, "%zu\n", w->names.count);
    for (size_t x = 0; x < w->names.count && !w->out.failure; x++) {
        kacs_put_text(&w->out, w->names.items[x]);
        for (size_t column = strlen(w->names.items[x]); column < NAME_COLUMNS; column++)
            kacs_put_char(&w->out, ' ');
        put_values(w, replicate, x, lower ? x : w->names.count, ' ');
    }
}

static void put_square(matrix_writer *w)
{
    w->missing = "NA";
    for (size_t x = 0; x < w->names.count; x++) {
        kacs_put_char(&w->out, '\t');
        kacs_put_text(&w->out, w->names.items[x]);
    }
    kacs_put_char(&w->out, '\n');
    for (size_t x = 0; x < w->names.count && !w->out.failure; x++) {
        kacs_put_text(&w->out, w->names.items[x]);
        put_values(w, KACS_NO_REPLICATE, x, w->names.count, '\t');
    }
}

/* Quotes keep NEXUS's own punctuation, and underscores, as they are. */
static void put_taxon(kacs_writer *writer, const char *name)
{
    kacs_put_text(writer, "    '");
    kacs_put_text(writer, name);
    kacs_put_char(writer, '\'');
}

static void put_nexus(matrix_writer *w)
{
    const kacs_names *names = &w->names;
    w->missing = "?";
    kacs_put_format(&w->out, "#NEXUS\n\nBEGIN TAXA;\n  DIMENSIONS NTAX=%zu;\n  TAXLABELS\n",
                    names->count);
    for (size_t x = 0; x < names->count; x++) {
        put_taxon(&w->out, names->items[x]);
        kacs_put_char(&w->out, '\n');
    }
    kacs_put_format(&w->out,
                    "  ;\nEND;\n\nBEGIN DISTANCES;\n  DIMENSIONS NTAX=%zu;\n"
                    "  FORMAT TRIANGLE=BOTH DIAGONAL LABELS%s;\n  MATRIX\n",
                    names->count, w->summary.missing ? " MISSING=?" : "");
    for (size_t x = 0; x < names->count && !w->out.failure; x++) {
        put_taxon(&w->out, names->items[x]);
        put_values(w, KACS_NO_REPLICATE, x, names->count, ' ');
    }
    kacs_put_text(&w->out, "  ;\nEND;\n");
}

/* Returns the ceiling, and tells of the pairs that get it. */
static double choose_ceiling(const kacs_matrix *matrix, kacs_matrix_summary summary,
                             kacs_context *context)
{
    const double ceiling = kacs_unit_ceiling(matrix->unit, summary.greatest);
    kacs_notices pairs = {context, .code = KACS_NOTICE_WRITTEN_AS_CEILING};
    for (size_t y = 0; summary.missing > 0 && y < matrix->count && kacs_context_poll(context); y++)
        for (size_t x = 0; x < y; x++)
            if (kacs_matrix_lacks(matrix, x, y))
                kacs_notices_add(&pairs, (kacs_notice){.genome = matrix->names[x],
                                                       .other = matrix->names[y],
                                                       .value = ceiling});
    kacs_notices_report(&pairs);
    return ceiling;
}

static kacs_status put_matrix(matrix_writer *w, kacs_format format, kacs_context *context,
                              FILE *stream, kacs_error *error)
{
    const kacs_matrix *matrix = w->rows.matrix;
    const bool is_phylip = format <= KACS_FORMAT_PHYLIP_LOWER;
    w->summary = kacs_matrix_summarise(matrix);
    w->ceiling = is_phylip ? choose_ceiling(matrix, w->summary, context) : 0;
    kacs_writer_open(&w->out, stream);
    kacs_writer_watch(&w->out, context,
                      (double)matrix->count * (is_phylip ? 1 + matrix->replicates : 1));
    if (format == KACS_FORMAT_NEXUS)
        put_nexus(w);
    else if (format == KACS_FORMAT_SQUARE)
        put_square(w);
    for (int r = KACS_NO_REPLICATE; is_phylip && r < matrix->replicates && !w->out.failure; r++)
        put_phylip(w, r, format == KACS_FORMAT_PHYLIP_LOWER);
    return kacs_writer_close(&w->out, error);
}

kacs_status kacs_matrix_write(const kacs_matrix *matrix, kacs_format format,
                              const kacs_options *options, FILE *stream, kacs_error *error)
{
    if (format == KACS_FORMAT_TSV)
        return kacs_pairs_tabulate(matrix, options, (kacs_outlet){.stream = stream}, error);
    kacs_context context;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    if ((unsigned)format > KACS_FORMAT_SQUARE)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "format %d is not one for a matrix", format);
    if (!kacs_matrix_is_whole(matrix))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the matrix lacks some pairs, so it can only be written as tsv");
    matrix_writer w = {.missing = NULL};
    status = kacs_row_reader_init(&w.rows, matrix) &&
                     kacs_names_format(&w.names, kacs_matrix_names(matrix), format, &context)
                 ? put_matrix(&w, format, &context, stream, error)
                 : kacs_fail_memory(error);
    kacs_names_free(&w.names);
    kacs_row_reader_free(&w.rows);
    return status;
}

kacs_status kacs_matrix_write_names(const kacs_matrix *matrix, kacs_format format, FILE *stream,
                                    kacs_error *error)
{
    kacs_names names;
    if (!kacs_names_format(&names, kacs_matrix_names(matrix), format, NULL))
        return kacs_fail_memory(error);
    kacs_writer writer;
    kacs_writer_open(&writer, stream);
    kacs_put_text(&writer, "written\tname\n");
    for (size_t n = 0; n < names.count; n++) {
        kacs_put_cell(&writer, names.items[n]);
        kacs_put_char(&writer, '\t');
        kacs_put_cell(&writer, matrix->names[n]);
        kacs_put_char(&writer, '\n');
    }
    kacs_names_free(&names);
    return kacs_writer_close(&writer, error);
}
