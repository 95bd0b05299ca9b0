#include "store/evidence.h"

#include "core/memory.h"

#include <string.h>

int64_t kacs_evidence_bytes(const kacs_evidence *evidence)
{
    const size_t each = evidence->engine->record_size + sizeof *evidence->qc +
                        (size_t)evidence->replicates * sizeof *evidence->means;
    return kacs_cells_count(&evidence->cells) * (int64_t)each;
}

bool kacs_evidence_allocate(kacs_evidence *evidence)
{
    const size_t cells = (size_t)kacs_cells_count(&evidence->cells);
    evidence->records = kacs_allocate(cells, evidence->engine->record_size);
    evidence->means = kacs_allocate(cells, (size_t)evidence->replicates * sizeof *evidence->means);
    evidence->qc = kacs_allocate(cells, sizeof *evidence->qc);
    if (!evidence->records || !evidence->means || !evidence->qc)
        return false;
    memset(evidence->records, 0xff, cells * evidence->engine->record_size);
    memset(evidence->qc, KACS_QC_UNKNOWN, cells * sizeof *evidence->qc);
    return true;
}

void kacs_evidence_free(kacs_evidence *evidence)
{
    free(evidence->records);
    free(evidence->means);
    free(evidence->qc);
}

kacs_cell kacs_evidence_cell(const kacs_evidence *evidence, int64_t x, int64_t y)
{
    const int64_t number = kacs_cells_number(&evidence->cells, x, y);
    if (number < 0)
        return (kacs_cell){0};
    return (kacs_cell){evidence->records + (size_t)number * evidence->engine->record_size,
                       evidence->means + number * evidence->replicates, evidence->qc + number};
}

static bool is_empty(kacs_cell cell)
{
    const uint64_t mark = UINT64_MAX;
    return cell.record && memcmp(cell.record, &mark, sizeof mark) == 0;
}

kacs_cell kacs_evidence_filled(const kacs_evidence *evidence, int64_t x, int64_t y)
{
    const kacs_cell cell = kacs_evidence_cell(evidence, x, y);
    return is_empty(cell) ? (kacs_cell){0} : cell;
}

bool kacs_evidence_lacks(const kacs_evidence *evidence, int64_t x, int64_t y)
{
    return is_empty(kacs_evidence_cell(evidence, x, y));
}

int64_t kacs_evidence_count_unchecked(const kacs_evidence *evidence)
{
    int64_t count = 0;
    for (size_t n = 0; n < (size_t)kacs_cells_count(&evidence->cells); n++)
        count +=
            !kacs_cell_qc_is_known(evidence->qc[n]) &&
            !is_empty((kacs_cell){.record = evidence->records + n * evidence->engine->record_size});
    return count;
}
