/* A list is split by its first letters, and each group goes through a hash table in the cache.
 *
 * Invariant: a word is dropped only for an equal one. A missed one costs only time.
 * Cost: a split, and one probe for each word. */
#include "match/join/tier.h"

#include <string.h>

enum {
    GROUP_SIZE_BITS = 12, /* groups are made about this large, */
    MOST_SLOT_BITS = 16   /* and a slot of the table is simply overwritten if they are far larger */
};

typedef struct thinner {
    kacs_word_list *list;
    int length;
    uint32_t *leaders; /* NULL for targets */
    kacs_context *context;
    uint32_t *tables; /* for each thread */
    kacs_buffer *spaces;
} thinner;

/* Returns how many words it keeps. A slot holds the rank of one of those. An unused one holds 0,
 * which is as good a guess as any. */
static size_t drop_equal(const thinner *t, kacs_tagged group, uint32_t *table)
{
    const size_t tags = t->list->size.tags;
    const int bits = (int)kacs_min(kacs_bit_width(group.count) + 2, MOST_SLOT_BITS);
    memset(table, 0, sizeof *table << bits);
    uint32_t kept = 0;
    for (size_t w = 0; w < group.count; w++) {
        const kacs_word word =
            kacs_word_prefix(group.words[w], kacs_min(kacs_word_length(group.words[w]), t->length));
        const uint32_t *own = group.tags + w * tags;
        uint32_t *slot = table + (kacs_word_hash(word) >> (64 - bits));
        if (kept == 0 || group.words[*slot] != word) {
            group.words[kept] = word;
            group.tags[kept * tags] = own[0];
            group.tags[kept * tags + tags - 1] = own[tags - 1];
            *slot = kept++;
        } else if (t->leaders) {
            t->leaders[*own] = group.tags[*slot];
        } else {
            group.tags[*slot * tags] |= own[0];
            group.tags[*slot * tags + tags - 1] |= own[tags - 1];
        }
    }
    return kept;
}

static void thin_group(void *data, size_t number, int worker)
{
    const thinner *t = data;
    kacs_tagged group = kacs_word_list_read(t->list, number, &t->spaces[worker]);
    if (!kacs_context_require(t->context, group.words != NULL))
        return;
    group.count = drop_equal(t, group, t->tables + ((size_t)worker << MOST_SLOT_BITS));
    kacs_word_list_rewrite(t->list, number, group);
    kacs_context_poll(t->context);
}

static bool thin(thinner t, const kacs_workers *workers)
{
    const int64_t letters = kacs_clamp((kacs_bit_width(t.list->count) - GROUP_SIZE_BITS) / 2,
                                       KACS_LEAST_GROUP_LETTERS, t.list->size.group_letters);
    t.context = workers->context;
    t.tables = kacs_allocate((size_t)workers->threads << MOST_SLOT_BITS, sizeof *t.tables);
    t.spaces = kacs_buffers_create(workers->threads);
    const bool ok = kacs_context_require(t.context, t.tables && t.spaces) &&
                    kacs_word_list_split(
                        t.list, (uint32_t)kacs_low_bits(kacs_min(letters, t.length)), workers) &&
                    kacs_workers_for(workers, t.list->groups, thin_group, &t);
    kacs_word_list_tidy(t.list);
    kacs_buffers_free(t.spaces, workers->threads);
    free(t.tables);
    return ok;
}

bool kacs_thin_targets(kacs_word_list *targets, int length, const kacs_workers *workers)
{
    return thin((thinner){targets, .length = length}, workers);
}

bool kacs_thin_queries(kacs_word_list *queries, int length, uint32_t *leaders,
                       const kacs_workers *workers)
{
    return thin((thinner){queries, length, .leaders = leaders}, workers);
}
