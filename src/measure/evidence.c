#include "measure/evidence.h"

#include "core/memory.h"

#include <string.h>

int64_t kacs_evidence_bytes(const kacs_evidence *evidence)
{
    const size_t each =
        evidence->engine->record_size + (size_t)evidence->replicates * sizeof *evidence->means;
    return kacs_cells_count(&evidence->cells) * (int64_t)each;
}

bool kacs_evidence_allocate(kacs_evidence *evidence)
{
    const size_t cells = (size_t)kacs_cells_count(&evidence->cells);
    evidence->records = kacs_allocate(cells, evidence->engine->record_size);
    evidence->means = kacs_allocate(cells, (size_t)evidence->replicates * sizeof *evidence->means);
    if (!evidence->records || !evidence->means)
        return false;
    memset(evidence->records, 0xff, cells * evidence->engine->record_size);
    return true;
}

void kacs_evidence_free(kacs_evidence *evidence)
{
    free(evidence->records);
    free(evidence->means);
}

kacs_cell kacs_evidence_cell(const kacs_evidence *evidence, int64_t x, int64_t y)
{
    const int64_t number = kacs_cells_number(&evidence->cells, x, y);
    if (number < 0)
        return (kacs_cell){NULL, NULL};
    return (kacs_cell){evidence->records + (size_t)number * evidence->engine->record_size,
                       evidence->means + number * evidence->replicates};
}

static bool is_empty(kacs_cell cell)
{
    const uint64_t mark = UINT64_MAX;
    return cell.record && memcmp(cell.record, &mark, sizeof mark) == 0;
}

kacs_cell kacs_evidence_filled(const kacs_evidence *evidence, int64_t x, int64_t y)
{
    const kacs_cell cell = kacs_evidence_cell(evidence, x, y);
    return is_empty(cell) ? (kacs_cell){NULL, NULL} : cell;
}

bool kacs_evidence_lacks(const kacs_evidence *evidence, int64_t x, int64_t y)
{
    return is_empty(kacs_evidence_cell(evidence, x, y));
}
