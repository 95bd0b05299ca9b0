#include "compare/measure.h"

#include "compare/engine/lambda_engine.h"

kacs_comparison kacs_comparison_of(const kacs_evidence *evidence, const kacs_options *options,
                                   size_t x, size_t y)
{
    const kacs_genome *genomes = evidence->genomes->items;
    return (kacs_comparison){evidence->engine,
                             {&genomes[x], kacs_evidence_filled(evidence, (int64_t)x, (int64_t)y)},
                             {&genomes[y], kacs_evidence_filled(evidence, (int64_t)y, (int64_t)x)},
                             options};
}

static double acs_yx(const kacs_comparison *pair)
{
    const kacs_comparison swapped = kacs_comparison_swapped(pair);
    return kacs_lambda_acs(&swapped);
}

static double length_x(const kacs_comparison *pair)
{
    return (double)pair->xy.genome->text.length;
}

static double length_y(const kacs_comparison *pair)
{
    return (double)pair->yx.genome->text.length;
}

/* Scripts find columns by their numbers, so every distance has these, and has them first. */
static const kacs_column common_columns[] = {
    {"acs_xy", 10, kacs_lambda_acs},
    {"acs_yx", 10, acs_yx},
    {"length_x", 0, length_x},
    {"length_y", 0, length_y},
};

const kacs_column *kacs_measure_column(const kacs_measure *measure, size_t number)
{
    const size_t common = sizeof common_columns / sizeof *common_columns;
    if (number < common)
        return &common_columns[number];
    for (const kacs_column *column = measure->columns; column && column->name; column++)
        if (number-- == common)
            return column;
    return NULL;
}
