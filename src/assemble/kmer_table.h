/* A hash table of canonical words and their counts, with linear probing. */
#ifndef KACS_ASSEMBLE_KMER_TABLE_H
#define KACS_ASSEMBLE_KMER_TABLE_H

#include "assemble/kmer.h"
#include "core/budget.h"

enum {
    KACS_COUNT_BITS = 22,
    KACS_MOST_COUNT = (1 << KACS_COUNT_BITS) - 1
};

/* The word is in halves, so that a slot has 12 bytes. The last three fields serve the graph. */
typedef struct kacs_node {
    uint32_t low;
    uint32_t high;
    unsigned count : KACS_COUNT_BITS; /* 0 in an empty slot */
    unsigned edges : 8;
    unsigned marked : 1;
    unsigned removed : 1;
} kacs_node;

/* It starts as zeros but for the first two. Failures go to the ledger's context. */
typedef struct kacs_kmer_table {
    kacs_context *context;
    const char *label; /* of the reads, for a message */
    kacs_node *slots;
    size_t size;
    size_t count;
    size_t most; /* words before it has to grow */
} kacs_kmer_table;

/* The memory of a table with room for so many words. */
int64_t kacs_kmer_table_bytes(size_t words);

/* Makes room for so many words in all, and keeps those that it has. */
bool kacs_kmer_table_reserve(kacs_kmer_table *table, size_t words);
void kacs_kmer_table_clear(kacs_kmer_table *table);
void kacs_kmer_table_free(kacs_kmer_table *table);

static inline kacs_kmer kacs_node_kmer(const kacs_node *node)
{
    return (kacs_kmer)node->high << 32 | node->low;
}

/* Where the search for a word begins. */
static inline kacs_node *kacs_kmer_home(const kacs_kmer_table *table, kacs_kmer kmer)
{
    const uint64_t hash = (kmer ^ kmer >> 29) * UINT64_C(0x9e3779b97f4a7c15) >> 32;
    return table->slots + (hash * table->size >> 32);
}

/* The slot that holds a word, or the empty one that can. */
static inline kacs_node *kacs_kmer_slot(const kacs_kmer_table *table, kacs_kmer kmer)
{
    kacs_node *slot = kacs_kmer_home(table, kmer);
    while (kacs_node_kmer(slot) != kmer && slot->count)
        slot = slot + 1 == table->slots + table->size ? table->slots : slot + 1;
    return slot;
}

/* The table must have room for one more word. */
static inline void kacs_kmer_add(kacs_kmer_table *table, kacs_kmer kmer, uint32_t count)
{
    kacs_node *slot = kacs_kmer_slot(table, kmer);
    const uint32_t sum = slot->count + count;
    table->count += slot->count == 0;
    *slot = (kacs_node){(uint32_t)kmer, (uint32_t)(kmer >> 32),
                        .count = (sum < KACS_MOST_COUNT ? sum : KACS_MOST_COUNT) & KACS_MOST_COUNT};
}

#endif
