/* The nodes are counted, to size the hash table, and then inserted.
 *
 * Invariant: a node is in the table only with all its ancestors below the direct table.
 * Cost: O(log U) nodes for each representative at worst, but only crowded prefixes get any. */
#include "match/index/xfast.h"

#include "core/bits.h"
#include "core/memory.h"
#include "core/parallel.h"

enum {
    PREFIXES_AT_ONCE = 1 << 16 /* of the direct table, that a thread takes */
};

typedef struct kacs_xfast_node {
    _Atomic uint64_t label; /* the prefix behind a leading 1; 0 in an empty slot */
    kacs_subtrie below;
} node;

static uint64_t representative(const kacs_xfast *trie, size_t number)
{
    return trie->words[number * KACS_BUCKET];
}

static kacs_subtrie subtrie_of(size_t start, size_t end)
{
    return (kacs_subtrie){(uint32_t)((start + KACS_BUCKET - 1) / KACS_BUCKET),
                          (uint32_t)((end - 1) / KACS_BUCKET)};
}

static uint64_t label_of(const kacs_xfast *trie, uint64_t word, int level)
{
    return UINT64_C(1) << level | word >> (trie->word_bits - level);
}

/* The slot that holds a label, or the empty one where it would go. */
static node *find_slot(const kacs_xfast *trie, uint64_t label)
{
    size_t slot = label * UINT64_C(0x9e3779b97f4a7c15) >> (64 - trie->table_bits);
    for (;; slot = (slot + 1) & kacs_low_bits(trie->table_bits)) {
        uint64_t held = atomic_load_explicit(&trie->table[slot].label, memory_order_relaxed);
        if (held == label || held == 0)
            return &trie->table[slot];
    }
}

/* Threads insert side by side, so a slot is claimed before it is filled. */
static void insert(const kacs_xfast *trie, uint64_t label, kacs_subtrie below)
{
    for (;;) {
        node *slot = find_slot(trie, label);
        uint64_t empty = 0;
        if (atomic_compare_exchange_strong(&slot->label, &empty, label)) {
            slot->below = below;
            return;
        }
    }
}

/* The first representative of a subtrie whose bit below `level` is 1. */
static uint32_t first_of_right_child(const kacs_xfast *trie, kacs_subtrie parent, int level)
{
    uint32_t low = parent.first;
    uint32_t high = parent.last + 1;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (label_of(trie, representative(trie, middle), level + 1) & 1)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Counts the descendants of a node, and inserts them once there is a table. */
static size_t add_descendants(kacs_xfast *trie, kacs_subtrie parent, int level)
{
    if (representative(trie, parent.first) == representative(trie, parent.last))
        return 0;
    uint32_t bounds[] = {parent.first, first_of_right_child(trie, parent, level), parent.last + 1};
    size_t count = 0;
    for (int side = 0; side < 2; side++) {
        if (bounds[side] == bounds[side + 1])
            continue;
        kacs_subtrie child = {bounds[side], bounds[side + 1] - 1};
        if (trie->table)
            insert(trie, label_of(trie, representative(trie, child.first), level + 1), child);
        count += 1 + add_descendants(trie, child, level + 1);
    }
    return count;
}

typedef struct builder {
    kacs_xfast *trie;
    const uint32_t *top;
    kacs_context *context;
    atomic_size_t nodes;
} builder;

static void add_nodes(void *data, size_t part, int worker)
{
    (void)worker;
    builder *b = data;
    const uint32_t *top = b->top;
    const int level = b->trie->top_level;
    const int64_t first = (int64_t)part * PREFIXES_AT_ONCE;
    const int64_t end = kacs_min(first + PREFIXES_AT_ONCE, INT64_C(1) << level);
    size_t count = 0;
    for (int64_t prefix = first; prefix < end; prefix++)
        if (top[prefix + 1] - top[prefix] > KACS_BUCKET)
            count += add_descendants(b->trie, subtrie_of(top[prefix], top[prefix + 1]), level);
    b->nodes += count;
    kacs_context_poll(b->context);
}

bool kacs_xfast_build(kacs_xfast *trie, const uint64_t *words, int word_bits, const uint32_t *top,
                      int top_level, int threads, kacs_context *context)
{
    *trie = (kacs_xfast){.words = words, .word_bits = word_bits, .top_level = top_level};
    builder b = {trie, top, context, 0};
    const size_t parts = (size_t)kacs_divide_up(INT64_C(1) << top_level, PREFIXES_AT_ONCE);
    if (!kacs_parallel_for(context, threads, parts, add_nodes, &b))
        return false;
    /* At most half full, since most probes of a binary search miss. */
    trie->table_bits = kacs_bit_width(b.nodes) + 1;
    trie->table = kacs_allocate_zeroed((size_t)1 << trie->table_bits, sizeof *trie->table);
    return kacs_context_require(context, trie->table != NULL) &&
           kacs_parallel_for(context, threads, parts, add_nodes, &b);
}

void kacs_xfast_free(kacs_xfast *trie)
{
    free(trie->table);
    trie->table = NULL;
}

size_t kacs_xfast_successor(const kacs_xfast *trie, uint64_t word, size_t start, size_t end)
{
    kacs_subtrie deepest = subtrie_of(start, end);
    int present = trie->top_level;
    int absent = deepest.first < deepest.last ? trie->word_bits + 1 : present + 1;
    while (absent - present > 1) {
        int level = (present + absent) / 2;
        const node *slot = find_slot(trie, label_of(trie, word, level));
        if (slot->label) {
            present = level;
            deepest = slot->below;
        } else {
            absent = level;
        }
    }
    return word <= representative(trie, deepest.first) ? deepest.first : (size_t)deepest.last + 1;
}
