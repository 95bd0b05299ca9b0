#include "support/oracle.h"

#include "support/random.h"

#include <stdlib.h>
#include <string.h>

enum {
    FAR = 1 << 28
};

static bool is_letter(char c)
{
    return c != '\0' && c != BREAK;
}

static size_t segment_rest(const char *text)
{
    return strcspn(text, (char[]){BREAK, '\0'});
}

static int least(int a, int b)
{
    return a < b ? a : b;
}

char *oracle_target(const char *y, rules r)
{
    if (!r.both_strands)
        return must_copy(y);
    return joined(joined(must_copy(y), must_copy((char[]){BREAK, '\0'})), reverse_complement(y));
}

bool oracle_excludes(const char *x, size_t i, size_t j, rules r)
{
    size_t first = i < j ? i : j;
    size_t apart = i < j ? j - i : i - j;
    return r.self && apart <= (size_t)(r.edit ? r.errors : 0) && segment_rest(x + first) > apart;
}

/* One more row of the edit-distance table, for the letter c against `count` letters of y. Returns
 * its least value. */
static int next_row(int *row, char c, const char *y, size_t count)
{
    int diagonal = row[0]++;
    int best = row[0];
    for (size_t j = 1; j <= count; j++) {
        int value = least(diagonal + (c != y[j - 1]), least(row[j], row[j - 1]) + 1);
        diagonal = row[j];
        row[j] = value;
        best = least(best, value);
    }
    return best;
}

static int count_rows(int *row, const char *x, const char *y, size_t count, int errors)
{
    int length = 0;
    while (is_letter(x[length]) && next_row(row, x[length], y, count) <= errors)
        length++;
    return length;
}

static int *first_row(size_t count)
{
    int *row = must_allocate(count + 1, sizeof *row);
    for (size_t j = 0; j <= count; j++)
        row[j] = (int)j;
    return row;
}

int oracle_prefix(const char *x, const char *y, rules r)
{
    int length = 0;
    if (r.edit) {
        int *row = first_row(segment_rest(y));
        length = count_rows(row, x, y, segment_rest(y), r.errors);
        free(row);
        return length;
    }
    for (int errors = 0; is_letter(x[length]) && is_letter(y[length]); length++)
        if (x[length] != y[length] && ++errors > r.errors)
            break;
    return length;
}

/* All the starts of one segment of the target at once: each allowed one costs nothing. */
static int edit_lambda(const char *x, size_t i, const char *target, size_t start, rules r)
{
    size_t count = segment_rest(target + start);
    int *row = must_allocate(count + 1, sizeof *row);
    for (size_t j = 0; j <= count; j++)
        if (j == count || oracle_excludes(x, i, start + j, r))
            row[j] = j ? row[j - 1] + 1 : FAR;
    int length = count_rows(row, x + i, target + start, count, r.errors);
    free(row);
    return length;
}

int *oracle_lambda(const char *x, const char *y, rules r)
{
    char *target = oracle_target(y, r);
    int *lambda = must_allocate(strlen(x), sizeof *lambda);
    for (size_t i = 0; x[i]; i++) {
        for (size_t j = 0; is_letter(x[i]) && target[j]; j++) {
            int length = 0;
            if (r.edit && (j == 0 || target[j - 1] == BREAK))
                length = edit_lambda(x, i, target, j, r);
            else if (!r.edit && !oracle_excludes(x, i, j, r))
                length = oracle_prefix(x + i, target + j, r);
            if (length > lambda[i])
                lambda[i] = length;
        }
    }
    free(target);
    return lambda;
}

int oracle_distance(const char *a, size_t a_length, const char *b, size_t b_length, bool edit)
{
    if (!edit) {
        int distance = a_length == b_length ? 0 : FAR;
        for (size_t t = 0; t < a_length && t < b_length; t++)
            distance += a[t] != b[t];
        return distance;
    }
    int *row = first_row(b_length);
    for (size_t t = 0; t < a_length; t++)
        next_row(row, a[t], b, b_length);
    int distance = row[b_length];
    free(row);
    return distance;
}
