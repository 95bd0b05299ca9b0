#include "core/cells.h"

#include "core/memory.h"

/* ---- The frame. Once its context has stopped, it takes nothing more. ---- */

/* Returns the text's number. */
static int64_t add_text(kacs_cells *cells, const char *text)
{
    kacs_data_frame *frame = cells->frame;
    char *copy = KACS_RESERVE(frame->texts, cells->text_room, frame->text_count + 1)
                     ? kacs_copy_text(text, strlen(text))
                     : NULL;
    if (!kacs_context_require(cells->context, copy != NULL))
        return KACS_NO_TEXT;
    frame->texts[frame->text_count] = copy;
    return (int64_t)frame->text_count++;
}

static void make_room_for_row(kacs_cells *cells)
{
    const kacs_data_frame *frame = cells->frame;
    if (frame->rows < cells->row_room)
        return;
    for (kacs_data_column *c = frame->columns; c < frame->columns + frame->column_count; c++) {
        cells->row_room = frame->rows; /* they all grow alike */
        kacs_context_require(cells->context,
                             KACS_RESERVE(c->values, cells->row_room, frame->rows + 1));
    }
}

static void keep(kacs_cells *cells, kacs_value cell)
{
    if (kacs_context_running(cells->context))
        cells->frame->columns[cells->column++].values[cells->frame->rows] = cell;
}

static bool open_frame(kacs_cells *cells, const kacs_heading *headings, size_t columns,
                       kacs_name_list names)
{
    kacs_data_frame *frame = cells->frame;
    frame->columns = kacs_allocate(columns, sizeof *frame->columns);
    if (!kacs_context_require(cells->context, frame->columns != NULL))
        return false;
    for (const kacs_heading *h = headings; h < headings + columns; h++)
        frame->columns[frame->column_count++] = (kacs_data_column){h->name, h->type, NULL};
    for (size_t n = 0; n < names.count; n++)
        add_text(cells, names.name_of(names.owner, n));
    make_room_for_row(cells);
    return kacs_context_running(cells->context);
}

void kacs_data_frame_free(kacs_data_frame *frame)
{
    for (size_t c = 0; c < frame->column_count; c++)
        free(frame->columns[c].values);
    for (size_t t = 0; t < frame->text_count; t++)
        free(frame->texts[t]);
    free(frame->columns);
    free(frame->texts);
}

/* ---- Either ---- */

static kacs_writer *next_field(kacs_cells *cells)
{
    if (cells->column++ > 0)
        kacs_put_char(&cells->writer, '\t');
    return &cells->writer;
}

bool kacs_cells_open(kacs_cells *cells, kacs_outlet outlet, const kacs_heading *headings,
                     size_t columns, kacs_name_list names, kacs_context *context)
{
    *cells = (kacs_cells){context, .frame = outlet.frame};
    if (cells->frame)
        return open_frame(cells, headings, columns, names);
    if (!kacs_context_require(context,
                              kacs_names_format(&cells->names, names, KACS_FORMAT_TSV, context)))
        return false;
    kacs_writer_open(&cells->writer, outlet.stream);
    kacs_writer_watch(&cells->writer, context, context->total);
    for (size_t c = 0; c < columns; c++)
        kacs_cells_put_text(cells, headings[c].name);
    kacs_cells_end_row(cells);
    return true;
}

kacs_status kacs_cells_close(kacs_cells *cells, kacs_error *error)
{
    kacs_names_free(&cells->names);
    return cells->frame ? kacs_context_finish(cells->context, error)
                        : kacs_writer_close(&cells->writer, error);
}

void kacs_cells_put_name(kacs_cells *cells, size_t number)
{
    if (cells->frame)
        keep(cells, (kacs_value){.integer = (int64_t)number});
    else
        kacs_put_text(next_field(cells), cells->names.items[number]);
}

void kacs_cells_put_text(kacs_cells *cells, const char *text)
{
    if (cells->frame)
        keep(cells, (kacs_value){.integer = text ? add_text(cells, text) : KACS_NO_TEXT});
    else
        kacs_put_cell(next_field(cells), text ? text : "NA");
}

void kacs_cells_put_integer(kacs_cells *cells, uint64_t value)
{
    if (cells->frame)
        keep(cells, (kacs_value){.integer = (int64_t)value});
    else
        kacs_put_number(next_field(cells), value);
}

void kacs_cells_put_real(kacs_cells *cells, double value, int decimals)
{
    if (cells->frame)
        keep(cells, (kacs_value){.real = value});
    else
        kacs_put_value(next_field(cells), value, decimals);
}

void kacs_cells_end_row(kacs_cells *cells)
{
    cells->column = 0;
    if (!cells->frame) {
        kacs_put_char(&cells->writer, '\n');
    } else if (kacs_context_running(cells->context)) {
        cells->frame->rows++;
        make_room_for_row(cells);
    }
}

bool kacs_cells_advance(kacs_cells *cells)
{
    if (cells->frame)
        return kacs_context_advance(cells->context, 1);
    kacs_writer_advance(&cells->writer);
    return !cells->writer.failure;
}
