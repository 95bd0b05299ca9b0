#include "compare/engine/shard.h"

/* A cell costs the length of its x, and that on the diagonal stands for the index. */
static double cost_of(const kacs_genomes *genomes, kacs_partners row, size_t entry)
{
    return (double)genomes->items[kacs_partner(row, entry)].text.length;
}

/* The first cell that has this share of the cost before it. Each genome is the x of as many cells
 * as its own row has. */
static int64_t cell_at(const kacs_genomes *genomes, const kacs_selection *selection, double share)
{
    double left = 0;
    for (size_t x = 0; x < genomes->count; x++) {
        const kacs_partners row = kacs_selection_row(selection, x);
        left += (double)(row.end - row.first) * (double)genomes->items[x].text.length;
    }
    left *= share;
    kacs_partners last = {NULL, 0, 0};
    double row_cost = 0;
    for (size_t y = 0; y < genomes->count; y++) {
        const kacs_partners row = kacs_selection_row(selection, y);
        /* Rows that are no list repeat, and so can be passed over at once. */
        if (row.list || row.first != last.first || row.end != last.end) {
            row_cost = 0;
            for (size_t n = row.first; n < row.end; n++)
                row_cost += cost_of(genomes, row, n);
            last = row;
        }
        if (left >= row_cost) {
            left -= row_cost;
            continue;
        }
        size_t n = row.first;
        for (; n < row.end && left > cost_of(genomes, row, n) / 2; n++)
            left -= cost_of(genomes, row, n);
        return (int64_t)(kacs_selection_cells(selection, y) + n - row.first);
    }
    return (int64_t)kacs_selection_cells(selection, genomes->count);
}

kacs_span kacs_shard_cells(const kacs_genomes *genomes, const kacs_selection *selection, int shard,
                           int shards)
{
    return (kacs_span){shard > 1 ? cell_at(genomes, selection, (shard - 1.0) / shards) : 0,
                       shard < shards ? cell_at(genomes, selection, (double)shard / shards)
                                      : (int64_t)kacs_selection_cells(selection, genomes->count)};
}
