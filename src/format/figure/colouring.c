#include "format/figure/colouring.h"

#include "core/memory.h"
#include "core/name_set.h"

#include <ctype.h>
#include <string.h>

typedef struct tally {
    const char *value;
    size_t taxa;
} tally;

/* Runs of digits compare as numbers, and all else as bytes. */
static int in_natural_order(const void *first, const void *second)
{
    static const char digits[] = "0123456789";
    const char *a = ((const tally *)first)->value;
    const char *b = ((const tally *)second)->value;
    for (bool in_number = false; *a && *b; in_number = isdigit((unsigned char)*a), a++, b++) {
        const size_t a_digits = in_number ? 0 : strspn(a, digits);
        const size_t b_digits = in_number ? 0 : strspn(b, digits);
        if (a_digits && b_digits && a_digits != b_digits)
            return a_digits < b_digits ? -1 : 1;
        if (*a != *b)
            break;
    }
    return (unsigned char)*a - (unsigned char)*b;
}

static int commonest_first(const void *first, const void *second)
{
    const size_t a = ((const tally *)first)->taxa;
    const size_t b = ((const tally *)second)->taxa;
    return a != b ? (a < b) - (a > b) : in_natural_order(first, second);
}

/* Returns the number of different values. */
static size_t count_values(char *const *values, size_t taxa, const kacs_name_set *seen,
                           tally *tallies)
{
    size_t count = 0;
    for (size_t x = 0; x < taxa; x++) {
        if (!values[x])
            continue;
        kacs_name_slot *slot = kacs_name_set_find(seen, values[x]);
        if (!slot->name) {
            *slot = (kacs_name_slot){values[x], count};
            tallies[count++] = (tally){values[x], 0};
        }
        tallies[slot->number].taxa++;
    }
    return count;
}

static void assign_groups(kacs_colouring *colouring, size_t taxa, const kacs_name_set *seen,
                          tally *tallies)
{
    char *const *values = colouring->column->values;
    const size_t count = count_values(values, taxa, seen, tallies);
    const size_t marked = count < KACS_MOST_GROUPS ? count : KACS_MOST_GROUPS;
    qsort(tallies, count, sizeof *tallies, commonest_first);
    qsort(tallies, marked, sizeof *tallies, in_natural_order);
    colouring->count = (int)marked;
    colouring->others = count - marked;
    for (size_t n = 0; n < count; n++) {
        kacs_name_set_find(seen, tallies[n].value)->number = n < marked ? n : KACS_GROUP_OTHER;
        if (n < marked)
            colouring->values[n] = tallies[n].value;
    }
    for (size_t x = 0; x < taxa; x++)
        colouring->groups[x] =
            (uint8_t)(values[x] ? kacs_name_set_find(seen, values[x])->number : KACS_NO_GROUP);
}

bool kacs_colouring_create(kacs_colouring *colouring, const kacs_metadata_column *column,
                           size_t taxa)
{
    *colouring = (kacs_colouring){column, .groups = kacs_allocate(taxa, 1)};
    kacs_name_set seen = {0};
    tally *tallies = kacs_allocate(taxa, sizeof *tallies);
    const bool ok = colouring->groups && tallies && kacs_name_set_create(&seen, taxa, false);
    if (ok)
        assign_groups(colouring, taxa, &seen, tallies);
    kacs_name_set_free(&seen);
    free(tallies);
    return ok;
}

void kacs_colouring_free(kacs_colouring *colouring)
{
    free(colouring->groups);
}
