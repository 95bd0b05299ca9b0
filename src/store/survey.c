/* Compaction needs no lock. It renames each file, which tells a live writer to start another, and
 * removes the files only once their results are safe in a new one. If it is killed in between, the
 * store holds duplicates, which do no harm. */
#include "store/survey.h"

#include "core/memory.h"
#include "store/store.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct source {
    kacs_block_reader reader;
    char *path;
} source;

typedef struct survey {
    kacs_monitor monitor;
    const char *store;
    bool claim;
    source *sources;
    size_t source_count;
    size_t source_room;
    kacs_block *blocks;
    size_t block_count;
    size_t block_room;
    const uint8_t **results;
    size_t result_room;
} survey;

static kacs_status add_file(void *context, const char *path, kacs_error *error)
{
    survey *s = context;
    char claimed[PATH_MAX];
    if (s->claim && !(kacs_file_new_path(s->store, claimed) && rename(path, claimed) == 0))
        return errno == ENOENT ? KACS_OK : kacs_fail_errno(error, path, "rename");
    const char *now = s->claim ? claimed : path;
    if (!KACS_RESERVE(s->sources, s->source_room, s->source_count + 1))
        return kacs_fail_memory(error);
    source *file = &s->sources[s->source_count++];
    *file = (source){.path = kacs_copy_text(now, strlen(now))};
    kacs_status status =
        file->path ? kacs_file_map(now, &file->reader, error) : kacs_fail_memory(error);
    for (kacs_block block; kacs_monitor_poll(&s->monitor) && kacs_block_next(&file->reader, &block);
         s->blocks[s->block_count++] = block)
        if (!KACS_RESERVE(s->blocks, s->block_room, s->block_count + 1))
            return kacs_fail_memory(error);
    if (!s->claim)
        kacs_store_warn(&s->monitor.options, path, file->reader.damaged);
    else if (file->reader.damaged > 0)
        kacs_say(&s->monitor.options, KACS_LEVEL_NOTE, "%s: dropping %zu damaged bytes", path,
                 file->reader.damaged);
    return status == KACS_OK ? kacs_monitor_finish(&s->monitor, error) : status;
}

static int by_row(const void *first, const void *second)
{
    const kacs_block *a = first;
    const kacs_block *b = second;
    int order = kacs_key_compare(&a->key, &b->key);
    return order ? order : memcmp(&a->y, &b->y, sizeof a->y);
}

static int by_x(const void *first, const void *second)
{
    return memcmp(*(const uint8_t *const *)first, *(const uint8_t *const *)second,
                  sizeof(kacs_digest));
}

/* Gathers the results of the row that begins with block *next, and moves that on. */
static bool gather_row(survey *s, size_t *next, kacs_block *row)
{
    *row = s->blocks[*next];
    size_t count = 0;
    for (; *next < s->block_count && by_row(row, &s->blocks[*next]) == 0; ++*next) {
        const kacs_block *block = &s->blocks[*next];
        if (!KACS_RESERVE(s->results, s->result_room, count + block->count + 1))
            return false;
        for (uint32_t r = 0; r < block->count; r++)
            s->results[count++] = block->results + r * kacs_result_size(&block->key);
    }
    if (count > 1)
        qsort(s->results, count, sizeof *s->results, by_x);
    row->count = 0;
    for (size_t r = 0; r < count; r++)
        if (r == 0 || by_x(&s->results[r], &s->results[row->count - 1]) != 0)
            s->results[row->count++] = s->results[r];
    return true;
}

static kacs_status visit_rows(survey *s, const kacs_options *options, kacs_row_fn *visit,
                              void *context, kacs_error *error)
{
    kacs_status status = kacs_monitor_start(&s->monitor, options, error);
    if (status == KACS_OK)
        status = kacs_files_visit(s->store, add_file, s, error);
    if (s->block_count > 1)
        qsort(s->blocks, s->block_count, sizeof *s->blocks, by_row);
    s->monitor.total = (double)s->block_count;
    for (size_t next = 0; status == KACS_OK && next < s->block_count;) {
        const size_t first = next;
        kacs_block row;
        status = gather_row(s, &next, &row) ? visit(context, &row, s->results, error)
                                            : kacs_fail_memory(error);
        if (status == KACS_OK && !kacs_monitor_advance(&s->monitor, (double)(next - first)))
            status = kacs_monitor_finish(&s->monitor, error);
    }
    return status;
}

static void survey_free(survey *s)
{
    for (size_t f = 0; f < s->source_count; f++) {
        kacs_file_unmap(&s->sources[f].reader);
        free(s->sources[f].path);
    }
    free(s->sources);
    free(s->blocks);
    free(s->results);
}

kacs_status kacs_store_survey(const char *store, const kacs_options *options, kacs_row_fn *visit,
                              void *context, kacs_error *error)
{
    survey s = {.store = store};
    kacs_status status = visit_rows(&s, options, visit, context, error);
    survey_free(&s);
    return status;
}

typedef struct copier {
    kacs_store_file file;
    uint8_t *bytes;
} copier;

static kacs_status copy_row(void *context, const kacs_block *row, const uint8_t *const *results,
                            kacs_error *error)
{
    copier *c = context;
    const size_t size = kacs_result_size(&row->key);
    kacs_block block = *row;
    kacs_status status = KACS_OK;
    for (uint32_t first = 0; first < row->count && status == KACS_OK; first += block.count) {
        block.count = (uint32_t)kacs_min(row->count - first, (int64_t)(KACS_BLOCK_BYTES / size));
        for (uint32_t r = 0; r < block.count; r++)
            memcpy(c->bytes + KACS_BLOCK_HEADER + r * size, results[first + r], size);
        status = kacs_file_append(&c->file, c->bytes, kacs_block_encode(c->bytes, &block), error);
    }
    return status;
}

static kacs_status check_version(void *context, const char *path, kacs_error *error)
{
    (void)context;
    kacs_block_reader reader;
    kacs_status status = kacs_file_map(path, &reader, error);
    kacs_file_unmap(&reader);
    return status;
}

kacs_status kacs_store_compact(const char *store, const kacs_options *options, kacs_error *error)
{
    survey s = {.store = store, .claim = true};
    copier c = {{.store = store}, kacs_allocate(KACS_BLOCK_HEADER + KACS_BLOCK_BYTES, 1)};
    kacs_status status =
        c.bytes ? kacs_files_visit(store, check_version, NULL, error) : kacs_fail_memory(error);
    if (status == KACS_OK)
        status = visit_rows(&s, options, copy_row, &c, error);
    kacs_status closed = kacs_file_close(&c.file, status == KACS_OK ? error : NULL);
    status = status == KACS_OK ? closed : status;
    for (size_t f = 0; status == KACS_OK && f < s.source_count; f++)
        if (unlink(s.sources[f].path) != 0 && errno != ENOENT)
            status = kacs_fail_errno(error, s.sources[f].path, "remove");
    survey_free(&s);
    free(c.bytes);
    return status;
}
