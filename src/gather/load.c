/* Files are read in parallel and reported on afterwards, so messages come in input order. */
#include "core/memory.h"
#include "core/parallel.h"
#include "core/team.h"
#include "gather/file_sets.h"
#include "gather/folder.h"
#include "gather/outcomes.h"
#include "io/on_demand.h"
#include "translate/genetic_code.h"
#include "translate/proteome.h"

#include <string.h>

enum {
    MOST_READERS = 16,      /* a disk gains nothing from more, and each holds a file open */
    READER_BYTES = 64 << 20 /* of the memory for each, so that together they do not exhaust it */
};

typedef struct loader {
    const kacs_input *input;
    kacs_genomes *genomes;
    kacs_monitor *monitor;
    kacs_file_sets sets;
    size_t *locations_of; /* each set: the first among those of the genomes */
    kacs_outcome *outcomes;
    _Atomic uint64_t held; /* bytes of letters, with those that were let go of */
    kacs_ledger ledger;
    kacs_archive archives[MOST_READERS];
} loader;

/* A genome from memory or from reads is not read again, and only counts. */
static void release_if_crowded(loader *l, kacs_genome *genome, const kacs_read_request *request)
{
    const uint64_t bytes = (uint64_t)kacs_genome_letter_bytes(genome);
    if (atomic_fetch_add(&l->held, bytes) + bytes >
            l->monitor->options.max_memory / KACS_HELD_PARTS &&
        !request->sequences && !genome->from_reads)
        kacs_genome_release(genome, request->locations, request->location_count);
    if (!genome->text.blocks)
        kacs_ledger_refund(&l->ledger, (int64_t)bytes);
}

/* Nesting needs the DNA of strains, so its matrix translates what it must. */
static kacs_translation translation_of(const kacs_options *options)
{
    return options->nested ? (kacs_translation){0} : kacs_translation_of(options);
}

static void load_set(void *context, size_t number, int worker)
{
    loader *l = context;
    const kacs_options *options = &l->monitor->options;
    const kacs_file_set *set = &l->sets.items[number];
    const kacs_source *source = &l->input->sources[set->source];
    const kacs_read_request request = {l->genomes->locations + l->locations_of[number],
                                       set->count,
                                       &l->archives[worker],
                                       source->sequences,
                                       source->sequence_count,
                                       set->name,
                                       source->division == KACS_DIVISION_OPEN
                                           ? options->records
                                           : source->division == KACS_DIVISION_RECORDS,
                                       options->alphabet,
                                       l->monitor,
                                       &l->ledger,
                                       translation_of(options)};
    kacs_outcome *out = &l->outcomes[number];
    kacs_error error;
    *out = (kacs_outcome){set->source, .file_count = set->count};
    if (source->fault)
        out->status = kacs_fail(&error, KACS_ERROR_INPUT, "%s", source->fault);
    else
        out->status = kacs_read_genomes(&request, &out->file, &error);
    out->dispensable = source->dispensable && out->file.only_annotation;
    const char *message = out->dispensable ? source->location.path : error.message;
    if (out->status != KACS_OK)
        out->message = kacs_copy_text(message, strlen(message));
    else if (options->on_demand && !out->file.by_records)
        release_if_crowded(l, out->file.genomes, &request);
    kacs_monitor_advance(l->monitor, 1);
}

static int reader_count(const loader *l)
{
    const kacs_options *options = &l->monitor->options;
    const int64_t most =
        kacs_min((int64_t)l->sets.count, kacs_granted_bytes(options) / READER_BYTES);
    return (int)kacs_min(options->threads, kacs_clamp(most, 1, MOST_READERS));
}

static void load_sets(void *context)
{
    loader *l = context;
    kacs_parallel_for(l->monitor, reader_count(l), l->sets.count, load_set, l);
}

static bool copy_location(kacs_location *copy, const kacs_location *location)
{
    const char *label = location->label;
    *copy = (kacs_location){kacs_copy_text(location->path, strlen(location->path)),
                            label ? kacs_copy_text(label, strlen(label)) : NULL, location->member};
    return copy->path && (copy->label || !label);
}

/* The genomes get copies, with those of each set together. */
static bool copy_locations(loader *l)
{
    kacs_genomes *genomes = l->genomes;
    genomes->locations = kacs_allocate_zeroed(l->input->count, sizeof *genomes->locations);
    l->locations_of = kacs_allocate(l->sets.count, sizeof *l->locations_of);
    if (!genomes->locations || !l->locations_of)
        return false;
    for (size_t set = 0; set < l->sets.count; set++)
        l->locations_of[set] = genomes->location_count += l->sets.items[set].count;
    for (size_t s = l->input->count; s-- > 0;)
        if (!copy_location(&genomes->locations[--l->locations_of[l->sets.set_of[s]]],
                           &l->input->sources[s].location))
            return false;
    return true;
}

static kacs_status load(loader *l, kacs_error *error)
{
    kacs_monitor *monitor = l->monitor;
    if (!l->genomes || !kacs_file_sets_form(&l->sets, l->input, &monitor->options) ||
        !copy_locations(l) ||
        (l->outcomes = kacs_allocate_zeroed(l->sets.count, sizeof *l->outcomes)) == NULL)
        return kacs_fail_memory(error);
    monitor->total = (double)l->sets.count;
    if (!kacs_team_run(monitor, reader_count(l), load_sets, l))
        return kacs_monitor_finish(monitor, error);
    const kacs_status status =
        kacs_outcomes_gather(l->outcomes, l->sets.count, l->genomes, &monitor->options, error);
    return status == KACS_OK && translation_of(&monitor->options).code
               ? kacs_proteomes_check(l->genomes, &monitor->options, error)
               : status;
}

kacs_status kacs_genomes_read(const kacs_input *input, const kacs_options *options,
                              kacs_genomes **genomes, kacs_error *error)
{
    *genomes = NULL;
    kacs_monitor monitor;
    kacs_genetic_code code;
    kacs_status status = kacs_monitor_start(&monitor, options, error);
    if (status == KACS_OK)
        status = kacs_genetic_code_of(monitor.options.genetic_code, &code, error);
    if (status != KACS_OK)
        return status;
    kacs_input_tell_of_leftovers(input, &monitor.options);

    loader l = {input, kacs_allocate_zeroed(1, sizeof *l.genomes), &monitor,
                .ledger = {.monitor = &monitor}};
    status = load(&l, error);
    for (size_t s = 0; l.outcomes && s < l.sets.count; s++) {
        kacs_file_genomes_free(&l.outcomes[s].file);
        free(l.outcomes[s].message);
    }
    for (int worker = 0; worker < MOST_READERS; worker++)
        kacs_archive_close(&l.archives[worker]);
    free(l.outcomes);
    free(l.locations_of);
    kacs_file_sets_free(&l.sets);
    if (status == KACS_OK)
        *genomes = l.genomes;
    else
        kacs_genomes_free(l.genomes);
    return status;
}
