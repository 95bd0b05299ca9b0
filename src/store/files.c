#include "store/files.h"

#include "core/machine.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

static const char SUFFIX[] = ".kacs";

/* A crash of the machine loses at most this many seconds of what was written. */
static const double SYNC_INTERVAL = 2;

bool kacs_file_new_path(const char *store, char path[PATH_MAX])
{
    uint64_t name = 0;
    if (getrandom(&name, sizeof name, 0) != (ssize_t)sizeof name)
        return false;
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%s/%016" PRIx64 "%s", store, name, SUFFIX) < PATH_MAX;
}

static bool write_all(int fd, const uint8_t *bytes, size_t size)
{
    while (size > 0) {
        ssize_t written = write(fd, bytes, size);
        if (written < 0 && errno != EINTR)
            return false;
        bytes += written > 0 ? written : 0;
        size -= written > 0 ? (size_t)written : 0;
    }
    return true;
}

/* Makes every folder on the way to a path. Opening the path tells if that failed. */
static void make_folders(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, 0777);
        *slash = '/';
    }
}

kacs_status kacs_file_create(kacs_store_file *file, kacs_error *error)
{
    file->fd = -1;
    if (kacs_file_new_path(file->store, file->path)) {
        make_folders(file->path);
        file->fd = open(file->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    uint8_t header[KACS_FILE_HEADER];
    kacs_header_encode(header);
    if (file->fd >= 0 && write_all(file->fd, header, sizeof header))
        return KACS_OK;
    kacs_status status = kacs_fail_errno(error, file->store, "write to the store");
    if (file->fd >= 0) {
        close(file->fd);
        unlink(file->path);
    }
    *file->path = '\0';
    return status;
}

int kacs_file_due(kacs_store_file *file)
{
    const double now = kacs_machine_clock();
    const int fd = *file->path && now - file->synced > SYNC_INTERVAL
                       ? fcntl(file->fd, F_DUPFD_CLOEXEC, 0)
                       : -1;
    if (fd >= 0)
        file->synced = now;
    return fd;
}

kacs_status kacs_file_sync(int fd, const char *store, kacs_error *error)
{
    const bool synced = fdatasync(fd) == 0 || errno == EINVAL;
    return close(fd) == 0 && synced ? KACS_OK : kacs_fail_errno(error, store, "write to the store");
}

/* Compaction renames a file before it reads it. So if the path is still there after a write, any
 * compaction will see those bytes. */
kacs_status kacs_file_append(kacs_store_file *file, const uint8_t *bytes, size_t size,
                             kacs_error *error)
{
    for (;;) {
        kacs_status status = *file->path ? KACS_OK : kacs_file_create(file, error);
        if (status != KACS_OK)
            return status;
        if (!write_all(file->fd, bytes, size))
            status = kacs_fail_errno(error, file->store, "write to the store");
        if (access(file->path, F_OK) == 0 || errno != ENOENT)
            return status;
        close(file->fd);
        *file->path = '\0';
    }
}

kacs_status kacs_file_close(kacs_store_file *file, kacs_error *error)
{
    if (!*file->path)
        return KACS_OK;
    if (lseek(file->fd, 0, SEEK_CUR) == KACS_FILE_HEADER)
        unlink(file->path);
    *file->path = '\0';
    return kacs_file_sync(file->fd, file->store, error);
}

static int is_store_file(const struct dirent *entry)
{
    const char *dot = strrchr(entry->d_name, '.');
    return dot && strcmp(dot, SUFFIX) == 0 && entry->d_name[0] != '.';
}

kacs_status kacs_files_visit(const char *store, kacs_path_fn *visit, void *context,
                             kacs_error *error)
{
    struct dirent **entries = NULL;
    int count = scandir(store, &entries, is_store_file, alphasort);
    if (count < 0)
        return kacs_fail_errno(error, store, "open the store");
    kacs_status status = KACS_OK;
    for (int e = 0; e < count; e++) {
        char path[PATH_MAX + NAME_MAX + 1];
        (void)snprintf(path, sizeof path, "%s/%s", store, entries[e]->d_name);
        if (status == KACS_OK)
            status = visit(context, path, error);
        free(entries[e]);
    }
    free(entries);
    return status;
}

kacs_status kacs_file_map(const char *path, kacs_block_reader *reader, kacs_error *error)
{
    *reader = (kacs_block_reader){0};
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0)
        return errno == ENOENT ? KACS_OK : kacs_fail_errno(error, path, "open");
    struct stat about;
    void *bytes = MAP_FAILED;
    if (fstat(fd, &about) == 0)
        bytes =
            about.st_size ? mmap(NULL, (size_t)about.st_size, PROT_READ, MAP_PRIVATE, fd, 0) : NULL;
    kacs_status status = bytes == MAP_FAILED ? kacs_fail_errno(error, path, "read") : KACS_OK;
    close(fd);
    if (bytes == MAP_FAILED || !bytes)
        return status;
    *reader = (kacs_block_reader){bytes, .size = (size_t)about.st_size};
    const uint32_t version = kacs_header_decode(reader->bytes, reader->size);
    if (version > KACS_STORE_VERSION) {
        kacs_file_unmap(reader);
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: this store has format version %" PRIu32
                         ", and this kacs reads up to %d; use a later release",
                         path, version, KACS_STORE_VERSION);
    }
    /* Without a version, nothing in the file can be trusted. */
    reader->at = version ? KACS_FILE_HEADER : reader->size;
    reader->damaged = version ? 0 : reader->size;
    return KACS_OK;
}

static void *mapping_of(const kacs_block_reader *reader)
{
    void *bytes = NULL;
    memcpy(&bytes, &reader->bytes, sizeof bytes);
    return bytes;
}

void kacs_file_unmap(kacs_block_reader *reader)
{
    if (reader->bytes)
        munmap(mapping_of(reader), reader->size);
    *reader = (kacs_block_reader){0};
}

void kacs_file_let_go(kacs_block_reader *reader)
{
    if (reader->at - reader->let_go < 4 * (size_t)KACS_BLOCK_BYTES)
        return;
    reader->let_go = reader->at;
    (void)madvise(mapping_of(reader), reader->at, MADV_DONTNEED);
}
