#include "store/evidence.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    LEAST_DROPPED = 2 << 20 /* bytes */
};

static size_t count_of(const kacs_evidence *evidence)
{
    return (size_t)(evidence->cells.end - evidence->cells.start);
}

static size_t cell_bytes(const kacs_evidence *e)
{
    return sizeof *e->records + sizeof *e->qc + (size_t)e->replicates * sizeof *e->means;
}

int64_t kacs_evidence_bytes(const kacs_evidence *evidence)
{
    return (int64_t)(count_of(evidence) * cell_bytes(evidence));
}

static void take_earlier(const kacs_evidence *evidence)
{
    const kacs_evidence *earlier = evidence->earlier;
    for (int64_t y = 0, from = 0; y < (int64_t)evidence->genomes->count; y++) {
        const kacs_partners row = kacs_selection_row(earlier->selection, (size_t)y);
        for (size_t n = row.first; n < row.end; n++, from++) {
            const int64_t to = kacs_evidence_find(evidence, (int64_t)kacs_partner(row, n), y);
            evidence->records[to] = earlier->records[from];
            evidence->qc[to] = earlier->qc[from];
        }
    }
}

bool kacs_evidence_allocate(kacs_evidence *evidence)
{
    const size_t cells = count_of(evidence);
    evidence->records = kacs_allocate(cells, sizeof *evidence->records);
    evidence->means = kacs_allocate(cells, (size_t)evidence->replicates * sizeof *evidence->means);
    evidence->qc = kacs_allocate(cells, sizeof *evidence->qc);
    if (!evidence->records || !evidence->means || !evidence->qc)
        return false;
    memset(evidence->records, 0xff, cells * sizeof *evidence->records);
    memset(evidence->qc, KACS_QC_UNKNOWN, cells * sizeof *evidence->qc);
    if (evidence->earlier)
        take_earlier(evidence);
    return true;
}

void kacs_evidence_free(kacs_evidence *evidence)
{
    free(evidence->records);
    free(evidence->means);
    free(evidence->qc);
}

static void *shrunk(void *array, size_t bytes)
{
    void *smaller = realloc(array, bytes + 1);
    return smaller ? smaller : array;
}

void kacs_evidence_drop_rows(kacs_evidence *evidence, size_t y)
{
    kacs_evidence *e = evidence;
    const int64_t end =
        kacs_clamp((int64_t)kacs_selection_cells(e->selection, y), e->cells.start, e->cells.end);
    if ((size_t)(e->cells.end - end) * cell_bytes(e) < LEAST_DROPPED)
        return;
    e->cells.end = end;
    e->records = shrunk(e->records, count_of(e) * sizeof *e->records);
    e->means = shrunk(e->means, count_of(e) * (size_t)e->replicates * sizeof *e->means);
    e->qc = shrunk(e->qc, count_of(e) * sizeof *e->qc);
}

kacs_partners kacs_evidence_row(const kacs_evidence *evidence, int64_t y)
{
    const kacs_partners row = kacs_selection_row(evidence->selection, (size_t)y);
    const int64_t before = (int64_t)kacs_selection_cells(evidence->selection, (size_t)y);
    const int64_t length = (int64_t)(row.end - row.first);
    return (kacs_partners){
        row.list, row.first + (size_t)kacs_clamp(evidence->cells.start - before, 0, length),
        row.first + (size_t)kacs_clamp(evidence->cells.end - before, 0, length)};
}

int64_t kacs_evidence_count_unchecked(const kacs_evidence *evidence)
{
    int64_t count = 0;
    for (size_t n = 0; n < count_of(evidence); n++)
        count += !kacs_cell_qc_is_known(evidence->qc[n]) && evidence->records[n] != KACS_NO_RECORD;
    return count;
}
