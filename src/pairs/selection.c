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

/* A cell has the genome of its row in the high half, and its partner in the low. */
static void fill_rows(kacs_selection *s, uint64_t *cells, size_t count)
{
    qsort(cells, count, sizeof *cells, kacs_compare_uint64);
    size_t kept = 0;
    size_t pairs = 0;
    for (size_t genome = 0, n = 0; genome <= s->genomes; genome++) {
        s->cell_starts[genome] = kept;
        s->pair_starts[genome] = pairs;
        for (; n < count && cells[n] >> 32 == genome; n++) {
            if (n > 0 && cells[n] == cells[n - 1])
                continue;
            s->partners[kept++] = (uint32_t)cells[n];
            pairs += (uint32_t)cells[n] < genome;
        }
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
    uint64_t *cells = kacs_allocate(count, 2 * sizeof *cells);
    s->partners = kacs_allocate(count, 2 * sizeof *s->partners);
    s->cell_starts = kacs_allocate(s->genomes + 1, sizeof *s->cell_starts);
    s->pair_starts = kacs_allocate(s->genomes + 1, sizeof *s->pair_starts);
    const bool ok = cells && s->partners && s->cell_starts && s->pair_starts;
    for (size_t n = 0; ok && n < count; n++) {
        cells[2 * n] = (uint64_t)pairs[n].x << 32 | pairs[n].y;
        cells[2 * n + 1] = (uint64_t)pairs[n].y << 32 | pairs[n].x;
    }
    if (ok)
        fill_rows(s, cells, 2 * count);
    free(cells);
    return ok ? KACS_OK : kacs_fail_memory(error);
}

void kacs_selection_free(kacs_selection *selection)
{
    free(selection->partners);
    free(selection->cell_starts);
    free(selection->pair_starts);
}
