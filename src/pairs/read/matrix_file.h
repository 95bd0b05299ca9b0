/* What the parsers of distance matrices share: the text, the values so far, and the first fault.
 *
 * A parser returns KACS_ERROR_INPUT through kacs_parse_refuse, and any other status bare. Lines
 * have no limit but the memory that is granted. */
#ifndef KACS_PAIRS_READ_MATRIX_FILE_H
#define KACS_PAIRS_READ_MATRIX_FILE_H

#include "input/files/word_reader.h"
#include "pairs/matrix.h"

#include <locale.h>

/* While a file is read, a pair with no value yet is NaN, and one that the file says is not measured
 * is this. */
#define KACS_STATED_MISSING ((double)INFINITY)

enum {
    KACS_LEAST_IDENTITY = 70 /* percent; programs for ANI report nothing below it */
};

typedef struct kacs_parse_fault {
    size_t line;
    kacs_error cause;
} kacs_parse_fault;

typedef struct kacs_matrix_file {
    const char *label;
    kacs_context *context;
    kacs_word_reader words;
    locale_t plain;

    kacs_matrix *matrix;
    size_t distance_room;
    size_t charged; /* distances */

    const char *lack_advice; /* for a pair that has no value */
    bool is_own_table;       /* kacs wrote it, so it has distances and says which are measured */

    bool has_ten_decimals; /* some PHYLIP value at a ceiling has them, as kacs writes it */
    kacs_parse_fault fault;
    bool spent; /* it is a pipe, and its start is gone */
} kacs_matrix_file;

/* Each reads the whole text, from its start. */
kacs_status kacs_parse_phylip(kacs_matrix_file *file);
kacs_status kacs_parse_nexus(kacs_matrix_file *file);
kacs_status kacs_parse_grid(kacs_matrix_file *file);

void kacs_parse_describe(kacs_matrix_file *file, const char *format, ...) KACS_PRINTF(2, 3);

/* Sets the fault, at the current line. A macro, so that static analysis sees the status. */
#define kacs_parse_refuse(file, ...) (kacs_parse_describe((file), __VA_ARGS__), KACS_ERROR_INPUT)

/* Makes room for the names of so many taxa, if the file can hold their distances. */
kacs_status kacs_parse_set_count(kacs_matrix_file *file, size_t count);

/* Makes room for so many distances in all, and keeps those there are. */
bool kacs_parse_reserve(kacs_matrix_file *file, size_t distances);

/* Refuses what cannot be a distance in the row of `name`, and quotes `word`, its spelling. */
kacs_status kacs_parse_check_value(kacs_matrix_file *file, const char *name, const char *word,
                                   double value);

kacs_status kacs_parse_refuse_diagonal(kacs_matrix_file *file, size_t x);

/* `sign` says how they show, such as "the column 'ANI' has". */
kacs_status kacs_parse_refuse_identities(kacs_matrix_file *file, const char *sign);

/* The value of a pair, given what each half of a square has for it. */
static inline double kacs_parse_mean(double first, double second)
{
    return fabs(isfinite(first + second) ? (first + second) / 2 : fmin(first, second));
}

/* Refuses two values of one pair that differ by more than rounding explains. */
kacs_status kacs_parse_check_halves(kacs_matrix_file *file, size_t x, size_t y, double first,
                                    double second);

/* For values that come in any order. The first empties the rows from `first` on, and the second
 * takes a value once or from both halves. Either half may say that it is missing, and the other
 * have it. */
kacs_status kacs_parse_open_rows(kacs_matrix_file *file, size_t first);
kacs_status kacs_parse_put(kacs_matrix_file *file, size_t x, size_t y, double value);

/* The length of a word, as far as a message should quote it. */
int kacs_parse_quoted_length(const char *word);

/* Whether only blanks are left of a line. */
bool kacs_parse_ends_line(const char *text);

#endif
