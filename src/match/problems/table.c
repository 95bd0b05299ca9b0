#include "match/problems/table.h"

kacs_status kacs_table_check_plcp(const kacs_table *table, kacs_error *error)
{
    return table->self ? KACS_OK
                       : kacs_fail(error, KACS_ERROR_ARGUMENT, "the table is not one of PLCP");
}

void kacs_table_free(kacs_table *table)
{
    if (!table)
        return;
    kacs_steps_free(&table->steps);
    free(table->match_ends);
    free(table);
}

uint64_t kacs_table_count(const kacs_table *table)
{
    return (uint64_t)(table->rows.end - table->rows.start);
}

kacs_span kacs_table_match(const kacs_table *table, size_t step, int64_t position)
{
    kacs_match whole = kacs_match_of(table->steps.items[step]);
    int64_t end = table->edit ? table->match_ends[step] : whole.place + whole.end - whole.start;
    return (kacs_span){kacs_min(kacs_match_from(whole, position).place, end), end};
}

void kacs_table_step_row(const kacs_table *table, size_t step, int64_t position, kacs_row *row)
{
    kacs_match whole = kacs_match_of(table->steps.items[step]);
    kacs_locus own = kacs_genome_locate(table->x, position);
    *row = (kacs_row){.record = kacs_genome_record_name(table->x, own.record),
                      .position = own.position,
                      .length = (uint64_t)(whole.end - position)};
    if (row->length == 0)
        return;
    kacs_span match = kacs_table_match(table, step, position);

    /* Located by the step's first letter, as the range itself may be empty. */
    int64_t n = table->y->text.length;
    row->reverse = whole.place >= n;
    int64_t letter = row->reverse ? 2 * n - 1 - whole.place : whole.place;
    kacs_locus other = kacs_genome_locate(table->y, letter);
    row->match_record = kacs_genome_record_name(table->y, other.record);
    row->match_start =
        (uint64_t)(other.position + (row->reverse ? 2 * n - match.end : match.start) - letter);
    row->match_end = row->match_start + (uint64_t)(match.end - match.start);
}

size_t kacs_table_find_step(const kacs_table *table, int64_t position)
{
    size_t step = 0;
    for (size_t count = table->steps.count; count > 1; count -= count / 2)
        step += table->steps.items[step + count / 2].start <= position ? count / 2 : 0;
    return step;
}

void kacs_table_row(const kacs_table *table, uint64_t index, kacs_row *row)
{
    if (kacs_table_copy_rows(table, index, 1, row, NULL) != KACS_OK)
        *row = (kacs_row){0};
}

/* Fills whichever of `lengths` and `rows` is not NULL. */
static kacs_status copy(const kacs_table *table, uint64_t first, uint64_t count, uint64_t *lengths,
                        kacs_row *rows, kacs_error *error)
{
    const kacs_status status =
        kacs_check_range("rows", first, count, kacs_table_count(table), error);
    if (status != KACS_OK)
        return status;
    int64_t position = table->rows.start + (int64_t)first;
    size_t step = kacs_table_find_step(table, position);
    for (uint64_t n = 0; n < count; n++, position++) {
        while (position >= kacs_table_step_limit(table, step))
            step++;
        if (lengths)
            lengths[n] = (uint64_t)(table->steps.items[step].end - position);
        if (rows)
            kacs_table_step_row(table, step, position, &rows[n]);
    }
    return KACS_OK;
}

kacs_status kacs_table_copy_lengths(const kacs_table *table, uint64_t first, uint64_t count,
                                    uint64_t *lengths, kacs_error *error)
{
    return copy(table, first, count, lengths, NULL, error);
}

kacs_status kacs_table_copy_rows(const kacs_table *table, uint64_t first, uint64_t count,
                                 kacs_row *rows, kacs_error *error)
{
    return copy(table, first, count, NULL, rows, error);
}
