/* Reading a PHYLIP distance matrix, whose dialect the file does not state.
 *
 * A row begins on a new line with a name, has its values on any number of lines, and ends with a
 * line. Each dialect is tried in turn; a wrong one breaks that rule within a row or two. If none
 * fits, the one that took the most values knows best what is wrong. */
#include "core/triangle.h"
#include "pairs/read/matrix_file.h"

#include <math.h>
#include <string.h>

enum {
    STRICT_WIDTH = 10
};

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

/* One dialect, as it is tried. */
typedef struct reader {
    kacs_matrix_file *file;
    kacs_matrix *matrix;
    const shape *shape;
    name_style style;
    size_t values;       /* that it has taken, up to its first fault */
    kacs_error diagonal; /* the fault of the first value there that is not 0, if any */
} reader;

/* The first line is known to have a number and no more. */
static size_t read_count(kacs_matrix_file *file)
{
    char *end = NULL;
    const size_t count = strtoull(kacs_parse_peek(file), &end, 10);
    file->at = end;
    return count;
}

/* Whether a name would end within a number such as 0.25, which stands apart from its first word. */
static bool splits_fraction(const char *name, size_t length)
{
    const char *last = memrchr(name, ' ', length);
    return last && !strchr(KACS_BLANKS, name[length]) &&
           memchr(last, '.', (size_t)(name + length - last));
}

/* The rows of a replicate must have the names of the first matrix. */
static kacs_status read_name(reader *r, int replicate, size_t x)
{
    const char *name = kacs_parse_peek(r->file);
    if (!*name)
        return kacs_parse_refuse(r->file, "the matrix is cut short after %zu of its %zu rows", x,
                                 r->matrix->count);
    size_t length = strcspn(name, r->style == ONE_WORD ? KACS_BLANKS : "\t");
    if (r->style == TEN_COLUMNS && length > STRICT_WIDTH)
        length = STRICT_WIDTH;
    if (splits_fraction(name, length))
        return kacs_parse_refuse(r->file, "the name runs into a number; put a space between them");
    r->file->at = name + length;
    while (name[length - 1] == ' ')
        length--;

    if (replicate == KACS_NO_REPLICATE)
        return kacs_parse_set_name(r->file, x, name, length);
    const char *own = r->matrix->names[x];
    if (strlen(own) != length || memcmp(own, name, length) != 0)
        return kacs_parse_refuse(
            r->file,
            "a replicate must have the same rows as the first matrix, so '%.200s' is expected here",
            own);
    return KACS_OK;
}

static kacs_status read_value(reader *r, const char *name, double *value)
{
    const char *word = kacs_parse_peek(r->file);
    char *end = NULL;
    *value = strtod_l(word, &end, r->file->plain);
    if (!*word)
        return kacs_parse_refuse(r->file, "the %s is cut short in the row of '%.200s'",
                                 r->shape->name, name);
    /* FastANI writes it for distant pairs. */
    if (strncmp(word, "NA", 2) == 0 && strchr(KACS_BLANKS, word[2])) {
        *value = KACS_STATED_MISSING;
        r->file->at = word + 2;
        return KACS_OK;
    }
    if (end == word || !strchr(KACS_BLANKS, *end))
        return kacs_parse_refuse(r->file,
                                 "the row of '%.200s' in a%s %s needs another number, not '%.*s'",
                                 name, *r->shape->name == 'u' ? "n" : "", r->shape->name,
                                 kacs_parse_quoted_length(word), word);
    const kacs_status status = kacs_parse_check_value(r->file, name, word, *value);
    *value = *value == KACS_SNPS_CEILING ? KACS_STATED_MISSING : *value;
    r->values += status == KACS_OK && r->diagonal.status == KACS_OK;
    r->file->at = end;
    return status;
}

/* A dialect goes on past a wrong diagonal, since it is the right one if all else fits. */
static kacs_status keep_value(reader *r, double *triangle, size_t x, size_t y, double value)
{
    if (x == y && value != 0 && r->diagonal.status == KACS_OK) {
        kacs_parse_refuse_diagonal(r->file, x);
        r->diagonal = r->file->fault;
    }
    if (x == y)
        return KACS_OK;
    double *cell = &triangle[kacs_triangle_cell(x, y)];
    const double first = y < x && r->shape->upper ? *cell : value;
    *cell = kacs_parse_mean(first, value);
    /* phylonium resamples the two halves of a replicate apart. */
    return r->matrix->replicates == 0 ? kacs_parse_check_halves(r->file, x, y, first, value)
                                      : KACS_OK;
}

static kacs_status read_row(reader *r, int replicate, size_t x, double *triangle)
{
    const shape *s = r->shape;
    const size_t end = s->upper ? r->matrix->count : x + s->diagonal;
    kacs_status status =
        kacs_context_poll(r->file->context) ? read_name(r, replicate, x) : KACS_ERROR_CANCELLED;
    for (size_t y = s->lower ? 0 : x + !s->diagonal; y < end && status == KACS_OK; y++) {
        double value = 0;
        status = read_value(r, r->matrix->names[x], &value);
        if (status == KACS_OK)
            status = keep_value(r, triangle, x, y, value);
    }
    if (status == KACS_OK && !kacs_parse_ends_line(r->file->at))
        return kacs_parse_refuse(r->file, "the row of '%.200s' is too long for the %s of %zu taxa",
                                 r->matrix->names[x], s->name, r->matrix->count);
    return status;
}

/* Reads the rows of the first matrix, and then each whole one that follows. */
static kacs_status read_matrices(reader *r)
{
    kacs_matrix *matrix = r->matrix;
    const size_t cells = kacs_triangle_size(matrix->count);
    for (matrix->replicates = 0;; matrix->replicates++) {
        const size_t first = (size_t)matrix->replicates * cells;
        if (!kacs_parse_reserve(r->file, first + cells))
            return KACS_ERROR_MEMORY;
        kacs_status status = KACS_OK;
        for (size_t x = 0; x < matrix->count && status == KACS_OK; x++)
            status = read_row(r, matrix->replicates - 1, x, matrix->distances + first);
        if (status != KACS_OK)
            return status;
        if (!*kacs_parse_peek(r->file))
            return KACS_OK;

        char *end = NULL;
        if (strtoull(r->file->at, &end, 10) != matrix->count || !kacs_parse_ends_line(end))
            return kacs_parse_refuse(r->file,
                                     "there is more text after the %zu rows, and it is not a "
                                     "replicate matrix of the same size",
                                     matrix->count);
        if (matrix->replicates == KACS_MAX_REPLICATES)
            return kacs_parse_refuse(r->file, "past the limit of %d replicates",
                                     KACS_MAX_REPLICATES);
        r->file->at = end;
    }
}

static kacs_status try_dialect(reader *r)
{
    read_count(r->file);
    const kacs_status status = read_matrices(r);
    if (r->diagonal.status == KACS_OK || (status != KACS_OK && status != KACS_ERROR_INPUT))
        return status;
    r->values = status == KACS_OK ? SIZE_MAX : r->values;
    r->file->fault = r->diagonal;
    return KACS_ERROR_INPUT;
}

kacs_status kacs_parse_phylip(kacs_matrix_file *file)
{
    kacs_status status = kacs_parse_set_count(file, read_count(file));
    if (status != KACS_OK)
        return status;
    kacs_error best = {.status = KACS_OK};
    size_t most_values = 0;
    const size_t shape_count = sizeof shapes / sizeof *shapes;
    for (size_t dialect = 0; dialect < NAME_STYLES * shape_count && kacs_parse_rewind(file);
         dialect++) {
        reader r = {file, file->matrix, &shapes[dialect % shape_count],
                    .style = (name_style)(dialect / shape_count)};
        status = try_dialect(&r);
        if (status != KACS_ERROR_INPUT)
            return status;
        if (best.status == KACS_OK || r.values > most_values) {
            best = file->fault;
            most_values = r.values;
        }
    }
    file->fault = best;
    return KACS_ERROR_INPUT;
}
