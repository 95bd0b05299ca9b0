#include "batch/outgroup.h"

#include "core/error.h"

#include <string.h>

/* Whether the list goes on with this name. A name may have commas of its own. */
static bool begins_with(const char *list, const char *name)
{
    const size_t length = strlen(name);
    return strncmp(list, name, length) == 0 && (list[length] == ',' || list[length] == '\0');
}

/* The taxon with the longest name that the list goes on with; the count if there is none. */
static size_t next_taxon(const kacs_matrix *matrix, const char *list)
{
    size_t best = kacs_matrix_count(matrix);
    size_t longest = 0;
    for (size_t x = 0; x < kacs_matrix_count(matrix); x++) {
        const char *name = kacs_matrix_name(matrix, x);
        if (begins_with(list, name) && strlen(name) > longest) {
            best = x;
            longest = strlen(name);
        }
    }
    return best;
}

kacs_status kacs_outgroup_mark(const kacs_matrix *matrix, const char *outgroup, int *marks,
                               kacs_error *error)
{
    size_t named = 0;
    const char *list = outgroup;
    do {
        const size_t x = next_taxon(matrix, list);
        if (x == kacs_matrix_count(matrix))
            return kacs_fail(error, KACS_ERROR_ARGUMENT,
                             "the outgroup '%.*s' is not among the names, such as '%.200s'",
                             (int)strcspn(list, ","), list, kacs_matrix_name(matrix, 0));
        if (marks)
            marks[x] = 1;
        named++;
        list += strlen(kacs_matrix_name(matrix, x));
    } while (*list++ == ',');
    if (named >= kacs_matrix_count(matrix))
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "the outgroup leaves no other taxon");
    return KACS_OK;
}
