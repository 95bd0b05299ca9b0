/* A download of genomes has a folder ncbi_dataset/data/ACCESSION for each. One of viruses has them
 * all as the records of ncbi_dataset/data/genomic.fna. */
#include "gather/datasets.h"

#include "core/memory.h"
#include "gather/listing.h"
#include "io/lines.h"
#include "io/suffixes.h"

#include <fnmatch.h>
#include <string.h>
#include <unistd.h>

static const char DATA[] = "ncbi_dataset/data/";

/* A file of the download. */
typedef struct item {
    char *accession; /* empty for a file beside the accessions; the name follows it */
    const char *name;
    uint64_t member;
    kacs_dataset_role role;
} item;

typedef struct download {
    kacs_input *input;
    const char *path; /* of the archive, or of the folder of data */
    bool zipped;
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

static kacs_status add_file(const download *d, const item *file, bool continues, kacs_error *error)
{
    const bool virus = !*file->accession;
    char *folder = kacs_join_path(d->path, file->accession);
    char *path = folder ? kacs_join_path(folder, file->name) : NULL;
    const kacs_status status = path ? kacs_input_add_file(d->input, d->zipped ? d->path : path,
                                                          virus ? NULL : file->accession, error)
                                    : kacs_fail_memory(error);
    if (status == KACS_OK) {
        kacs_source *source = kacs_input_last(d->input);
        source->division = virus ? KACS_DIVISION_RECORDS : KACS_DIVISION_WHOLE;
        source->continues = continues;
        source->location.member = file->member;
        source->location.label = d->zipped ? path : NULL;
    }
    if (status != KACS_OK || !d->zipped)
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

/* Only parts add up. Of two whole genomes, such as a file and its compressed copy, one is enough.
 */
static kacs_status add_accession(const download *d, const item *first, const item *end,
                                 kacs_error *error)
{
    const item *best = first;
    for (const item *file = first; file < end; file++)
        best = file->role > best->role ? file : best;
    if (best->role < KACS_DATASET_FLAT_FILE)
        return add_lack(d, first->accession, error);
    kacs_status status = add_file(d, best, false, error);
    for (const item *file = best + 1; file < end && status == KACS_OK; file++)
        if (file->role == KACS_DATASET_PART && best->role == KACS_DATASET_PART)
            status = add_file(d, file, true, error);
    return status;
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
static const char *within_data(const char *member)
{
    const char *data = strstr(member, DATA);
    return data && (data == member || data[-1] == '/') && !strstr(member, "__MACOSX/")
               ? data + strlen(DATA)
               : NULL;
}

static kacs_status list_members(download *d, const kacs_archive *archive, kacs_error *error)
{
    bool is_download = false;
    kacs_status status = KACS_OK;
    for (uint64_t m = 0; m < kacs_archive_count(archive) && status == KACS_OK; m++) {
        const char *name = kacs_archive_name(archive, m);
        const char *path = name ? within_data(name) : NULL;
        is_download |= path != NULL;
        if (path)
            status = add_item(d, path, m, error);
        else if (!name)
            status = kacs_fail_memory(error);
    }
    if (status == KACS_OK && !is_download)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: this looks like a zip archive, but no NCBI Datasets download; unpack "
                         "it, and give the files inside",
                         d->path);
    return status;
}

kacs_status kacs_datasets_add_archive(kacs_input *input, const char *path, kacs_error *error)
{
    download d = {input, path, .zipped = true};
    kacs_archive archive = {0};
    kacs_error fault;
    kacs_status status = kacs_archive_open(&archive, path, &fault);
    if (status == KACS_OK)
        status = list_members(&d, &archive, &fault);
    kacs_archive_close(&archive);
    const kacs_status added = add_items(&d, status, error);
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

/* A dehydrated download lists the files to fetch, each as its address, its size and its path. */
static kacs_status expect_accession(void *context, kacs_lines *line, kacs_error *error)
{
    static const char column[] = "\tdata/";
    char *path = strstr(line->text, column);
    char *slash = path ? strchr(path + strlen(column), '/') : NULL;
    if (!slash)
        return KACS_OK;
    slash[1] = '\0';
    return add_item(context, path + strlen(column), 0, error);
}

static kacs_status add_data(kacs_input *input, const char *data, kacs_error *error)
{
    download d = {input, data, .zipped = false};
    kacs_listing listing;
    kacs_status status = kacs_listing_read(&listing, data, error);
    for (int e = 0; e < listing.count && status == KACS_OK; e++)
        status = list_entry(&d, listing.entries[e]->d_name, error);
    kacs_listing_free(&listing);
    char *awaited = kacs_join_path(data, "../fetch.txt");
    if (status == KACS_OK && !awaited)
        status = kacs_fail_memory(error);
    if (status == KACS_OK && access(awaited, F_OK) == 0)
        status = kacs_lines_read(awaited, "a list of files to fetch", expect_accession, &d, error);
    free(awaited);
    return add_items(&d, status, error);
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
