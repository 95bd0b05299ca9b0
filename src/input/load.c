/* Files are read in parallel and reported on afterwards, so messages come in input order.
 *
 * A first pass opens each file once. It reads an assembly there and then, but of reads it takes
 * only a preview. Once those have shown which files are one sample, a second pass counts reads. */
#include "core/memory.h"
#include "core/threads.h"
#include "database/database.h"
#include "input/databases.h"
#include "input/datasets.h"
#include "input/files/on_demand.h"
#include "input/outcomes.h"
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
    kacs_context *context;
    kacs_outcome *outcomes;
    size_t count;
    _Atomic uint64_t held; /* bytes of letters, with those that were let go of */
    kacs_input_params params;
    kacs_archive archives[MOST_READERS];
} loader;

/* A genome from memory or from reads is not read again, and only counts. */
static void release_if_crowded(loader *l, kacs_genome *genome, const kacs_read_request *request)
{
    const uint64_t bytes = (uint64_t)kacs_genome_letter_bytes(genome);
    if (atomic_fetch_add(&l->held, bytes) + bytes >
            (uint64_t)l->context->max_memory / KACS_HELD_PARTS &&
        !request->sequences && !genome->from_reads)
        kacs_genome_release(genome, request->locations, request->location_count);
    if (!genome->text.blocks)
        kacs_budget_refund(l->context, (int64_t)bytes);
}

/* The shards take the samples in turn, each a run of them. A sample goes by its first file. */
static bool is_of_this_shard(const loader *l, const kacs_outcome *out)
{
    const size_t shards = (size_t)l->params.sample_shards;
    return shards == 0 ||
           (size_t)(out - l->outcomes) * shards / l->count + 1 == (size_t)l->params.sample_shard;
}

static kacs_read_request request_of(loader *l, const kacs_outcome *out, int worker)
{
    const kacs_source *source = &l->input->sources[out->source];
    const bool by_records = source->division == KACS_DIVISION_OPEN
                                ? l->params.records
                                : source->division == KACS_DIVISION_RECORDS;
    return (kacs_read_request){l->genomes->locations + out->source,
                               out->file_count,
                               &l->archives[worker],
                               source->sequences,
                               source->sequence_count,
                               out->name,
                               by_records,
                               &l->params,
                               l->context,
                               .is_charged = true,
                               .skips_assembly = !is_of_this_shard(l, out)};
}

static void keep_failure(kacs_outcome *out, const char *message)
{
    free(out->message);
    out->message = out->status == KACS_OK ? NULL : kacs_copy_text(message, strlen(message));
}

/* FASTQ that is bad, or has too few records to tell by itself, may be a part of a read set too. */
static bool may_be_reads(const kacs_outcome *out, const char *path)
{
    const kacs_preview *preview = out->preview;
    if (out->status != KACS_OK)
        return kacs_file_name_of(path, strlen(path)).kind == KACS_FILE_FASTQ;
    return preview->is_reads || (preview->format == KACS_FILE_FASTQ && !out->file.by_records &&
                                 preview->longest <= KACS_SHORT_READ);
}

static kacs_status read_source(loader *l, kacs_outcome *out, kacs_read_request *request,
                               kacs_error *error)
{
    const kacs_source *source = &l->input->sources[out->source];
    if (source->fault)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s", source->fault);
    if (kacs_takes_reads(&l->params) && !source->sequences && !source->location.label) {
        request->preview = out->preview = kacs_allocate(1, sizeof *out->preview);
        request->defers = out->can_repeat;
        if (!out->preview)
            return kacs_fail_memory(error);
        memset(out->preview, 0, offsetof(kacs_preview, names));
    }
    kacs_status status = kacs_read_genomes(request, &out->file, error);
    if (status == KACS_OK && out->file.by_records && !l->params.records)
        status = kacs_segments_check(&out->file, l->context, error);
    if (status != KACS_OK && out->preview)
        out->preview->count = 0;
    return status;
}

static void load_files(loader *l, kacs_outcome *out, int worker)
{
    const kacs_source *source = &l->input->sources[out->source];
    kacs_read_request request = request_of(l, out, worker);
    kacs_error error;
    out->status = read_source(l, out, &request, &error);
    out->dispensable = source->dispensable && out->file.only_annotation;
    keep_failure(out, out->dispensable ? source->location.path : error.message);
    if (out->preview && !may_be_reads(out, source->location.path)) {
        free(out->preview);
        out->preview = NULL;
    }
    if (out->status == KACS_OK && out->file.count == 0)
        out->state = out->preview ? KACS_OUTCOME_TO_READ : KACS_OUTCOME_LEFT_OUT;
    else if (out->status == KACS_OK && l->params.on_demand && !out->file.by_records)
        release_if_crowded(l, out->file.genomes, &request);
}

/* Only their previews tell which files are one sample, so a shard looks at those of the others. */
static void load_first(void *data, size_t number, int worker)
{
    loader *l = data;
    kacs_outcome *out = &l->outcomes[number];
    if (out->state == KACS_OUTCOME_LEFT_OUT)
        return;
    if (!l->input->sources[out->source].is_database)
        load_files(l, out, worker);
    else if (is_of_this_shard(l, out))
        kacs_database_read(&l->genomes->locations[out->source], &l->params, &out->file, l->context);
    if (out->state != KACS_OUTCOME_TO_READ)
        kacs_context_advance(l->context, 1);
}

/* A file that could not be previewed has joined its sample by its name alone. Bad content fails
 * again, but a lack of memory or a failed read might not, and must not let that guess stand. */
static bool keep_passing_failure(kacs_outcome *first)
{
    kacs_outcome *failed = first;
    while (failed && (failed->status == KACS_OK || failed->status == KACS_ERROR_INPUT))
        failed = failed->next;
    if (failed && failed != first) {
        first->status = failed->status;
        keep_failure(first, failed->message ? failed->message : "out of memory");
    }
    return failed != NULL;
}

static void load_reads(void *data, size_t number, int worker)
{
    loader *l = data;
    kacs_outcome *out = &l->outcomes[number];
    if (out->state != KACS_OUTCOME_TO_READ)
        return;
    size_t count = 0;
    double waiting = 0;
    for (kacs_outcome *o = out; o; o = o->next) {
        count += o->file_count;
        waiting += o->status == KACS_OK && o->file.count == 0;
        kacs_file_genomes_free(&o->file);
    }
    out->state = KACS_OUTCOME_DONE;
    if (keep_passing_failure(out)) {
        out->file_count = count;
        return;
    }
    kacs_location *locations = kacs_allocate(count, sizeof *locations);
    if (!kacs_context_require(l->context, locations != NULL))
        return;
    kacs_location *next = locations;
    for (const kacs_outcome *o = out; o; o = o->next)
        next = mempcpy(next, l->genomes->locations + o->source, o->file_count * sizeof *next);
    kacs_read_request request = request_of(l, out, worker);
    request.locations = locations;
    request.location_count = out->file_count = count;
    request.is_reads = true;
    kacs_error error;
    out->status = kacs_read_genomes(&request, &out->file, &error);
    keep_failure(out, error.message);
    if (out->status == KACS_OK && l->params.on_demand)
        release_if_crowded(l, out->file.genomes, &request);
    free(locations);
    kacs_context_advance(l->context, waiting);
}

static int reader_count(const loader *l)
{
    const int64_t most = kacs_min((int64_t)l->count, l->context->max_memory / READER_BYTES);
    return (int)kacs_min(l->context->threads, kacs_clamp(most, 1, MOST_READERS));
}

static bool copy_location(kacs_location *copy, const kacs_location *location)
{
    const char *label = location->label;
    *copy = (kacs_location){kacs_copy_text(location->path, strlen(location->path)),
                            label ? kacs_copy_text(label, strlen(label)) : NULL,
                            .member = location->member};
    return copy->path && (copy->label || !label);
}

static bool begin_outcome(kacs_outcome *out, const kacs_source *source, size_t number,
                          kacs_naming names)
{
    const char *path = source->location.path;
    const bool is_input = strcmp(path, "-") == 0;
    const char *base = is_input ? "stdin" : kacs_base_name(path);
    *out =
        (kacs_outcome){number, 0, kacs_copy_text(base, kacs_file_name_of(base, strlen(base)).stem),
                       .can_repeat = true};
    const char *name = source->name ? source->name : out->stem;
    if (!source->name && !is_input && names == KACS_NAMING_FOLDER)
        out->name = kacs_folder_name(path, (size_t)(base - path));
    else if (name)
        out->name = kacs_copy_text(name, strlen(name));
    return out->stem && out->name;
}

/* The genomes get copies of the locations. */
static bool prepare(loader *l)
{
    const kacs_input *input = l->input;
    kacs_genomes *genomes = l->genomes;
    genomes->close_database = kacs_database_close;
    genomes->locations = kacs_allocate_zeroed(input->count, sizeof *genomes->locations);
    l->outcomes = kacs_allocate_zeroed(input->count, sizeof *l->outcomes);
    if (!genomes->locations || !l->outcomes)
        return false;
    for (size_t s = 0; s < input->count; s++) {
        const kacs_source *source = &input->sources[s];
        if (!copy_location(&genomes->locations[genomes->location_count++], &source->location) ||
            (!source->continues &&
             !begin_outcome(&l->outcomes[l->count++], source, s, l->params.names)))
            return false;
        kacs_outcome *out = &l->outcomes[l->count - 1];
        out->file_count++;
        out->can_repeat = out->can_repeat && !kacs_stream_is_pipe(source->location.path);
    }
    return true;
}

/* False if the context has stopped. */
static bool load_read_sets(loader *l)
{
    if (!kacs_read_sets_form(l->outcomes, l->count, l->input, l->params.names == KACS_NAMING_FOLDER,
                             l->context))
        return false;
    bool any = false;
    for (kacs_outcome *o = l->outcomes; o < l->outcomes + l->count; o++) {
        free(o->preview);
        o->preview = NULL;
        if (!is_of_this_shard(l, o))
            o->state = KACS_OUTCOME_LEFT_OUT;
        any |= o->state == KACS_OUTCOME_TO_READ;
    }
    const bool ok = !any || kacs_threads_for(l->context, reader_count(l), l->count, load_reads, l);
    for (kacs_outcome *o = l->outcomes; o < l->outcomes + l->count; o++)
        if (o->state != KACS_OUTCOME_DONE || o->status != KACS_OK)
            kacs_file_genomes_free(&o->file);
    return ok;
}

static kacs_status load(loader *l, kacs_error *error)
{
    kacs_context *context = l->context;
    if (!l->genomes || !prepare(l) ||
        !kacs_twins_leave_out(l->outcomes, l->count, l->input, context))
        return kacs_fail_memory(error);
    context->total = (double)l->count;
    if (!kacs_threads_for(context, reader_count(l), l->count, load_first, l) || !load_read_sets(l))
        return kacs_context_finish(context, error);
    const kacs_status status =
        kacs_outcomes_gather(l->outcomes, l->count, l->genomes, &l->params, context, error);
    if (status == KACS_OK && !kacs_databases_settle(l->genomes, l->input->queries, context))
        return kacs_fail_memory(error);
    return status == KACS_OK && l->params.translation.code
               ? kacs_proteomes_check(l->genomes, l->params.translation, context, error)
               : status;
}

kacs_status kacs_genomes_read(const kacs_input *input, const kacs_options *options,
                              kacs_genomes **genomes, kacs_error *error)
{
    *genomes = NULL;
    kacs_context context;
    kacs_genetic_code code;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status == KACS_OK)
        status = kacs_genetic_code_of(options->genetic_code, &code, error);
    if (status != KACS_OK)
        return status;
    kacs_input_tell_of_leftovers(input, &context);

    loader l = {input, kacs_allocate_zeroed(1, sizeof *l.genomes), &context,
                .params = kacs_input_params_of(options)};
    status = load(&l, error);
    for (kacs_outcome *o = l.outcomes; o && o < l.outcomes + l.count; o++) {
        kacs_file_genomes_free(&o->file);
        free(o->stem);
        free(o->name);
        free(o->preview);
        free(o->message);
    }
    for (int worker = 0; worker < MOST_READERS; worker++)
        kacs_archive_close(&l.archives[worker]);
    free(l.outcomes);
    if (status == KACS_OK)
        *genomes = l.genomes;
    else
        kacs_genomes_free(l.genomes);
    return status;
}
