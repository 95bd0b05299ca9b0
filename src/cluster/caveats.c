#include "cluster/caveats.h"

#include "core/notices.h"

#include <math.h>

/* Pairs that a table of distances would lead users to expect in one cluster. The matrix has warned
 * of those that are not measured. */
void kacs_clusters_warn(const kacs_clusters *clusters, const kacs_criterion *criterion,
                        kacs_context *context)
{
    const kacs_matrix *matrix = clusters->matrix;
    if (!criterion->has_ani)
        return;
    kacs_progress progress = {context, 0};
    kacs_notices pairs = {context, .code = KACS_NOTICE_UNLINKED_PAIR};
    for (size_t y = 0; y < matrix->count; y++) {
        const kacs_partners row = kacs_selection_earlier(&matrix->selection, y);
        for (size_t n = row.first; n < row.end; n++) {
            const size_t x = kacs_partner(row, n);
            if (clusters->numbers[x] == clusters->numbers[y] || kacs_matrix_lacks(matrix, x, y) ||
                kacs_criterion_written(criterion, x, y) > criterion->limit ||
                !kacs_criterion_unlinks(criterion, x, y) || !kacs_criterion_trusts(criterion, x) ||
                !kacs_criterion_trusts(criterion, y))
                continue;
            kacs_notices_add(&pairs,
                             (kacs_notice){.genome = matrix->names[x],
                                           .other = matrix->names[y],
                                           .value = floor(kacs_criterion_shared(criterion, x, y))});
        }
        if (!kacs_criterion_step(criterion, y, &progress))
            return;
    }
    kacs_notices_report(&pairs);
}
