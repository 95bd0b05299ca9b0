/* A caller in another language may take a path for a sequence, or a sequence for a path. Either
 * could pass for the other, and give a wrong result or a useless message. */
#include "command/session.h"
#include "input/files/suffixes.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

enum {
    LEAST_SEQUENCE = 12 /* bases; fewer may be the name of a new database, such as "cat" */
};

static bool is_sequence(const char *path)
{
    const size_t length = strlen(path);
    const bool is_dna = length >= LEAST_SEQUENCE && strspn(path, "ACGTUNacgtun") == length;
    return (is_dna || (length > NAME_MAX && !strpbrk(path, "/."))) && access(path, F_OK) != 0;
}

/* A name such as "a.fasta" consists of letters and a gap. */
static bool is_file_name(const kacs_sequence *s)
{
    return s->length < PATH_MAX && kacs_file_name_of(s->letters, s->length).kind != KACS_FILE_OTHER;
}

static kacs_status check_records(const kacs_argument *a, kacs_error *error)
{
    size_t single_letters = 0;
    for (const kacs_sequence *s = a->sequences; s < a->sequences + a->sequence_count; s++) {
        if (is_file_name(s))
            return kacs_fail(error, KACS_ERROR_INPUT,
                             "%s: '%.*s' is the name of a file, where a sequence is expected; give "
                             "a file as a path, such as Python's pathlib.Path",
                             a->name, (int)s->length, s->letters);
        single_letters += s->length == 1;
    }
    if (single_letters > 1 && single_letters == a->sequence_count)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: each contig is one letter; join the letters into one sequence",
                         a->name);
    return KACS_OK;
}

kacs_status kacs_argument_check(const kacs_command *c, const kacs_argument *a, kacs_error *error)
{
    if (!kacs_argument_word(a))
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "an argument needs a value, or records and a name");
    if (a->sequences)
        return check_records(a, error);
    if (!a->keyword && c->bit != REMOVE && is_sequence(a->value))
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "'%.20s...' is a sequence, where a path is expected; give each sequence "
                         "with its name, as in {\"name\": sequence}",
                         a->value);
    return KACS_OK;
}
