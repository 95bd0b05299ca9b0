/* Buffered text output that does not depend on the locale, and remembers its first failure. */
#ifndef KACS_CORE_WRITER_H
#define KACS_CORE_WRITER_H

#include "core/context.h"
#include "core/decimal.h"
#include "core/names.h"

#include <locale.h>
#include <math.h>
#include <string.h>

typedef struct kacs_writer {
    FILE *stream;
    kacs_context *context; /* or NULL */
    int failure;           /* an errno */
    locale_t plain;
    locale_t previous;
    size_t size;
    char buffer[1 << 15];
} kacs_writer;

void kacs_writer_open(kacs_writer *writer, FILE *stream);

/* Lets the caller follow and cancel an output of so many rows, each ended by kacs_writer_advance.
 */
void kacs_writer_watch(kacs_writer *writer, kacs_context *context, double rows);
void kacs_writer_advance(kacs_writer *writer);

/* Flushes the stream, and says whether everything reached it. */
kacs_status kacs_writer_close(kacs_writer *writer, kacs_error *error);

void kacs_writer_drain(kacs_writer *writer);
void kacs_put_bytes(kacs_writer *writer, const char *bytes, size_t size);
void kacs_put_number(kacs_writer *writer, uint64_t value);

/* As "%.*f" would, and far sooner. There are at most 18 decimals. */
void kacs_put_fixed(kacs_writer *writer, double value, int decimals);

/* For a result of up to a few hundred bytes. */
void kacs_put_format(kacs_writer *writer, const char *format, ...) KACS_PRINTF(2, 3);

/* A record's name and a tab, for formats whose readers look the name up in the FASTA file. */
void kacs_put_field(kacs_writer *writer, const char *text);

/* A number and a tab. */
void kacs_put_column(kacs_writer *writer, uint64_t value);

/* Users' text as one cell of a tab-separated row. See kacs_needs_guard. */
void kacs_put_cell(kacs_writer *writer, const char *text);

/* Users' text as the content of an HTML or SVG element. */
void kacs_put_markup(kacs_writer *writer, const char *text);

/* The same text as a string of JSON, which cannot end the script element that holds it. */
void kacs_put_json_string(kacs_writer *writer, const char *text);

static inline void kacs_put_char(kacs_writer *writer, char c)
{
    if (writer->size == sizeof writer->buffer)
        kacs_writer_drain(writer);
    writer->buffer[writer->size++] = c;
}

static inline void kacs_put_text(kacs_writer *writer, const char *text)
{
    kacs_put_bytes(writer, text, strlen(text));
}

/* A count, for 0 decimals, or a fixed number; NA for NaN. */
static inline void kacs_put_value(kacs_writer *writer, double value, int decimals)
{
    if (isnan(value))
        kacs_put_text(writer, "NA");
    else if (decimals == 0)
        kacs_put_number(writer, (uint64_t)value);
    else
        kacs_put_fixed(writer, value, decimals);
}

#endif
