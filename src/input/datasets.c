/* A download of genomes has a folder ncbi_dataset/data/ACCESSION for each. One of viruses has them
 * all as the records of ncbi_dataset/data/genomic.fna. */
#include "input/datasets.h"

#include "core/memory.h"

#include <fnmatch.h>
#include <string.h>
#include <unistd.h>

static const char ROOT[] = "ncbi_dataset/";
static const char DATA[] = "data/";

/* From the root. A dehydrated download lists the files to fetch, each as its address, its size and
 * its path. The report has a line for each record of a virus. */
static const char AWAITED[] = "fetch.txt";
static const char REPORT[] = "data/data_report.jsonl";

#define ABSENT UINT64_MAX /* in the place of a member: the download does not have the file */

/* A file of the download. */
typedef struct item {
    char *accession; /* empty for a file beside the accessions; the name follows it */
    const char *name;
    uint64_t member;
    kacs_dataset_role role;
} item;

typedef struct download {
    kacs_input *input;
    const char *path;      /* of the archive, or of the folder of data */
    kacs_archive *archive; /* NULL for a folder */
    uint64_t awaited;      /* the members of those two files in it */
    uint64_t report;
    item *items;
    size_t count;
    size_t room;
} download;

bool kacs_is_accession(const char *name)
{
    return fnmatch("GC[AF]_[0-9]*.[0-9]*", name, 0) == 0 && !name[strspn(name, "GCAF_0123456789.")];
}

kacs_dataset_role kacs_dataset_role_of(const char *name)
{
    static const struct {
        const char *pattern;
        kacs_dataset_role role;
    } roles[] = {{"*_from_genomic.fna*", KACS_DATASET_BY_PRODUCT},
                 {"rna.fna*", KACS_DATASET_BY_PRODUCT},
                 {"cds.fna*", KACS_DATASET_BY_PRODUCT},
                 {"protein.faa*", KACS_DATASET_BY_PRODUCT},
                 {"genomic.g[ft]f*", KACS_DATASET_BY_PRODUCT},
                 {"*genomic.fna*", KACS_DATASET_GENOME},
                 {"chr*.fna*", KACS_DATASET_PART},
                 {"*.scaf.fna*", KACS_DATASET_PART},
                 {"genomic.gbff*", KACS_DATASET_FLAT_FILE}};
    const bool is_sequence = kacs_file_name_of(name, strlen(name)).kind != KACS_FILE_OTHER;
    for (size_t r = 0; is_sequence && r < sizeof roles / sizeof *roles; r++)
        if (fnmatch(roles[r].pattern, name, FNM_PERIOD) == 0)
            return roles[r].role;
    return KACS_DATASET_OTHER;
}

/* `path` counts from the folder of data. */
static kacs_status add_item(download *d, const char *path, uint64_t member, kacs_error *error)
{
    const char *name = kacs_base_name(path);
    const size_t folder = name > path ? (size_t)(name - path - 1) : 0;
    const kacs_dataset_role role = kacs_dataset_role_of(name);
    if (memchr(path, '/', folder) || *path == '.' || (folder == 0 && role != KACS_DATASET_GENOME))
        return KACS_OK;
    char *text = KACS_RESERVE(d->items, d->room, d->count + 1) ? malloc(strlen(path) + 2) : NULL;
    if (!text)
        return kacs_fail_memory(error);
    *(char *)mempcpy(text, path, folder) = '\0';
    stpcpy(text + folder + 1, name);
    d->items[d->count++] = (item){text, text + folder + 1, member, role};
    return KACS_OK;
}

static int by_path(const void *first, const void *second)
{
    const item *a = first;
    const item *b = second;
    const int order = strcmp(a->accession, b->accession);
    return order ? order : strcmp(a->name, b->name);
}

/* Of a file's name less any suffix of compression. */
static size_t plain_length(const item *file)
{
    const size_t stem = kacs_file_name_of(file->name, strlen(file->name)).stem;
    return file->name[stem] ? stem + 1 + strcspn(file->name + stem + 1, ".") : stem;
}

/* The first of some items that is the same file, compressed or not, and is there; or NULL. */
static const item *find_copy(const item *file, const item *first, const item *end)
{
    const size_t length = plain_length(file);
    for (; first < end; first++)
        if (first->member != ABSENT && plain_length(first) == length &&
            memcmp(first->name, file->name, length) == 0)
            return first;
    return NULL;
}

/* Leaves the lines without a stream if there is no such file. `name` counts from the root. */
static kacs_status open_lines(const download *d, const char *name, uint64_t member,
                              kacs_lines *lines, kacs_error *error)
{
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s%s%s", d->path, d->archive ? "" : "/../",
                   d->archive ? "" : name);
    *lines = (kacs_lines){.label = d->path};
    if (d->archive ? member == ABSENT : access(path, F_OK) != 0)
        return KACS_OK;
    return kacs_location_open(lines,
                              &(kacs_location){path, d->archive ? path : NULL, .member = member},
                              d->archive, error);
}

static kacs_status add_file(const download *d, const item *file, bool continues, kacs_error *error)
{
    const bool virus = !*file->accession;
    char *folder = kacs_join_path(d->path, file->accession);
    char *path = folder ? kacs_join_path(folder, file->name) : NULL;
    const kacs_status status = path ? kacs_input_add_file(d->input, d->archive ? d->path : path,
                                                          virus ? NULL : file->accession, error)
                                    : kacs_fail_memory(error);
    if (status == KACS_OK) {
        kacs_source *source = kacs_input_last(d->input);
        source->division = virus ? KACS_DIVISION_RECORDS : KACS_DIVISION_WHOLE;
        source->continues = continues;
        source->is_found = true;
        source->location.member = file->member;
        source->location.label = d->archive ? path : NULL;
    }
    if (status != KACS_OK || !d->archive)
        free(path);
    free(folder);
    return status;
}

static kacs_status add_lack(const download *d, const char *accession, kacs_error *error)
{
    kacs_error fault;
    kacs_describe(&fault, KACS_ERROR_INPUT,
                  "%s: this NCBI download has no genome%s%.200s; download it with the "
                  "genome included, or if it is dehydrated, unpack it and run 'datasets rehydrate'",
                  d->path, *accession ? " for " : "", accession);
    return kacs_input_add_fault(d->input, d->path, &fault, error);
}

static kacs_status add_gap(const download *d, const item *file, kacs_error *error)
{
    kacs_error fault;
    kacs_describe(&fault, KACS_ERROR_INPUT,
                  "%s: this NCBI download lacks %.200s of %.200s, which its %s lists; unpack it if "
                  "it is zipped, and run 'datasets rehydrate' until it has every file",
                  d->path, file->name, file->accession, AWAITED);
    return kacs_input_add_fault(d->input, d->path, &fault, error);
}

static kacs_status add_virus(const download *d, const item *file, kacs_error *error)
{
    kacs_lines lines = {0};
    kacs_error fault;
    kacs_status status =
        d->input->params.records ? KACS_OK : open_lines(d, REPORT, d->report, &lines, &fault);
    if (status == KACS_OK && lines.stream)
        status = kacs_segments_check_report(&lines, d->path, &d->input->context, &fault);
    return kacs_lines_close(&lines, status, &fault) == KACS_OK
               ? add_file(d, file, false, error)
               : kacs_input_add_fault(d->input, d->path, &fault, error);
}

/* Only parts add up. Of two whole genomes, or of a part and its compressed copy, one is enough. */
static kacs_status add_accession(const download *d, const item *first, const item *end,
                                 kacs_error *error)
{
    const item *best = NULL;
    for (const item *file = first; file < end; file++)
        if (file->member != ABSENT && (!best || file->role > best->role))
            best = file;
    if (!best || best->role < KACS_DATASET_FLAT_FILE)
        return add_lack(d, first->accession, error);
    for (const item *file = first; file < end && best->role != KACS_DATASET_GENOME; file++)
        if (file->role >= best->role && !find_copy(file, first, end))
            return add_gap(d, file, error);
    if (!*best->accession)
        return add_virus(d, best, error);
    kacs_status status = add_file(d, best, false, error);
    for (const item *file = best + 1; file < end && status == KACS_OK; file++)
        if (file->role == KACS_DATASET_PART && best->role == KACS_DATASET_PART &&
            find_copy(file, first, end) == file)
            status = add_file(d, file, true, error);
    return status;
}

static kacs_status list_awaited(download *d, kacs_error *error)
{
    static const char column[] = "\tdata/";
    kacs_lines lines;
    kacs_status status = open_lines(d, AWAITED, d->awaited, &lines, error);
    while (status == KACS_OK && lines.stream &&
           (status = kacs_lines_next(&lines, 2 * PATH_MAX, "a list of files to fetch", error)) ==
               KACS_OK &&
           !lines.ended) {
        const char *path = strstr(lines.text, column);
        if (path)
            status = add_item(d, path + strlen(column), ABSENT, error);
    }
    return kacs_lines_close(&lines, status, error);
}

/* Passes on `status`, the outcome of listing the items, unless that is KACS_OK. */
static kacs_status add_items(download *d, kacs_status status, kacs_error *error)
{
    if (status == KACS_OK && d->count == 0)
        status = add_lack(d, "", error);
    if (d->count > 0)
        qsort(d->items, d->count, sizeof *d->items, by_path);
    for (size_t first = 0, end = 0; first < d->count && status == KACS_OK; first = end) {
        while (end < d->count && strcmp(d->items[end].accession, d->items[first].accession) == 0)
            end++;
        status = add_accession(d, d->items + first, d->items + end, error);
    }
    for (size_t n = 0; n < d->count; n++)
        free(d->items[n].accession);
    free(d->items);
    return status;
}

/* Whoever zips a download again may put it in a folder. macOS adds a shadow of each file. */
static const char *within_root(const char *member)
{
    const char *root = NULL;
    for (const char *next = member; (next = strstr(next, ROOT)) != NULL; next++)
        if (next == member || next[-1] == '/')
            root = next + strlen(ROOT);
    return strstr(member, "__MACOSX/") ? NULL : root;
}

static kacs_status list_members(download *d, kacs_error *error)
{
    bool is_download = false;
    kacs_status status = KACS_OK;
    for (uint64_t m = 0; m < kacs_archive_count(d->archive) && status == KACS_OK; m++) {
        const char *name = kacs_archive_name(d->archive, m);
        if (!name)
            return kacs_fail_memory(error);
        const char *path = within_root(name);
        if (!path)
            continue;
        d->awaited = strcmp(path, AWAITED) == 0 ? m : d->awaited;
        d->report = strcmp(path, REPORT) == 0 ? m : d->report;
        if (strncmp(path, DATA, strlen(DATA)) == 0) {
            is_download = true;
            status = add_item(d, path + strlen(DATA), m, error);
        }
    }
    if (status == KACS_OK && !is_download)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: this looks like a zip archive, but not an NCBI Datasets download; "
                         "unpack it, and give the files inside",
                         d->path);
    return status;
}

kacs_status kacs_datasets_add_archive(kacs_input *input, const char *path, kacs_error *error)
{
    kacs_archive archive = {0};
    download d = {input, path, &archive, ABSENT, .report = ABSENT};
    kacs_error fault;
    kacs_status status = kacs_archive_open(&archive, path, &fault);
    if (status == KACS_OK)
        status = list_members(&d, &fault);
    if (status == KACS_OK)
        status = list_awaited(&d, &fault);
    const kacs_status added = add_items(&d, status, error);
    kacs_archive_close(&archive);
    return status == KACS_OK ? added : kacs_input_add_fault(input, path, &fault, error);
}

/* A folder is an item with no name, so that an empty one is missed. */
static kacs_status list_entry(download *d, const char *entry, kacs_error *error)
{
    char *folder = kacs_join_path(d->path, entry);
    kacs_listing files = {0};
    kacs_status status = folder ? KACS_OK : kacs_fail_memory(error);
    const bool is_accession = folder && kacs_is_folder(folder);
    if (folder)
        status =
            is_accession ? kacs_listing_read(&files, folder, error) : add_item(d, entry, 0, error);
    for (int f = -1; is_accession && f < files.count && status == KACS_OK; f++) {
        char *path = kacs_join_path(entry, f < 0 ? "" : files.entries[f]->d_name);
        status = path ? add_item(d, path, 0, error) : kacs_fail_memory(error);
        free(path);
    }
    kacs_listing_free(&files);
    free(folder);
    return status;
}

static kacs_status add_data(kacs_input *input, const char *data, kacs_error *error)
{
    download d = {input, data, .archive = NULL};
    kacs_listing listing;
    kacs_status status = kacs_listing_read(&listing, data, error);
    for (int e = 0; e < listing.count && status == KACS_OK; e++)
        status = list_entry(&d, listing.entries[e]->d_name, error);
    kacs_listing_free(&listing);
    return add_items(&d, status == KACS_OK ? list_awaited(&d, error) : status, error);
}

kacs_status kacs_datasets_add_folder(kacs_input *input, const char *folder, kacs_error *error)
{
    char *data = kacs_join_path(folder, "data");
    char *above = kacs_join_path(folder, "..");
    char *name = kacs_folder_name(folder, strlen(folder));
    const bool is_data = name && strcmp(name, "data") == 0;
    char *parent = is_data && above ? kacs_folder_name(above, strlen(above)) : NULL;
    kacs_status status = KACS_OK;
    if (!data || !above || !name || (is_data && !parent))
        status = kacs_fail_memory(error);
    else if (strcmp(is_data ? parent : name, "ncbi_dataset") == 0 &&
             (is_data || kacs_is_folder(data)))
        status = add_data(input, is_data ? folder : data, error);
    free(data);
    free(above);
    free(name);
    free(parent);
    return status;
}
