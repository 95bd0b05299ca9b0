#include "assemble/kmer_table.h"

#include "core/memory.h"

#include <string.h>

/* At most two slots in three are used, since most searches of the graph are for absent words. */
static size_t slots_for(size_t words)
{
    return words + words / 2 + 1;
}

int64_t kacs_kmer_table_bytes(size_t words)
{
    return (int64_t)(slots_for(words) * sizeof(kacs_node));
}

bool kacs_kmer_table_reserve(kacs_kmer_table *table, size_t words)
{
    if (words <= table->most)
        return true;
    kacs_context *context = table->context;
    kacs_error error;
    if (words > KACS_MAX_LETTERS)
        return kacs_context_check(context,
                                  kacs_fail(&error, KACS_ERROR_INPUT,
                                            "%s: past the limit of %d different words in a sample",
                                            table->label, KACS_MAX_LETTERS),
                                  &error);
    words = (size_t)kacs_clamp((int64_t)(table->most + table->most / 2), (int64_t)words,
                               KACS_MAX_LETTERS);
    if (!kacs_budget_charge(table->context, kacs_kmer_table_bytes(words),
                            "%s: the words of these reads need at least", table->label))
        return false;
    kacs_kmer_table grown = {table->context, table->label,
                             kacs_allocate_zeroed(slots_for(words), sizeof(kacs_node)),
                             slots_for(words), .most = words};
    if (!kacs_context_require(context, grown.slots != NULL))
        return false;
    kacs_progress progress = {context, 0};
    for (size_t s = 0; s < table->size && kacs_progress_step(&progress, 2); s++)
        if (table->slots[s].count)
            kacs_kmer_add(&grown, kacs_node_kmer(&table->slots[s]), table->slots[s].count);
    kacs_kmer_table_free(table);
    *table = grown;
    return kacs_context_running(context);
}

void kacs_kmer_table_clear(kacs_kmer_table *table)
{
    if (table->count > 0)
        memset(table->slots, 0, table->size * sizeof *table->slots);
    table->count = 0;
}

void kacs_kmer_table_free(kacs_kmer_table *table)
{
    if (table->slots)
        kacs_budget_refund(table->context, kacs_kmer_table_bytes(table->most));
    free(table->slots);
    *table = (kacs_kmer_table){table->context, table->label, .slots = NULL};
}
