/* Reading a PHYLIP distance matrix, whose spelling the file does not state.
 *
 * A row begins on a new line with a name, has its values on any number of lines, and ends with a
 * line. Each spelling is tried in turn; a wrong one breaks that rule within a row or two. If none
 * fits, the one that took the most values knows best what is wrong. */
#include "batch/given_matrix.h"
#include "core/bits.h"
#include "core/memory.h"
#include "core/monitor.h"
#include "core/name_set.h"
#include "core/triangle.h"
#include "format/matrix_caveats.h"
#include "io/word_reader.h"

#include <locale.h>
#include <math.h>
#include <string.h>

enum {
    STRICT_WIDTH = 10
};

/* The two halves of a square may differ by this share, which rounding explains. */
static const double ASYMMETRY = 1e-4;

/* Sums of such values stay far from overflow. */
static const double GREATEST = 1e15;

typedef struct shape {
    const char *name;
    bool lower;
    bool diagonal;
    bool upper;
} shape;

static const shape shapes[] = {{"square", true, true, true},
                               {"lower triangle", true, false, false},
                               {"upper triangle", false, false, true},
                               {"lower triangle", true, true, false},
                               {"upper triangle", false, true, true}};

typedef enum name_style {
    ONE_WORD,
    UP_TO_TAB,
    TEN_COLUMNS,
    NAME_STYLES
} name_style;

typedef struct reader {
    const char *label;
    kacs_monitor *monitor;
    kacs_word_reader words;
    locale_t plain;

    const shape *shape;
    name_style style;
    kacs_given *matrix;
    size_t distance_room;
    size_t charged;       /* distances */
    size_t values;        /* that this spelling has taken */
    size_t diagonal_line; /* of its first diagonal value that is not 0; else 0 */
    size_t diagonal_row;

    size_t most_values; /* of any that failed, the line where it did, and why */
    size_t failed_line;
    kacs_error cause;
    bool spent; /* it is a pipe, and its start is gone */
} reader;

static KACS_PRINTF(2, 3) kacs_status refuse(reader *r, const char *format, ...)
{
    if (!r->diagonal_line && (!r->failed_line || r->values > r->most_values)) {
        va_list arguments;
        va_start(arguments, format);
        kacs_format_line(r->cause.message, sizeof r->cause.message, format, arguments);
        va_end(arguments);
        r->most_values = r->values;
        r->failed_line = kacs_words_line(&r->words);
    }
    return KACS_ERROR_INPUT;
}

static bool ends_line(const char *text)
{
    text += strspn(text, " \t");
    return *text == '\0' || *text == '\n' || *text == '\r';
}

/* The length of the next word, as far as a message should quote it. */
static int quoted_length(const char *text)
{
    return (int)kacs_min((int64_t)strcspn(text, KACS_SPACE), 60);
}

static kacs_status read_count(reader *r, size_t *count)
{
    r->words.at = kacs_words_peek(&r->words);
    const size_t digits = strspn(r->words.at, "0123456789");
    *count = strtoull(r->words.at, NULL, 10);
    if (*r->words.at == '>')
        return refuse(r, "this looks like FASTA, not a PHYLIP matrix");
    if (digits == 0 || !ends_line(r->words.at + digits))
        return refuse(r,
                      "a PHYLIP distance matrix begins with the number of taxa, alone on a line");
    if (*count < 2 || *count > KACS_MAX_GENOMES)
        return refuse(r, "a tree needs from 2 to %d taxa", KACS_MAX_GENOMES);
    r->words.at += digits;
    return KACS_OK;
}

/* Whether a name would end within a number such as 0.25, which stands apart from its first word. */
static bool splits_fraction(const char *name, size_t length)
{
    const char *last = memrchr(name, ' ', length);
    return last && !strchr(KACS_SPACE, name[length]) &&
           memchr(last, '.', (size_t)(name + length - last));
}

/* The rows of a replicate must have the names of the first matrix. */
static kacs_status read_name(reader *r, int replicate, size_t x)
{
    const char *name = kacs_words_peek(&r->words);
    if (!*name)
        return refuse(r, "the matrix is cut short after %zu of its %zu rows", x, r->matrix->count);
    size_t length = strcspn(name, r->style == ONE_WORD ? KACS_SPACE : "\t\r\n");
    if (r->style == TEN_COLUMNS && length > STRICT_WIDTH)
        length = STRICT_WIDTH;
    if (splits_fraction(name, length))
        return refuse(r, "the name runs into a number");
    r->words.at = name + length;
    while (name[length - 1] == ' ')
        length--;

    char **own = &r->matrix->names[x];
    if (replicate == KACS_NO_REPLICATE) {
        free(*own);
        *own = kacs_copy_text(name, length);
        return *own ? KACS_OK : KACS_ERROR_MEMORY;
    }
    if (strlen(*own) != length || memcmp(*own, name, length) != 0)
        return refuse(r, "a replicate must have the rows of the first matrix, and here '%.200s'",
                      *own);
    return KACS_OK;
}

static kacs_status read_value(reader *r, const char *name, double *value)
{
    const char *word = kacs_words_peek(&r->words);
    char *end = NULL;
    *value = strtod_l(word, &end, r->plain);
    if (!*word)
        return refuse(r, "the %s is cut short in the row of '%.200s'", r->shape->name, name);
    r->words.at = word;
    if (end == word || !strchr(KACS_SPACE, *end))
        return refuse(r, "the row of '%.200s' in a%s %s needs another number, not '%.*s'", name,
                      *r->shape->name == 'u' ? "n" : "", r->shape->name, quoted_length(word), word);
    if (!(*value >= 0 && *value <= GREATEST))
        return refuse(r, "the row of '%.200s' has '%.*s', which is no distance", name,
                      quoted_length(word), word);
    *value = fabs(*value);
    r->values++;
    r->words.at = end;
    return KACS_OK;
}

static kacs_status refuse_diagonal(reader *r, size_t x)
{
    return refuse(r,
                  "'%.200s' is not at 0 from itself; if the diagonal has 1 or 100, these are "
                  "similarities and must be turned into distances",
                  r->matrix->names[x]);
}

/* A spelling goes on past a wrong diagonal, since it is the right one if all else fits. */
static kacs_status keep_value(reader *r, double *triangle, size_t x, size_t y, double value)
{
    char *const *names = r->matrix->names;
    if (x == y && value != 0 && !r->diagonal_line) {
        refuse_diagonal(r, x);
        r->diagonal_line = kacs_words_line(&r->words);
        r->diagonal_row = x;
    }
    if (x == y)
        return KACS_OK;
    double *cell = &triangle[kacs_triangle_cell(x, y)];
    const bool second = y < x && r->shape->upper;
    /* phylonium resamples the two halves of a replicate apart. */
    if (second && r->matrix->replicates == 0 && fabs(*cell - value) > ASYMMETRY * value)
        return refuse(r,
                      "the matrix is not symmetric for '%.200s' and '%.200s'; average its halves",
                      names[x], names[y]);
    *cell = second ? (*cell + value) / 2 : value;
    return KACS_OK;
}

static kacs_status read_row(reader *r, int replicate, size_t x, double *triangle)
{
    const shape *s = r->shape;
    const size_t end = s->upper ? r->matrix->count : x + s->diagonal;
    kacs_status status =
        kacs_monitor_poll(r->monitor) ? read_name(r, replicate, x) : KACS_ERROR_CANCELLED;
    for (size_t y = s->lower ? 0 : x + !s->diagonal; y < end && status == KACS_OK; y++) {
        double value = 0;
        status = read_value(r, r->matrix->names[x], &value);
        if (status == KACS_OK)
            status = keep_value(r, triangle, x, y, value);
    }
    if (status == KACS_OK && !ends_line(r->words.at))
        return refuse(r, "the row of '%.200s' is too long for the %s of %zu taxa",
                      r->matrix->names[x], s->name, r->matrix->count);
    return status;
}

/* Room that is not written to costs nothing, so only the rest is charged. */
static bool reserve_distances(reader *r, size_t count)
{
    const size_t more = count > r->charged ? count - r->charged : 0;
    r->charged += more;
    return kacs_ledger_charge(r->words.ledger, (int64_t)(more * sizeof(double)),
                              "%s: the distances of %zu taxa need at least", r->label,
                              r->matrix->count) &&
           KACS_RESERVE(r->matrix->distances, r->distance_room, count);
}

/* Reads the rows of the first matrix, and then each whole one that follows. */
static kacs_status read_matrices(reader *r)
{
    kacs_given *matrix = r->matrix;
    const size_t cells = kacs_triangle_size(matrix->count);
    for (matrix->replicates = 0;; matrix->replicates++) {
        const size_t first = (size_t)matrix->replicates * cells;
        if (!reserve_distances(r, first + cells))
            return KACS_ERROR_MEMORY;
        kacs_status status = KACS_OK;
        for (size_t x = 0; x < matrix->count && status == KACS_OK; x++)
            status = read_row(r, matrix->replicates - 1, x, matrix->distances + first);
        if (status != KACS_OK)
            return status;
        r->words.at = kacs_words_peek(&r->words);
        if (!*r->words.at)
            return KACS_OK;

        char *end = NULL;
        if (strtoull(r->words.at, &end, 10) != matrix->count || !ends_line(end))
            return refuse(r,
                          "the %zu rows are followed by more, but not by a replicate of that size",
                          matrix->count);
        if (matrix->replicates == KACS_MAX_REPLICATES)
            return refuse(r, "past the limit of %d replicates", KACS_MAX_REPLICATES);
        r->words.at = end;
    }
}

static kacs_status try_spelling(reader *r)
{
    size_t count = 0;
    r->values = r->diagonal_line = 0;
    kacs_status status = read_count(r, &count);
    if (status == KACS_OK)
        status = read_matrices(r);
    if (status != KACS_OK || !r->diagonal_line)
        return status;
    const size_t line = r->diagonal_line;
    r->diagonal_line = r->failed_line = 0;
    refuse_diagonal(r, r->diagonal_row);
    r->failed_line = line;
    return KACS_ERROR_INPUT;
}

static kacs_status try_spellings(reader *r)
{
    size_t count = 0;
    kacs_status status = read_count(r, &count);
    if (status != KACS_OK)
        return status;
    if (r->words.ended && kacs_triangle_size(count) > r->words.size)
        return refuse(r, "the file is too short for %zu taxa", count);
    r->matrix->names = kacs_allocate_zeroed(count, sizeof *r->matrix->names);
    if (!r->matrix->names)
        return KACS_ERROR_MEMORY;
    r->matrix->count = count;

    for (r->style = ONE_WORD; r->style < NAME_STYLES; r->style++) {
        for (r->shape = shapes; r->shape < shapes + sizeof shapes / sizeof *shapes; r->shape++) {
            r->spent = !kacs_words_rewind(&r->words);
            if (r->spent)
                return KACS_ERROR_INPUT;
            status = try_spelling(r);
            if (status != KACS_ERROR_INPUT)
                return status;
        }
    }
    return status;
}

static kacs_status check_names(const reader *r, kacs_error *error)
{
    kacs_name_set names;
    kacs_status status =
        kacs_name_set_create(&names, r->matrix->count, false) ? KACS_OK : kacs_fail_memory(error);
    for (size_t x = 0; x < r->matrix->count && status == KACS_OK; x++) {
        const char *name = r->matrix->names[x];
        kacs_name_slot *slot = kacs_name_set_find(&names, name);
        if (slot->name)
            status = kacs_fail(error, KACS_ERROR_INPUT,
                               "%s: duplicate name '%.200s' in rows %zu and %zu; rename one",
                               r->label, name, slot->number + 1, x + 1);
        *slot = (kacs_name_slot){name, x};
    }
    kacs_name_set_free(&names);
    return status;
}

/* A failure to read makes the text seem cut short, and so comes first. */
static kacs_status read_file(reader *r, kacs_error *error)
{
    const kacs_status status = kacs_words_rewind(&r->words) ? try_spellings(r) : KACS_OK;
    kacs_words_close(&r->words);
    if (!kacs_monitor_running(r->monitor))
        return kacs_monitor_finish(r->monitor, error);
    if (status == KACS_ERROR_INPUT)
        return kacs_fail(
            error, status, "%s: line %zu: %s%s", r->label, r->failed_line, r->cause.message,
            r->spent
                ? "; so long a pipe cannot be read again in another layout, so give it as a file"
                : "");
    return status == KACS_OK ? check_names(r, error) : kacs_explain(error, status);
}

kacs_status kacs_matrix_read(const char *path, const kacs_options *options, kacs_matrix **matrix,
                             kacs_error *error)
{
    *matrix = NULL;
    kacs_monitor monitor;
    kacs_status status = kacs_monitor_start(&monitor, options, error);
    if (status != KACS_OK)
        return status;
    kacs_given given = {0};
    kacs_ledger ledger = {.monitor = &monitor};
    reader r = {kacs_stream_label(path),
                &monitor,
                {path, "a PHYLIP matrix", .ledger = &ledger},
                .plain = newlocale(LC_ALL_MASK, "C", (locale_t)0),
                .matrix = &given};
    status = r.plain ? read_file(&r, error) : kacs_fail_memory(error);
    if (r.plain)
        freelocale(r.plain);
    if (status == KACS_OK && given.replicates > 0)
        kacs_say(&monitor.options, KACS_LEVEL_NOTE,
                 "%s: the %d matrices after the first are its replicates", r.label,
                 given.replicates);
    if (status == KACS_OK)
        kacs_given_warn(&given, r.label, &monitor.options);
    if (status == KACS_OK && (*matrix = kacs_given_matrix_create(&given)) == NULL)
        status = kacs_fail_memory(error);
    kacs_given_free(&given);
    return status;
}
