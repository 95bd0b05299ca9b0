/* Invariant: a genome that is not sound joins the lineage of its nearest sound one, and links no
 * two. So it changes neither the lineage nor the reference of any other. */
#include "compare/snps/lineages.h"

#include "core/components.h"

#include <pthread.h>

enum {
    /* A link has at most a SNP in so many sites. The clonal complexes of bacteria lie ten times as
     * far apart, and an outbreak is fifty times as narrow. */
    LINK_PARTS = 2000,
    LEAST_LINK = 20 /* SNPs, for short genomes */
};

typedef struct linker {
    const kacs_snp_run *run;
    kacs_count_row_fn *take;
    void *data;
    uint32_t limit;
    bool *is_sound;  /* [genome]; all are, if none is */
    uint32_t *ranks; /* [genome], in the run's order */

    pthread_mutex_t lock; /* of the next two */
    uint32_t *parents;
    uint64_t *nearest; /* [genome]: the count, and below it the rank of that sound genome */
} linker;

static void offer(const linker *l, size_t doubtful, size_t sound, uint32_t count)
{
    const uint64_t key = (uint64_t)count << 32 | l->ranks[sound];
    l->nearest[doubtful] = key < l->nearest[doubtful] ? key : l->nearest[doubtful];
}

static void link_row(void *data, const kacs_count_row *row)
{
    linker *l = data;
    const size_t x = row->genome;
    pthread_mutex_lock(&l->lock);
    uint32_t root = kacs_component_of(l->parents, x);
    for (size_t y = 0; y < x; y++) {
        if (l->parents[y] == root || row->counts[y] > l->limit)
            continue;
        if (l->is_sound[x] && l->is_sound[y]) {
            kacs_components_join(l->parents, x, y);
            root = l->parents[y] = kacs_component_of(l->parents, y);
        } else if (l->is_sound[x] != l->is_sound[y]) {
            offer(l, l->is_sound[x] ? y : x, l->is_sound[x] ? x : y, row->counts[y]);
        }
    }
    pthread_mutex_unlock(&l->lock);
    if (l->take)
        l->take(l->data, row);
}

static bool link_genomes(linker *l)
{
    const kacs_snp_run *run = l->run;
    const size_t count = run->snps->genomes->count;
    bool any = false;
    for (size_t g = 0; g < count; g++)
        any |= kacs_snps_is_sound(run->snps, g);
    for (size_t g = 0; g < count; g++) {
        l->is_sound[g] = !any || kacs_snps_is_sound(run->snps, g);
        l->ranks[run->order[g]] = (uint32_t)g;
        l->nearest[g] = UINT64_MAX;
    }
    kacs_components_init(l->parents, count);
    if (!kacs_own_counts(run, true, link_row, l))
        return false;
    for (size_t g = 0; g < count; g++)
        if (l->nearest[g] != UINT64_MAX)
            l->parents[g] = run->order[(uint32_t)l->nearest[g]];
    for (size_t g = 0; g < count; g++)
        l->parents[g] = kacs_component_of(l->parents, g);
    return true;
}

uint32_t *kacs_lineages_find(const kacs_snp_run *run, kacs_count_row_fn *take, void *data)
{
    const size_t count = run->snps->genomes->count;
    linker l = {run,
                take,
                data,
                (uint32_t)kacs_max(run->snps->core.count / LINK_PARTS, LEAST_LINK),
                kacs_allocate(count, sizeof *l.is_sound),
                kacs_allocate(count, sizeof *l.ranks),
                PTHREAD_MUTEX_INITIALIZER,
                kacs_allocate(count, sizeof *l.parents),
                kacs_allocate(count, sizeof *l.nearest)};
    const bool ok =
        kacs_context_require(run->context, l.is_sound && l.ranks && l.parents && l.nearest) &&
        link_genomes(&l);
    pthread_mutex_destroy(&l.lock);
    free(l.is_sound);
    free(l.ranks);
    free(l.nearest);
    if (!ok)
        free(l.parents);
    return ok ? l.parents : NULL;
}
