/* The position table as text: tab-separated, as a track, or as an alignment. */
#include "core/writer.h"
#include "match/extend/extend.h"
#include "match/problems/table.h"

#include <inttypes.h>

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

/* The position table as tracks for genome browsers: bedGraph and BED. */

typedef struct track {
    kacs_writer writer;
    const kacs_genome *genome;
    uint64_t unique_length; /* for BED; 0 for bedGraph */
} track;

/* Consecutive starts of one segment, with one value. */
static void put_run(track *t, kacs_span run, uint64_t value)
{
    if (run.start == run.end || (t->unique_length && !value))
        return;
    kacs_locus locus = kacs_genome_locate(t->genome, run.start);
    uint64_t end = locus.position + (uint64_t)(run.end - run.start);
    kacs_put_field(&t->writer, kacs_genome_record_name(t->genome, locus.record));
    kacs_put_column(&t->writer, locus.position);
    if (!t->unique_length)
        kacs_put_column(&t->writer, end);
    kacs_put_number(&t->writer, t->unique_length ? end + t->unique_length - 1 : value);
    kacs_put_char(&t->writer, '\n');
}

static kacs_status write_track(const kacs_table *table, uint64_t unique_length, FILE *stream,
                               kacs_error *error)
{
    track t = {.genome = table->x, .unique_length = unique_length};
    kacs_writer_open(&t.writer, stream);
    kacs_span segment = {0, 0};
    kacs_span run = {0, 0};
    uint64_t run_value = 0;
    for (size_t s = 0; s < table->steps.count && !t.writer.failure; s++) {
        kacs_step step = table->steps.items[s];
        for (int64_t i = step.start; i < kacs_table_step_limit(table, s); i++) {
            if (i >= segment.end)
                segment = kacs_text_segment_at(&table->x->text, i);
            uint64_t value = (uint64_t)(step.end - i);
            if (unique_length)
                value = value < unique_length && unique_length <= (uint64_t)(segment.end - i);
            if (value != run_value || i == segment.start || i != run.end) {
                put_run(&t, run, run_value);
                run.start = i;
                run_value = value;
            }
            run.end = i + 1;
        }
    }
    put_run(&t, run, run_value);
    return kacs_writer_close(&t.writer, error);
}

kacs_status kacs_table_write_bedgraph(const kacs_table *table, FILE *stream, kacs_error *error)
{
    return write_track(table, 0, stream, error);
}

kacs_status kacs_table_write_unique(const kacs_table *plcp, uint64_t length, FILE *stream,
                                    kacs_error *error)
{
    if (length == 0)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "the length must be at least 1");
    kacs_status status = kacs_table_check_plcp(plcp, error);
    return status == KACS_OK ? write_track(plcp, length, stream, error) : status;
}

/* A match as two rows of letters, with a bar between those that agree. */

enum {
    WIDTH = 60
};

/* A row begins with the position of its next letter. */
static void put_letter_row(kacs_writer *writer, char genome, const char *letters, int64_t count,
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
        put_letter_row(writer, 'X', a->rows[0] + first, count, &x, 1);
        kacs_put_format(writer, "%13s", "");
        for (int64_t c = first; c < first + count; c++)
            kacs_put_char(writer, a->rows[0][c] == a->rows[1][c] ? '|' : ' ');
        kacs_put_char(writer, '\n');
        put_letter_row(writer, 'Y', a->rows[1] + first, count, &y, row->reverse ? -1 : 1);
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
