/* Newcomers are judged and grouped just as in a run that has the database as an operand, and what
 * that run finds is stored. So the counts of that run are the ones that the database then keeps. */
#include "placement/add.h"

#include "compare/snps/lineages.h"
#include "compare/snps/samples.h"
#include "compare/snps/stored.h"
#include "core/notices.h"

typedef struct placer {
    kacs_database *database;
    kacs_context *context;
    kacs_samples samples;
    int64_t *ids;       /* [species of the run]: in the database; 0 until it is entered there */
    bool has_leftovers; /* a reference was replaced, or a stored genome has moved */
} placer;

static bool store_verdict(const placer *p, uint32_t genome, int64_t species)
{
    const kacs_verdict *verdict = &p->samples.verdicts[genome];
    const bool is_sound = verdict->status == KACS_SAMPLE_OK;
    const kacs_error reason = is_sound ? (kacs_error){0} : kacs_notice_reason(&verdict->reason);
    return kacs_database_set_verdict(p->database, p->samples.genomes->items[genome].stored.id,
                                     (kacs_stored_verdict){species,
                                                           kacs_sample_status_name(verdict->status),
                                                           is_sound ? NULL : reason.message,
                                                           p->samples.signs[genome].contaminant},
                                     p->context);
}

/* Stores which genomes a species has, and sets `has_moved` if one comes from another. */
static bool enter_species(placer *p, size_t number, bool *has_moved)
{
    const kacs_species *species = &p->samples.taxonomy.species[number];
    int64_t *id = &p->ids[number];
    bool ok = (*id = species->stored) > 0 || kacs_database_new_species(p->database, id, p->context);
    for (const uint32_t *g = species->members; ok && g < species->members + species->count; g++) {
        const kacs_stored *stored = &p->samples.genomes->items[*g].stored;
        const bool moves = stored->species > 0 && stored->species != *id;
        *has_moved |= moves;
        ok = store_verdict(p, *g, *id) &&
             (!moves || kacs_database_unplace(p->database, stored->id, p->context));
    }
    p->has_leftovers |= *has_moved;
    return ok;
}

static bool store_run(const placer *p, const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    const int64_t reference = snps->reference.stored.id;
    bool ok = !run->repeats.words ||
              kacs_repeats_store(&run->repeats, p->database, reference, p->context);
    for (size_t g = 0; ok && g < snps->genomes->count; g++)
        ok = kacs_projection_store(&snps->projections[g], p->database,
                                   snps->genomes->items[g].stored.id, reference, p->context) &&
             kacs_context_poll(p->context);
    return ok;
}

static bool store_lineage(void *data, const kacs_lineage *lineage, kacs_snp_run *run,
                          const kacs_genome *reference)
{
    const placer *p = data;
    int64_t id = lineage->id;
    bool ok =
        id > 0 || kacs_database_new_lineage(p->database, reference->stored.id, &id, p->context);
    for (size_t g = 0; ok && g < lineage->count; g++)
        ok = kacs_database_join_lineage(p->database, run->snps->genomes->items[g].stored.id, id,
                                        p->context);
    return ok && (!kacs_snp_run_is_on(run, reference) || store_run(p, run));
}

static bool store_species(void *data, kacs_snp_run *run, size_t species)
{
    placer *p = data;
    const bool is_new = run->stored_species == 0;
    const kacs_genome *earlier = NULL;
    bool has_moved = false;
    if (!enter_species(p, species, &has_moved))
        return false;
    if (is_new && (!kacs_database_reference(p->database, p->ids[species], &earlier, p->context) ||
                   !kacs_database_set_reference(p->database, p->ids[species],
                                                run->reference->stored.id, p->context)))
        return false;
    p->has_leftovers |= earlier != NULL;
    kacs_lineages lineages = {0};
    const bool ok = store_run(p, run) && kacs_lineages_find(&lineages, run, (kacs_count_sink){0}) &&
                    kacs_lineages_align(&lineages, kacs_samples_all(&p->samples),
                                        is_new || has_moved ? KACS_ALL_GENOMES : p->samples.leading,
                                        store_lineage, p);
    kacs_lineages_free(&lineages);
    return ok;
}

/* A key has a hash in its high half, and a species of the run in its low. Returns the end of those
 * of one species, each once. */
static uint64_t *list_markers(const placer *p, size_t number, uint64_t *keys)
{
    const kacs_taxonomy *taxonomy = &p->samples.taxonomy;
    const kacs_species *species = &taxonomy->species[number];
    size_t count = 0;
    for (const uint32_t *g = species->members; g < species->members + species->count; g++)
        for (size_t n = 0; kacs_is_newcomer(species, &p->samples.genomes->items[*g]) &&
                           n < kacs_marker_count(&taxonomy->sketches[*g]);
             n++)
            keys[count++] = (uint64_t)taxonomy->sketches[*g].hashes[n] << 32 | number;
    qsort(keys, count, sizeof *keys, kacs_compare_uint64);
    size_t kept = 0;
    for (size_t n = 0; n < count; n++)
        if (kept == 0 || keys[n] != keys[kept - 1])
            keys[kept++] = keys[n];
    return keys + kept;
}

/* In the order of their table, which SQLite then writes page by page. */
static bool store_markers(const placer *p)
{
    uint64_t *keys = kacs_allocate(p->samples.genomes->count, KACS_MARKERS * sizeof *keys);
    if (!kacs_context_require(p->context, keys != NULL))
        return false;
    uint64_t *end = keys;
    for (size_t s = 0; s < p->samples.taxonomy.count && kacs_context_poll(p->context); s++)
        end = list_markers(p, s, end);
    qsort(keys, (size_t)(end - keys), sizeof *keys, kacs_compare_uint64);
    bool ok = kacs_context_running(p->context);
    for (const uint64_t *key = keys; ok && key < end; key++)
        ok = kacs_database_mark(p->database, (uint32_t)(*key >> 32), p->ids[(uint32_t)*key],
                                p->context);
    free(keys);
    return ok;
}

/* A species of one genome has no run. */
static bool place(placer *p)
{
    p->ids = kacs_allocate_zeroed(p->samples.genomes->count, sizeof *p->ids);
    bool ok = kacs_context_require(p->context, p->ids != NULL) &&
              kacs_samples_judge(&p->samples, store_species, p, p->context);
    for (size_t s = 0; ok && s < p->samples.taxonomy.count; s++)
        ok = p->ids[s] > 0 || !kacs_samples_concern(&p->samples, s) ||
             enter_species(p, s, &(bool){false});
    return ok && store_markers(p) &&
           (!p->has_leftovers || kacs_database_sweep(p->database, p->context));
}

bool kacs_place(kacs_relatives *relatives, kacs_context *context)
{
    placer p = {relatives->database, .context = context};
    context->total = 2 * (double)relatives->genomes.count;
    if (kacs_samples_group(&p.samples, &relatives->genomes, KACS_STRAND_BOTH, context)) {
        p.samples.leading = relatives->newcomers;
        p.samples.has_lost = relatives->newcomers == 0;
        place(&p);
    }
    kacs_samples_free(&p.samples);
    free(p.ids);
    return kacs_context_advance(context, context->total);
}
