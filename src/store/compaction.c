/* Compaction needs no lock. It renames each file, which tells a live writer to start another, and
 * removes the files only once their results are safe in a new one. If it is killed in between, the
 * store holds duplicates, which do no harm. If it fails, it removes its copy. The files keep their
 * new names: another compaction may have missed one, and would then remove it unread. */
#include "core/files.h"
#include "core/memory.h"
#include "store/store.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct compaction {
    kacs_context context;
    kacs_store_scan originals; /* the files by their first names, */
    kacs_store_scan claimed;   /* and by their new ones */
    kacs_store_file copy;
    uint8_t block[KACS_LARGEST_BLOCK];
} compaction;

/* A writer there may learn too late that its file was renamed, and send bytes to one that is gone.
 */
static bool check_file_system(compaction *c)
{
    const kacs_file_system *network = kacs_network_file_system(c->copy.store);
    kacs_error error;
    return !network || network->is_coherent ||
           kacs_context_check(&c->context,
                              kacs_fail(&error, KACS_ERROR_IO,
                                        "%s: this store is on %s, where compaction could lose what "
                                        "another machine is writing; use it as it is, or compact "
                                        "a copy on a local disk once no run writes to it",
                                        c->copy.store, network->name),
                              &error);
}

/* A file that has neither a store's header nor a name that kacs gives is somebody else's. */
static bool check_version(void *data, const char *path)
{
    compaction *c = data;
    kacs_block_reader reader;
    const bool ok = kacs_block_reader_open(&reader, path, &c->context);
    const bool is_ours = reader.version > 0 || kacs_file_has_own_name(path);
    kacs_block_reader_close(&reader);
    return ok && (!is_ours || kacs_store_scan_add(&c->originals, path));
}

/* A file that has gone was taken by another compaction. */
static bool claim_files(compaction *c)
{
    for (size_t f = 0; f < c->originals.count; f++) {
        const char *original = c->originals.paths[f];
        char path[PATH_MAX];
        if (!kacs_file_new_path(c->copy.store, path))
            return kacs_context_fail_errno(&c->context, original, "rename");
        if (!kacs_store_scan_add(&c->claimed, path))
            return false;
        if (rename(original, path) != 0 && errno != ENOENT)
            return kacs_context_fail_errno(&c->context, original, "rename");
    }
    return true;
}

static kacs_status copy_row(void *data, const kacs_block *row, kacs_error *error)
{
    compaction *c = data;
    const size_t size = kacs_result_size(&row->key, KACS_STORE_VERSION);
    kacs_block block = *row;
    kacs_status status = KACS_OK;
    for (uint32_t first = 0; first < row->count && status == KACS_OK; first += block.count) {
        block.count = (uint32_t)kacs_min(row->count - first, (int64_t)(KACS_BLOCK_BYTES / size));
        memcpy(c->block + KACS_BLOCK_HEADER, kacs_block_result(row, first), block.count * size);
        status = kacs_file_append(&c->copy, c->block, kacs_block_encode(c->block, &block), error);
    }
    return status;
}

/* A full disk may show only in the sync, so the copy stays open until that is over. */
static bool make_copy(compaction *c)
{
    kacs_error error;
    if (!kacs_store_scan_run(&c->claimed, copy_row, c))
        return false;
    if (*c->copy.path && fdatasync(c->copy.fd) != 0 && errno != EINVAL)
        return kacs_context_fail_errno(&c->context, c->copy.store, "write to the store");
    return kacs_context_check(&c->context, kacs_files_sync(c->copy.store, &error), &error) &&
           kacs_context_check(&c->context, kacs_file_close(&c->copy, &error), &error);
}

static void remove_claimed(compaction *c)
{
    const size_t damaged = c->claimed.damaged_files.cases.count;
    if (damaged > 0)
        kacs_say(&c->context, KACS_LEVEL_NOTE, "%s: dropping the damaged bytes of %zu %s",
                 c->copy.store, damaged, damaged > 1 ? "files" : "file");
    for (size_t f = 0; f < c->claimed.count; f++)
        if (unlink(c->claimed.paths[f]) != 0 && errno != ENOENT)
            kacs_context_fail_errno(&c->context, c->claimed.paths[f], "remove");
}

kacs_status kacs_store_compact(const char *store, const kacs_options *options, kacs_error *error)
{
    compaction *c = kacs_allocate_zeroed(1, sizeof *c);
    if (!c)
        return kacs_fail_memory(error);
    c->originals.context = c->claimed.context = &c->context;
    c->copy.store = store;
    kacs_status status = kacs_context_start(&c->context, &options, error);
    if (status == KACS_OK) {
        if (check_file_system(c) && kacs_files_visit(store, check_version, c, &c->context) &&
            claim_files(c) && make_copy(c))
            remove_claimed(c);
        else
            kacs_file_discard(&c->copy);
        status = kacs_context_finish(&c->context, error);
    }
    kacs_store_scan_free(&c->originals);
    kacs_store_scan_free(&c->claimed);
    free(c);
    return status;
}
