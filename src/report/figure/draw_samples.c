/* What the check of the samples found: a mark beside each doubtful one, with its reason under the
 * figure, and bars that span each species and each lineage. */
#include "report/figure/canvas.h"
#include "report/figure/doubt.h"

#define ALARM "#b3261e"

enum {
    MARK_SIZE = 9,
    MARK_WIDTH = MARK_SIZE + 4,
    BAR_WIDTH = 5,
    NOTE_FONT = 11,
    NOTE_LINE = 15
};

static const char *const rank_names[KACS_RANKS] = {"species", "lineage"};

static const kacs_matrix *matrix_of(const kacs_canvas *c)
{
    return c->figure->tree->matrix;
}

static kacs_doubt doubt_in_row(const kacs_canvas *c, int row)
{
    return kacs_doubt_of(matrix_of(c), (size_t)c->figure->heat.leaves[row]);
}

static uint32_t group_in_row(const kacs_canvas *c, int rank, int row)
{
    const kacs_verdict *verdicts = matrix_of(c)->verdicts;
    return verdicts ? verdicts[c->figure->heat.leaves[row]].groups[rank] : 0;
}

/* ---- Doubtful samples ---- */

/* A triangle, which is filled for a bad sample. */
static void draw_mark(const kacs_canvas *c, bool is_bad, double x, double y)
{
    kacs_put_format(c->writer, "<path fill='%s' stroke='" ALARM "' d='M%.1f %.1fh%dl-%g -%dz'/>",
                    is_bad ? ALARM : "#fff", x, y + 3.5, MARK_SIZE, MARK_SIZE / 2.0, MARK_SIZE - 1);
}

/* The marks of an overview overlap, so those of bad samples have a column to themselves. */
static double mark_indent(const kacs_canvas *c, const kacs_doubt *doubt)
{
    return c->overview && doubt->is_bad ? MARK_WIDTH : 0;
}

static double doubts_width(const kacs_canvas *c)
{
    double width = 0;
    for (int row = 0; row < c->tree->leaves; row++) {
        const kacs_doubt doubt = doubt_in_row(c, row);
        if (doubt.word)
            width = fmax(width, mark_indent(c, &doubt) + MARK_WIDTH +
                                    ceil(c->font * kacs_text_width(doubt.word)) + KACS_SPACE);
    }
    return width;
}

static void draw_doubts(const kacs_canvas *c)
{
    kacs_put_format(c->writer, "<g class='doubts' fill='" ALARM "' font-size='%.1f'>\n", c->font);
    for (int row = 0; row < c->tree->leaves; row++) {
        const kacs_doubt doubt = doubt_in_row(c, row);
        const double y = kacs_canvas_y(c, row + 0.5);
        if (doubt.word)
            draw_mark(c, doubt.is_bad, c->samples_left + mark_indent(c, &doubt), y);
        if (doubt.word && !c->overview)
            kacs_put_svg_text(c->writer, c->samples_left + MARK_WIDTH, kacs_baseline(y, c->font),
                              "", doubt.word);
    }
    kacs_put_text(c->writer, "</g>\n");
}

static kacs_error note_of(const kacs_canvas *c, int row, const kacs_doubt *doubt)
{
    kacs_error note = {.message = ""};
    kacs_describe(&note, KACS_OK, "%s (%s): %s", matrix_of(c)->names[c->figure->heat.leaves[row]],
                  doubt->word, doubt->reason.message);
    return note;
}

/* Adds a line to the notes, and draws it if it is given a place. */
static void add_note(const kacs_canvas *c, kacs_extent *notes, double top, bool is_bad,
                     const char *text)
{
    const double y = top + notes->height + NOTE_LINE / 2.0;
    notes->height += NOTE_LINE;
    notes->width = fmax(notes->width, MARK_WIDTH + NOTE_FONT * kacs_text_width(text));
    if (top == 0)
        return;
    draw_mark(c, is_bad, KACS_MARGIN, y);
    kacs_put_svg_text(c->writer, KACS_MARGIN + MARK_WIDTH, kacs_baseline(y, NOTE_FONT), "", text);
}

/* An overview has no names, so it only says what its two marks mean. */
static kacs_extent flow_notes(const kacs_canvas *c, double top)
{
    static const char *const meanings[] = {"many ambiguous bases",
                                           "partial, mixed, contaminated or of poor reads"};
    kacs_extent notes = {0};
    for (int is_bad = 1; is_bad >= 0; is_bad--) {
        for (int row = 0; row < c->tree->leaves; row++) {
            const kacs_doubt doubt = doubt_in_row(c, row);
            if (!doubt.word || doubt.is_bad != is_bad)
                continue;
            const kacs_error note = note_of(c, row, &doubt);
            add_note(c, &notes, top, is_bad, c->overview ? meanings[is_bad] : note.message);
            if (c->overview)
                break;
        }
    }
    return notes;
}

kacs_extent kacs_notes_extent(const kacs_canvas *c)
{
    return flow_notes(c, 0);
}

/* ---- Species and lineages ---- */

static kacs_numeral label_of(int rank, uint32_t group)
{
    kacs_numeral label;
    (void)snprintf(label.text, sizeof label.text, "%s %u", rank_names[rank], group);
    return label;
}

static uint32_t count_groups(const kacs_canvas *c, int rank)
{
    uint32_t count = 0;
    for (int row = 0; row < c->tree->leaves; row++)
        count = group_in_row(c, rank, row) > count ? group_in_row(c, rank, row) : count;
    return count;
}

/* 0 for a rank that says nothing: it has one group, a group for each genome, or for lineages, no
 * more than there are species. */
static double rank_width(const kacs_canvas *c, int rank)
{
    const uint32_t count = count_groups(c, rank);
    if (count <= (rank > 0 ? count_groups(c, rank - 1) : 1) || count == (uint32_t)c->tree->leaves)
        return 0;
    return BAR_WIDTH + 3 +
           ceil(kacs_canvas_side_font(c) * kacs_text_width(label_of(rank, count).text)) +
           KACS_SPACE;
}

static void draw_rank(const kacs_canvas *c, int rank, double x)
{
    const double font = kacs_canvas_side_font(c);
    kacs_put_format(c->writer, "<g class='%s' fill='#4b5666' font-size='%.1f'>\n", rank_names[rank],
                    font);
    for (int first = 0, end = 1; first < c->tree->leaves; first = end++) {
        const uint32_t group = group_in_row(c, rank, first);
        while (end < c->tree->leaves && group_in_row(c, rank, end) == group)
            end++;
        const double top = kacs_canvas_y(c, first);
        const double height = c->row_height * (end - first);
        const double inset = fmin(1.5, height / 4);
        kacs_put_format(c->writer, "<path fill='#8993a1' d='M%.0f %.2fh%dv%.2fh-%dz'/>", x,
                        top + inset, BAR_WIDTH, height - 2 * inset, BAR_WIDTH);
        /* A long bar is labelled again on every screen. */
        const int labels = height < font ? 0 : (int)ceil(height / KACS_MAP_WIDTH);
        for (int n = 0; n < labels; n++)
            kacs_put_svg_text(c->writer, x + BAR_WIDTH + 3,
                              kacs_baseline(top + (n + 0.5) * height / labels, font), "",
                              label_of(rank, group).text);
    }
    kacs_put_text(c->writer, "</g>\n");
}

/* ---- All ---- */

double kacs_samples_width(const kacs_canvas *c)
{
    return doubts_width(c) + rank_width(c, KACS_RANK_SPECIES) + rank_width(c, KACS_RANK_LINEAGE);
}

void kacs_draw_samples(const kacs_canvas *c)
{
    double x = c->samples_left + doubts_width(c);
    if (x > c->samples_left) {
        draw_doubts(c);
        kacs_put_format(c->writer, "<g class='notes' font-size='%d'>\n", NOTE_FONT);
        flow_notes(c, kacs_canvas_y(c, c->tree->leaves) + KACS_SPACE);
        kacs_put_text(c->writer, "</g>\n");
    }
    for (int rank = 0; rank < KACS_RANKS; rank++) {
        const double width = rank_width(c, rank);
        if (width > 0)
            draw_rank(c, rank, x);
        x += width;
    }
}
