/* A pass through the files lists where the blocks lie, and each row is then put together from its
 * own. If the list outgrows its share of the memory, the later rows are left to another pass.
 *
 * Invariant: the list has every block of the rows from `first` on that come before `end`.
 * Cost: two readings of the store, and one more for each further pass. */
#include "store/store.h"

#include "core/budget.h"
#include "core/memory.h"

#include <string.h>

enum {
    LIST_PARTS = 8, /* the list takes one in so many of the memory, and sorting it as much again */
    LEAST_ENTRIES = 1 << 10,
    MOST_ENTRIES = 1 << 20 /* that are sorted within a second */
};

typedef struct entry {
    kacs_evidence_key key;
    kacs_digest y;
    uint64_t checksum;
    size_t file;
    kacs_block_place place;
} entry;

typedef struct pass {
    kacs_store_scan *scan;
    bool has_first; /* else it begins with the first row of all */
    bool has_end;
    entry first;
    entry end;
    entry *entries;
    size_t count;
    size_t room;
    size_t most;

    kacs_block_reader reader; /* of the file that a block was last taken from */
    uint8_t *row;
    size_t row_room;
} pass;

bool kacs_store_scan_add(void *data, const char *path)
{
    kacs_store_scan *s = data;
    return kacs_context_require(s->context,
                                KACS_RESERVE(s->paths, s->room, s->count + 1) &&
                                    (s->paths[s->count++] = kacs_copy_text(path, strlen(path))));
}

void kacs_store_scan_free(kacs_store_scan *scan)
{
    for (size_t f = 0; f < scan->count; f++)
        free(scan->paths[f]);
    free(scan->paths);
}

static int compare_rows(const entry *a, const entry *b)
{
    const int order = kacs_key_compare(&a->key, &b->key);
    return order ? order : memcmp(&a->y, &b->y, sizeof a->y);
}

static int by_row_and_checksum(const void *first, const void *second)
{
    const entry *a = first;
    const entry *b = second;
    const int order = compare_rows(a, b);
    return order ? order : (a->checksum > b->checksum) - (a->checksum < b->checksum);
}

/* Sorts the list, and keeps one of equal blocks. */
static void tidy(pass *p)
{
    if (p->count < 2)
        return;
    qsort(p->entries, p->count, sizeof *p->entries, by_row_and_checksum);
    size_t kept = 1;
    for (size_t n = 1; n < p->count; n++)
        if (by_row_and_checksum(&p->entries[kept - 1], &p->entries[n]) != 0)
            p->entries[kept++] = p->entries[n];
    p->count = kept;
}

/* Frees a quarter of a full list, unless a single row has all the rest; the list then grows. */
static void make_room(pass *p)
{
    tidy(p);
    size_t kept = p->most - p->most / 4;
    if (p->count <= kept)
        return;
    while (kept > 0 && compare_rows(&p->entries[kept - 1], &p->entries[kept]) == 0)
        kept--;
    if (kept == 0) {
        p->most *= 2;
        return;
    }
    p->has_end = true;
    p->end = p->entries[kept];
    p->count = kept;
}

static bool list_file(pass *p, size_t file)
{
    kacs_store_scan *s = p->scan;
    kacs_block_reader reader;
    kacs_block block;
    kacs_block_place place;
    bool ok = kacs_block_reader_open(&reader, s->paths[file], s->context);
    while (ok && kacs_block_next(&reader, &block, &place)) {
        const entry e = {block.key, block.y, block.checksum, file, place};
        if (p->count == p->most)
            make_room(p);
        if ((p->has_first && compare_rows(&e, &p->first) < 0) ||
            (p->has_end && compare_rows(&e, &p->end) >= 0))
            continue;
        ok = kacs_context_require(s->context, KACS_RESERVE(p->entries, p->room, p->count + 1));
        if (ok)
            p->entries[p->count++] = e;
    }
    if (!p->has_first)
        kacs_damage_add(&s->damaged_files, &reader);
    kacs_block_reader_close(&reader);
    return kacs_context_poll(s->context);
}

/* Of two results for one x, that whose QC metrics are known comes first. */
static int by_x(const void *first, const void *second)
{
    const int order = memcmp(first, second, sizeof(kacs_digest));
    return order ? order
                 : kacs_cell_qc_is_known(kacs_result_qc(second, KACS_STORE_VERSION)) -
                       kacs_cell_qc_is_known(kacs_result_qc(first, KACS_STORE_VERSION));
}

static void drop_duplicates(uint8_t *results, kacs_block *row)
{
    const size_t size = kacs_result_size(&row->key, KACS_STORE_VERSION);
    if (row->count < 2)
        return;
    qsort(results, row->count, size, by_x);
    uint8_t *last = results;
    for (const uint8_t *next = results + size; next < results + row->count * size; next += size)
        if (memcmp(last, next, sizeof(kacs_digest)) != 0)
            memmove(last += size, next, size);
    row->count = (uint32_t)((size_t)(last - results) / size + 1);
}

static bool reserve_row(pass *p, size_t bytes)
{
    kacs_context *context = p->scan->context;
    const int64_t needed = 2 * (int64_t)(p->room * sizeof *p->entries + bytes);
    if (!kacs_budget_fits(context, needed))
        return kacs_budget_refuse(context, needed, NULL, "a row of this store needs at least");
    return kacs_context_require(context, KACS_RESERVE(p->row, p->row_room, bytes));
}

/* A file that has gone was taken by another compaction, which keeps its results. */
static bool add_to_row(pass *p, const entry *e, kacs_block *row)
{
    kacs_store_scan *s = p->scan;
    if (p->reader.path != s->paths[e->file]) {
        kacs_block_reader_close(&p->reader);
        if (!kacs_block_reader_open(&p->reader, s->paths[e->file], s->context))
            return false;
    }
    kacs_block block;
    if (!kacs_block_reread(&p->reader, e->place, &block))
        return kacs_context_running(s->context);
    const size_t size = kacs_result_size(&row->key, KACS_STORE_VERSION);
    if ((row->count + block.count) * size > p->row_room)
        drop_duplicates(p->row, row);
    /* With room to spare, the duplicates are not looked for after every block. */
    if (!reserve_row(p, (row->count + row->count / 2 + block.count) * size))
        return false;
    for (uint32_t r = 0; r < block.count; r++)
        kacs_result_upgrade(p->row + row->count++ * size, &block, r);
    return true;
}

static bool visit_rows(pass *p, kacs_row_fn *visit, void *data)
{
    kacs_context *context = p->scan->context;
    context->total = context->done + (double)p->count * (p->has_end ? 2 : 1);
    for (size_t first = 0, n = 0; first < p->count; first = n) {
        const entry *e = &p->entries[first];
        kacs_block row = {e->key, e->y, .version = KACS_STORE_VERSION};
        for (; n < p->count && compare_rows(e, &p->entries[n]) == 0; n++)
            if (!add_to_row(p, &p->entries[n], &row) || !kacs_context_advance(context, 1))
                return false;
        drop_duplicates(p->row, &row);
        row.results = p->row;
        kacs_error error;
        if (row.count > 0 && !kacs_context_check(context, visit(data, &row, &error), &error))
            return false;
    }
    return true;
}

bool kacs_store_scan_run(kacs_store_scan *scan, kacs_row_fn *visit, void *data)
{
    const int64_t spare = scan->context->max_memory - KACS_PROGRAM_BYTES;
    pass p = {scan,
              .most = (size_t)kacs_clamp(spare / LIST_PARTS / (int64_t)sizeof(entry), LEAST_ENTRIES,
                                         MOST_ENTRIES),
              .reader = {.fd = -1}};

    bool ok = true;
    do {
        p.count = 0;
        p.has_end = false;
        for (size_t file = 0; ok && file < scan->count; file++)
            ok = list_file(&p, file);
        tidy(&p);
        ok = ok && visit_rows(&p, visit, data);
        p.has_first = true;
        p.first = p.end;
    } while (ok && p.has_end);
    kacs_block_reader_close(&p.reader);
    free(p.entries);
    free(p.row);
    return ok;
}
