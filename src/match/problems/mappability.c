/* The paper's structure for genome mappability.
 *
 * A start is unique at the lengths above its PLCP, up to the end of its segment. One pass adds up
 * these ranges, which gives the unique substrings of every length; a second writes each length into
 * the answers of the values of mu that it is the first to reach. */
#include "match/problems/table.h"

struct kacs_mappability {
    uint64_t most;     /* the greatest mu that has an answer */
    uint32_t *lengths; /* by mu */
};

/* changes[m] is the number of unique substrings of length m, less that of length m - 1. */
static void count_changes(const kacs_table *plcp, uint32_t *changes)
{
    const kacs_text *text = &plcp->x->text;
    for (size_t s = 0; s < plcp->steps.count; s++) {
        kacs_step step = plcp->steps.items[s];
        for (int64_t i = step.start; i < kacs_table_step_limit(plcp, s); i++)
            changes[step.end - i + 1]++;
    }
    for (size_t s = 0; s < text->segments; s++)
        for (uint32_t room = text->bounds[s + 1] - text->bounds[s]; room > 0; room--)
            changes[(size_t)room + 1]--;
}

kacs_status kacs_mappability_compute(const kacs_table *plcp, kacs_mappability **mappability,
                                     kacs_error *error)
{
    *mappability = NULL;
    kacs_status status = kacs_table_check_plcp(plcp, error);
    if (status != KACS_OK)
        return status;
    const size_t n = (size_t)plcp->x->text.length;
    kacs_mappability *result = kacs_allocate_zeroed(1, sizeof *result);
    uint32_t *changes = kacs_allocate_zeroed(n + 2, sizeof *changes);
    if (result && changes)
        result->lengths = kacs_allocate(n + 1, sizeof *result->lengths);
    if (result && changes && result->lengths) {
        count_changes(plcp, changes);
        result->lengths[0] = 1;
        for (uint32_t length = 1, unique = 0; length <= n; length++)
            for (unique += changes[length]; result->most < unique;)
                result->lengths[++result->most] = length;
        *mappability = result;
    } else {
        kacs_mappability_free(result);
        status = kacs_fail_memory(error);
    }
    free(changes);
    return status;
}

void kacs_mappability_free(kacs_mappability *mappability)
{
    if (mappability)
        free(mappability->lengths);
    free(mappability);
}

uint64_t kacs_mappability_length(const kacs_mappability *mappability, uint64_t mu)
{
    return mu <= mappability->most ? mappability->lengths[mu] : 0;
}
