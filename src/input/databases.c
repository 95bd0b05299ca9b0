#include "input/databases.h"

#include "core/memory.h"
#include "core/name_map.h"
#include "database/database.h"
#include "input/files/on_demand.h"
#include "translate/proteome.h"

#include <string.h>

static bool load_letters(kacs_genome *genome, kacs_context *context)
{
    kacs_text letters = {0};
    const bool ok = kacs_database_letters(genome, &letters, context);
    kacs_text_free(&genome->text);
    genome->text = letters;
    return ok;
}

static bool translate(kacs_genome *genome, kacs_translation how, kacs_context *context)
{
    kacs_genome proteome;
    kacs_error error;
    if (!kacs_context_check(
            context, kacs_proteome_make(genome, &genome->text, how, context, &proteome, &error),
            &error))
        return false;
    kacs_genome_free(genome);
    *genome = proteome;
    return true;
}

static bool prepare(kacs_genome *genome, const kacs_input_params *params, kacs_context *context)
{
    const bool translates = params->translation.code && genome->alphabet == KACS_ALPHABET_DNA;
    if (((translates || !params->on_demand) && !load_letters(genome, context)) ||
        (translates && !translate(genome, params->translation, context)))
        return false;
    if (params->on_demand)
        kacs_genome_release(genome, NULL, 0);
    return kacs_budget_charge(context,
                              kacs_genome_other_bytes(genome) +
                                  (params->on_demand ? 0 : kacs_genome_letter_bytes(genome)),
                              "%s: the genomes of this database need at least", genome->label) &&
           kacs_context_poll(context);
}

/* A merge needs only the letters, so it can save the rest of a damaged database. */
static bool skip_damaged(kacs_genome_list *list, kacs_file_genomes *file, kacs_context *context)
{
    size_t kept = 0;
    for (kacs_genome *g = list->items; g < list->items + list->count; g++) {
        bool is_sound = true;
        if (kacs_context_poll(context))
            kacs_database_probe(g->stored.database,
                                (kacs_blob_key){KACS_BLOB_LETTERS, .genome = g->stored.id},
                                &is_sound, context);
        if (is_sound) {
            list->items[kept++] = *g;
            continue;
        }
        if (file->skipped_count++ == 0) {
            kacs_error why;
            kacs_describe(&why, KACS_ERROR_INPUT, "%s: the genome '%.200s' is damaged", g->label,
                          g->name);
            file->skipped = kacs_copy_text(why.message, strlen(why.message));
            kacs_context_require(context, file->skipped != NULL);
        }
        kacs_genome_free(g);
    }
    list->count = kept;
    return kacs_context_running(context);
}

bool kacs_database_read(kacs_location *location, const kacs_input_params *params,
                        kacs_file_genomes *file, kacs_context *context)
{
    kacs_genome_list list = {0};
    *file = (kacs_file_genomes){.is_database = true};
    location->database = kacs_database_open(location->path, KACS_ACCESS_READ, context);
    bool ok = location->database &&
              kacs_database_genomes(location->database, KACS_ALL_SPECIES, &list, context) &&
              (!params->skip_bad || skip_damaged(&list, file, context));
    for (size_t g = 0; ok && g < list.count; g++)
        ok = prepare(&list.items[g], params, context);
    file->genomes = list.items;
    file->count = list.count;
    return ok;
}

/* The first stored genome of each name stays, and so does any other that differs from it. */
static bool find_copies(const kacs_genomes *genomes, size_t first, bool *is_copy)
{
    const kacs_genome *items = genomes->items;
    kacs_name_map stored = {0};
    bool ok = true;
    for (size_t g = first; ok && g < genomes->count; g++)
        ok = !items[g].stored.database || kacs_name_map_add(&stored, items[g].name, g);
    for (size_t g = first; ok && g < genomes->count; g++) {
        const size_t kept = kacs_name_map_get(&stored, items[g].name);
        is_copy[g] = kept != KACS_NO_NUMBER && kept != g &&
                     kacs_digests_agree(&items[g].digest, &items[kept].digest);
    }
    kacs_name_map_free(&stored);
    return ok;
}

static bool drop_copies(kacs_genomes *genomes, size_t first, const kacs_context *context)
{
    bool *is_copy = kacs_allocate_zeroed(genomes->count, sizeof *is_copy);
    const bool ok = is_copy && find_copies(genomes, first, is_copy);
    size_t kept = 0;
    for (size_t g = 0; g < genomes->count; g++)
        if (ok && is_copy[g])
            kacs_genome_free(&genomes->items[g]);
        else
            genomes->items[kept++] = genomes->items[g];
    const size_t copies = genomes->count - kept;
    if (copies > 0)
        kacs_say(context, KACS_LEVEL_NOTE,
                 "%zu %s already in a database that was given too, and %s only once", copies,
                 copies == 1 ? "genome is" : "genomes are", copies == 1 ? "is used" : "are used");
    genomes->count = kept;
    free(is_copy);
    return ok;
}

bool kacs_databases_settle(kacs_genomes *genomes, size_t query_files, const kacs_context *context)
{
    size_t queries = 0;
    const kacs_database *first = NULL;
    for (kacs_genome *g = genomes->items; g < genomes->items + genomes->count; g++) {
        queries += g->file < query_files;
        if (!first && g->file >= query_files)
            first = g->stored.database;
        if (g->stored.database != first)
            g->stored.species = 0;
    }
    return !first || drop_copies(genomes, queries, context);
}
