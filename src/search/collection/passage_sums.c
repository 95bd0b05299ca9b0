/* The values of a passage depend only on the letters up to the one after its last match. So its sum
 * serves every later x that has the same passage and, as far as that, the same ones after it.
 *
 * Invariant: a sum is taken only if the ids of all those passages are equal.
 * Cost: a cache miss for a passage that is known, and a walk for one that is not. */
#include "search/collection/passage_sums.h"

enum {
    LOOK_AHEAD = 4 /* passages whose sums are being loaded */
};

/* Only the last of equal passages can end a segment, so neither genome runs out of them. */
static bool applies(const kacs_passage_sum *known, const kacs_passage *passage)
{
    if (!known->passage || (known->followers > 0 && passage[1].id != known->next_id))
        return false;
    for (uint32_t n = 2; n <= known->followers; n++)
        if (passage[n].id != known->passage[n].id)
            return false;
    return true;
}

/* The passage that holds the letter after a match, or else ends its segment. It is no earlier than
 * `passage`. */
static const kacs_passage *passage_after(const kacs_passage *passage, int64_t end,
                                         int64_t segment_end)
{
    while (passage->end <= kacs_min(end, segment_end - 1))
        passage++;
    return passage;
}

bool kacs_passages_walk(const kacs_reach_column *y, const kacs_parse *x, kacs_walk_tools *tools,
                        kacs_result *result)
{
    kacs_walker walker = kacs_walker_of(y, x, tools, *result);
    /* A bootstrap needs more of a passage than its sum. */
    kacs_passage_sum *sums = tools && !result->classes ? tools->sums : NULL;
    const kacs_passage *end = x->passages + x->passage_count;
    const kacs_passage *reached = x->passages; /* by the last match that was walked */
    for (const kacs_passage *passage = x->passages; passage < end; passage++) {
        if (sums && end - passage > LOOK_AHEAD)
            __builtin_prefetch(sums + passage[LOOK_AHEAD].id);
        if (sums && applies(&sums[passage->id], passage)) {
            walker.result.sum += sums[passage->id].sum;
            walker.at = passage->end;
            continue;
        }
        const uint64_t before = walker.result.sum;
        if (!kacs_walk(&walker, passage->end))
            return false;
        reached =
            passage_after(reached > passage ? reached : passage, walker.end, walker.segment.end);
        if (sums)
            sums[passage->id] = (kacs_passage_sum){passage, walker.result.sum - before,
                                                   (uint32_t)(reached - passage),
                                                   reached > passage ? passage[1].id : 0};
    }
    *result = walker.result;
    return true;
}
