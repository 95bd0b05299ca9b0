#include "batch/plan.h"

static kacs_span whole_row(const kacs_plan *plan, int64_t y)
{
    if (plan->queries == 0 || y < plan->queries)
        return (kacs_span){plan->queries, plan->genomes};
    return (kacs_span){0, plan->queries};
}

static int64_t row_start(const kacs_plan *plan, int64_t y)
{
    const int64_t others = plan->genomes - plan->queries;
    if (plan->queries == 0 || y <= plan->queries)
        return y * others;
    return plan->queries * (others + y - plan->queries);
}

kacs_span kacs_plan_columns(const kacs_plan *plan, int64_t y)
{
    const kacs_span row = whole_row(plan, y);
    const int64_t offset = row_start(plan, y) - row.start;
    return (kacs_span){kacs_clamp(plan->cells.start - offset, row.start, row.end),
                       kacs_clamp(plan->cells.end - offset, row.start, row.end)};
}

int64_t kacs_plan_cell(const kacs_plan *plan, int64_t x, int64_t y)
{
    const kacs_span columns = kacs_plan_columns(plan, y);
    if (x < columns.start || x >= columns.end || x == y)
        return -1;
    return row_start(plan, y) + x - whole_row(plan, y).start - plan->cells.start;
}

static double letters_of(const kacs_genomes *genomes, kacs_span some)
{
    double letters = 0;
    for (int64_t g = some.start; g < some.end; g++)
        letters += (double)genomes->items[g].text.length;
    return letters;
}

/* The first cell that has this share of the cost before it. A cell costs the letters of its x,
 * and that on the diagonal stands for the index. */
static int64_t cell_at(const kacs_plan *plan, const kacs_genomes *genomes, double share)
{
    const double queries = letters_of(genomes, (kacs_span){0, plan->queries});
    const double others = letters_of(genomes, (kacs_span){plan->queries, plan->genomes});
    const double rows = (double)(plan->genomes - plan->queries);
    double left =
        share * (plan->queries ? (double)plan->queries * others + rows * queries : rows * others);
    int64_t y = 0;
    for (; y + 1 < plan->genomes; y++) {
        double row = whole_row(plan, y).start == plan->queries ? others : queries;
        if (left < row)
            break;
        left -= row;
    }
    const kacs_span row = whole_row(plan, y);
    int64_t x = row.start;
    for (; x < row.end && left > (double)genomes->items[x].text.length / 2; x++)
        left -= (double)genomes->items[x].text.length;
    return row_start(plan, y) + x - row.start;
}

kacs_plan kacs_plan_of(const kacs_genomes *genomes, const kacs_options *options)
{
    kacs_plan plan = {(int64_t)genomes->count, (int64_t)options->queries, {0, 0}};
    plan.cells.end = row_start(&plan, plan.genomes);
    if (options->shard > 1)
        plan.cells.start = cell_at(&plan, genomes, (options->shard - 1.0) / options->shards);
    if (options->shard < options->shards)
        plan.cells.end = cell_at(&plan, genomes, (double)options->shard / options->shards);
    return plan;
}
