#include "pairs/read/matrix_file.h"

#include "core/bits.h"
#include "core/budget.h"
#include "core/memory.h"
#include "core/triangle.h"
#include "pairs/unit.h"

#include <math.h>
#include <string.h>

/* The two halves of a square may differ by this share, which rounding explains. */
static const double ASYMMETRY = 1e-4;

/* Sums of such values stay far from overflow. */
static const double GREATEST = 1e15;

/* The start of the text is kept, so that a parser can start over without reading it again. */
enum {
    LEAST_KEPT = 1 << 20, /* bytes */
    MOST_KEPT = 64 << 20, /* of a pipe, which cannot be read again, */
    KEPT_PARTS = 16       /* and at most one in so many of the memory */
};

static const kacs_row_format FORMAT = {"a distance matrix", SIZE_MAX, .has_comments = false};

static kacs_status read_start(kacs_matrix_file *file, kacs_error *error)
{
    kacs_lines *lines = &file->lines;
    const int64_t share = kacs_budget_spare(file->context) / KEPT_PARTS;
    const size_t most = kacs_stream_can_repeat(file->path)
                            ? LEAST_KEPT
                            : (size_t)kacs_clamp(share, LEAST_KEPT, MOST_KEPT);
    kacs_status status = kacs_rows_open(lines, file->path, file->context, error);
    if (status == KACS_OK)
        status = kacs_lines_mark(lines, most, error);
    while (status == KACS_OK && lines->rest_size > 0 && lines->kept_size < most) {
        lines->rest_size = 0;
        status = kacs_lines_fill(lines, error);
    }
    lines->cost = 1;
    file->size = lines->kept_size < most ? lines->kept_size : SIZE_MAX;
    return status;
}

bool kacs_parse_rewind(kacs_matrix_file *file)
{
    kacs_lines *lines = &file->lines;
    file->spent = lines->is_past_kept && !kacs_stream_can_repeat(file->path);
    if (file->spent || !kacs_context_running(file->context))
        return false;
    kacs_error error;
    kacs_status status = lines->is_past_kept ? kacs_lines_close(lines, KACS_OK, &error) : KACS_OK;
    if (status == KACS_OK && !lines->stream)
        status = read_start(file, &error);
    kacs_lines_rewind(lines);
    file->at = "";
    return kacs_context_check(file->context, status, &error);
}

/* A run of blank lines is charged as if it were one line, so that an endless one is refused. */
const char *kacs_parse_peek(kacs_matrix_file *file)
{
    kacs_lines *lines = &file->lines;
    for (size_t run = 0; !*(file->at += strspn(file->at, KACS_BLANKS)); run += lines->length + 1) {
        file->at = "";
        if (!kacs_lines_charge(lines, run) || !kacs_context_running(file->context))
            break;
        kacs_error error;
        const kacs_status status = kacs_lines_next(lines, FORMAT.longest, FORMAT.kind, &error);
        if (!kacs_context_check(file->context, status, &error) || lines->ended)
            break;
        file->at = lines->text;
    }
    return file->at;
}

bool kacs_parse_row(kacs_matrix_file *file, kacs_text_row *row)
{
    free(row->text);
    kacs_error error;
    const kacs_status status = kacs_rows_next(row, &file->lines, &FORMAT, &error);
    return kacs_context_check(file->context, status, &error) && kacs_context_poll(file->context);
}

double kacs_parse_number(const kacs_matrix_file *file, const char *text)
{
    char *end = NULL;
    const double value = strtod_l(text, &end, file->plain);
    return end == text || *end ? NAN : value;
}

int kacs_parse_quoted_length(const char *word)
{
    return (int)kacs_min((int64_t)strcspn(word, KACS_BLANKS), 60);
}

bool kacs_parse_ends_line(const char *text)
{
    return !text[strspn(text, KACS_BLANKS)];
}

kacs_status kacs_parse_set_count(kacs_matrix_file *file, size_t count)
{
    if (count < 2 || count > KACS_MAX_GENOMES)
        return kacs_parse_refuse(file, "a tree needs from 2 to %d taxa", KACS_MAX_GENOMES);
    if (kacs_triangle_size(count) > file->size)
        return kacs_parse_refuse(file, "the file is too short for %zu taxa", count);
    file->matrix->names = kacs_allocate_zeroed(count, sizeof *file->matrix->names);
    if (!file->matrix->names)
        return KACS_ERROR_MEMORY;
    file->matrix->count = count;
    return KACS_OK;
}

kacs_status kacs_parse_set_name(kacs_matrix_file *file, size_t x, const char *name, size_t length)
{
    free(file->matrix->names[x]);
    file->matrix->names[x] = kacs_copy_text(name, length);
    return file->matrix->names[x] ? KACS_OK : KACS_ERROR_MEMORY;
}

/* Room that is not written to costs nothing, so only the rest is charged. */
bool kacs_parse_reserve(kacs_matrix_file *file, size_t distances)
{
    const size_t more = distances > file->charged ? distances - file->charged : 0;
    file->charged += more;
    return kacs_budget_charge(file->context, (int64_t)(more * sizeof(double)),
                              "%s: the distances of %zu taxa need at least", file->lines.label,
                              file->matrix->count) &&
           KACS_RESERVE(file->matrix->distances, file->distance_room, distances);
}

kacs_status kacs_parse_check_value(kacs_matrix_file *file, const char *name, const char *word,
                                   double value)
{
    if (kacs_could_be_ceiling(value))
        file->ceiling_decimals[value == KACS_PROTEIN_CEILING] = (int)strspn(word + 1, ".,0") - 1;
    if (value >= 0 && value <= GREATEST)
        return KACS_OK;
    return kacs_parse_refuse(file, "the row of '%.200s' has '%.*s', which is not a distance", name,
                             kacs_parse_quoted_length(word), word);
}

kacs_status kacs_parse_refuse_diagonal(kacs_matrix_file *file, size_t x)
{
    return kacs_parse_refuse(
        file,
        "the distance of '%.200s' to itself is not 0; if the diagonal has 1 or 100, these are "
        "identities or other similarities, and must be turned into distances",
        file->matrix->names[x]);
}

kacs_status kacs_parse_refuse_identities(kacs_matrix_file *file, const char *sign)
{
    return kacs_parse_refuse(
        file,
        "%s identities or other similarities, not distances, and would give a wrong tree; subtract "
        "each from 100 or 1 to get a distance, or give the genomes themselves",
        sign);
}

/* Some programs measure the identity of a pair in each direction. */
kacs_status kacs_parse_check_halves(kacs_matrix_file *file, size_t x, size_t y, double first,
                                    double second)
{
    if (!isfinite(first + second) || fabs(first - second) <= ASYMMETRY * second)
        return KACS_OK;
    if (fmin(first, second) >= KACS_LEAST_IDENTITY && fmax(first, second) <= 100 &&
        first != floor(first))
        return kacs_parse_refuse_identities(file, "the matrix is not symmetric, and seems to hold");
    return kacs_parse_refuse(file,
                             "the matrix is not symmetric for '%.200s' and '%.200s'; average the "
                             "upper and lower triangles",
                             file->matrix->names[x], file->matrix->names[y]);
}

kacs_status kacs_parse_open_rows(kacs_matrix_file *file, size_t first)
{
    const size_t cells = kacs_triangle_size(file->matrix->count);
    if (!kacs_parse_reserve(file, cells))
        return KACS_ERROR_MEMORY;
    for (size_t cell = kacs_triangle_size(first); cell < cells; cell++)
        file->matrix->distances[cell] = NAN;
    return KACS_OK;
}

kacs_status kacs_parse_put(kacs_matrix_file *file, size_t x, size_t y, double value)
{
    if (x == y)
        return value == 0 || isinf(value) ? KACS_OK : kacs_parse_refuse_diagonal(file, x);
    double *cell = &file->matrix->distances[kacs_triangle_cell(x, y)];
    const double first = *cell;
    *cell = kacs_parse_mean(first, value);
    return kacs_parse_check_halves(file, x, y, first, value);
}
