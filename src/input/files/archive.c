/* A zip archive, through libzip. Its members are read in memory, and their names are never used as
 * paths. */
#include "input/files/stream.h"

#include "core/error.h"
#include "core/memory.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

enum {
    MOST_MEMBERS = 10 * KACS_MAX_GENOMES
};

bool kacs_is_archive(const char *path)
{
    struct stat status;
    char magic[4];
    const int fd =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (fd < 0)
        return false;
    const bool is_zip =
        read(fd, magic, sizeof magic) == sizeof magic && memcmp(magic, "PK\3\4", sizeof magic) == 0;
    close(fd);
    return is_zip;
}

static kacs_status fail_zip(zip_error_t *cause, const char *label, kacs_error *error)
{
    switch (zip_error_code_zip(cause)) {
    case ZIP_ER_MEMORY:
        return kacs_fail_memory(error);
    case ZIP_ER_OPEN:
    case ZIP_ER_NOENT:
    case ZIP_ER_NOPASSWD:
    case ZIP_ER_COMPNOTSUPP:
    case ZIP_ER_ENCRNOTSUPP:
        return kacs_fail(error, KACS_ERROR_IO, "%s: cannot read the zip archive: %s", label,
                         zip_error_strerror(cause));
    default:
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: the zip archive is corrupt or cut short; copy or download it again",
                         label);
    }
}

kacs_status kacs_archive_open(kacs_archive *archive, const char *path, kacs_error *error)
{
    if (archive->zip && strcmp(archive->path, path) == 0)
        return KACS_OK;
    kacs_archive_close(archive);
    archive->path = kacs_copy_text(path, strlen(path));
    if (!archive->path)
        return kacs_fail_memory(error);
    int code = 0;
    archive->zip = zip_open(path, ZIP_RDONLY, &code);
    if (archive->zip && kacs_archive_count(archive) > MOST_MEMBERS)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: the zip archive has more than the limit of %d files; unpack it, and "
                         "give the folder",
                         path, MOST_MEMBERS);
    if (archive->zip)
        return KACS_OK;
    zip_error_t cause;
    zip_error_init_with_code(&cause, code);
    const kacs_status status = fail_zip(&cause, path, error);
    zip_error_fini(&cause);
    return status;
}

static void close_member(kacs_archive *archive)
{
    if (archive->member)
        zip_fclose(archive->member);
    archive->member = NULL;
}

void kacs_archive_close(kacs_archive *archive)
{
    close_member(archive);
    if (archive->zip)
        zip_discard(archive->zip);
    free(archive->path);
    *archive = (kacs_archive){0};
}

uint64_t kacs_archive_count(const kacs_archive *archive)
{
    return (uint64_t)zip_get_num_entries(archive->zip, 0);
}

const char *kacs_archive_name(const kacs_archive *archive, uint64_t member)
{
    return zip_get_name(archive->zip, member, ZIP_FL_ENC_RAW);
}

kacs_status kacs_archive_select(kacs_archive *archive, uint64_t member, const char *label,
                                kacs_error *error)
{
    close_member(archive);
    archive->member = zip_fopen_index(archive->zip, member, 0);
    return archive->member ? KACS_OK : fail_zip(zip_get_error(archive->zip), label, error);
}

kacs_status kacs_archive_read(kacs_archive *archive, uint8_t *block, size_t *size,
                              const char *label, kacs_error *error)
{
    const zip_int64_t got = zip_fread(archive->member, block, *size);
    *size = got > 0 ? (size_t)got : 0;
    return got >= 0 ? KACS_OK : fail_zip(zip_file_get_error(archive->member), label, error);
}
