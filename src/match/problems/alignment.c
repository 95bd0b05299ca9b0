/* A match as two rows of letters, with a bar between those that agree. */
#include "match/extend/traceback.h"

#include "core/writer.h"
#include "match/problems/table.h"

#include <inttypes.h>

enum {
    WIDTH = 60
};

/* A row begins with the position of its next letter. */
static void put_row(kacs_writer *writer, char genome, const char *letters, int64_t count,
                    int64_t *position, int direction)
{
    kacs_put_format(writer, "%c %10" PRId64 " %.*s\n", genome, *position, (int)count, letters);
    for (int64_t c = 0; c < count; c++)
        *position += letters[c] == '-' ? 0 : direction;
}

static void put_alignment(kacs_writer *writer, const kacs_alignment *a, const kacs_row *row)
{
    int64_t x = (int64_t)row->position;
    int64_t y = row->reverse ? (int64_t)row->match_end - 1 : (int64_t)row->match_start;
    for (int64_t first = 0; first < a->columns; first += WIDTH) {
        int64_t count = kacs_min(a->columns - first, WIDTH);
        kacs_put_char(writer, '\n');
        put_row(writer, 'X', a->rows[0] + first, count, &x, 1);
        kacs_put_format(writer, "%13s", "");
        for (int64_t c = first; c < first + count; c++)
            kacs_put_char(writer, a->rows[0][c] == a->rows[1][c] ? '|' : ' ');
        kacs_put_char(writer, '\n');
        put_row(writer, 'Y', a->rows[1] + first, count, &y, row->reverse ? -1 : 1);
    }
}

kacs_status kacs_table_write_alignment(const kacs_table *table, uint64_t index, FILE *stream,
                                       kacs_error *error)
{
    if (index >= kacs_table_count(table))
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "the table has no row %" PRIu64, index);
    const int64_t position = table->rows.start + (int64_t)index;
    const size_t step = kacs_table_find_step(table, position);
    kacs_row row;
    kacs_table_step_row(table, step, position, &row);
    kacs_alignment alignment = {0};
    kacs_status status = KACS_OK;
    if (row.length > 0 &&
        !kacs_align(&alignment, (kacs_string){table->x, {position, position + (int64_t)row.length}},
                    (kacs_string){table->y, kacs_table_match(table, step, position)}, table->edit,
                    table->errors)) {
        status = kacs_fail_memory(error);
    } else {
        kacs_writer writer;
        kacs_writer_open(&writer, stream);
        put_alignment(&writer, &alignment, &row);
        status = kacs_writer_close(&writer, error);
    }
    kacs_alignment_free(&alignment);
    return status;
}
