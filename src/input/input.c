#include "input/input.h"

#include "core/memory.h"
#include "translate/proteome.h"

#include <string.h>

/* Nesting needs the DNA of strains, so its matrix translates what it must. */
kacs_input_params kacs_input_params_of(const kacs_options *options)
{
    const kacs_options *o = options;
    return (kacs_input_params){
        o->alphabet,
        o->names,
        o->records,
        o->recursive,
        o->skip_bad,
        o->on_demand,
        o->reads,
        o->no_reads,
        o->min_count,
        o->strand,
        o->store,
        o->translate && !o->nested ? kacs_translation_of(o) : (kacs_translation){0},
        o->sample_shard,
        o->sample_shards};
}

kacs_status kacs_input_create_with(const kacs_options *options, kacs_input **input,
                                   kacs_error *error)
{
    *input = NULL;
    kacs_context context;
    const kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    if ((*input = kacs_allocate(1, sizeof **input)) == NULL)
        return kacs_fail_memory(error);
    **input = (kacs_input){kacs_input_params_of(options), .context = context};
    return KACS_OK;
}

kacs_status kacs_input_create(kacs_input **input, kacs_error *error)
{
    return kacs_input_create_with(NULL, input, error);
}

void kacs_input_cut(kacs_input *input, size_t count)
{
    while (input->count > count) {
        const kacs_source *s = &input->sources[--input->count];
        free(s->location.path);
        free(s->location.label);
        free(s->name);
        free(s->fault);
        free(s->sequences);
    }
}

void kacs_input_free(kacs_input *input)
{
    if (!input)
        return;
    kacs_input_cut(input, 0);
    free(input->sources);
    free(input->unknown.first);
    free(input->namesakes.first);
    free(input);
}

size_t kacs_input_count(const kacs_input *input)
{
    return input->count;
}

const char *kacs_input_path(const kacs_input *input, size_t file)
{
    return file < input->count ? input->sources[file].location.path : NULL;
}

bool kacs_input_is_settled(const kacs_input *input, size_t file)
{
    return file < input->count && input->sources[file].division != KACS_DIVISION_OPEN;
}

void kacs_input_end_queries(kacs_input *input, bool records)
{
    for (; input->queries < input->count; input->queries++)
        if (!kacs_input_is_settled(input, input->queries))
            input->sources[input->queries].division =
                records ? KACS_DIVISION_RECORDS : KACS_DIVISION_WHOLE;
}

void kacs_input_split(kacs_input *input, size_t file)
{
    if (file < input->count && !kacs_input_is_settled(input, file))
        input->sources[file].division = KACS_DIVISION_RECORDS;
}

static kacs_status add_source(kacs_input *input, const char *path, const char *name,
                              kacs_error *error)
{
    if (input->count == KACS_MAX_GENOMES)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: past the limit of %d genomes", path,
                         KACS_MAX_GENOMES);
    const kacs_source source = {{.path = kacs_copy_text(path, strlen(path))},
                                .name = name ? kacs_copy_text(name, strlen(name)) : NULL};
    if (source.location.path && (source.name || !name) &&
        KACS_RESERVE(input->sources, input->room, input->count + 1)) {
        input->sources[input->count++] = source;
        return KACS_OK;
    }
    free(source.location.path);
    free(source.name);
    return kacs_fail_memory(error);
}

kacs_status kacs_input_add_file(kacs_input *input, const char *path, const char *name,
                                kacs_error *error)
{
    if (strcmp(path, "-") == 0) {
        if (input->has_standard_input)
            return kacs_fail(error, KACS_ERROR_ARGUMENT,
                             "standard input ('-') can be read only once");
        input->has_standard_input = true;
    }
    return add_source(input, path, name, error);
}

kacs_status kacs_input_add_fault(kacs_input *input, const char *path, const kacs_error *fault,
                                 kacs_error *error)
{
    char *message = fault->status == KACS_ERROR_MEMORY
                        ? NULL
                        : kacs_copy_text(fault->message, strlen(fault->message));
    const kacs_status status =
        message ? add_source(input, path, NULL, error) : kacs_fail_memory(error);
    if (status == KACS_OK)
        kacs_input_last(input)->fault = message;
    else
        free(message);
    return status;
}

/* One allocation, with the names and letters behind the array. NULL if memory ran out. */
static kacs_sequence *copy_sequences(const kacs_sequence *sequences, size_t count)
{
    size_t bytes = count * sizeof *sequences;
    for (const kacs_sequence *s = sequences; s < sequences + count; s++)
        if (__builtin_add_overflow(bytes + (s->name ? strlen(s->name) : 0) + 1, s->length, &bytes))
            return NULL;
    kacs_sequence *copies = kacs_allocate(bytes, 1);
    if (!copies)
        return NULL;
    char *next = (char *)(copies + count);
    for (size_t s = 0; s < count; s++) {
        copies[s].name = next;
        copies[s].letters = next = stpcpy(next, sequences[s].name ? sequences[s].name : "") + 1;
        copies[s].length = sequences[s].length;
        if (sequences[s].length > 0)
            next = mempcpy(next, sequences[s].letters, sequences[s].length);
    }
    return copies;
}

kacs_status kacs_input_add_sequences(kacs_input *input, const char *name,
                                     const kacs_sequence *sequences, size_t count,
                                     kacs_error *error)
{
    if (!name || !*name || count == 0)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "a genome from memory needs a name, and at least one record");
    kacs_sequence *copies = copy_sequences(sequences, count);
    kacs_status status = copies ? add_source(input, name, name, error) : kacs_fail_memory(error);
    if (status != KACS_OK) {
        free(copies);
        return status;
    }
    kacs_input_last(input)->sequences = copies;
    kacs_input_last(input)->sequence_count = count;
    return KACS_OK;
}
