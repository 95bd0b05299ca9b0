/* NCBI has most assemblies twice: in GenBank as GCA_000005845.2, and in RefSeq as GCF_000005845.2.
 * A download holds both unless it is told otherwise, and they would form a cluster of their own. */
#include "input/outcomes.h"

#include "core/memory.h"
#include "core/name_map.h"
#include "core/names.h"
#include "core/notices.h"

#include <string.h>

enum {
    PREFIX = sizeof "GCF_" - 1,
    KEY_ROOM = 32
};

/* The number of an assembly of this database, less its version, which twins need not share. The
 * queries have keys of their own. False if the genome is no such assembly. */
static bool key_of(const kacs_outcome *outcome, const kacs_input *input, const char *prefix,
                   char key[KEY_ROOM])
{
    if (!input->sources[outcome->source].is_found || strncmp(outcome->name, prefix, PREFIX) != 0)
        return false;
    const char *number = outcome->name + PREFIX;
    const size_t digits = strspn(number, "0123456789");
    (void)snprintf(key, KEY_ROOM, "%d%.*s", outcome->source < input->queries, (int)digits, number);
    return digits > 0 && number[digits] == '.';
}

bool kacs_twins_leave_out(kacs_outcome *outcomes, size_t count, const kacs_input *input,
                          const kacs_context *context)
{
    kacs_names keys = {kacs_allocate_zeroed(count, sizeof *keys.items), count};
    kacs_name_map refseq = {0};
    char key[KEY_ROOM];
    bool ok = keys.items != NULL;
    for (size_t n = 0; ok && n < count; n++)
        if (key_of(&outcomes[n], input, "GCF_", key))
            ok = (keys.items[n] = kacs_copy_text(key, strlen(key))) != NULL &&
                 kacs_name_map_add(&refseq, keys.items[n], n);
    kacs_notices twins = {context, .code = KACS_NOTICE_TWIN_ASSEMBLY};
    for (size_t n = 0; ok && n < count; n++) {
        const size_t twin = key_of(&outcomes[n], input, "GCA_", key)
                                ? kacs_name_map_get(&refseq, key)
                                : KACS_NO_NUMBER;
        if (twin != KACS_NO_NUMBER) {
            outcomes[n].state = KACS_OUTCOME_LEFT_OUT;
            kacs_notices_add(
                &twins, (kacs_notice){.genome = outcomes[twin].name, .other = outcomes[n].name});
        }
    }
    kacs_notices_report(&twins);
    kacs_name_map_free(&refseq);
    kacs_names_free(&keys);
    return ok;
}
