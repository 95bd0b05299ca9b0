/* Genomes come into a database in two steps: their letters and sketches are stored as they are, and
 * then they are placed among their relatives. */
#include "placement/add.h"

#include "core/memory.h"
#include "core/threads.h"
#include "input/files/on_demand.h"

enum {
    BATCH = 32 /* genomes whose letters are read side by side, and then stored in their order */
};

static const double STORING_SHARE = 0.15; /* of the work */

typedef struct arrival {
    const kacs_text *letters;
    kacs_text spare;
    kacs_sketch sketch;
} arrival;

typedef struct adder {
    kacs_context *context;
    kacs_relatives relatives;
    kacs_ids species; /* that the newcomers may be of */
    kacs_genome *batch;
    arrival arrivals[BATCH];
} adder;

static bool check_alphabet(kacs_database *database, const kacs_genomes *genomes,
                           kacs_context *context)
{
    kacs_alphabet alphabet = KACS_ALPHABET_AUTO;
    if (!kacs_database_alphabet(database, &alphabet, context))
        return false;
    if (kacs_genome_is_translated(genomes->items))
        return kacs_context_fail(context, KACS_ERROR_ARGUMENT,
                                 "a database keeps genomes untranslated, so read them without %s",
                                 kacs_term_text(context, KACS_TERM_TRANSLATE));
    return alphabet == KACS_ALPHABET_AUTO || alphabet == genomes->alphabet ||
           kacs_context_fail(
               context, KACS_ERROR_INPUT,
               "%s: '%.200s' is %s, and the database %s holds %s; keep each kind in a "
               "database of its own",
               genomes->items->label, genomes->items->name, kacs_alphabet_name(genomes->alphabet),
               kacs_database_path(database), kacs_alphabet_name(alphabet));
}

/* Every clash of names is reported before the call fails. */
static bool list_newcomers(adder *a, const kacs_genomes *genomes)
{
    kacs_database *database = a->relatives.database;
    kacs_error error;
    kacs_problems clashes = {a->context, &error, KACS_OK};
    bool ok = true;
    for (const kacs_genome *g = genomes->items; ok && g < genomes->items + genomes->count; g++) {
        kacs_namesake known;
        ok = kacs_database_find(database, g->name, &known, a->context) &&
             (known.id > 0 || kacs_relatives_add_newcomer(&a->relatives, g, a->context));
        if (known.id > 0 && !kacs_digests_agree(&known.digest, &g->digest))
            kacs_problems_add(
                &clashes, KACS_ERROR_INPUT,
                "%s: %s has another genome named '%.200s', so nothing was added; give "
                "this one another name, or remove that one first",
                g->label, kacs_database_path(database), g->name);
    }
    return ok && kacs_context_check(a->context, clashes.status, &error);
}

/* It would wait for ever for its own reader. */
static bool check_sources(const adder *a, const kacs_genomes *genomes)
{
    for (size_t n = 0; n < genomes->location_count; n++) {
        const kacs_database *source = genomes->locations[n].database;
        if (source && kacs_database_blocks(source, a->relatives.database))
            return kacs_context_fail(a->context, KACS_ERROR_ARGUMENT,
                                     "%s: this is the database itself; leave it out of the genomes",
                                     kacs_database_path(source));
    }
    return true;
}

static void prepare_arrival(void *data, size_t item, int worker)
{
    (void)worker;
    adder *a = data;
    arrival *own = &a->arrivals[item];
    own->letters = kacs_genome_letters(&a->batch[item], &own->spare, a->context);
    if (own->letters && a->batch[item].alphabet == KACS_ALPHABET_DNA)
        kacs_context_require(a->context,
                             kacs_sketch_text(&own->sketch, own->letters,
                                              kacs_sketch_scale(own->letters->length), true));
}

/* From now on, the database has whatever the run needs of the genome. */
static bool store_arrival(adder *a, kacs_genome *genome, const arrival *own)
{
    kacs_database *database = a->relatives.database;
    kacs_context *context = a->context;
    genome->stored.database = database;
    return kacs_database_insert(database, genome, own->letters, &genome->stored.id, context) &&
           (genome->alphabet != KACS_ALPHABET_DNA ||
            (kacs_sketch_store(&own->sketch, database, genome->stored.id, context) &&
             kacs_species_marked(database, &own->sketch, KACS_SPECIES_MARKERS, &a->species,
                                 context))) &&
           kacs_context_advance(context, 1);
}

static void store_newcomers(void *data)
{
    adder *a = data;
    kacs_context *context = a->context;
    const size_t total = a->relatives.newcomers;
    const size_t most = (size_t)kacs_min(BATCH, context->threads);
    for (size_t first = 0; first < total && kacs_context_running(context); first += most) {
        const size_t count = total - first < most ? total - first : most;
        a->batch = a->relatives.list.items + first;
        bool ok = kacs_parallel_for(context, context->threads, count, prepare_arrival, a);
        for (size_t n = 0; n < count; n++) {
            ok = ok && store_arrival(a, &a->batch[n], &a->arrivals[n]);
            kacs_text_free(&a->arrivals[n].spare);
            free(a->arrivals[n].sketch.hashes);
            a->arrivals[n] = (arrival){0};
        }
    }
}

bool kacs_add_genomes(kacs_database *database, const kacs_genomes *genomes, size_t *added,
                      kacs_context *context)
{
    adder a = {context, .relatives = {.database = database}};
    const double start = context->start;
    const double share = context->share;
    if (genomes->count > 0 && check_alphabet(database, genomes, context) &&
        list_newcomers(&a, genomes) && a.relatives.newcomers > 0 && check_sources(&a, genomes)) {
        kacs_context_begin_part(context, start, STORING_SHARE * share);
        context->total = (double)a.relatives.newcomers;
        kacs_threads_run(context, context->threads, store_newcomers, &a);
        kacs_context_begin_part(context, start + STORING_SHARE * share,
                                (1 - STORING_SHARE) * share);
        if (kacs_context_running(context) && genomes->alphabet == KACS_ALPHABET_DNA &&
            kacs_relatives_add_species(&a.relatives, &a.species, context))
            kacs_place(&a.relatives, context);
    }
    *added = a.relatives.newcomers;
    free(a.species.items);
    kacs_relatives_free(&a.relatives);
    return kacs_context_running(context);
}
