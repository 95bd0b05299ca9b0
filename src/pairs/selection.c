#include "pairs/selection.h"

#include "core/bits.h"
#include "core/error.h"
#include "core/memory.h"

#include <stdlib.h>

size_t kacs_partners_search(kacs_partners row, size_t genome)
{
    while (row.first < row.end) {
        const size_t middle = row.first + (row.end - row.first) / 2;
        if (row.list[middle] < genome)
            row.first = middle + 1;
        else
            row.end = middle;
    }
    return row.first;
}

/* A counting sort puts each cell into its row. Meanwhile the starts lie one entry late, and serve
 * as cursors. */
static void scatter_cells(kacs_selection *s, const kacs_genome_pair *pairs, size_t count)
{
    size_t *cursors = s->cell_starts + 1;
    for (size_t n = 0; n < count; n++) {
        cursors[pairs[n].x]++;
        cursors[pairs[n].y]++;
    }
    for (size_t genome = 0, total = 0; genome < s->genomes; genome++) {
        const size_t cells = cursors[genome];
        cursors[genome] = total;
        total += cells;
    }
    for (size_t n = 0; n < count; n++) {
        s->partners[cursors[pairs[n].x]++] = (uint32_t)pairs[n].y;
        s->partners[cursors[pairs[n].y]++] = (uint32_t)pairs[n].x;
    }
}

/* Sorts each row, and keeps each partner once. */
static void tidy_rows(kacs_selection *s)
{
    size_t kept = 0;
    s->pair_starts[0] = 0;
    for (size_t genome = 0, n = 0; genome < s->genomes; genome++) {
        const size_t end = s->cell_starts[genome + 1];
        size_t pairs = s->pair_starts[genome];
        qsort(s->partners + n, end - n, sizeof *s->partners, kacs_compare_uint32);
        for (; n < end; n++) {
            if (kept > s->cell_starts[genome] && s->partners[n] == s->partners[kept - 1])
                continue;
            pairs += s->partners[n] < genome;
            s->partners[kept++] = s->partners[n];
        }
        s->cell_starts[genome + 1] = kept;
        s->pair_starts[genome + 1] = pairs;
    }
}

kacs_status kacs_selection_list(kacs_selection *selection, const kacs_genome_pair *pairs,
                                size_t count, kacs_error *error)
{
    kacs_selection *s = selection;
    for (const kacs_genome_pair *p = pairs; p < pairs + count; p++)
        if (p->x >= s->genomes || p->y >= s->genomes || p->x == p->y)
            return kacs_fail(error, KACS_ERROR_ARGUMENT,
                             "%zu and %zu are not two different genomes among %zu", p->x, p->y,
                             s->genomes);
    s->partners = kacs_allocate(count, 2 * sizeof *s->partners);
    s->cell_starts = kacs_allocate_zeroed(s->genomes + 1, sizeof *s->cell_starts);
    s->pair_starts = kacs_allocate(s->genomes + 1, sizeof *s->pair_starts);
    if (!s->partners || !s->cell_starts || !s->pair_starts)
        return kacs_fail_memory(error);
    scatter_cells(s, pairs, count);
    tidy_rows(s);
    return KACS_OK;
}

void kacs_selection_free(kacs_selection *selection)
{
    free(selection->partners);
    free(selection->cell_starts);
    free(selection->pair_starts);
}
