#include "pairs/outgroup.h"

#include <string.h>

/* A taxon goes by its own name first, and then by what Newick and PHYLIP make of that. */
static const kacs_format formats[] = {KACS_FORMAT_NEWICK, KACS_FORMAT_PHYLIP,
                                      KACS_FORMAT_PHYLIP_STRICT};

enum {
    FORMATS = sizeof formats / sizeof *formats
};

typedef struct mention {
    size_t taxon;
    size_t length; /* 0 if there is none */
} mention;

/* The longest name that the list goes on with. A name may have commas of its own. */
static mention find_mention(const char *const *names, size_t count, const char *list)
{
    mention best = {0, 0};
    for (size_t x = 0; x < count; x++) {
        const size_t length = strlen(names[x]);
        if (length > best.length && strncmp(list, names[x], length) == 0 &&
            (list[length] == ',' || list[length] == '\0'))
            best = (mention){x, length};
    }
    return best;
}

static kacs_status mark(const kacs_matrix *matrix, const char *list, kacs_names *written,
                        int *marks, kacs_error *error)
{
    size_t named = 0;
    do {
        mention m = find_mention((const char *const *)matrix->names, matrix->count, list);
        for (size_t s = 0; m.length == 0 && s < FORMATS; s++) {
            if (!written[s].items &&
                !kacs_names_format(&written[s], kacs_matrix_names(matrix), formats[s], NULL))
                return kacs_fail_memory(error);
            m = find_mention((const char *const *)written[s].items, matrix->count, list);
        }
        if (m.length == 0)
            return kacs_fail(
                error, KACS_ERROR_ARGUMENT,
                "the outgroup '%.*s' is not the name of any genome; give the name of a distant "
                "relative among them, spelled like '%.200s', or leave it out",
                (int)strcspn(list, ","), list, matrix->names[0]);
        if (marks)
            marks[m.taxon] = 1;
        named++;
        list += m.length;
    } while (*list++ == ',');
    if (named >= matrix->count)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the outgroup includes every genome; name only those that lie outside the "
                         "group of interest");
    return KACS_OK;
}

kacs_status kacs_outgroup_mark(const kacs_matrix *matrix, const char *outgroup, int *marks,
                               kacs_error *error)
{
    kacs_names written[FORMATS] = {{0}};
    const kacs_status status = mark(matrix, outgroup, written, marks, error);
    for (size_t s = 0; s < FORMATS; s++)
        kacs_names_free(&written[s]);
    return status;
}
