/* The values of a passage depend only on the letters up to the one after its last match. So its sum
 * serves every later x that has the same passage and, as far as that, the same ones after it. The
 * last match nearly always runs into the next passage, so the two ids together pick the entry.
 *
 * Invariant: a sum is taken only if the ids of all those passages are equal.
 * Cost: a cache miss for a passage that is known, and a walk for one that is not. */
#include "match/collection/walk.h"

enum {
    LOOK_AHEAD = 4 /* passages whose entries are being loaded */
};

typedef struct kacs_passage_sum {
    const kacs_passage *passage; /* of an earlier x; NULL if the entry is empty */
    uint64_t sum;
    uint64_t key;
    uint32_t followers; /* the passages after it that its matches depend on */
    kacs_tails tails;
} entry;

/* There are more pairs of passages than passages. */
static int bits_for(const kacs_catalog *catalog)
{
    return kacs_bit_width(catalog->count) + 1;
}

int64_t kacs_passage_sums_bytes(const kacs_catalog *catalog)
{
    return (int64_t)sizeof(entry) << bits_for(catalog);
}

bool kacs_passage_sums_init(kacs_passage_sums *sums, const kacs_catalog *catalog)
{
    sums->bits = bits_for(catalog);
    sums->entries = kacs_allocate_zeroed((size_t)1 << sums->bits, sizeof(entry));
    return sums->entries != NULL;
}

void kacs_passage_sums_free(kacs_passage_sums *sums)
{
    free(sums->entries);
    *sums = (kacs_passage_sums){0};
}

static uint64_t key_of(const kacs_parse *x, const kacs_passage *passage)
{
    const bool last = passage + 1 == x->passages + x->passage_count;
    return (uint64_t)(last ? KACS_NO_WORD : passage[1].id) << 32 | passage->id;
}

static entry *entry_for(const kacs_passage_sums *sums, uint64_t key)
{
    return &sums->entries[kacs_word_hash(key) >> (64 - sums->bits)];
}

/* Only the last of equal passages can end a segment, so neither genome runs out of them. */
static bool applies(const entry *known, uint64_t key, const kacs_passage *passage)
{
    if (!known->passage || known->key != key)
        return false;
    for (uint32_t n = 2; n <= known->followers; n++)
        if (passage[n].id != known->passage[n].id)
            return false;
    return true;
}

/* The passage, from this one on, that holds the letter after the walker's last match, or else ends
 * its segment. */
static const kacs_passage *passage_after(const kacs_passage *passage, const kacs_walker *walker)
{
    while (passage->end <= kacs_min(walker->end, walker->segment.end - 1))
        passage++;
    return passage;
}

static bool walk_passages(kacs_walker *walker, const kacs_passage_sums *sums)
{
    const kacs_parse *x = walker->x;
    const kacs_passage *end = x->passages + x->passage_count;
    const kacs_passage *reached = x->passages; /* by the last match that was walked */
    for (const kacs_passage *passage = x->passages; passage < end; passage++) {
        if (end - passage > LOOK_AHEAD) {
            const entry *ahead = entry_for(sums, key_of(x, passage + LOOK_AHEAD));
            __builtin_prefetch(ahead);
            __builtin_prefetch(&ahead->tails.above[KACS_TAILS - 1]);
        }
        const uint64_t key = key_of(x, passage);
        entry *known = entry_for(sums, key);
        if (applies(known, key, passage)) {
            walker->result.sum += known->sum;
            kacs_tails_merge(&walker->result.tails, &known->tails);
            walker->at = passage->end;
            continue;
        }
        const uint64_t before = walker->result.sum;
        const kacs_tails earlier = walker->result.tails;
        walker->result.tails = (kacs_tails){{0}};
        if (!kacs_walk(walker, passage->end))
            return false;
        reached = passage_after(reached > passage ? reached : passage, walker);
        *known = (entry){passage, walker->result.sum - before, key, (uint32_t)(reached - passage),
                         walker->result.tails};
        kacs_tails_merge(&walker->result.tails, &earlier);
    }
    return true;
}

static bool walk_segments(kacs_walker *walker)
{
    const kacs_text *x = walker->x->text;
    for (size_t s = 0; s < x->segments; s++)
        if (!kacs_walk(walker, kacs_text_segment(x, s).end))
            return false;
    return true;
}

/* A bootstrap needs more of a passage than its sum. */
bool kacs_walk_whole(kacs_walker *walker, const kacs_passage_sums *sums)
{
    return sums && !walker->result.classes ? walk_passages(walker, sums) : walk_segments(walker);
}
