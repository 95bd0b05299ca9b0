/* A group never rests on its colour alone: its value stands beside the strip wherever it fits. */
#include "report/figure/canvas.h"

enum {
    STRIP_WIDTH = 20,
    SWATCH_HEIGHT = 12,
    OVERVIEW_FONT = 10,
    ENTRY_SPACE = 14
};

/* Okabe and Ito's colours for colour-blind readers, with dark grey for their black. */
static const unsigned colours[KACS_GROUP_COLOURS] = {0xe69f00, 0x0072b2, 0x009e73, 0xcc79a7,
                                                     0x56b4e9, 0xd55e00, 0xf0e442, 0x555555};
static const unsigned OTHER_COLOUR = 0xd4d4d4;

/* Stripes run down the strip, so they show even in rows of one pixel. */
static const struct {
    const char *colour;
    int count;
    int lefts[2];
    int width;
} patterns[KACS_GROUP_PATTERNS] = {
    {.count = 0}, {"#fff", 1, {7}, 6}, {"#000", 1, {7}, 6}, {"#fff", 2, {4, 13}, 3}};

static void draw_swatch(kacs_writer *writer, int group, double x, double y, double height)
{
    const bool is_other = group == KACS_GROUP_OTHER;
    kacs_put_format(writer, "<path fill='#%06x' d='M%.0f %.2fh%dv%.2fh-%dz'/>",
                    is_other ? OTHER_COLOUR : colours[group % KACS_GROUP_COLOURS], x, y,
                    STRIP_WIDTH, height, STRIP_WIDTH);
    const int p = is_other ? 0 : group / KACS_GROUP_COLOURS;
    for (int s = 0; s < patterns[p].count; s++)
        kacs_put_format(writer, "<path fill='%s' d='M%.0f %.2fh%dv%.2fh-%dz'/>", patterns[p].colour,
                        x + patterns[p].lefts[s], y, patterns[p].width, height, patterns[p].width);
}

static double font_of(const kacs_canvas *c)
{
    return c->overview ? OVERVIEW_FONT : c->font;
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
            ems = value ? fmax(ems, kacs_text_width(kacs_label_of(value).text)) : ems;
        }
    }
    return figure->colouring_count ? STRIP_WIDTH + ceil(ems * font_of(c)) + 2 * KACS_SPACE : 0;
}

/* The rows from `first` to `end` have one value. An overview gives it once, if there is room. */
static void draw_run(const kacs_canvas *c, const kacs_colouring *colouring, int first, int end)
{
    const double font = font_of(c);
    const double height = c->row_height * (end - first);
    const double x = c->groups_left + STRIP_WIDTH + KACS_SPACE / 2.0;
    const kacs_label label = kacs_label_of(value_in_row(c, colouring, first));
    draw_swatch(c->writer, colouring->groups[c->figure->heat.leaves[first]], c->groups_left,
                kacs_canvas_y(c, first), height);
    if (c->overview && height >= font)
        kacs_put_svg_text(c->writer, x, kacs_baseline(kacs_canvas_y(c, first) + height / 2, font),
                          "", label.text);
    for (int row = first; !c->overview && row < end; row++)
        kacs_put_svg_text(c->writer, x, kacs_baseline(kacs_canvas_y(c, row + 0.5), font), "",
                          label.text);
}

static void draw_strip(const kacs_canvas *c, const kacs_colouring *colouring)
{
    kacs_put_format(c->writer, "<g class='groups' font-size='%.1f'>\n", font_of(c));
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

static kacs_label entry_label(const kacs_colouring *colouring, int group)
{
    if (group < colouring->count)
        return kacs_label_of(colouring->values[group]);
    kacs_label label;
    (void)snprintf(label.text, sizeof label.text, "%zu other%s", colouring->others,
                   colouring->others == 1 ? "" : "s");
    return label;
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
        const kacs_label label = entry_label(colouring, group);
        const double width = STRIP_WIDTH + 4 + KACS_KEY_FONT * kacs_text_width(label.text);
        if (x > left && x + width > c->width - KACS_MARGIN) {
            x = left;
            line++;
        }
        const double middle = KACS_KEY_HEIGHT + KACS_KEY_LINE * (line + 0.5);
        const double baseline = kacs_baseline(middle, KACS_KEY_FONT);
        if (writer && group == 0)
            kacs_put_svg_text(writer, KACS_MARGIN, baseline, " font-weight='bold'", heading.text);
        if (writer) {
            draw_swatch(writer, group, x, middle - SWATCH_HEIGHT / 2.0, SWATCH_HEIGHT);
            kacs_put_svg_text(writer, x + STRIP_WIDTH + 4, baseline, "", label.text);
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
