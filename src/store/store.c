#include "store/store.h"

#include "core/memory.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

/* The first replicates of a longer bootstrap are those of a shorter one. */
static bool serves(kacs_evidence_key stored, const kacs_evidence_key *wanted)
{
    if (stored.replicates > wanted->replicates)
        stored.replicates = wanted->replicates;
    if (wanted->replicates == 0) {
        stored.bootstrap_revision = 0;
        stored.seed = 0;
    }
    return kacs_key_compare(&stored, wanted) == 0;
}

typedef struct entry {
    kacs_digest digest;
    int64_t genome;
} entry;

typedef struct loader {
    const kacs_evidence *evidence;
    const kacs_evidence_key *key;
    kacs_context *context;
    entry *entries; /* sorted by digest; copies of a genome share one */
    kacs_notices damaged_files;
    bool has_other_revision;
} loader;

static int by_digest(const void *first, const void *second)
{
    return memcmp(first, second, sizeof(kacs_digest));
}

static kacs_span find_copies(const loader *l, const void *digest)
{
    const entry *found =
        bsearch(digest, l->entries, l->evidence->genomes->count, sizeof *l->entries, by_digest);
    if (!found)
        return (kacs_span){0, 0};
    kacs_span copies = {found - l->entries, found - l->entries + 1};
    while (copies.start > 0 && by_digest(digest, &l->entries[copies.start - 1]) == 0)
        copies.start--;
    while (copies.end < (int64_t)l->evidence->genomes->count &&
           by_digest(digest, &l->entries[copies.end]) == 0)
        copies.end++;
    return copies;
}

static void load_row(const loader *l, const kacs_block *block, int64_t y)
{
    const kacs_evidence *evidence = l->evidence;
    const kacs_partners row = kacs_evidence_row(evidence, y);
    for (uint32_t r = 0; r < block->count && row.first < row.end; r++) {
        const uint8_t *result = kacs_block_result(block, r);
        const kacs_cell_qc qc = kacs_result_qc(result, block->version);
        for (kacs_span xs = find_copies(l, result); xs.start < xs.end; xs.start++) {
            const int64_t x = l->entries[xs.start].genome;
            if (kacs_evidence_find(evidence, x, y) < 0)
                continue;
            const kacs_cell cell = kacs_evidence_cell(evidence, x, y);
            *cell.record =
                kacs_result_decode(result, block->version, cell.means, l->key->replicates);
            if (kacs_cell_qc_is_known(qc))
                *cell.qc = qc;
        }
    }
}

static bool load_file(void *data, const char *path)
{
    loader *l = data;
    kacs_block_reader reader;
    kacs_block block;
    kacs_block_place place;
    const bool opened = kacs_block_reader_open(&reader, path, l->context);
    while (opened && kacs_block_next(&reader, &block, &place)) {
        kacs_evidence_key revised = block.key;
        revised.revision = l->key->revision;
        if (!serves(revised, l->key))
            continue;
        for (kacs_span ys = find_copies(l, &block.y); ys.start < ys.end; ys.start++) {
            if (block.key.revision == l->key->revision)
                load_row(l, &block, l->entries[ys.start].genome);
            else
                l->has_other_revision = true;
        }
    }
    kacs_damage_add(&l->damaged_files, &reader);
    kacs_block_reader_close(&reader);
    return kacs_context_running(l->context);
}

static void note_old_results(const loader *l, const char *store)
{
    const kacs_evidence *evidence = l->evidence;
    const int64_t unchecked = kacs_evidence_count_unchecked(evidence);
    if (l->has_other_revision)
        kacs_say(l->context, KACS_LEVEL_NOTE,
                 "%s: some results come from another version of kacs, which computed this distance "
                 "differently; they are kept, but not used",
                 store);
    if (unchecked > 0)
        kacs_say(l->context, KACS_LEVEL_NOTE,
                 "%s: %lld results were saved by an older kacs (store format 1), so they cannot be "
                 "checked for shared plasmids or missing sequence; use a new store to get those "
                 "warnings",
                 store, (long long)unchecked);
}

bool kacs_store_load(const char *store, const kacs_evidence *evidence, const kacs_evidence_key *key,
                     kacs_context *context)
{
    const kacs_genomes *genomes = evidence->genomes;
    if (access(store, F_OK) != 0 && errno == ENOENT)
        return true;
    loader l = {evidence, key, context,
                .entries = kacs_allocate(genomes->count, sizeof *l.entries)};
    if (!kacs_context_require(context, l.entries != NULL))
        return false;
    for (size_t g = 0; g < genomes->count; g++)
        l.entries[g] = (entry){genomes->items[g].digest, (int64_t)g};
    qsort(l.entries, genomes->count, sizeof *l.entries, by_digest);
    if (kacs_files_visit(store, load_file, &l, context)) {
        kacs_notices_report(&l.damaged_files);
        note_old_results(&l, store);
    }
    free(l.entries);
    return kacs_context_running(context);
}

struct kacs_store_writer {
    kacs_evidence_key key;
    pthread_mutex_t lock; /* of the rest */
    kacs_store_file file;
    uint8_t bytes[KACS_LARGEST_BLOCK];
};

kacs_status kacs_store_open(const char *store, const kacs_evidence_key *key,
                            kacs_store_writer **writer, kacs_error *error)
{
    kacs_store_writer *w = kacs_allocate(1, sizeof *w);
    if (!w || pthread_mutex_init(&w->lock, NULL) != 0) {
        free(w);
        return kacs_fail_memory(error);
    }
    *writer = w;
    w->key = *key;
    w->file = (kacs_store_file){.store = store};
    return kacs_file_create(&w->file, error);
}

static kacs_status add_block(kacs_store_writer *writer, const kacs_evidence *evidence, int64_t y,
                             const int64_t *xs, size_t count, kacs_error *error)
{
    const kacs_genome *genomes = evidence->genomes->items;
    for (size_t n = 0; n < count; n++) {
        const kacs_cell cell = kacs_evidence_cell(evidence, xs[n], y);
        kacs_result_encode(writer->bytes + KACS_BLOCK_HEADER +
                               n * kacs_result_size(&writer->key, KACS_STORE_VERSION),
                           &genomes[xs[n]].digest, cell, writer->key.replicates);
    }
    kacs_block block = {writer->key, genomes[y].digest, .count = (uint32_t)count};
    return kacs_file_append(&writer->file, writer->bytes, kacs_block_encode(writer->bytes, &block),
                            error);
}

kacs_status kacs_store_add(kacs_store_writer *writer, const kacs_evidence *evidence, int64_t y,
                           const int64_t *xs, size_t count, kacs_error *error)
{
    const size_t most = KACS_BLOCK_BYTES / kacs_result_size(&writer->key, KACS_STORE_VERSION);
    kacs_status status = KACS_OK;
    pthread_mutex_lock(&writer->lock);
    for (size_t first = 0; first < count && status == KACS_OK; first += most)
        status = add_block(writer, evidence, y, xs + first,
                           count - first < most ? count - first : most, error);
    const char *store = writer->file.store;
    const int due = status == KACS_OK ? kacs_file_due(&writer->file) : -1;
    pthread_mutex_unlock(&writer->lock);
    return due >= 0 ? kacs_file_sync(due, store, error) : status;
}

kacs_status kacs_store_close(kacs_store_writer *writer, kacs_error *error)
{
    if (!writer)
        return KACS_OK;
    kacs_status status = kacs_file_close(&writer->file, error);
    pthread_mutex_destroy(&writer->lock);
    free(writer);
    return status;
}
