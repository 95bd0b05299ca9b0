/* A list is split by its first letters, and each group goes through a hash table in the cache.
 *
 * Invariant: a word is dropped only for an equal one. A missed one costs only time.
 * Cost: a split, and one probe for each word. */
#include "match/collection/thinning.h"

#include "core/memory.h"

#include <string.h>

enum {
    GROUP_SIZE_BITS = 12, /* groups are made about this large, */
    MOST_SLOT_BITS = 16,  /* and a slot of the table is simply overwritten if they are far larger */
    LEAST_GROUP_LETTERS = 3
};

typedef struct thinner {
    const kacs_word_list *list;
    int length;
    uint32_t *leaders; /* NULL for targets */
    uint32_t *kept;    /* for each group */
    uint32_t *tables;  /* for each thread */
    kacs_context *context;
} thinner;

/* A slot holds the rank of a kept word. An unused one holds 0, which is as good a guess as any. */
static void thin_group(void *data, size_t number, int worker)
{
    const thinner *t = data;
    const kacs_tagged group = kacs_word_list_group(t->list, number);
    const int bits = (int)kacs_min(kacs_bit_width(group.count) + 2, MOST_SLOT_BITS);
    uint32_t *table =
        memset(t->tables + ((size_t)worker << MOST_SLOT_BITS), 0, sizeof *table << bits);
    uint32_t kept = 0;
    for (size_t w = 0; w < group.count; w++) {
        const kacs_word word =
            kacs_word_prefix(group.words[w], kacs_min(kacs_word_length(group.words[w]), t->length));
        const uint32_t tag = group.tags[w];
        uint32_t *slot = table + (kacs_word_hash(word) >> (64 - bits));
        if (kept == 0 || group.words[*slot] != word) {
            group.words[kept] = word;
            group.tags[kept] = tag;
            *slot = kept++;
        } else if (t->leaders) {
            t->leaders[tag] = group.tags[*slot];
        } else {
            group.tags[*slot] |= tag;
        }
    }
    t->kept[number] = kept;
    kacs_context_poll(t->context);
}

static bool thin(kacs_word_list *list, int length, uint32_t *leaders, const kacs_workers *workers)
{
    const int64_t letters = kacs_clamp((kacs_bit_width(list->items.count) - GROUP_SIZE_BITS) / 2,
                                       LEAST_GROUP_LETTERS, KACS_MOST_GROUP_LETTERS);
    if (!kacs_word_list_split(list, (uint32_t)kacs_low_bits(kacs_min(letters, length)), workers))
        return false;
    const size_t slots = (size_t)workers->threads << MOST_SLOT_BITS;
    uint32_t *memory = kacs_allocate(slots + list->groups, sizeof *memory);
    if (!kacs_context_require(workers->context, memory != NULL))
        return false;
    thinner t = {list, length, .kept = memory + slots, memory, workers->context};
    t.leaders = leaders;
    const bool ok = kacs_workers_for(workers, list->groups, thin_group, &t) &&
                    kacs_word_list_gather(list, t.kept, workers);
    free(memory);
    return ok;
}

bool kacs_thin_targets(kacs_word_list *targets, int length, const kacs_workers *workers)
{
    return thin(targets, length, NULL, workers);
}

bool kacs_thin_queries(kacs_word_list *queries, int length, uint32_t *leaders,
                       const kacs_workers *workers)
{
    return thin(queries, length, leaders, workers);
}
