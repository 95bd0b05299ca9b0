#include "compare/engine/shard.h"

static double letters_of(const kacs_genomes *genomes, kacs_span some)
{
    double letters = 0;
    for (int64_t g = some.start; g < some.end; g++)
        letters += (double)genomes->items[g].text.length;
    return letters;
}

/* The first cell that has this share of the cost before it. A cell costs the letters of its x,
 * and that on the diagonal stands for the index. */
static int64_t cell_at(const kacs_cells *cells, const kacs_genomes *genomes, double share)
{
    const double queries = letters_of(genomes, (kacs_span){0, cells->queries});
    const double others = letters_of(genomes, (kacs_span){cells->queries, cells->genomes});
    const double rows = (double)(cells->genomes - cells->queries);
    double left =
        share * (cells->queries ? (double)cells->queries * others + rows * queries : rows * others);
    int64_t y = 0;
    for (; y + 1 < cells->genomes; y++) {
        double row = kacs_cells_whole_row(cells, y).start == cells->queries ? others : queries;
        if (left < row)
            break;
        left -= row;
    }
    const kacs_span row = kacs_cells_whole_row(cells, y);
    int64_t x = row.start;
    for (; x < row.end && left > (double)genomes->items[x].text.length / 2; x++)
        left -= (double)genomes->items[x].text.length;
    return kacs_cells_row_start(cells, y) + x - row.start;
}

kacs_cells kacs_plan_cells(const kacs_genomes *genomes, const kacs_options *options)
{
    kacs_cells cells = {(int64_t)genomes->count, (int64_t)options->queries, {0, 0}};
    cells.range.end = kacs_cells_row_start(&cells, cells.genomes);
    if (options->shard > 1)
        cells.range.start = cell_at(&cells, genomes, (options->shard - 1.0) / options->shards);
    if (options->shard < options->shards)
        cells.range.end = cell_at(&cells, genomes, (double)options->shard / options->shards);
    return cells;
}
