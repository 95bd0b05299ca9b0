/* Files are read in parallel and reported on afterwards, so messages come in input order. */
#include "core/memory.h"
#include "core/options.h"
#include "core/parallel.h"
#include "core/team.h"
#include "io/oddities.h"
#include "io/on_demand.h"
#include "io/record_names.h"
#include "seq/genomes.h"

#include <string.h>

enum {
    MOST_READERS = 16,      /* a disk gains nothing from more, and each holds a file open */
    READER_BYTES = 64 << 20 /* of the memory for each, so that together they do not exhaust it */
};

typedef struct outcome {
    kacs_file_genomes file;
    kacs_status status;
    char *message; /* NULL if even that could not be allocated */
} outcome;

typedef struct loader {
    const kacs_input *input;
    kacs_genomes *genomes;
    kacs_monitor *monitor;
    outcome *outcomes;
    _Atomic uint64_t held; /* bytes of letters, with those that were let go of */
    kacs_ledger ledger;
} loader;

/* A genome without a path cannot be read again, and only counts. */
static void release_if_crowded(loader *l, kacs_genome *genome, const char *path)
{
    const uint64_t bytes = (uint64_t)kacs_genome_letter_bytes(genome);
    if (atomic_fetch_add(&l->held, bytes) + bytes >
            l->monitor->options.max_memory / KACS_HELD_PARTS &&
        path)
        kacs_genome_release(genome, path);
    if (!genome->text.blocks)
        kacs_ledger_refund(&l->ledger, (int64_t)bytes);
}

static void load_source(void *context, size_t number, int worker)
{
    (void)worker;
    loader *l = context;
    const kacs_options *options = &l->monitor->options;
    const kacs_source *source = &l->input->sources[number];
    const char *path = l->genomes->paths[number];
    const kacs_read_request request = {path,
                                       source->sequences,
                                       source->sequence_count,
                                       options->records ? NULL : source->name,
                                       options->alphabet,
                                       l->monitor,
                                       &l->ledger};
    outcome *out = &l->outcomes[number];
    kacs_error error;
    if (source->empty_folder)
        out->status = kacs_fail(&error, KACS_ERROR_INPUT,
                                "%s: the folder has no sequence files (.fa, .fasta, .fna, .faa, "
                                ".fq and the like, compressed or not)",
                                path);
    else
        out->status = kacs_read_genomes(&request, &out->file, &error);
    if (out->status != KACS_OK)
        out->message = kacs_copy_text(error.message, strlen(error.message));
    else if (options->on_demand && !options->records)
        release_if_crowded(l, out->file.genomes, source->sequences ? NULL : path);
    kacs_monitor_advance(l->monitor, 1);
}

static int reader_count(const loader *l)
{
    const kacs_options *options = &l->monitor->options;
    const int64_t most =
        kacs_min((int64_t)l->input->count, kacs_granted_bytes(options) / READER_BYTES);
    return (int)kacs_min(options->threads, kacs_clamp(most, 1, MOST_READERS));
}

static void load_sources(void *context)
{
    loader *l = context;
    kacs_parallel_for(l->monitor, reader_count(l), l->input->count, load_source, l);
}

static void check_alphabet(kacs_problems *problems, const kacs_genome *first,
                           const kacs_file_genomes *file)
{
    for (const kacs_genome *g = file->genomes; g < file->genomes + file->count; g++) {
        if (g->alphabet == first->alphabet)
            continue;
        kacs_problems_add(problems, KACS_ERROR_INPUT,
                          "%s: '%.200s' is %s, but '%.200s' in %s is %s; compare one kind at a "
                          "time, or give %s",
                          g->label, g->name, kacs_alphabet_name(g->alphabet), first->name,
                          first->label, kacs_alphabet_name(first->alphabet),
                          kacs_term_text(problems->options, KACS_TERM_ALPHABET));
        return;
    }
}

static bool take_genomes(kacs_genomes *genomes, outcome *outcomes, size_t total)
{
    genomes->items = kacs_allocate(total, sizeof *genomes->items);
    for (size_t number = 0; genomes->items && number < genomes->path_count; number++) {
        kacs_file_genomes *file = &outcomes[number].file;
        for (size_t g = 0; file->genomes && g < file->count; g++) {
            file->genomes[g].file = number;
            genomes->items[genomes->count++] = file->genomes[g];
        }
        file->count = 0;
    }
    return genomes->items != NULL;
}

static kacs_status gather(kacs_genomes *genomes, outcome *outcomes, const kacs_options *options,
                          kacs_error *error)
{
    kacs_problems problems = {options, error, KACS_OK};
    const kacs_genome *first = NULL;
    size_t total = 0;
    kacs_oddities oddities = {0};
    kacs_renamings renamings = {0};
    for (outcome *o = outcomes; o < outcomes + genomes->path_count; o++) {
        if (o->status != KACS_OK) {
            kacs_problems_add(&problems, o->message ? o->status : KACS_ERROR_MEMORY, "%s",
                              o->message ? o->message : "out of memory");
            continue;
        }
        first = first ? first : o->file.genomes;
        total += o->file.count;
        if (options->records && !kacs_records_rename(&o->file, &renamings))
            return kacs_fail_memory(error);
        kacs_oddities_add(&oddities, &o->file);
        check_alphabet(&problems, first, &o->file);
    }
    kacs_oddities_warn(&oddities, options);
    kacs_renamings_note(&renamings, options);
    if (problems.status != KACS_OK)
        return problems.status;
    if (!first)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "no genomes were given");
    if (total > KACS_MAX_GENOMES)
        return kacs_fail(error, KACS_ERROR_INPUT, "%zu genomes are past the limit of %d", total,
                         KACS_MAX_GENOMES);
    genomes->alphabet = first->alphabet;
    return take_genomes(genomes, outcomes, total) ? KACS_OK : kacs_fail_memory(error);
}

static bool copy_paths(kacs_genomes *genomes, const kacs_input *input)
{
    genomes->paths = kacs_allocate(input->count, sizeof *genomes->paths);
    for (size_t s = 0; genomes->paths && s < input->count; s++) {
        genomes->paths[s] = kacs_copy_text(input->sources[s].path, strlen(input->sources[s].path));
        if (!genomes->paths[s])
            return false;
        genomes->path_count++;
    }
    return genomes->paths != NULL;
}

kacs_status kacs_genomes_read(const kacs_input *input, const kacs_options *options,
                              kacs_genomes **genomes, kacs_error *error)
{
    *genomes = NULL;
    kacs_monitor monitor;
    kacs_status status = kacs_monitor_start(&monitor, options, error);
    if (status != KACS_OK)
        return status;
    kacs_input_tell_of_leftovers(input, &monitor.options);

    kacs_genomes *result = kacs_allocate_zeroed(1, sizeof *result);
    outcome *outcomes = kacs_allocate_zeroed(input->count, sizeof *outcomes);
    if (result && outcomes && copy_paths(result, input)) {
        loader l = {input, result, &monitor, outcomes, 0, {&monitor, 0}};
        monitor.total = (double)input->count;
        status = kacs_team_run(&monitor, reader_count(&l), load_sources, &l)
                     ? gather(result, outcomes, &monitor.options, error)
                     : kacs_monitor_finish(&monitor, error);
    } else {
        status = kacs_fail_memory(error);
    }
    for (size_t s = 0; outcomes && s < input->count; s++) {
        kacs_file_genomes_free(&outcomes[s].file);
        free(outcomes[s].message);
    }
    free(outcomes);
    if (status == KACS_OK)
        *genomes = result;
    else
        kacs_genomes_free(result);
    return status;
}
