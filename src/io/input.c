#include "io/input.h"

#include "core/error.h"
#include "core/memory.h"
#include "io/suffixes.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

kacs_status kacs_input_create(kacs_input **input, kacs_error *error)
{
    *input = kacs_allocate_zeroed(1, sizeof **input);
    return *input ? KACS_OK : kacs_fail_memory(error);
}

void kacs_input_free(kacs_input *input)
{
    if (!input)
        return;
    for (size_t s = 0; s < input->count; s++) {
        free(input->sources[s].path);
        free(input->sources[s].name);
        free(input->sources[s].sequences);
    }
    free(input->sources);
    free(input->first_passed_over);
    free(input);
}

size_t kacs_input_count(const kacs_input *input)
{
    return input->count;
}

const char *kacs_input_path(const kacs_input *input, size_t file)
{
    return file < input->count ? input->sources[file].path : NULL;
}

static size_t sequence_stem(const char *name)
{
    return kacs_sequence_stem(name, strlen(name));
}

static char *name_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *base = strcmp(path, "-") == 0 ? "stdin" : (slash ? slash + 1 : path);
    const size_t stem = sequence_stem(base);
    return kacs_copy_text(base, stem ? stem : kacs_uncompressed_stem(base, strlen(base)));
}

static kacs_status add_file(kacs_input *input, const char *path, const char *name,
                            kacs_error *error)
{
    if (input->count == KACS_MAX_GENOMES)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: past the limit of %d genomes", path,
                         KACS_MAX_GENOMES);
    kacs_source source = {kacs_copy_text(path, strlen(path)),
                          name ? kacs_copy_text(name, strlen(name)) : name_of(path),
                          .empty_folder = false};
    if (source.path && source.name && KACS_RESERVE(input->sources, input->room, input->count + 1)) {
        input->sources[input->count++] = source;
        return KACS_OK;
    }
    free(source.path);
    free(source.name);
    return kacs_fail_memory(error);
}

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static kacs_status add_entry(kacs_input *input, const char *folder, const char *entry,
                             kacs_error *error)
{
    size_t length = strlen(folder);
    size_t size = length + strlen(entry) + 2;
    char *path = kacs_allocate(size, 1);
    if (!path)
        return kacs_fail_memory(error);
    (void)snprintf(path, size, "%s%s%s", folder, folder[length - 1] == '/' ? "" : "/", entry);
    kacs_status status = KACS_OK;
    if (sequence_stem(entry) && !is_folder(path)) {
        status = add_file(input, path, NULL, error);
    } else if (input->passed_over++ == 0) {
        input->first_passed_over = path;
        return KACS_OK;
    }
    free(path);
    return status;
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static int by_bytes(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* Whether a sequence file has this entry's stem. Such names lie together, in byte order. */
static bool has_namesake(struct dirent *const *entries, int count, int own, size_t stem)
{
    const char *name = entries[own]->d_name;
    for (int step = -1; step <= 1; step += 2)
        for (int e = own + step;
             e >= 0 && e < count && strncmp(entries[e]->d_name, name, stem + 1) == 0; e += step)
            if (sequence_stem(entries[e]->d_name) == stem)
                return true;
    return false;
}

static void list_unread_samples(kacs_input *input, struct dirent *const *entries, int count)
{
    input->unread_samples.most = KACS_NAMED_PAIRS;
    for (int e = 0; e < count; e++) {
        const size_t stem = kacs_foreign_stem(entries[e]->d_name, strlen(entries[e]->d_name));
        if (stem > 0 && !has_namesake(entries, count, e, stem))
            kacs_roll_add(&input->unread_samples, 0, "%s", entries[e]->d_name);
    }
}

static kacs_status add_folder(kacs_input *input, const char *folder, kacs_error *error)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_visible, by_bytes);
    if (count < 0)
        return errno == ENOMEM ? kacs_fail_memory(error) : kacs_fail_errno(error, folder, "list");
    list_unread_samples(input, entries, count);
    size_t before = input->count;
    kacs_status status = KACS_OK;
    for (int e = 0; e < count; e++) {
        if (status == KACS_OK)
            status = add_entry(input, folder, entries[e]->d_name, error);
        free(entries[e]);
    }
    free(entries);
    if (status != KACS_OK || input->count > before)
        return status;
    status = add_file(input, folder, NULL, error);
    if (status == KACS_OK)
        input->sources[before].empty_folder = true;
    return status;
}

kacs_status kacs_input_add_path(kacs_input *input, const char *path, const char *name,
                                kacs_error *error)
{
    if (name && !*name)
        name = NULL;
    if (strcmp(path, "-") == 0) {
        if (input->has_standard_input)
            return kacs_fail(error, KACS_ERROR_ARGUMENT,
                             "standard input ('-') can be read only once");
        input->has_standard_input = true;
    } else if (is_folder(path)) {
        if (name)
            return kacs_fail(error, KACS_ERROR_INPUT,
                             "%s: a folder holds several genomes, so it cannot be named '%s'", path,
                             name);
        return add_folder(input, path, error);
    }
    return add_file(input, path, name, error);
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
    kacs_status status = copies ? add_file(input, name, name, error) : kacs_fail_memory(error);
    if (status != KACS_OK) {
        free(copies);
        return status;
    }
    input->sources[input->count - 1].sequences = copies;
    input->sources[input->count - 1].sequence_count = count;
    return KACS_OK;
}
