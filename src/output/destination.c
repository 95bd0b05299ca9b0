/* A regular file is written under a temporary name beside it, then renamed. The temporary file
 * exists only while the result is being written. */
#include "output/destination.h"

#include "core/error.h"
#include "core/machine.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40
};

static kacs_status fail_output(const kacs_destination *out, kacs_error *error)
{
    return kacs_fail_errno(error, out->label, "write");
}

/* The path of `name` in the folder of `path`. */
static char *beside(const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    char *result = NULL;
    int length = slash && *name != '/' ? (int)(slash + 1 - path) : 0;
    return asprintf(&result, "%.*s%s", length, path, name) < 0 ? NULL : result;
}

/* A symbolic link stays one, even if its target does not exist yet. */
static char *follow_links(const char *path)
{
    char *current = strdup(path);
    char link[PATH_MAX];
    for (int depth = 0; current && depth < MOST_LINKS; depth++) {
        ssize_t length = readlink(current, link, sizeof link - 1);
        if (length < 0)
            break;
        link[length] = '\0';
        char *next = beside(current, link);
        free(current);
        current = next;
    }
    return current;
}

static void tell_of_temporary(const kacs_destination *out, const char *path)
{
    if (out->host->on_temporary)
        out->host->on_temporary(out->host->context, path);
}

static bool close_stream(kacs_destination *out)
{
    FILE *stream = out->stream;
    out->stream = NULL;
    return !stream || stream == out->file || fclose(stream) == 0;
}

static void discard(kacs_destination *out)
{
    (void)close_stream(out);
    if (out->file && out->file != out->standard_output)
        (void)fclose(out->file);
    out->file = NULL;
    if (out->temporary) {
        unlink(out->temporary);
        tell_of_temporary(out, NULL);
    }
    free(out->temporary);
    out->temporary = NULL;
}

/* Returns its descriptor, or -1. */
static int create_temporary(kacs_destination *out)
{
    uint64_t random = 0;
    char name[32];
    if (!kacs_machine_random(&random))
        return -1;
    (void)snprintf(name, sizeof name, ".kacs-%016" PRIx64, random);
    if ((out->temporary = beside(out->target, name)) == NULL)
        return -1;
    tell_of_temporary(out, out->temporary);
    struct stat earlier = {.st_mode = 0666};
    const bool exists = stat(out->target, &earlier) == 0;
    const mode_t mode = earlier.st_mode & 0777;
    const int fd = open(out->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (fd >= 0 && exists)
        (void)fchmod(fd, mode); /* in spite of the umask; some file systems have no modes */
    return fd;
}

static kacs_status open_temporary(kacs_destination *out, kacs_error *error)
{
    const int fd = create_temporary(out);
    if (fd >= 0)
        out->file = fdopen(fd, "w");
    if (out->file)
        return KACS_OK;
    kacs_status status = fail_output(out, error);
    if (fd >= 0)
        close(fd);
    discard(out);
    return status;
}

kacs_status kacs_destination_open(kacs_destination *out, kacs_error *error)
{
    kacs_status status = out->target ? open_temporary(out, error) : KACS_OK;
    if (status == KACS_OK)
        status = kacs_output_encode(out->label, out->file, &out->stream, error);
    if (status != KACS_OK)
        discard(out);
    return status;
}

static bool names_descriptor(const char *path)
{
    return strncmp(path, "/dev/std", strlen("/dev/std")) == 0 ||
           strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0 ||
           strncmp(path, "/proc/", strlen("/proc/")) == 0;
}

kacs_status kacs_destination_prepare(kacs_destination *out, const char *path, FILE *standard_output,
                                     const kacs_host *host, kacs_error *error)
{
    *out = (kacs_destination){path, host, .standard_output = standard_output};
    if (!path || strcmp(path, "-") == 0) {
        out->label = "standard output";
        out->is_descriptor = true;
        out->file = standard_output;
        return out->file ? KACS_OK
                         : kacs_fail(error, KACS_ERROR_ARGUMENT,
                                     "'-' is standard output, which this call does not have");
    }
    struct stat status;
    bool exists = stat(path, &status) == 0;
    out->is_descriptor = exists && names_descriptor(path);
    if (exists && (!S_ISREG(status.st_mode) || out->is_descriptor)) {
        out->file = fopen(path, "ae");
        return out->file ? KACS_OK : fail_output(out, error);
    }
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT)
        return fail_output(out, error);
    out->target = follow_links(path);
    kacs_status result = out->target ? open_temporary(out, error) : fail_output(out, error);
    discard(out);
    return result;
}

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* Whether two paths have one name in one folder. The file need not exist yet. */
static bool have_one_place(const char *first, const char *second)
{
    char *folders[] = {beside(first, "."), beside(second, ".")};
    struct stat a;
    struct stat b;
    const bool same = strcmp(base_name(first), base_name(second)) == 0 && folders[0] &&
                      folders[1] && stat(folders[0], &a) == 0 && stat(folders[1], &b) == 0 &&
                      a.st_dev == b.st_dev && a.st_ino == b.st_ino;
    free(folders[0]);
    free(folders[1]);
    return same;
}

bool kacs_destination_overwrites(const kacs_destination *out, const char *path)
{
    struct stat ours;
    struct stat theirs;
    if (!out->target && !out->file)
        return false;
    char *target = out->target ? follow_links(path) : NULL;
    const bool collides = target && have_one_place(out->target, target);
    free(target);
    if (collides)
        return true;
    return (out->target ? stat(out->target, &ours) : fstat(fileno(out->file), &ours)) == 0 &&
           (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &theirs) : stat(path, &theirs)) == 0 &&
           S_ISREG(ours.st_mode) && ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

static bool complete(kacs_destination *out)
{
    if (!close_stream(out) || fflush(out->file) != 0 || ferror(out->file))
        return false;
    if (out->file == out->standard_output)
        return true;
    if (out->target && fsync(fileno(out->file)) != 0 && errno != EINVAL)
        return false;
    FILE *file = out->file;
    out->file = NULL;
    return fclose(file) == 0 && (!out->target || rename(out->temporary, out->target) == 0);
}

kacs_status kacs_destination_close(kacs_destination *out, kacs_status status, kacs_error *error)
{
    /* The library knows only the stream, so its message lacks the file's name. */
    const char *cause = status == KACS_ERROR_IO ? strstr(error->message, ": cannot write") : NULL;
    if (cause) {
        kacs_error original = *error;
        kacs_describe(error, status, "%s%s", out->label,
                      original.message + (cause - error->message));
    }
    if (status == KACS_OK && !complete(out))
        status = fail_output(out, error);
    discard(out);
    return status;
}

void kacs_destination_free(kacs_destination *out)
{
    discard(out);
    free(out->target);
    out->target = NULL;
}
