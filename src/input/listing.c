/* The entries of a folder. */
#include "input/input.h"

#include "core/memory.h"
#include "input/files/suffixes.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static int by_bytes(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

kacs_status kacs_listing_read(kacs_listing *listing, const char *folder, kacs_error *error)
{
    listing->count = scandir(folder, &listing->entries, is_visible, by_bytes);
    if (listing->count >= 0)
        return KACS_OK;
    *listing = (kacs_listing){0};
    return errno == ENOMEM ? kacs_fail_memory(error) : kacs_fail_errno(error, folder, "list");
}

void kacs_listing_free(kacs_listing *listing)
{
    for (int e = 0; e < listing->count; e++)
        free(listing->entries[e]);
    free(listing->entries);
}

bool kacs_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool kacs_share_folder(const char *first, const char *second)
{
    const size_t length = (size_t)(kacs_base_name(first) - first);
    return strncmp(first, second, length) == 0 && kacs_base_name(second) == second + length;
}

char *kacs_join_path(const char *folder, const char *entry)
{
    const size_t length = strlen(folder);
    char *path = malloc(length + strlen(entry) + 2);
    if (path)
        stpcpy(stpcpy(stpcpy(path, folder), length && folder[length - 1] != '/' ? "/" : ""), entry);
    return path;
}

/* A link keeps its own name, so only dots are resolved. */
char *kacs_folder_name(const char *path, size_t length)
{
    char folder[PATH_MAX];
    char resolved[PATH_MAX];
    while (length > 1 && path[length - 1] == '/')
        length--;
    (void)snprintf(folder, sizeof folder, "%.*s", length ? (int)length : 1, length ? path : ".");
    const char *name = kacs_base_name(folder);
    if (!name[strspn(name, ".")] && realpath(folder, resolved))
        name = resolved[1] ? kacs_base_name(resolved) : resolved;
    return kacs_copy_text(name, strlen(name));
}
