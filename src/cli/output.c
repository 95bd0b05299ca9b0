/* A regular file is written under a temporary name beside it, then renamed. The temporary file
 * exists only while the result is being written, and a fatal signal removes it. */
#include "cli/cli.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40
};

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU};
static char *_Atomic unfinished;

static void remove_unfinished(int number)
{
    char *path = unfinished;
    if (path)
        unlink(path);
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

/* A signal that was set to be ignored, as by nohup, stays so. */
static void catch_fatal_signals(void)
{
    for (size_t s = 0; s < sizeof fatal_signals / sizeof *fatal_signals; s++)
        if (signal(fatal_signals[s], remove_unfinished) == SIG_IGN)
            (void)signal(fatal_signals[s], SIG_IGN);
}

static kacs_status fail_output(const output *out, kacs_error *error)
{
    return cli_fail(error, KACS_ERROR_IO, "%s: cannot write: %s", out->label, strerror(errno));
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

static mode_t mode_for(const char *target)
{
    struct stat status;
    if (stat(target, &status) == 0)
        return status.st_mode & 0777;
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static bool close_stream(output *out)
{
    FILE *stream = out->stream;
    out->stream = NULL;
    return !stream || stream == out->file || fclose(stream) == 0;
}

static void discard(output *out)
{
    (void)close_stream(out);
    if (out->file && out->file != stdout)
        (void)fclose(out->file);
    out->file = NULL;
    if (out->temporary)
        unlink(out->temporary);
    unfinished = NULL;
    free(out->temporary);
    out->temporary = NULL;
}

static kacs_status open_temporary(output *out, kacs_error *error)
{
    catch_fatal_signals();
    unfinished = out->temporary = beside(out->target, ".kacs-XXXXXX");
    int fd = out->temporary ? mkstemp(out->temporary) : -1;
    if (fd >= 0) {
        (void)fchmod(fd, mode_for(out->target)); /* some file systems have no modes */
        out->file = fdopen(fd, "w");
    }
    if (out->file)
        return KACS_OK;
    kacs_status status = fail_output(out, error);
    if (fd >= 0)
        close(fd);
    discard(out);
    return status;
}

kacs_status output_open(output *out, kacs_error *error)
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

kacs_status output_prepare(output *out, const char *path, kacs_error *error)
{
    *out = (output){.label = path};
    if (!path || strcmp(path, "-") == 0) {
        *out = (output){.label = "standard output", .is_descriptor = true, .file = stdout};
        return KACS_OK;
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

bool output_overwrites(const output *out, const char *path)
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

static bool complete(output *out)
{
    if (!close_stream(out) || fflush(out->file) != 0 || ferror(out->file))
        return false;
    if (out->file == stdout)
        return true;
    if (out->target && fsync(fileno(out->file)) != 0 && errno != EINVAL)
        return false;
    FILE *file = out->file;
    out->file = NULL;
    return fclose(file) == 0 && (!out->target || rename(out->temporary, out->target) == 0);
}

kacs_status output_close(output *out, kacs_status status, kacs_error *error)
{
    /* The library knows only the stream, so its message lacks the file's name. */
    const char *cause = status == KACS_ERROR_IO ? strstr(error->message, ": cannot write") : NULL;
    if (cause) {
        kacs_error original = *error;
        cli_fail(error, status, "%s%s", out->label, original.message + (cause - error->message));
    }
    if (status == KACS_OK && !complete(out))
        status = fail_output(out, error);
    discard(out);
    return status;
}

void output_free(output *out)
{
    discard(out);
    free(out->target);
    out->target = NULL;
}
