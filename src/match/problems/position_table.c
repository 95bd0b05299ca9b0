/* The position table as tab-separated text. */
#include "match/problems/table.h"

#include "core/writer.h"

static const char HEADER[] =
    "record\tposition\tlength\tmatch_record\tmatch_start\tmatch_end\tstrand\n";

/* Rows come by the million with the same two names, so each is inspected once. */
typedef struct cell {
    const char *text;
    size_t length; /* 0 if the text needs changes */
} cell;

static void put_name(kacs_writer *writer, cell *last, const char *name)
{
    if (name != last->text) {
        size_t length = 0;
        while ((unsigned char)name[length] >= ' ' && name[length] != '\x7f')
            length++;
        *last = (cell){name, name[length] || kacs_needs_guard(name) ? 0 : length};
    }
    if (last->length)
        kacs_put_bytes(writer, name, last->length);
    else
        kacs_put_cell(writer, name);
    kacs_put_char(writer, '\t');
}

static void put_row(kacs_writer *writer, cell names[2], const kacs_row *row)
{
    put_name(writer, &names[0], row->record);
    kacs_put_column(writer, row->position);
    kacs_put_column(writer, row->length);
    if (!row->match_record) {
        kacs_put_text(writer, ".\t.\t.\t.\n");
        return;
    }
    put_name(writer, &names[1], row->match_record);
    kacs_put_column(writer, row->match_start);
    kacs_put_column(writer, row->match_end);
    kacs_put_char(writer, row->reverse ? '-' : '+');
    kacs_put_char(writer, '\n');
}

kacs_status kacs_table_write(const kacs_table *table, FILE *stream, kacs_error *error)
{
    kacs_writer writer;
    kacs_writer_open(&writer, stream);
    kacs_put_text(&writer, HEADER);
    cell names[2] = {{0}};
    for (size_t step = 0; step < table->steps.count && !writer.failure; step++) {
        for (int64_t i = table->steps.items[step].start; i < kacs_table_step_limit(table, step);
             i++) {
            kacs_row row;
            kacs_table_step_row(table, step, i, &row);
            put_row(&writer, names, &row);
        }
    }
    return kacs_writer_close(&writer, error);
}
