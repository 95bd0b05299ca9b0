/* The public ways to change a database. Each is one transaction. */
#include "placement/add.h"

#include "core/memory.h"
#include "core/names.h"

#include <errno.h>
#include <libgen.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void check_folder(const char *database, kacs_context *context)
{
    char *path = kacs_copy_text(database, strlen(database));
    if (kacs_context_require(context, path != NULL) && access(dirname(path), W_OK) != 0)
        kacs_context_fail_errno(context, database, "make the database");
    free(path);
}

kacs_status kacs_database_check(const char *database, const kacs_options *options,
                                kacs_error *error)
{
    kacs_context context;
    const kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    struct stat file = {.st_mode = S_IFREG};
    if ((stat(database, &file) == 0 || errno == ENOENT) && S_ISREG(file.st_mode) &&
        file.st_size == 0)
        check_folder(database, &context);
    else
        kacs_database_check_file(database, &context);
    return kacs_context_finish(&context, error);
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static void add(kacs_database *database, const kacs_genomes *genomes, kacs_context *context)
{
    size_t added = 0;
    int64_t total = 0;
    if (!kacs_add_genomes(database, genomes, &added, context) ||
        !kacs_database_count(database, &total, context) || !kacs_database_commit(database, context))
        return;
    char known[64] = "";
    if (added < genomes->count)
        (void)snprintf(known, sizeof known, "; %zu %s there already", genomes->count - added,
                       genomes->count - added == 1 ? "was" : "were");
    kacs_say(context, KACS_LEVEL_NOTE, "added %zu genome%s to %s, which now has %lld%s", added,
             plural(added), kacs_database_path(database), (long long)total, known);
}

kacs_status kacs_database_add(const char *database, const kacs_genomes *genomes,
                              const kacs_options *options, kacs_error *error)
{
    kacs_context context;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status == KACS_OK && genomes->count > 1)
        status = kacs_genomes_check_names(genomes, 0, &context, error);
    if (status != KACS_OK)
        return status;
    context.held = kacs_genomes_bytes(genomes);
    kacs_database *open = kacs_database_open(database, KACS_ACCESS_CREATE, &context);
    if (open)
        add(open, genomes, &context);
    kacs_database_close(open);
    return kacs_context_finish(&context, error);
}

/* A table has a name such as =x behind an apostrophe, and it may come back so. */
static bool find_listed(kacs_database *database, const char *name, kacs_namesake *found,
                        kacs_context *context)
{
    return kacs_database_find(database, name, found, context) &&
           (found->id > 0 ||
            kacs_database_find(database, kacs_without_guard(name), found, context));
}

/* Every unknown name is reported before the call fails. All are looked up first, since one may be
 * given twice. It sets the species of each. */
static bool unlist(kacs_database *database, const char *const *names, const kacs_ids *species,
                   kacs_context *context)
{
    int64_t *ids = kacs_allocate(species->count, sizeof *ids);
    kacs_error error;
    kacs_problems unknown = {context, &error, KACS_OK};
    bool ok = kacs_context_require(context, ids != NULL);
    for (size_t n = 0; ok && n < species->count; n++) {
        kacs_namesake found;
        ok = find_listed(database, names[n], &found, context);
        ids[n] = found.id;
        species->items[n] = found.species;
        if (ok && found.id == 0)
            kacs_problems_add(&unknown, KACS_ERROR_INPUT,
                              "%s has no genome named '%.200s', so nothing was removed",
                              kacs_database_path(database), names[n]);
    }
    ok = ok && kacs_context_check(context, unknown.status, &error);
    for (size_t n = 0; ok && n < species->count; n++)
        ok = kacs_database_unlist(database, ids[n], context);
    free(ids);
    return ok;
}

/* Those that stay are judged again, since a bad sample that goes may have been their reference. */
static bool remove_genomes(kacs_database *database, const char *const *names, size_t count,
                           kacs_context *context)
{
    kacs_ids species = {kacs_allocate(count, sizeof *species.items), count, count};
    kacs_relatives rest = {.database = database};
    const bool ok = kacs_context_require(context, species.items != NULL) &&
                    unlist(database, names, &species, context) &&
                    kacs_database_sweep(database, context) &&
                    kacs_relatives_add_species(&rest, &species, context) &&
                    (rest.list.count == 0 || kacs_place(&rest, context));
    kacs_relatives_free(&rest);
    free(species.items);
    return ok;
}

kacs_status kacs_database_remove(const char *database, const char *const *names, size_t count,
                                 const kacs_options *options, kacs_error *error)
{
    kacs_context context;
    const kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    kacs_database *open = kacs_database_open(database, KACS_ACCESS_WRITE, &context);
    int64_t before = 0;
    int64_t after = 0;
    if (open && kacs_database_count(open, &before, &context) &&
        remove_genomes(open, names, count, &context) &&
        kacs_database_count(open, &after, &context) && kacs_database_commit(open, &context))
        kacs_say(&context, KACS_LEVEL_NOTE, "removed %lld genome%s from %s, which now has %lld",
                 (long long)(before - after), plural((size_t)(before - after)), database,
                 (long long)after);
    kacs_database_close(open);
    return kacs_context_finish(&context, error);
}
