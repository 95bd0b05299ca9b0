/* Linear probing. A slot has a word's number and, above it, a few bits of its hash, so that a probe
 * seldom reads another word.
 *
 * Invariant: of equal words the table keeps the least number, whichever thread comes first.
 * Cost: one cache miss for a word that is absent, and two for one that is present. */
#include "match/collection/word_table.h"

#include "core/memory.h"

enum {
    LEAST_BITS = 10,
    SLICE = 1 << 14, /* words, or slots, that a thread takes at a time */
    LOOK_AHEAD = 16
};

static const uint32_t EMPTY = UINT32_MAX;

typedef struct probe {
    size_t slot;
    uint32_t tag;
} probe;

static probe probe_of(const kacs_word_table *table, kacs_word word)
{
    const uint64_t hash = kacs_word_hash(word);
    return (probe){hash >> (64 - table->bits), (uint32_t)hash & ~(uint32_t)KACS_NO_WORD};
}

static bool holds(uint32_t entry, probe p, const kacs_word *words, kacs_word word)
{
    return (entry ^ p.tag) < KACS_NO_WORD && words[entry & KACS_NO_WORD] == word;
}

uint32_t kacs_word_table_find(const kacs_word_table *table, const kacs_word *words, kacs_word word)
{
    if (!table->slots)
        return KACS_NO_WORD;
    for (probe p = probe_of(table, word);; p.slot = (p.slot + 1) & kacs_low_bits(table->bits)) {
        const uint32_t entry = atomic_load_explicit(&table->slots[p.slot], memory_order_relaxed);
        if (entry == EMPTY || holds(entry, p, words, word))
            return entry & KACS_NO_WORD;
    }
}

static void insert(const kacs_word_table *table, const kacs_word *words, uint32_t number)
{
    for (probe p = probe_of(table, words[number]);;) {
        _Atomic uint32_t *slot = &table->slots[p.slot];
        uint32_t entry = atomic_load_explicit(slot, memory_order_relaxed);
        if (entry != EMPTY && !holds(entry, p, words, words[number]))
            p.slot = (p.slot + 1) & kacs_low_bits(table->bits);
        else if ((entry & KACS_NO_WORD) < number ||
                 atomic_compare_exchange_weak(slot, &entry, p.tag | number))
            return;
    }
}

typedef struct filling {
    const kacs_word_table *table;
    const kacs_word *words;
    kacs_span numbers;
    kacs_context *context;
} filling;

static void clear_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const kacs_word_table *table = data;
    const size_t end = (size_t)kacs_min((int64_t)(slice + 1) * SLICE, INT64_C(1) << table->bits);
    for (size_t slot = slice * SLICE; slot < end; slot++)
        atomic_init(&table->slots[slot], EMPTY);
}

static void insert_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const filling *f = data;
    const int64_t first = f->numbers.start + (int64_t)slice * SLICE;
    const int64_t end = kacs_min(first + SLICE, f->numbers.end);
    for (int64_t number = first; number < end; number++) {
        kacs_word_table_prefetch(f->table, f->words[kacs_min(number + LOOK_AHEAD, end - 1)]);
        insert(f->table, f->words, (uint32_t)number);
    }
    kacs_context_poll(f->context);
}

/* The table stays under half full. */
bool kacs_word_table_extend(kacs_word_table *table, const kacs_word *words, size_t held,
                            size_t count, const kacs_workers *workers)
{
    filling f = {table, words, {(int64_t)held, (int64_t)count}, workers->context};
    if (kacs_bit_width(count) >= table->bits) {
        kacs_word_table_free(table);
        table->bits = (int)kacs_max(kacs_bit_width(count | table->expected) + 1, LEAST_BITS);
        table->slots = kacs_allocate((size_t)1 << table->bits, sizeof *table->slots);
        if (!kacs_context_require(workers->context, table->slots != NULL))
            return false;
        kacs_workers_for(workers, (size_t)kacs_divide_up(INT64_C(1) << table->bits, SLICE),
                         clear_slice, table);
        f.numbers.start = 0;
    }
    return kacs_workers_for(workers, (size_t)kacs_divide_up(f.numbers.end - f.numbers.start, SLICE),
                            insert_slice, &f);
}

void kacs_word_table_free(kacs_word_table *table)
{
    free(table->slots);
    *table = (kacs_word_table){.expected = table->expected};
}
