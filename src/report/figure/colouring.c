/* The groups of one column of the metadata, and their marks. */
#include "report/figure/figure.h"

#include "core/name_map.h"
#include "report/figure/labels.h"

#include <ctype.h>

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

/* Counts the different values, and numbers them in `seen`. False if memory ran out. */
static bool count_values(char *const *values, size_t taxa, kacs_name_map *seen, tally *tallies,
                         size_t *count)
{
    for (size_t x = 0; x < taxa; x++) {
        if (!values[x])
            continue;
        const size_t *number = kacs_name_map_add(seen, values[x], *count);
        if (!number)
            return false;
        if (*number == *count)
            tallies[(*count)++] = (tally){values[x], 0};
        tallies[*number].taxa++;
    }
    return true;
}

static void assign_groups(kacs_colouring *colouring, size_t taxa, tally *tallies, size_t count)
{
    char *const *values = colouring->column->values;
    const size_t marked = count < KACS_MOST_GROUPS ? count : KACS_MOST_GROUPS;
    qsort(tallies, count, sizeof *tallies, commonest_first);
    qsort(tallies, marked, sizeof *tallies, in_natural_order);
    colouring->count = (int)marked;
    colouring->others = count - marked;
    for (size_t n = 0; n < marked; n++)
        colouring->values[n] = tallies[n].value;
    for (size_t x = 0; x < taxa; x++) {
        colouring->groups[x] = values[x] ? KACS_GROUP_OTHER : KACS_NO_GROUP;
        for (size_t n = 0; values[x] && n < marked; n++)
            if (strcmp(values[x], tallies[n].value) == 0)
                colouring->groups[x] = (uint8_t)n;
    }
}

static int by_label(const void *first, const void *second)
{
    return strcmp(kacs_label_of(((const tally *)first)->value).text,
                  kacs_label_of(((const tally *)second)->value).text);
}

static bool cuts_make_equals(tally *tallies, size_t count)
{
    qsort(tallies, count, sizeof *tallies, by_label);
    for (size_t n = 1; n < count; n++)
        if (by_label(&tallies[n - 1], &tallies[n]) == 0)
            return true;
    return false;
}

bool kacs_colouring_create(kacs_colouring *colouring, const kacs_metadata_column *column,
                           size_t taxa)
{
    *colouring = (kacs_colouring){column, .groups = kacs_allocate(taxa, 1)};
    kacs_name_map seen = {0};
    tally *tallies = kacs_allocate(taxa, sizeof *tallies);
    size_t count = 0;
    const bool ok =
        colouring->groups && tallies && count_values(column->values, taxa, &seen, tallies, &count);
    if (ok) {
        colouring->keeps_whole = cuts_make_equals(tallies, count);
        assign_groups(colouring, taxa, tallies, count);
    }
    kacs_name_map_free(&seen);
    free(tallies);
    return ok;
}

void kacs_colouring_free(kacs_colouring *colouring)
{
    free(colouring->groups);
}

/* Okabe and Ito's colours for colour-blind readers, with dark grey for their black. */
kacs_group_mark kacs_group_mark_of(int group)
{
    static const unsigned colours[KACS_GROUP_COLOURS] = {0xe69f00, 0x0072b2, 0x009e73, 0xcc79a7,
                                                         0x56b4e9, 0xd55e00, 0xf0e442, 0x555555};
    static const kacs_group_mark patterns[KACS_GROUP_PATTERNS] = {
        {0}, {0, 0xffffff, 1}, {0, 0x000000, 1}, {0, 0xffffff, 2}};
    if (group == KACS_GROUP_OTHER)
        return (kacs_group_mark){.colour = 0xd4d4d4};
    kacs_group_mark mark = patterns[group / KACS_GROUP_COLOURS];
    mark.colour = colours[group % KACS_GROUP_COLOURS];
    return mark;
}
