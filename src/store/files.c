#include "store/files.h"

#include "core/files.h"
#include "core/machine.h"
#include "database/database.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char SUFFIX[] = ".kacs";

/* A crash of the machine loses at most this many seconds of what was written. */
static const double SYNC_INTERVAL = 2;

bool kacs_file_new_path(const char *store, char path[PATH_MAX])
{
    uint64_t name = 0;
    if (!kacs_machine_random(&name))
        return false;
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%s/%016" PRIx64 "%s", store, name, SUFFIX) < PATH_MAX;
}

bool kacs_file_has_own_name(const char *path)
{
    const char *name = strrchr(path, '/') + 1;
    const size_t digits = strspn(name, "0123456789abcdef");
    return digits == 2 * sizeof(uint64_t) && strcmp(name + digits, SUFFIX) == 0;
}

kacs_status kacs_file_create(kacs_store_file *file, kacs_error *error)
{
    file->fd = -1;
    if (kacs_file_new_path(file->store, file->path)) {
        kacs_make_folders(file->path);
        file->fd = open(file->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    uint8_t header[KACS_FILE_HEADER];
    kacs_header_encode(header);
    if (file->fd >= 0 && kacs_write_all(file->fd, header, sizeof header))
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
        if (!kacs_write_all(file->fd, bytes, size))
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

void kacs_file_discard(kacs_store_file *file)
{
    if (!*file->path)
        return;
    close(file->fd);
    unlink(file->path);
    *file->path = '\0';
}

static int is_store_file(const struct dirent *entry)
{
    const char *dot = strrchr(entry->d_name, '.');
    return dot && strcmp(dot, SUFFIX) == 0 && entry->d_name[0] != '.';
}

/* A database may have the suffix of a store's files, and lie among them. */
bool kacs_files_visit(const char *store, kacs_path_fn *visit, void *data, kacs_context *context)
{
    struct dirent **entries = NULL;
    const int count = scandir(store, &entries, is_store_file, alphasort);
    if (count < 0)
        return kacs_context_fail_errno(context, store, "open the store");
    bool ok = true;
    for (int e = 0; e < count; e++) {
        char path[PATH_MAX + NAME_MAX + 1];
        (void)snprintf(path, sizeof path, "%s/%s", store, entries[e]->d_name);
        ok = ok && kacs_context_poll(context) &&
             ((!kacs_file_has_own_name(path) && kacs_is_database(path)) || visit(data, path));
        free(entries[e]);
    }
    free(entries);
    return ok;
}

kacs_status kacs_files_sync(const char *store, kacs_error *error)
{
    const int fd = open(store, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const bool synced = fd >= 0 && (fsync(fd) == 0 || errno == EINVAL);
    const kacs_status status = synced ? KACS_OK : kacs_fail_errno(error, store, "sync the store");
    if (fd >= 0)
        close(fd);
    return status;
}
