#include "pairs/read/matrix_file.h"

#include "core/bits.h"
#include "core/memory.h"
#include "core/triangle.h"

#include <math.h>
#include <string.h>

/* The two halves of a square may differ by this share, which rounding explains. */
static const double ASYMMETRY = 1e-4;

/* Sums of such values stay far from overflow. */
static const double GREATEST = 1e15;

void kacs_parse_describe(kacs_matrix_file *file, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    kacs_format_line(file->fault.cause.message, sizeof file->fault.cause.message, format,
                     arguments);
    va_end(arguments);
    file->fault.line = kacs_words_line(&file->words);
}

int kacs_parse_quoted_length(const char *word)
{
    return (int)kacs_min((int64_t)strcspn(word, KACS_SPACE), 60);
}

bool kacs_parse_ends_line(const char *text)
{
    text += strspn(text, " \t");
    return *text == '\0' || *text == '\n' || *text == '\r';
}

kacs_status kacs_parse_set_count(kacs_matrix_file *file, size_t count)
{
    const kacs_word_reader *words = &file->words;
    if (count < 2 || count > KACS_MAX_GENOMES)
        return kacs_parse_refuse(file, "a tree needs from 2 to %d taxa", KACS_MAX_GENOMES);
    if (words->ended && kacs_triangle_size(count) > words->size)
        return kacs_parse_refuse(file, "the file is too short for %zu taxa", count);
    file->matrix->names = kacs_allocate_zeroed(count, sizeof *file->matrix->names);
    if (!file->matrix->names)
        return KACS_ERROR_MEMORY;
    file->matrix->count = count;
    return KACS_OK;
}

/* Room that is not written to costs nothing, so only the rest is charged. */
bool kacs_parse_reserve(kacs_matrix_file *file, size_t distances)
{
    const size_t more = distances > file->charged ? distances - file->charged : 0;
    file->charged += more;
    return kacs_budget_charge(file->context, (int64_t)(more * sizeof(double)),
                              "%s: the distances of %zu taxa need at least", file->label,
                              file->matrix->count) &&
           KACS_RESERVE(file->matrix->distances, file->distance_room, distances);
}

kacs_status kacs_parse_check_value(kacs_matrix_file *file, const char *name, const char *word,
                                   double value)
{
    if (value >= 0 && value <= GREATEST)
        return KACS_OK;
    return kacs_parse_refuse(file, "the row of '%.200s' has '%.*s', which is no distance", name,
                             kacs_parse_quoted_length(word), word);
}

kacs_status kacs_parse_refuse_diagonal(kacs_matrix_file *file, size_t x)
{
    return kacs_parse_refuse(
        file,
        "'%.200s' is not at 0 from itself; if the diagonal has 1 or 100, these "
        "are identities or other similarities, and must be turned into distances",
        file->matrix->names[x]);
}

kacs_status kacs_parse_refuse_identities(kacs_matrix_file *file, const char *sign)
{
    return kacs_parse_refuse(file,
                             "%s identities or other similarities, which would turn a tree inside "
                             "out; subtract each from 100 or 1 to get a distance, or give the "
                             "genomes themselves",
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
    return kacs_parse_refuse(
        file, "the matrix is not symmetric for '%.200s' and '%.200s'; average its halves",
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
