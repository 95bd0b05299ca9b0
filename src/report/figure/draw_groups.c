/* A group never rests on its colour alone: its value stands beside the strip wherever it fits. */
#include "report/figure/canvas.h"

enum {
    STRIP_WIDTH = 20,
    STRIPES_WIDTH = 6, /* of all those of a mark */
    SWATCH_HEIGHT = 12,
    ENTRY_SPACE = 14
};

/* Where a mark is drawn: in the strip at each row of its group, or else once in the legend. */
typedef struct mark_place {
    const kacs_colouring *strip; /* or NULL */
    double x;
    double y; /* in the legend */
} mark_place;

static int group_in_row(const kacs_canvas *c, const kacs_colouring *colouring, int row)
{
    return colouring->groups[c->figure->heat.leaves[row]];
}

/* One path has all the rows, since a browser is slow with thousands of elements. */
static void draw_stripe(const kacs_canvas *c, int group, mark_place place, unsigned colour,
                        double middle, int width)
{
    const double x = place.x + middle;
    kacs_put_format(c->writer, "<path stroke='#%06x' stroke-width='%d' d='", colour, width);
    if (!place.strip)
        kacs_put_format(c->writer, "M%.1f %.1fv%d", x, place.y, SWATCH_HEIGHT);
    for (int row = 0; place.strip && row < c->tree->leaves; row++) {
        const int first = row;
        while (row < c->tree->leaves && group_in_row(c, place.strip, row) == group)
            row++;
        if (row > first)
            kacs_put_format(c->writer, "M%.1f %.2fV%.2f", x, kacs_canvas_y(c, first),
                            kacs_canvas_y(c, row));
    }
    kacs_put_text(c->writer, "'/>");
}

static void draw_mark(const kacs_canvas *c, int group, mark_place place)
{
    const kacs_group_mark mark = kacs_group_mark_of(group);
    draw_stripe(c, group, place, mark.colour, STRIP_WIDTH / 2.0, STRIP_WIDTH);
    for (int s = 0; s < mark.stripes; s++)
        draw_stripe(c, group, place, mark.stripe_colour, (s + 0.5) * STRIP_WIDTH / mark.stripes,
                    STRIPES_WIDTH / mark.stripes);
}

/* `room` holds the label, if that is not the value itself. */
static const char *label_of(const kacs_colouring *colouring, const char *value, kacs_label *room)
{
    *room = kacs_label_of(value);
    return colouring->keeps_whole ? value : room->text;
}

static const char *value_in_row(const kacs_canvas *c, const kacs_colouring *colouring, int row)
{
    return colouring->column->values[c->figure->heat.leaves[row]];
}

double kacs_groups_width(const kacs_canvas *c)
{
    const kacs_figure *figure = c->figure;
    double ems = 0;
    for (int n = 0; n < figure->colouring_count; n++) {
        for (int row = 0; row < c->tree->leaves; row++) {
            const char *value = value_in_row(c, &figure->colourings[n], row);
            kacs_label room;
            if (value)
                ems = fmax(ems, kacs_text_width(label_of(&figure->colourings[n], value, &room)));
        }
    }
    return figure->colouring_count
               ? STRIP_WIDTH + ceil(ems * kacs_canvas_side_font(c)) + 2 * KACS_SPACE
               : 0;
}

/* The rows from `first` to `end` have one value. An overview gives it once, if there is room. So
 * does a page of thousands of rows, where a browser would take long to switch to another column. */
static void label_run(const kacs_canvas *c, const kacs_colouring *colouring, int first, int end)
{
    const double font = kacs_canvas_side_font(c);
    const double height = c->row_height * (end - first);
    const double x = c->groups_left + STRIP_WIDTH + KACS_SPACE / 2.0;
    kacs_label room;
    const char *label = label_of(colouring, value_in_row(c, colouring, first), &room);
    const bool is_brief = c->overview || (c->figure->on_page && c->figure->heat.stride > 1);
    if (is_brief && height >= (c->overview ? font : 2 * c->row_height))
        kacs_put_svg_text(c->writer, x, kacs_baseline(kacs_canvas_y(c, first) + height / 2, font),
                          "", label);
    for (int row = first; !is_brief && row < end; row++)
        kacs_put_svg_text(c->writer, x, kacs_baseline(kacs_canvas_y(c, row + 0.5), font), "",
                          label);
}

static void draw_strip(const kacs_canvas *c, const kacs_colouring *colouring)
{
    kacs_put_format(c->writer, "<g class='groups' font-size='%.1f'>\n", kacs_canvas_side_font(c));
    for (int group = 0; group < colouring->count + (colouring->others > 0); group++)
        draw_mark(c, group, (mark_place){colouring, .x = c->groups_left});
    for (int first = 0, end = 1; first < c->tree->leaves; first = end++) {
        const char *value = value_in_row(c, colouring, first);
        if (!value)
            continue;
        while (end < c->tree->leaves && value_in_row(c, colouring, end) &&
               strcmp(value_in_row(c, colouring, end), value) == 0)
            end++;
        label_run(c, colouring, first, end);
    }
    kacs_put_text(c->writer, "</g>\n");
}

static const char *entry_label(const kacs_colouring *colouring, int group, kacs_label *room)
{
    if (group < colouring->count)
        return label_of(colouring, colouring->values[group], room);
    (void)snprintf(room->text, sizeof room->text, "%zu other%s", colouring->others,
                   colouring->others == 1 ? "" : "s");
    return room->text;
}

/* The entries follow the heading as words do, in as many lines as they need. Returns the number of
 * lines, and draws them unless `writer` is NULL. */
static int flow_legend(const kacs_canvas *c, const kacs_colouring *colouring, kacs_writer *writer)
{
    const kacs_label heading = kacs_label_of(colouring->column->heading);
    const double left = KACS_MARGIN + KACS_KEY_FONT * kacs_text_width(heading.text) + ENTRY_SPACE;
    double x = left;
    int line = 0;
    for (int group = 0; group < colouring->count + (colouring->others > 0); group++) {
        kacs_label room;
        const char *label = entry_label(colouring, group, &room);
        const double width = STRIP_WIDTH + 4 + KACS_KEY_FONT * kacs_text_width(label);
        if (x > left && x + width > c->width - KACS_MARGIN) {
            x = left;
            line++;
        }
        const double middle = c->key_height + KACS_KEY_LINE * (line + 0.5);
        const double baseline = kacs_baseline(middle, KACS_KEY_FONT);
        if (writer && group == 0)
            kacs_put_svg_text(writer, KACS_MARGIN, baseline, " font-weight='bold'", heading.text);
        if (writer) {
            draw_mark(c, group, (mark_place){NULL, x, middle - SWATCH_HEIGHT / 2.0});
            kacs_put_svg_text(writer, x + STRIP_WIDTH + 4, baseline, "", label);
        }
        x += width + ENTRY_SPACE;
    }
    return line + 1;
}

double kacs_legend_height(const kacs_canvas *c)
{
    double lines = 0;
    for (int n = 0; n < c->figure->colouring_count; n++)
        lines = fmax(lines, flow_legend(c, &c->figure->colourings[n], NULL));
    return KACS_KEY_LINE * lines;
}

void kacs_draw_groups(const kacs_canvas *c)
{
    const kacs_figure *figure = c->figure;
    for (int n = 0; n < figure->colouring_count; n++) {
        if (!kacs_canvas_open_view(c, "column", n, figure->chosen))
            continue;
        draw_strip(c, &figure->colourings[n]);
        kacs_put_text(c->writer, "<g class='legend'>\n");
        flow_legend(c, &figure->colourings[n], c->writer);
        kacs_put_text(c->writer, "</g></g>\n");
    }
}
