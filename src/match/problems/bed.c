/* The position table as tracks for genome browsers: bedGraph and BED. */
#include "match/problems/table.h"

#include "core/writer.h"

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
