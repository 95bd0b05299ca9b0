/* A hash table of canonical k-mers and their counts, with linear probing, and the spectrum of those
 * counts. The spectrum's valley is the count that parts errors from the genome. */
#ifndef KACS_ASSEMBLE_KMER_TABLE_H
#define KACS_ASSEMBLE_KMER_TABLE_H

#include "core/budget.h"
#include "kernel/kmer.h"

enum {
    KACS_COUNT_BITS = 18,
    KACS_MOST_COUNT = (1 << KACS_COUNT_BITS) - 1,
    KACS_MOST_ON_STRAND = 3,
    KACS_STRAND_PARTS = 12 /* chance seldom leaves a strand fewer than one in so many reads */
};

/* The k-mer is in halves, so that a slot has 12 bytes. The last three fields serve the graph. */
typedef struct kacs_kmer_node {
    uint32_t low;
    uint32_t high;
    unsigned count : KACS_COUNT_BITS; /* 0 in an empty slot */
    unsigned forward : 2;             /* the reads of each strand, up to KACS_MOST_ON_STRAND */
    unsigned reverse : 2;
    unsigned edges : 8;
    unsigned marked : 1;
    unsigned removed : 1;
} kacs_kmer_node;

/* It starts as zeros but for the first two. Failures go to the context. */
typedef struct kacs_kmer_table {
    kacs_context *context;
    const char *label; /* of the reads, for a message */
    kacs_kmer_node *slots;
    size_t size;
    size_t count;
    size_t most; /* k-mers before it has to grow */
} kacs_kmer_table;

/* The memory of a table with room for so many k-mers. */
int64_t kacs_kmer_table_bytes(size_t kmers);

/* Makes room for so many k-mers in all, and keeps those that it has. */
bool kacs_kmer_table_reserve(kacs_kmer_table *table, size_t kmers);
void kacs_kmer_table_clear(kacs_kmer_table *table);
void kacs_kmer_table_free(kacs_kmer_table *table);

static inline kacs_kmer_code kacs_node_kmer(const kacs_kmer_node *node)
{
    return (kacs_kmer_code)node->high << 32 | node->low;
}

/* Where the search for a k-mer begins. */
static inline kacs_kmer_node *kacs_kmer_home(const kacs_kmer_table *table, kacs_kmer_code kmer)
{
    const uint64_t hash = (kmer ^ kmer >> 29) * UINT64_C(0x9e3779b97f4a7c15) >> 32;
    return table->slots + (hash * table->size >> 32);
}

/* The slot that holds a k-mer, or the empty one that can. */
static inline kacs_kmer_node *kacs_kmer_slot(const kacs_kmer_table *table, kacs_kmer_code kmer)
{
    kacs_kmer_node *slot = kacs_kmer_home(table, kmer);
    while (kacs_node_kmer(slot) != kmer && slot->count)
        slot = slot + 1 == table->slots + table->size ? table->slots : slot + 1;
    return slot;
}

/* Counts a k-mer as a read has it. Here and below, the table must have room for one more. */
static inline void kacs_kmer_add(kacs_kmer_table *table, kacs_kmer_code read)
{
    const kacs_kmer_code kmer = kacs_kmer_code_canonical(read);
    kacs_kmer_node *slot = kacs_kmer_slot(table, kmer);
    const kacs_kmer_node old = *slot;
    table->count += old.count == 0;
    *slot = (kacs_kmer_node){
        (uint32_t)kmer, (uint32_t)(kmer >> 32),
        .count = (old.count + (unsigned)(old.count < KACS_MOST_COUNT)) & KACS_MOST_COUNT,
        .forward =
            (old.forward + (unsigned)((kmer == read) & (old.forward < KACS_MOST_ON_STRAND))) & 3,
        .reverse =
            (old.reverse + (unsigned)((kmer != read) & (old.reverse < KACS_MOST_ON_STRAND))) & 3};
}

/* Enters the node of another table, whose k-mer this one lacks. */
static inline void kacs_kmer_copy(kacs_kmer_table *table, const kacs_kmer_node *node)
{
    *kacs_kmer_slot(table, kacs_node_kmer(node)) = *node;
    table->count++;
}

/* Whether next to all of its reads are of one strand, as with the errors that methylation causes.
 */
static inline bool kacs_node_is_one_sided(const kacs_kmer_node *node)
{
    const int fewer = node->forward < node->reverse ? node->forward : node->reverse;
    return fewer < KACS_MOST_ON_STRAND && KACS_STRAND_PARTS * fewer < (int)node->count;
}

/* How many k-mers a sample has at each count, and what that says of its reads. Errors give a flood
 * of rare k-mers, and the genome a peak near its depth. */

enum {
    KACS_SPECTRUM_COUNTS = 1 << 16
};

/* It starts as zeros. */
typedef struct kacs_spectrum {
    uint64_t occurrences;                 /* of all k-mers */
    uint64_t kmers[KACS_SPECTRUM_COUNTS]; /* the last entry has all greater counts too */
} kacs_spectrum;

void kacs_spectrum_add(kacs_spectrum *spectrum, const kacs_kmer_table *table);

/* The k-mers that are seen at least so often, and their occurrences. */
uint64_t kacs_spectrum_kmers(const kacs_spectrum *spectrum, uint32_t least);
uint64_t kacs_spectrum_occurrences(const kacs_spectrum *spectrum, uint32_t least);

/* The median count of those k-mers; 0 if there are none. */
uint32_t kacs_spectrum_median(const kacs_spectrum *spectrum, uint32_t least);

/* The count at the valley between the errors and the genome, and at least 3; 0 if the two do not
 * stand apart. */
uint32_t kacs_spectrum_valley(const kacs_spectrum *spectrum, bool long_reads);

/* The mean count of the genome's single-copy k-mers, most of which are near `usual`. */
double kacs_spectrum_depth(const kacs_spectrum *spectrum, uint32_t valley, uint32_t usual);

/* The occurrences of the genome's k-mers, with those that lie below the valley. */
double kacs_spectrum_true_occurrences(const kacs_spectrum *spectrum, uint32_t valley, double depth);

#endif
