/* The distance matrix as PHYLIP, NEXUS and a labelled square. */
#include "pairs/write/row_reader.h"

#include "core/writer.h"
#include "pairs/names.h"
#include "pairs/write/tsv.h"

enum {
    NAME_COLUMNS = 10
};

static void put_values(kacs_writer *writer, kacs_row_reader *rows, int replicate, size_t x,
                       size_t count, char separator)
{
    const double *values = kacs_row_reader_read(rows, replicate, x, (kacs_span){0, (int64_t)count});
    const bool counts = rows->matrix->counts;
    for (size_t y = 0; y < count; y++) {
        kacs_put_char(writer, separator);
        kacs_put_distance(writer, values[y], counts);
    }
    kacs_put_char(writer, '\n');
    kacs_writer_advance(writer);
}

static void put_phylip(kacs_writer *writer, kacs_row_reader *rows, int replicate,
                       const kacs_names *names, bool lower)
{
    kacs_put_format(writer, "%zu\n", names->count);
    for (size_t x = 0; x < names->count && !writer->failure; x++) {
        kacs_put_text(writer, names->items[x]);
        for (size_t column = strlen(names->items[x]); column < NAME_COLUMNS; column++)
            kacs_put_char(writer, ' ');
        put_values(writer, rows, replicate, x, lower ? x : names->count, ' ');
    }
}

static void put_square(kacs_writer *writer, kacs_row_reader *rows, const kacs_names *names)
{
    for (size_t x = 0; x < names->count; x++) {
        kacs_put_char(writer, '\t');
        kacs_put_text(writer, names->items[x]);
    }
    kacs_put_char(writer, '\n');
    for (size_t x = 0; x < names->count && !writer->failure; x++) {
        kacs_put_text(writer, names->items[x]);
        put_values(writer, rows, KACS_NO_REPLICATE, x, names->count, '\t');
    }
}

/* Quotes keep NEXUS's own punctuation, and underscores, as they are. */
static void put_taxon(kacs_writer *writer, const char *name)
{
    kacs_put_text(writer, "    '");
    kacs_put_text(writer, name);
    kacs_put_char(writer, '\'');
}

static void put_nexus(kacs_writer *writer, kacs_row_reader *rows, const kacs_names *names)
{
    kacs_put_format(writer, "#NEXUS\n\nBEGIN TAXA;\n  DIMENSIONS NTAX=%zu;\n  TAXLABELS\n",
                    names->count);
    for (size_t x = 0; x < names->count; x++) {
        put_taxon(writer, names->items[x]);
        kacs_put_char(writer, '\n');
    }
    kacs_put_format(writer,
                    "  ;\nEND;\n\nBEGIN DISTANCES;\n  DIMENSIONS NTAX=%zu;\n"
                    "  FORMAT TRIANGLE=BOTH DIAGONAL LABELS;\n  MATRIX\n",
                    names->count);
    for (size_t x = 0; x < names->count && !writer->failure; x++) {
        put_taxon(writer, names->items[x]);
        put_values(writer, rows, KACS_NO_REPLICATE, x, names->count, ' ');
    }
    kacs_put_text(writer, "  ;\nEND;\n");
}

kacs_status kacs_matrix_write(const kacs_matrix *matrix, kacs_format format,
                              const kacs_options *options, FILE *stream, kacs_error *error)
{
    kacs_context context;
    kacs_status status = kacs_context_start(&context, options, error);
    if (status != KACS_OK)
        return status;
    if ((unsigned)format > KACS_FORMAT_SQUARE)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "format %d is not one for a matrix", format);
    if (format == KACS_FORMAT_TSV)
        return kacs_pairs_write(matrix, &context, stream, error);
    if (!matrix->whole)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the matrix lacks some pairs, so it can only be written as tsv");
    kacs_names names;
    kacs_row_reader rows;
    if (!kacs_row_reader_init(&rows, matrix) ||
        !kacs_names_of_matrix(&names, matrix, format, &context.options)) {
        kacs_row_reader_free(&rows);
        return kacs_fail_memory(error);
    }
    kacs_writer writer;
    kacs_writer_open(&writer, stream);
    const int matrices = format <= KACS_FORMAT_PHYLIP_LOWER ? 1 + matrix->replicates : 1;
    kacs_writer_watch(&writer, &context, (double)matrix->count * matrices);
    if (format == KACS_FORMAT_NEXUS)
        put_nexus(&writer, &rows, &names);
    else if (format == KACS_FORMAT_SQUARE)
        put_square(&writer, &rows, &names);
    else
        for (int replicate = KACS_NO_REPLICATE; replicate < matrix->replicates && !writer.failure;
             replicate++)
            put_phylip(&writer, &rows, replicate, &names, format == KACS_FORMAT_PHYLIP_LOWER);
    kacs_names_free(&names);
    kacs_row_reader_free(&rows);
    return kacs_writer_close(&writer, error);
}
