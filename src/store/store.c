#include "store/store.h"

#include "store/files.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* Raise one when a change alters such results, so that stored ones are not mixed with new ones. */
enum {
    GREEDY_REVISION = 1,
    SUBS_REVISION = 1,
    BOOTSTRAP_REVISION = 1
};

static kacs_evidence_key key_of(const kacs_job *job)
{
    const kacs_options *options = &job->options;
    kacs_evidence_key key = {.distance = (uint8_t)options->distance,
                             .both_strands = job->settings.both_strands};
    if (options->distance == KACS_DISTANCE_SUBS) {
        key.revision = SUBS_REVISION;
    } else {
        key.edit = job->settings.edit;
        key.greedy = job->settings.greedy;
        key.errors = (uint16_t)options->errors;
        key.revision = key.greedy ? GREEDY_REVISION : 0;
    }
    if (options->bootstrap) {
        key.revision |= BOOTSTRAP_REVISION << 8;
        key.replicates = (uint32_t)options->bootstrap;
        key.seed = options->seed;
    }
    return key;
}

/* The first replicates of a longer bootstrap are those of a shorter one. */
static bool serves(kacs_evidence_key stored, const kacs_evidence_key *wanted)
{
    if (stored.replicates > wanted->replicates)
        stored.replicates = wanted->replicates;
    if (wanted->replicates == 0) {
        stored.revision &= 0xff;
        stored.seed = 0;
    }
    return kacs_key_compare(&stored, wanted) == 0;
}

typedef struct entry {
    kacs_digest digest;
    int64_t genome;
} entry;

typedef struct loader {
    kacs_job *job;
    kacs_matrix *matrix;
    kacs_evidence_key key;
    entry *entries; /* sorted by digest; copies of a genome share one */
} loader;

static int by_digest(const void *first, const void *second)
{
    return memcmp(first, second, sizeof(kacs_digest));
}

static kacs_span find_copies(const loader *l, const void *digest)
{
    const entry *found =
        bsearch(digest, l->entries, l->matrix->count, sizeof *l->entries, by_digest);
    if (!found)
        return (kacs_span){0, 0};
    kacs_span copies = {found - l->entries, found - l->entries + 1};
    while (copies.start > 0 && by_digest(digest, &l->entries[copies.start - 1]) == 0)
        copies.start--;
    while (copies.end < l->matrix->plan.genomes && by_digest(digest, &l->entries[copies.end]) == 0)
        copies.end++;
    return copies;
}

static void load_row(const loader *l, const kacs_block *block, int64_t y)
{
    kacs_matrix *matrix = l->matrix;
    const kacs_span row = kacs_plan_columns(&matrix->plan, y);
    for (uint32_t r = 0; r < block->count && row.start < row.end; r++) {
        const uint8_t *result = block->results + r * kacs_result_size(&block->key);
        for (kacs_span xs = find_copies(l, result); xs.start < xs.end; xs.start++) {
            int64_t cell = kacs_plan_cell(&matrix->plan, l->entries[xs.start].genome, y);
            if (cell >= 0)
                matrix->sums[cell] = kacs_result_decode(
                    result, matrix->means + cell * matrix->replicates, l->key.replicates);
        }
    }
}

void kacs_store_warn(const kacs_options *options, const char *path, size_t damaged)
{
    if (damaged > 0)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "%s: %zu bytes are damaged or unfinished, and are not used; 'kacs store "
                 "--compact' removes them",
                 path, damaged);
}

static kacs_status load_file(void *context, const char *path, kacs_error *error)
{
    const loader *l = context;
    kacs_block_reader reader;
    kacs_status status = kacs_file_map(path, &reader, error);
    for (kacs_block block;
         kacs_monitor_running(&l->job->monitor) && kacs_block_next(&reader, &block);) {
        if (serves(block.key, &l->key))
            for (kacs_span ys = find_copies(l, &block.y); ys.start < ys.end; ys.start++)
                load_row(l, &block, l->entries[ys.start].genome);
        kacs_file_let_go(&reader);
        kacs_monitor_advance(&l->job->monitor, 0);
    }
    kacs_store_warn(&l->job->options, path, reader.damaged);
    kacs_file_unmap(&reader);
    return status;
}

kacs_status kacs_store_load(kacs_job *job, kacs_matrix *matrix, kacs_error *error)
{
    if (access(job->options.store, F_OK) != 0 && errno == ENOENT)
        return KACS_OK;
    loader l = {job, matrix, key_of(job), kacs_allocate(matrix->count, sizeof *l.entries)};
    if (!l.entries)
        return kacs_fail_memory(error);
    for (size_t g = 0; g < matrix->count; g++)
        l.entries[g] = (entry){matrix->genomes->items[g].digest, (int64_t)g};
    qsort(l.entries, matrix->count, sizeof *l.entries, by_digest);
    kacs_status status = kacs_files_visit(job->options.store, load_file, &l, error);
    free(l.entries);
    return status;
}

struct kacs_store_writer {
    kacs_store_file file;
    kacs_evidence_key key;
    uint8_t bytes[KACS_BLOCK_HEADER + KACS_BLOCK_BYTES];
};

kacs_status kacs_store_open(const kacs_job *job, kacs_store_writer **writer, kacs_error *error)
{
    *writer = kacs_allocate(1, sizeof **writer);
    if (!*writer)
        return kacs_fail_memory(error);
    (*writer)->file = (kacs_store_file){.store = job->options.store};
    (*writer)->key = key_of(job);
    return kacs_file_create(&(*writer)->file, error);
}

static kacs_status add_block(kacs_store_writer *writer, const kacs_matrix *matrix, int64_t y,
                             const int64_t *columns, size_t count, kacs_error *error)
{
    const kacs_genome *genomes = matrix->genomes->items;
    for (size_t c = 0; c < count; c++) {
        const int64_t cell = kacs_plan_cell(&matrix->plan, columns[c], y);
        kacs_result_encode(writer->bytes + KACS_BLOCK_HEADER + c * kacs_result_size(&writer->key),
                           &genomes[columns[c]].digest, matrix->sums[cell],
                           matrix->means + cell * matrix->replicates, writer->key.replicates);
    }
    kacs_block block = {writer->key, genomes[y].digest, .count = (uint32_t)count};
    return kacs_file_append(&writer->file, writer->bytes, kacs_block_encode(writer->bytes, &block),
                            error);
}

kacs_status kacs_store_add(kacs_store_writer *writer, const kacs_matrix *matrix, int64_t y,
                           const int64_t *columns, size_t count, kacs_error *error)
{
    const size_t most = KACS_BLOCK_BYTES / kacs_result_size(&writer->key);
    kacs_status status = KACS_OK;
#pragma omp critical(kacs_store)
    for (size_t first = 0; first < count && status == KACS_OK; first += most)
        status = add_block(writer, matrix, y, columns + first,
                           count - first < most ? count - first : most, error);
    return status;
}

kacs_status kacs_store_close(kacs_store_writer *writer, kacs_error *error)
{
    kacs_status status = writer ? kacs_file_close(&writer->file, error) : KACS_OK;
    free(writer);
    return status;
}
