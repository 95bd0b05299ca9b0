/* Files are read in parallel and reported on afterwards, so messages come in input order. */
#include "seq/genomes.h"

#include "core/memory.h"
#include "core/monitor.h"
#include "core/name_set.h"
#include "core/options.h"
#include "io/input.h"
#include "io/on_demand.h"
#include "io/reader.h"

#include <inttypes.h>
#include <string.h>

enum {
    AMBIGUOUS_PERCENT = 1, /* more than this earns a warning */
    MOST_READERS = 16      /* a disk gains nothing from more, and each holds a file open */
};

typedef struct outcome {
    kacs_file_genomes file;
    kacs_status status;
    char *message; /* NULL if even that could not be allocated */
} outcome;

static void read_source(const kacs_source *source, const char *path, const kacs_options *options,
                        outcome *out)
{
    kacs_error error;
    if (source->empty_folder)
        out->status = kacs_fail(&error, KACS_ERROR_INPUT,
                                "%s: the folder has no sequence files (.fa, .fasta, .fna, .faa, "
                                ".fq and the like, compressed or not)",
                                path);
    else
        out->status = kacs_read_file(path, options->records ? NULL : source->name,
                                     options->alphabet, &out->file, &error);
    if (out->status != KACS_OK)
        out->message = kacs_copy_text(error.message, strlen(error.message));
}

static void release_if_crowded(const char *path, const kacs_options *options, outcome *out,
                               _Atomic uint64_t *held)
{
    if (!options->on_demand || options->records || out->status != KACS_OK)
        return;
    const uint64_t bytes = (uint64_t)kacs_genome_letter_bytes(out->file.genomes);
    if (atomic_fetch_add(held, bytes) + bytes > options->max_memory / KACS_HELD_PARTS)
        kacs_genome_release(out->file.genomes, path);
}

/* Every problem goes to the callback, and the first also to `error`. */
typedef struct report {
    const kacs_options *options;
    kacs_error *error;
    kacs_status status;
} report;

static void report_problem(report *r, kacs_status status, const char *message)
{
    kacs_say(r->options, KACS_LEVEL_ERROR, "%s", message);
    if (r->status == KACS_OK)
        r->status = kacs_fail(r->error, status, "%s", message);
}

static void warn_of_oddities(const kacs_file_genomes *file, const kacs_options *options)
{
    if (file->empty_records > 0)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "%s: skipped %" PRIu64 " empty record%s at line %" PRIu64, file->genomes->label,
                 file->empty_records, file->empty_records > 1 ? "s, the first" : "",
                 file->first_empty_line);
    for (const kacs_genome *g = file->genomes; g < file->genomes + file->count; g++) {
        uint64_t letters = g->ambiguous + (uint64_t)g->text.length;
        if (g->ambiguous * 100 > letters * AMBIGUOUS_PERCENT)
            kacs_say(options, KACS_LEVEL_WARNING,
                     "%s: '%.200s' has %" PRIu64 " ambiguous letters among %" PRIu64
                     "; no match crosses them",
                     g->label, g->name, g->ambiguous, letters);
    }
}

static void check_alphabet(report *r, const kacs_genome *first, const kacs_file_genomes *file)
{
    for (const kacs_genome *g = file->genomes; g < file->genomes + file->count; g++) {
        if (g->alphabet == first->alphabet)
            continue;
        kacs_error problem;
        kacs_describe(&problem, KACS_ERROR_INPUT,
                      "%s: '%.200s' is %s, but '%.200s' in %s is %s; compare one kind at a time, "
                      "or give --alphabet",
                      g->label, g->name, kacs_alphabet_name(g->alphabet), first->name, first->label,
                      kacs_alphabet_name(first->alphabet));
        report_problem(r, problem.status, problem.message);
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
    report r = {options, error, KACS_OK};
    const kacs_genome *first = NULL;
    size_t total = 0;
    for (const outcome *o = outcomes; o < outcomes + genomes->path_count; o++) {
        if (o->status != KACS_OK) {
            report_problem(&r, o->message ? o->status : KACS_ERROR_MEMORY,
                           o->message ? o->message : "out of memory");
            continue;
        }
        first = first ? first : o->file.genomes;
        total += o->file.count;
        warn_of_oddities(&o->file, options);
        check_alphabet(&r, first, &o->file);
    }
    if (r.status != KACS_OK)
        return r.status;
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
    kacs_options own;
    kacs_status status = kacs_options_resolve(options, &own, error);
    if (status != KACS_OK)
        return status;
    if (input->passed_over > 0)
        kacs_say(&own, KACS_LEVEL_NOTE, "not named like a sequence file, and left out: %s%s",
                 input->first_passed_over, input->passed_over > 1 ? " and others" : "");

    kacs_genomes *result = kacs_allocate_zeroed(1, sizeof *result);
    outcome *outcomes = kacs_allocate_zeroed(input->count, sizeof *outcomes);
    if (result && outcomes && copy_paths(result, input)) {
        _Atomic uint64_t held = 0;
#pragma omp parallel for num_threads((int)kacs_min(own.threads, MOST_READERS)) schedule(dynamic)
        for (size_t s = 0; s < input->count; s++) {
            read_source(&input->sources[s], result->paths[s], &own, &outcomes[s]);
            release_if_crowded(result->paths[s], &own, &outcomes[s], &held);
        }
        status = gather(result, outcomes, &own, error);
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

void kacs_genomes_free(kacs_genomes *genomes)
{
    if (!genomes)
        return;
    for (size_t g = 0; g < genomes->count; g++)
        kacs_genome_free(&genomes->items[g]);
    for (size_t p = 0; p < genomes->path_count; p++)
        free(genomes->paths[p]);
    free(genomes->items);
    free(genomes->paths);
    free(genomes);
}

static kacs_status check_names(const kacs_genomes *genomes, size_t first, size_t end,
                               const kacs_options *options, kacs_error *error)
{
    kacs_name_set names;
    if (!kacs_name_set_create(&names, end - first, false))
        return kacs_fail_memory(error);
    report r = {options, error, KACS_OK};
    for (size_t g = first; g < end; g++) {
        const kacs_genome *genome = &genomes->items[g];
        kacs_name_slot *slot = kacs_name_set_find(&names, genome->name);
        if (!slot->name) {
            *slot = (kacs_name_slot){genome->name, g};
            continue;
        }
        kacs_error problem;
        kacs_describe(&problem, KACS_ERROR_INPUT,
                      "%s: duplicate name '%.200s', which a genome in %s has too; rename one, or "
                      "name the files in a --list",
                      genome->label, genome->name, genomes->items[slot->number].label);
        report_problem(&r, problem.status, problem.message);
    }
    kacs_name_set_free(&names);
    return r.status;
}

kacs_status kacs_genomes_check_comparable(const kacs_genomes *genomes, const kacs_options *options,
                                          kacs_error *error)
{
    if (genomes->count < 2)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: only one genome, '%.200s'; at least two are needed",
                         genomes->items->label, genomes->items->name);
    if (options->queries >= genomes->count)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the queries need other genomes to be compared with");
    kacs_status status = check_names(genomes, 0, options->queries, options, error);
    return status == KACS_OK
               ? check_names(genomes, options->queries, genomes->count, options, error)
               : status;
}

kacs_status kacs_genomes_check_number(const kacs_genomes *genomes, size_t genome, kacs_error *error)
{
    if (genome >= genomes->count)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "there is no genome %zu among %zu", genome,
                         genomes->count);
    if (!genomes->items[genome].text.blocks)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "genome %zu was read on demand, for a matrix",
                         genome);
    return KACS_OK;
}

size_t kacs_genomes_file(const kacs_genomes *genomes, size_t genome)
{
    return genomes->items[genome].file;
}

size_t kacs_genomes_count(const kacs_genomes *genomes)
{
    return genomes->count;
}

kacs_alphabet kacs_genomes_alphabet(const kacs_genomes *genomes)
{
    return genomes->alphabet;
}

const char *kacs_genomes_name(const kacs_genomes *genomes, size_t genome)
{
    return genomes->items[genome].name;
}

uint64_t kacs_genomes_length(const kacs_genomes *genomes, size_t genome)
{
    return (uint64_t)genomes->items[genome].text.length;
}

uint64_t kacs_genomes_records(const kacs_genomes *genomes, size_t genome)
{
    return genomes->items[genome].record_count;
}

uint64_t kacs_genomes_ambiguous(const kacs_genomes *genomes, size_t genome)
{
    return genomes->items[genome].ambiguous;
}
