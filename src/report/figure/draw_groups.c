/* A group never rests on its colour alone: its value stands beside the strip wherever it fits. */
#include "report/figure/canvas.h"

enum {
    STRIP_WIDTH = 20,
    SWATCH_HEIGHT = 12,
    ENTRY_SPACE = 14
};

static void draw_swatch(kacs_writer *writer, int group, double x, double y, double height)
{
    static const struct {
        int lefts[2];
        int width;
    } stripes[] = {[1] = {{7}, 6}, [2] = {{4, 13}, 3}};
    const kacs_group_mark mark = kacs_group_mark_of(group);
    kacs_put_format(writer, "<path fill='#%06x' d='M%.0f %.2fh%dv%.2fh-%dz'/>", mark.colour, x, y,
                    STRIP_WIDTH, height, STRIP_WIDTH);
    const int width = stripes[mark.stripes].width;
    for (int s = 0; s < mark.stripes; s++)
        kacs_put_format(writer, "<path fill='#%06x' d='M%.0f %.2fh%dv%.2fh-%dz'/>",
                        mark.stripe_colour, x + stripes[mark.stripes].lefts[s], y, width, height,
                        width);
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

/* The rows from `first` to `end` have one value. An overview gives it once, if there is room. */
static void draw_run(const kacs_canvas *c, const kacs_colouring *colouring, int first, int end)
{
    const double font = kacs_canvas_side_font(c);
    const double height = c->row_height * (end - first);
    const double x = c->groups_left + STRIP_WIDTH + KACS_SPACE / 2.0;
    kacs_label room;
    const char *label = label_of(colouring, value_in_row(c, colouring, first), &room);
    draw_swatch(c->writer, colouring->groups[c->figure->heat.leaves[first]], c->groups_left,
                kacs_canvas_y(c, first), height);
    if (c->overview && height >= font)
        kacs_put_svg_text(c->writer, x, kacs_baseline(kacs_canvas_y(c, first) + height / 2, font),
                          "", label);
    for (int row = first; !c->overview && row < end; row++)
        kacs_put_svg_text(c->writer, x, kacs_baseline(kacs_canvas_y(c, row + 0.5), font), "",
                          label);
}

static void draw_strip(const kacs_canvas *c, const kacs_colouring *colouring)
{
    kacs_put_format(c->writer, "<g class='groups' font-size='%.1f'>\n", kacs_canvas_side_font(c));
    for (int first = 0, end = 1; first < c->tree->leaves; first = end++) {
        const char *value = value_in_row(c, colouring, first);
        if (!value)
            continue;
        while (end < c->tree->leaves && value_in_row(c, colouring, end) &&
               strcmp(value_in_row(c, colouring, end), value) == 0)
            end++;
        draw_run(c, colouring, first, end);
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
            draw_swatch(writer, group, x, middle - SWATCH_HEIGHT / 2.0, SWATCH_HEIGHT);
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
