#include "report/figure/labels.h"

#include <unistr.h>

enum {
    LABEL_CHARACTERS = 28
};

static const double LEAST_PLAIN = 1e-12;
static const double MOST_PLAIN = 1e15;
static const double LOG_SLACK = 1e-9; /* so that rounding puts no power of ten below itself */

kacs_numeral kacs_numeral_of_count(double count)
{
    kacs_numeral digits;
    kacs_numeral grouped = {""};
    const int length =
        snprintf(digits.text, sizeof digits.text, count < MOST_PLAIN ? "%.0f" : "%.3g", count);
    if (count >= MOST_PLAIN)
        return digits;
    for (int d = 0, next = 0; d < length; d++) {
        if (d > 0 && (length - d) % 3 == 0)
            grouped.text[next++] = ',';
        grouped.text[next++] = digits.text[d];
    }
    return grouped;
}

/* For a value above 0 that has no more whole digits than that. */
static kacs_numeral with_digits(double value, int digits)
{
    kacs_numeral numeral;
    if (value < LEAST_PLAIN)
        (void)snprintf(numeral.text, sizeof numeral.text, "%.*g", digits, value);
    else
        (void)snprintf(numeral.text, sizeof numeral.text, "%.*f",
                       digits - 1 - (int)floor(log10(value) + LOG_SLACK), value);
    return numeral;
}

kacs_numeral kacs_numeral_of_distance(double distance, bool counts)
{
    const bool is_whole = distance == floor(distance) || distance >= (counts ? 1 : 100);
    return is_whole ? kacs_numeral_of_count(distance) : with_digits(distance, 3);
}

kacs_numeral kacs_numeral_of_round(double value)
{
    return value >= 1 ? kacs_numeral_of_count(value) : with_digits(value, 1);
}

double kacs_text_width(const char *text)
{
    double width = 0;
    for (const uint8_t *c = (const uint8_t *)text; *c; c++) {
        if (*c >= 0xe0 || strchr("MWmw@%", *c))
            width += 1;
        else if (strchr(" .,", *c))
            width += 0.3;
        else if (*c >> 6 != 2)
            width += *c >= 'A' && *c <= 'Z' ? 0.75 : 0.6;
    }
    return width;
}

/* Past so many characters, or at the end of the text. A stray byte counts as one. */
static const char *skip_characters(const char *text, size_t count, size_t *skipped)
{
    for (*skipped = 0; *text && *skipped < count; ++*skipped) {
        const int bytes = u8_strmblen((const uint8_t *)text);
        text += bytes > 0 ? bytes : 1;
    }
    return text;
}

kacs_label kacs_label_of(const char *text)
{
    size_t length = 0;
    size_t skipped = 0;
    skip_characters(text, SIZE_MAX, &length);
    const bool is_cut = length > LABEL_CHARACTERS + 1;
    const char *gap = skip_characters(text, is_cut ? LABEL_CHARACTERS / 2 : length, &skipped);
    const char *tail = skip_characters(gap, is_cut ? length - LABEL_CHARACTERS : 0, &skipped);
    kacs_label label;
    (void)snprintf(label.text, sizeof label.text, "%.*s%s%s", (int)(gap - text), text,
                   is_cut ? "\u2026" : "", tail);
    return label;
}

void kacs_put_svg_text(kacs_writer *writer, double x, double y, const char *attributes,
                       const char *text)
{
    kacs_put_format(writer, "<text x='%.1f' y='%.1f'%s>", x, y, attributes);
    kacs_put_markup(writer, text);
    kacs_put_text(writer, "</text>\n");
}
