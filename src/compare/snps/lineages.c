/* Newcomers are the genomes that have no lineage from a database. Those that are linked form a set.
 * Each joins the stored lineages that it is linked with, and all of a set join the first of theirs,
 * or else make a new one.
 *
 * Invariant: a genome that is not sound joins the lineage of its nearest sound one, and links no
 * two. So it changes neither the lineage nor the reference of any other. No stored genome joins a
 * further lineage, so the count of a stored pair never changes. */
#include "compare/snps/lineages.h"

#include "compare/snps/steps.h"
#include "core/budget.h"
#include "core/components.h"
#include "database/database.h"

#include <pthread.h>

#define NONE UINT32_MAX

enum {
    /* A link has at most a SNP in so many sites. The clonal complexes of bacteria lie ten times as
     * far apart, and an outbreak is fifty times as narrow. */
    LINK_PARTS = 2000,
    LEAST_LINK = 20 /* SNPs, for short genomes */
};

/* Until they are gathered, the new lineage of a set is numbered after the stored ones by its root.
 */
typedef struct linker {
    kacs_lineages *lineages;
    kacs_count_sink wanted;
    uint32_t limit;
    bool *is_sound;  /* [genome]; all are, if none is */
    uint32_t *ranks; /* [genome], in the run's order */

    pthread_mutex_t lock; /* of the rest */
    uint32_t *parents;
    uint64_t *nearest; /* [genome]: the count, and below it the rank of that sound genome */
    uint32_t *joined;  /* [genome]: the first stored lineage that a newcomer is linked with */
    uint64_t *keys;    /* a lineage, and below it a genome that is in it; some come twice */
    size_t key_count;
    size_t key_room;
} linker;

static bool add_member(linker *l, size_t lineage, size_t genome)
{
    if (!KACS_RESERVE(l->keys, l->key_room, l->key_count + 1))
        return kacs_context_require(l->lineages->species->context, false);
    l->keys[l->key_count++] = (uint64_t)lineage << 32 | genome;
    return true;
}

/* ---- The stored lineages ---- */

typedef struct numbered_id {
    int64_t id; /* the key by which they are sorted */
    size_t genome;
} numbered_id;

static bool take_memberships(linker *l, const kacs_ids *triples, numbered_id *ids)
{
    kacs_lineages *all = l->lineages;
    const kacs_genomes *genomes = all->species->snps->genomes;
    size_t count = 0;
    for (size_t g = 0; g < genomes->count; g++)
        if (genomes->items[g].stored.species > 0)
            ids[count++] = (numbered_id){genomes->items[g].stored.id, g};
    qsort(ids, count, sizeof *ids, kacs_compare_uint64);
    bool ok = true;
    for (size_t n = 0; ok && n < triples->count; n += 3) {
        const int64_t *triple = triples->items + n;
        const numbered_id *member =
            bsearch(&(numbered_id){.id = triple[2]}, ids, count, sizeof *ids, kacs_compare_uint64);
        if (!member)
            continue;
        if (all->count == 0 || all->items[all->count - 1].id != triple[0])
            all->items[all->count++] = (kacs_lineage){triple[0], .reference = triple[1]};
        if (all->homes[member->genome] == NONE)
            all->homes[member->genome] = (uint32_t)all->count - 1;
        ok = add_member(l, all->count - 1, member->genome);
    }
    return ok;
}

/* Also makes room for the new ones. */
static bool load_stored(linker *l)
{
    kacs_lineages *all = l->lineages;
    const kacs_snp_run *run = all->species;
    const size_t count = run->snps->genomes->count;
    kacs_ids triples = {0};
    numbered_id *ids = kacs_allocate(count, sizeof *ids);
    bool ok = run->stored_species == 0 ||
              kacs_database_memberships(run->snps->reference.stored.database, run->stored_species,
                                        &triples, run->context);
    all->items = kacs_allocate(triples.count / 3 + count, sizeof *all->items);
    ok = ok && kacs_context_require(run->context, ids && all->items) &&
         take_memberships(l, &triples, ids);
    free(ids);
    free(triples.items);
    return ok;
}

/* ---- The links ---- */

static bool is_newcomer(const linker *l, size_t genome)
{
    return l->lineages->homes[genome] == NONE;
}

static void offer(const linker *l, size_t doubtful, size_t sound, uint32_t count)
{
    const uint64_t key = (uint64_t)count << 32 | l->ranks[sound];
    l->nearest[doubtful] = key < l->nearest[doubtful] ? key : l->nearest[doubtful];
}

static void join_stored(linker *l, size_t newcomer, size_t stored)
{
    const uint32_t lineage = l->lineages->homes[stored];
    if (lineage != l->joined[newcomer])
        add_member(l, lineage, newcomer);
    l->joined[newcomer] = lineage < l->joined[newcomer] ? lineage : l->joined[newcomer];
}

static void link_pair(linker *l, size_t x, size_t y, uint32_t count)
{
    if (l->is_sound[x] != l->is_sound[y])
        offer(l, l->is_sound[x] ? y : x, l->is_sound[x] ? x : y, count);
    else if (l->is_sound[x] && is_newcomer(l, x) != is_newcomer(l, y))
        join_stored(l, is_newcomer(l, x) ? x : y, is_newcomer(l, x) ? y : x);
    else if (l->is_sound[x] && is_newcomer(l, x))
        kacs_components_join(l->parents, x, y);
}

static void link_row(void *data, const kacs_count_row *row)
{
    linker *l = data;
    const size_t x = row->genome;
    pthread_mutex_lock(&l->lock);
    uint32_t root = kacs_component_of(l->parents, x);
    for (size_t y = 0; y < row->count; y++) {
        if (l->parents[y] == root || row->counts[y] > l->limit)
            continue;
        link_pair(l, x, y, row->counts[y]);
        l->parents[y] = kacs_component_of(l->parents, y);
        root = kacs_component_of(l->parents, x);
    }
    pthread_mutex_unlock(&l->lock);
    if (l->wanted.take)
        l->wanted.take(l->wanted.data, row);
}

static bool link_newcomers(linker *l)
{
    const kacs_snp_run *run = l->lineages->species;
    const size_t count = run->snps->genomes->count;
    bool any = false;
    for (size_t g = 0; g < count; g++)
        any |= kacs_snps_is_sound(run->snps, g);
    size_t leading = l->wanted.leading;
    for (size_t g = 0; g < count; g++) {
        l->is_sound[g] = !any || kacs_snps_is_sound(run->snps, g);
        l->ranks[run->order[g]] = (uint32_t)g;
        l->nearest[g] = UINT64_MAX;
        l->joined[g] = NONE;
        leading = is_newcomer(l, g) && run->members[g] >= leading ? run->members[g] + 1 : leading;
    }
    kacs_components_init(l->parents, count);
    return kacs_own_counts(run, true, (kacs_count_sink){leading, link_row, l});
}

/* ---- The lineages ---- */

static bool place_newcomers(linker *l)
{
    const kacs_snp_run *run = l->lineages->species;
    const size_t count = run->snps->genomes->count;
    for (size_t g = 0; g < count; g++) {
        if (l->nearest[g] == UINT64_MAX || !is_newcomer(l, g))
            continue;
        const uint32_t sound = run->order[(uint32_t)l->nearest[g]];
        if (is_newcomer(l, sound))
            l->parents[g] = sound;
        else
            join_stored(l, g, sound);
    }
    for (size_t g = 0; g < count; g++) {
        uint32_t *of_set = &l->joined[kacs_component_of(l->parents, g)];
        *of_set = l->joined[g] < *of_set ? l->joined[g] : *of_set;
    }
    bool ok = kacs_context_running(run->context);
    uint32_t *firsts = l->ranks; /* [root]: the first genome of its set, whatever the threads did */
    for (size_t g = count; g-- > 0;)
        firsts[kacs_component_of(l->parents, g)] = (uint32_t)g;
    for (size_t g = 0; ok && g < count; g++) {
        const uint32_t root = kacs_component_of(l->parents, g);
        if (is_newcomer(l, g))
            ok = add_member(
                l, l->joined[root] != NONE ? l->joined[root] : l->lineages->count + firsts[root],
                g);
    }
    return ok;
}

static bool gather(linker *l)
{
    kacs_lineages *all = l->lineages;
    const size_t stored = all->count;
    uint32_t *next = all->members = kacs_allocate(l->key_count, sizeof *all->members);
    if (!kacs_context_require(all->species->context, next && l->keys))
        return false;
    qsort(l->keys, l->key_count, sizeof *l->keys, kacs_compare_uint64);
    for (size_t n = 0; n < l->key_count; n++) {
        const size_t label = l->keys[n] >> 32;
        const uint32_t genome = (uint32_t)l->keys[n];
        if (n > 0 && l->keys[n] == l->keys[n - 1])
            continue;
        if (label >= stored && (n == 0 || l->keys[n - 1] >> 32 != label))
            all->items[all->count++] = (kacs_lineage){0};
        const size_t number = label < stored ? label : all->count - 1;
        kacs_lineage *lineage = &all->items[number];
        if (lineage->count++ == 0)
            lineage->members = next;
        *next++ = all->species->members[genome];
        all->homes[genome] = all->homes[genome] == NONE ? (uint32_t)number : all->homes[genome];
    }
    return true;
}

bool kacs_lineages_find(kacs_lineages *lineages, const kacs_snp_run *species,
                        kacs_count_sink wanted)
{
    const size_t count = species->snps->genomes->count;
    *lineages = (kacs_lineages){species, .homes = kacs_allocate(count, sizeof *lineages->homes)};
    linker l = {lineages,
                wanted,
                (uint32_t)kacs_max(species->snps->core.count / LINK_PARTS, LEAST_LINK),
                kacs_allocate(count, sizeof *l.is_sound),
                kacs_allocate(count, sizeof *l.ranks),
                PTHREAD_MUTEX_INITIALIZER,
                kacs_allocate(count, sizeof *l.parents),
                kacs_allocate(count, sizeof *l.nearest),
                .joined = kacs_allocate(count, sizeof *l.joined)};
    bool ok = kacs_context_require(species->context, lineages->homes && l.is_sound && l.ranks &&
                                                         l.parents && l.nearest && l.joined);
    for (size_t g = 0; ok && g < count; g++)
        lineages->homes[g] = NONE;
    ok = ok && load_stored(&l) && link_newcomers(&l) && place_newcomers(&l) && gather(&l);
    pthread_mutex_destroy(&l.lock);
    free(l.is_sound);
    free(l.ranks);
    free(l.parents);
    free(l.nearest);
    free(l.joined);
    free(l.keys);
    return ok;
}

void kacs_lineages_free(kacs_lineages *lineages)
{
    free(lineages->items);
    free(lineages->members);
    free(lineages->homes);
}

/* ---- Their references ---- */

/* A new lineage keeps the reference of its species if its own would hide SNPs. One genome may be
 * joined by others in a database, and so is not its own reference if there is any doubt of it. */
static const kacs_genome *reference_of(const kacs_snp_run *species, const kacs_lineage *lineage,
                                       const kacs_snp_run *run)
{
    if (lineage->id > 0)
        return kacs_database_genome(species->snps->reference.stored.database, lineage->reference,
                                    run->context);
    if (lineage->count == species->snps->genomes->count)
        return species->reference;
    const kacs_genome *chosen = kacs_reference_choose(run);
    if (!chosen)
        return NULL;
    const size_t number = (size_t)(chosen - run->snps->genomes->items);
    return run->snps->verdicts[number].is_redundant ||
                   (lineage->count == 1 && kacs_reference_is_doubtful(run->snps, number))
               ? species->reference
               : chosen;
}

bool kacs_lineages_align(const kacs_lineages *lineages, kacs_snp_group all, size_t leading,
                         kacs_lineage_fn *visit, void *data)
{
    const kacs_snp_run *species = lineages->species;
    kacs_context *context = species->context;
    context->held += species->list_bytes;
    for (size_t n = lineages->count; n-- > 0 && kacs_context_running(context);) {
        const kacs_lineage *lineage = &lineages->items[n];
        if (lineage->members[0] >= leading)
            continue;
        const kacs_snp_group group = {all.genomes, all.verdicts, lineage->members, lineage->count};
        kacs_snp_run run;
        const kacs_genome *reference = kacs_snp_run_open(&run, group, &species->params, context)
                                           ? reference_of(species, lineage, &run)
                                           : NULL;
        if (reference && (lineage->count == 1 || kacs_snp_run_is_on(species, reference) ||
                          kacs_align_genomes(&run, reference)))
            visit(data, lineage, &run, reference);
        kacs_snp_run_close(&run);
    }
    kacs_budget_refund(context, species->list_bytes);
    return kacs_context_running(context);
}
