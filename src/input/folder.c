/* Which files of a folder are genomes.
 *
 * Annotation tools write one sample as several files with one stem. Of those, FASTA and FASTQ are
 * read, or else the first of GenBank, EMBL, GFF, BAM and SAM. */
#include "input/input.h"

#include "core/memory.h"
#include "core/notices.h"
#include "database/database.h"
#include "input/datasets.h"

#include <string.h>
#include <sys/stat.h>

typedef struct folder {
    kacs_input *input;
    const char *path;
    const struct folder *parent;
    struct stat status;
    kacs_listing listing;
    bool has_fastx;     /* FASTA or FASTQ */
    bool has_own_fastx; /* under a name that no NCBI download has */
    bool is_accession;  /* of an NCBI download, with its genome */
    bool has_subfolders;
} folder;

static const char *entry_of(const folder *f, int number)
{
    return f->listing.entries[number]->d_name;
}

static kacs_file_name parse(const char *entry)
{
    return kacs_file_name_of(entry, strlen(entry));
}

static bool is_fastx(kacs_file_kind kind)
{
    return kind == KACS_FILE_FASTA || kind == KACS_FILE_FASTQ;
}

/* What the entries with one stem are. */
typedef struct family {
    kacs_file_kind first_kind;
    bool annotated;
    bool has_genome; /* a .fna file */
} family;

/* The first entry that begins as this one does. Such entries lie together, in byte order. */
static int first_with_prefix(const folder *f, int member, size_t length)
{
    const char *own = entry_of(f, member);
    while (member > 0 && strncmp(entry_of(f, member - 1), own, length) == 0)
        member--;
    return member;
}

static family family_of(const folder *f, int member, size_t stem)
{
    const char *own = entry_of(f, member);
    family all = {KACS_FILE_FOREIGN, false, false};
    for (member = first_with_prefix(f, member, stem + 1);
         member < f->listing.count && strncmp(entry_of(f, member), own, stem + 1) == 0; member++) {
        const kacs_file_name other = parse(entry_of(f, member));
        if (other.stem != stem || other.kind == KACS_FILE_OTHER)
            continue;
        all.first_kind = other.kind < all.first_kind ? other.kind : all.first_kind;
        all.annotated |= kacs_kind_is_annotation(other.kind);
        all.has_genome |= strncmp(entry_of(f, member) + stem, ".fna", 4) == 0;
    }
    return all;
}

/* Prokka and Bakta write a genome's genes and proteins beside it, and its contigs once more. */
static bool is_by_product(const folder *f, int member)
{
    static const char *const endings[] = {".ffn", ".frn", ".fsa", ".faa", ".hypotheticals.faa"};
    const char *entry = entry_of(f, member);
    for (size_t e = 0; e < sizeof endings / sizeof *endings; e++) {
        const char *ending = strstr(entry, endings[e]);
        const family all = ending ? family_of(f, member, (size_t)(ending - entry)) : (family){0};
        if (all.annotated && all.has_genome)
            return true;
    }
    return false;
}

/* NCBI's FTP site has X_genomic.fna, and beside it X_protein.faa and the like. */
static bool is_refseq_by_product(const folder *f, int member)
{
    static const char *const endings[] = {"_cds_from_genomic.", "_rna_from_genomic.", "_rna.",
                                          "_translated_cds.", "_protein."};
    static const char genome[] = "_genomic.fna";
    const char *own = entry_of(f, member);
    const char *ending = NULL;
    for (size_t e = 0; !ending && e < sizeof endings / sizeof *endings; e++)
        ending = strstr(own, endings[e]);
    const size_t stem = ending ? (size_t)(ending - own) : 0;
    for (int other = stem ? first_with_prefix(f, member, stem + 1) : f->listing.count;
         other < f->listing.count && strncmp(entry_of(f, other), own, stem + 1) == 0; other++)
        if (strncmp(entry_of(f, other) + stem, genome, strlen(genome)) == 0)
            return true;
    return false;
}

static bool is_namesake(const folder *f, int member)
{
    const kacs_file_name own = parse(entry_of(f, member));
    const kacs_dataset_role role = kacs_dataset_role_of(entry_of(f, member));
    if (f->is_accession && (role == KACS_DATASET_BY_PRODUCT || role == KACS_DATASET_FLAT_FILE))
        return true;
    if (is_fastx(own.kind))
        return !f->input->params.records &&
               (is_by_product(f, member) || is_refseq_by_product(f, member));
    return family_of(f, member, own.stem).first_kind < own.kind;
}

static kacs_status leave_out(kacs_leftovers *leftovers, const char *path, kacs_error *error)
{
    if (leftovers->count++ == 0 && (leftovers->first = kacs_copy_text(path, strlen(path))) == NULL)
        return kacs_fail_memory(error);
    return KACS_OK;
}

/* A sample that cannot be read must not go missing from the result. */
static kacs_status add_unreadable(kacs_input *input, const char *path, kacs_error *error)
{
    kacs_error fault;
    kacs_describe(
        &fault, KACS_ERROR_INPUT,
        "%s: this holds sequence in a format that kacs does not read; convert it to FASTA "
        "or FASTQ, or go on without it with %s",
        path, kacs_term_text(&input->context, KACS_TERM_SKIP_BAD));
    return kacs_input_add_fault(input, path, &fault, error);
}

/* Where a folder is one sample, its graph or its mapped reads may lie beside its assembly. */
static kacs_status add_file(const folder *f, int member, const char *path, kacs_error *error)
{
    kacs_input *input = f->input;
    const kacs_file_kind kind = parse(entry_of(f, member)).kind;
    if (kind == KACS_FILE_OTHER)
        return leave_out(&input->unknown, path, error);
    if (is_namesake(f, member) ||
        (kind >= KACS_FILE_BAM && f->has_fastx && input->params.names == KACS_NAMING_FOLDER))
        return leave_out(&input->namesakes, path, error);
    if (kind == KACS_FILE_FOREIGN)
        return add_unreadable(input, path, error);
    const kacs_status status = kacs_input_add_file(input, path, NULL, error);
    if (status == KACS_OK) {
        kacs_input_last(input)->is_found = true;
        kacs_input_last(input)->dispensable = kacs_kind_is_annotation(kind) && f->has_fastx;
    }
    return status;
}

static kacs_status add_folder(folder *f, kacs_error *error);

/* A download is found without recursion too, in a folder with no FASTA or FASTQ of its own. */
static kacs_status add_entry(folder *f, int member, kacs_error *error)
{
    kacs_input *input = f->input;
    char *path = kacs_join_path(f->path, entry_of(f, member));
    if (!path)
        return kacs_fail_memory(error);
    const bool is_folder = kacs_is_folder(path);
    kacs_status status = KACS_OK;
    f->has_subfolders |= is_folder;
    if (!is_folder)
        status = add_file(f, member, path, error);
    else if (input->params.recursive)
        status = add_folder(&(folder){input, path, .parent = f}, error);
    else if (!f->has_fastx && strcmp(entry_of(f, member), "ncbi_dataset") == 0)
        status = kacs_datasets_add_folder(input, path, error);
    else
        status = leave_out(&input->unknown, path, error);
    free(path);
    return status;
}

static bool classify_entries(folder *f)
{
    char *name = kacs_folder_name(f->path, strlen(f->path));
    for (int e = 0; name && e < f->listing.count; e++) {
        const bool fastx = is_fastx(parse(entry_of(f, e)).kind);
        const kacs_dataset_role role = kacs_dataset_role_of(entry_of(f, e));
        f->has_fastx |= fastx;
        f->has_own_fastx |= fastx && role == KACS_DATASET_OTHER;
        f->is_accession |= role == KACS_DATASET_GENOME && kacs_is_accession(name);
    }
    const bool ok = name != NULL;
    free(name);
    return ok;
}

/* As it is, if a link leads back up. */
static bool is_open_already(folder *f)
{
    if (stat(f->path, &f->status) != 0)
        return false;
    for (const folder *above = f->parent; above; above = above->parent)
        if (above->status.st_dev == f->status.st_dev && above->status.st_ino == f->status.st_ino)
            return true;
    return false;
}

static kacs_status add_folder(folder *f, kacs_error *error)
{
    const size_t before = f->input->count;
    if (is_open_already(f))
        return KACS_OK;
    kacs_error fault;
    if (kacs_listing_read(&f->listing, f->path, &fault) != KACS_OK)
        return kacs_input_add_fault(f->input, f->path, &fault, error);
    kacs_status status = classify_entries(f) ? KACS_OK : kacs_fail_memory(error);
    if (status == KACS_OK && !f->has_own_fastx)
        status = kacs_datasets_add_folder(f->input, f->path, error);
    const bool is_download = f->input->count > before;
    for (int e = 0; e < f->listing.count && status == KACS_OK && !is_download; e++)
        status = add_entry(f, e, error);
    kacs_listing_free(&f->listing);
    return status;
}

static kacs_status add_top_folder(kacs_input *input, const char *path, kacs_error *error)
{
    const size_t before = input->count;
    folder top = {input, .path = path};
    const kacs_status status = add_folder(&top, error);
    if (status != KACS_OK || input->count > before)
        return status;
    const bool advise = top.has_subfolders && !input->params.recursive;
    kacs_error fault;
    kacs_describe(&fault, KACS_ERROR_INPUT,
                  "%s: the folder has no sequence files (.fa, .fasta, .fna, .faa, .fq, .gbk and "
                  "the like, compressed or not)%s%s",
                  path, advise ? "; look in its subfolders with " : "",
                  advise ? kacs_term_text(&input->context, KACS_TERM_RECURSIVE) : "");
    return kacs_input_add_fault(input, path, &fault, error);
}

static kacs_status add_database(kacs_input *input, const char *path, kacs_error *error)
{
    const kacs_status status = kacs_input_add_file(input, path, NULL, error);
    if (status == KACS_OK) {
        kacs_input_last(input)->is_database = true;
        kacs_input_last(input)->division = KACS_DIVISION_RECORDS;
    }
    return status;
}

kacs_status kacs_input_add_path(kacs_input *input, const char *path, const char *name,
                                kacs_error *error)
{
    static const struct {
        const char *name;
        bool (*is_one)(const char *path);
        kacs_status (*add)(kacs_input *input, const char *path, kacs_error *error);
    } collections[] = {{"folder", kacs_is_folder, add_top_folder},
                       {"database", kacs_is_database, add_database},
                       {"zip archive", kacs_is_archive, kacs_datasets_add_archive}};
    if (name && !*name)
        name = NULL;
    for (size_t c = 0; c < sizeof collections / sizeof *collections; c++) {
        if (strcmp(path, "-") == 0 || !collections[c].is_one(path))
            continue;
        if (!name)
            return collections[c].add(input, path, error);
        return kacs_fail(
            error, KACS_ERROR_INPUT,
            "%s: a %s holds several genomes, so it cannot be given the single name '%s'", path,
            collections[c].name, name);
    }
    return kacs_input_add_file(input, path, name, error);
}

static void note_leftovers(const kacs_leftovers *leftovers, kacs_notice_code code,
                           const kacs_context *context)
{
    if (leftovers->count == 0 || !leftovers->first)
        return;
    kacs_notices notices = {context, .code = code};
    kacs_notices_add(&notices,
                     (kacs_notice){.value = (double)leftovers->count, .file = leftovers->first});
    notices.cases.count = leftovers->count;
    kacs_notices_report(&notices);
}

void kacs_input_tell_of_leftovers(const kacs_input *input, const kacs_context *context)
{
    note_leftovers(&input->unknown, KACS_NOTICE_UNKNOWN_FILES, context);
    note_leftovers(&input->namesakes, KACS_NOTICE_SPARE_FILES, context);
}
