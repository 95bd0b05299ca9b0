/* What the parsers of distance matrices share: the text, the values so far, and the first fault.
 *
 * A parser returns KACS_ERROR_INPUT through kacs_parse_refuse, and any other status bare. A failure
 * to read goes to the context, and the text then seems to end. Lines have no limit but the memory
 * that is granted. */
#ifndef KACS_PAIRS_READ_MATRIX_FILE_H
#define KACS_PAIRS_READ_MATRIX_FILE_H

#include "input/files/rows.h"
#include "pairs/matrix.h"

#include <locale.h>

#define KACS_BLANKS " \t"

/* While a file is read, a pair with no value yet is NaN, and one that the file says is not measured
 * is this. */
#define KACS_STATED_MISSING ((double)INFINITY)

enum {
    KACS_LEAST_IDENTITY = 70 /* percent; programs for ANI report nothing below it */
};

typedef struct kacs_matrix_file {
    const char *path;
    kacs_context *context;
    kacs_lines lines;
    const char *at; /* in the current line; a parser of words moves it on */
    size_t size;    /* of the text if that is short, and else SIZE_MAX */
    locale_t plain;

    kacs_matrix *matrix;
    size_t distance_room;
    size_t charged; /* distances */

    const char *lack_advice; /* for a pair that has no value */
    bool has_own_columns;    /* it is a list of pairs that is headed as kacs heads one */
    bool is_own_table;       /* kacs wrote it, so it has distances and says which are measured */

    int ceiling_decimals[2]; /* with which a value of 1, and one of 4, was last written */
    kacs_error fault;
    bool spent; /* it is a pipe, and its start is gone */
} kacs_matrix_file;

/* Each reads the whole text, from its start. */
kacs_status kacs_parse_phylip(kacs_matrix_file *file);
kacs_status kacs_parse_nexus(kacs_matrix_file *file);
kacs_status kacs_parse_grid(kacs_matrix_file *file);

/* Once all values are read: refuses identities, and a pair that has no value and is not said to be
 * missing. Takes the pairs at a ceiling for missing too, and completes the table. */
kacs_status kacs_parse_finish(kacs_matrix_file *file);

/* Goes to the start, also the first time. False if the context has stopped, or the file is spent.
 */
bool kacs_parse_rewind(kacs_matrix_file *file);

/* Moves `at` to the next word, on this line or a later one, and returns it. It is empty at the end
 * of the file. */
const char *kacs_parse_peek(kacs_matrix_file *file);

/* Takes the next row of a table in place of the one that `row` holds. */
bool kacs_parse_row(kacs_matrix_file *file, kacs_text_row *row);

/* Sets the fault, at the current line. A macro, so that static analysis sees the status. */
#define kacs_parse_refuse(file, ...)                                                               \
    (kacs_line_fail(&(file)->lines, &(file)->fault, __VA_ARGS__), KACS_ERROR_INPUT)

/* Makes room for the names of so many taxa, if the file can hold their distances. */
kacs_status kacs_parse_set_count(kacs_matrix_file *file, size_t count);

kacs_status kacs_parse_set_name(kacs_matrix_file *file, size_t x, const char *name, size_t length);

/* NaN unless the whole text is a number. */
double kacs_parse_number(const kacs_matrix_file *file, const char *text);

/* Makes room for so many distances in all, and keeps those there are. */
bool kacs_parse_reserve(kacs_matrix_file *file, size_t distances);

/* Refuses what cannot be a distance in the row of `name`. `word` is how the file writes it. */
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
