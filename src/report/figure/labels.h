/* The text of a figure: numbers for people, and the room that words take. */
#ifndef KACS_REPORT_FIGURE_LABELS_H
#define KACS_REPORT_FIGURE_LABELS_H

#include "core/writer.h"

typedef struct kacs_numeral {
    char text[32];
} kacs_numeral;

/* A whole number in groups of three digits. */
kacs_numeral kacs_numeral_of_count(double count);

/* Three significant digits, without an exponent unless the value is absurd. In a matrix of counts,
 * a value from 1 on is rounded to a whole one. It needs the locale of an open writer. */
kacs_numeral kacs_numeral_of_distance(double distance, bool counts);

/* The same for a value with one significant digit, and so no zeros after that. */
kacs_numeral kacs_numeral_of_round(double value);

/* A generous guess in ems, since the font is the reader's. */
double kacs_text_width(const char *text);

/* A value of the metadata, less its middle where it would crowd the figure. */
typedef struct kacs_label {
    char text[128];
} kacs_label;

kacs_label kacs_label_of(const char *text);

/* An SVG text element. `attributes` is empty or begins with a space. */
void kacs_put_svg_text(kacs_writer *writer, double x, double y, const char *attributes,
                       const char *text);

#endif
