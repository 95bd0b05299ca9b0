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
#include "io/stream.h"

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

static const char SPACE[] = " \t\r\n";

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
    char *text;
    size_t size;
    size_t room;
    locale_t plain;

    const shape *shape;
    name_style style;
    const char *at;
    kacs_given *matrix;
    size_t distance_room;
    size_t values; /* that this spelling has taken */

    size_t most_values; /* of any that failed, where it did, and why */
    const char *failed_at;
    kacs_error cause;
} reader;

static kacs_status take_block(void *context, const uint8_t *text, size_t size, kacs_error *error)
{
    reader *r = context;
    if (!kacs_monitor_poll(r->monitor))
        return kacs_explain(error, KACS_ERROR_CANCELLED);
    if (memchr(text, '\0', size))
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: binary data, not a PHYLIP matrix", r->label);
    if (r->size + size > r->monitor->options.max_memory / 2 ||
        !KACS_RESERVE(r->text, r->room, r->size + size + 1))
        return kacs_fail(error, KACS_ERROR_MEMORY, "%s: out of memory after %zu bytes", r->label,
                         r->size);
    *(char *)mempcpy(r->text + r->size, text, size) = '\0';
    r->size += size;
    return KACS_OK;
}

static KACS_PRINTF(2, 3) kacs_status refuse(reader *r, const char *format, ...)
{
    if (!r->failed_at || r->values > r->most_values) {
        va_list arguments;
        va_start(arguments, format);
        kacs_format_line(r->cause.message, sizeof r->cause.message, format, arguments);
        va_end(arguments);
        r->most_values = r->values;
        r->failed_at = r->at;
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
    return (int)kacs_min((int64_t)strcspn(text, SPACE), 60);
}

static kacs_status read_count(reader *r, size_t *count)
{
    r->at += strspn(r->at, SPACE);
    const size_t digits = strspn(r->at, "0123456789");
    *count = strtoull(r->at, NULL, 10);
    if (*r->at == '>')
        return refuse(r, "this looks like FASTA, not a PHYLIP matrix");
    if (digits == 0 || !ends_line(r->at + digits))
        return refuse(r,
                      "a PHYLIP distance matrix begins with the number of taxa, alone on a line");
    if (*count < 2 || *count > KACS_MAX_GENOMES)
        return refuse(r, "a tree needs from 2 to %d taxa", KACS_MAX_GENOMES);
    r->at += digits;
    return KACS_OK;
}

/* Whether a name would end within a number such as 0.25, which stands apart from its first word. */
static bool splits_fraction(const char *name, size_t length)
{
    const char *last = memrchr(name, ' ', length);
    return last && !strchr(SPACE, name[length]) &&
           memchr(last, '.', (size_t)(name + length - last));
}

/* The rows of a replicate must have the names of the first matrix. */
static kacs_status read_name(reader *r, int replicate, size_t x)
{
    const char *name = r->at + strspn(r->at, SPACE);
    if (!*name)
        return refuse(r, "the matrix is cut short after %zu of its %zu rows", x, r->matrix->count);
    size_t length = strcspn(name, r->style == ONE_WORD ? SPACE : "\t\r\n");
    if (r->style == TEN_COLUMNS && length > STRICT_WIDTH)
        length = STRICT_WIDTH;
    if (splits_fraction(name, length))
        return refuse(r, "the name runs into a number");
    r->at = name + length;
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
    const char *word = r->at + strspn(r->at, SPACE);
    char *end = NULL;
    *value = strtod_l(word, &end, r->plain);
    if (!*word)
        return refuse(r, "the %s is cut short in the row of '%.200s'", r->shape->name, name);
    r->at = word;
    if (end == word || !strchr(SPACE, *end))
        return refuse(r, "the row of '%.200s' in a %s needs another number, not '%.*s'", name,
                      r->shape->name, quoted_length(word), word);
    if (!(*value >= 0 && *value <= GREATEST))
        return refuse(r, "the row of '%.200s' has '%.*s', which is no distance", name,
                      quoted_length(word), word);
    *value = fabs(*value);
    r->values++;
    r->at = end;
    return KACS_OK;
}

static kacs_status keep_value(reader *r, double *triangle, size_t x, size_t y, double value)
{
    char *const *names = r->matrix->names;
    if (x == y)
        return value == 0 ? KACS_OK : refuse(r, "'%.200s' is not at 0 from itself", names[x]);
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
    if (status == KACS_OK && !ends_line(r->at))
        return refuse(r, "the row of '%.200s' is too long for a %s of %zu taxa",
                      r->matrix->names[x], s->name, r->matrix->count);
    return status;
}

/* Reads the rows of the first matrix, and then each whole one that follows. */
static kacs_status read_matrices(reader *r)
{
    kacs_given *matrix = r->matrix;
    const size_t cells = kacs_triangle_size(matrix->count);
    for (matrix->replicates = 0;; matrix->replicates++) {
        const size_t first = (size_t)matrix->replicates * cells;
        if (!KACS_RESERVE(matrix->distances, r->distance_room, first + cells))
            return KACS_ERROR_MEMORY;
        kacs_status status = KACS_OK;
        for (size_t x = 0; x < matrix->count && status == KACS_OK; x++)
            status = read_row(r, matrix->replicates - 1, x, matrix->distances + first);
        if (status != KACS_OK)
            return status;
        r->at += strspn(r->at, SPACE);
        if (!*r->at)
            return KACS_OK;

        char *end = NULL;
        if (strtoull(r->at, &end, 10) != matrix->count || !ends_line(end))
            return refuse(r,
                          "the %zu rows are followed by more, but not by a replicate of that size",
                          matrix->count);
        if (matrix->replicates == KACS_MAX_REPLICATES)
            return refuse(r, "past the limit of %d replicates", KACS_MAX_REPLICATES);
        r->at = end;
    }
}

static kacs_status try_spellings(reader *r)
{
    size_t count = 0;
    r->at = r->text ? r->text : "";
    kacs_status status = read_count(r, &count);
    if (status != KACS_OK)
        return status;
    if (kacs_triangle_size(count) > r->size)
        return refuse(r, "the file is too short for %zu taxa", count);
    r->matrix->names = kacs_allocate_zeroed(count, sizeof *r->matrix->names);
    if (!r->matrix->names)
        return KACS_ERROR_MEMORY;
    r->matrix->count = count;

    const char *rows = r->at;
    for (r->style = ONE_WORD; r->style < NAME_STYLES; r->style++) {
        for (r->shape = shapes; r->shape < shapes + sizeof shapes / sizeof *shapes; r->shape++) {
            r->at = rows;
            r->values = 0;
            status = read_matrices(r);
            if (status != KACS_ERROR_INPUT)
                return status;
        }
    }
    return status;
}

static size_t line_of_failure(const reader *r)
{
    size_t line = 1;
    for (const char *c = r->text; c && c < r->failed_at; c++)
        line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    return line;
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

static kacs_status read_file(reader *r, const char *path, kacs_error *error)
{
    kacs_status status = kacs_stream_read(path, take_block, r, error);
    if (status != KACS_OK)
        return status;
    status = try_spellings(r);
    if (status == KACS_ERROR_INPUT)
        return kacs_fail(error, status, "%s: line %zu: %s", r->label, line_of_failure(r),
                         r->cause.message);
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
    reader r = {kacs_stream_label(path), &monitor,
                .plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), .matrix = &given};
    status = r.plain ? read_file(&r, path, error) : kacs_fail_memory(error);
    free(r.text);
    if (r.plain)
        freelocale(r.plain);
    if (status == KACS_OK && given.replicates > 0)
        kacs_say(&monitor.options, KACS_LEVEL_NOTE,
                 "%s: the %d matrices after the first are its replicates", r.label,
                 given.replicates);
    if (status == KACS_OK && (*matrix = kacs_given_matrix_create(&given)) == NULL)
        status = kacs_fail_memory(error);
    kacs_given_free(&given);
    return status;
}
