#include "input/record_names.h"

#include "core/memory.h"
#include "core/name_map.h"

#include <string.h>

/* Names of viruses have fields between slashes or bars, and those may have blanks. */
static bool seems_cut(const kacs_genome *genome)
{
    const char *rest = genome->header + strlen(genome->name);
    const char *mark = strpbrk(genome->name, "/|");
    rest += strspn(rest, " ");
    return mark && *mark != genome->name[strlen(genome->name) - 1] &&
           memchr(rest, *mark, strcspn(rest, " "));
}

static bool find_collisions(const kacs_file_genomes *file, bool *collides)
{
    kacs_name_map names = {0};
    bool ok = true;
    for (size_t g = 0; ok && g < file->count; g++) {
        const size_t *first = kacs_name_map_add(&names, file->genomes[g].name, g);
        ok = first != NULL;
        if (ok && *first != g)
            collides[g] = collides[*first] = true;
    }
    kacs_name_map_free(&names);
    return ok;
}

bool kacs_records_rename(kacs_file_genomes *file, bool all, kacs_renamings *renamings)
{
    renamings->widened.most = renamings->cut.most = KACS_NAMED_PAIRS;
    bool *collides = kacs_allocate_zeroed(file->count, sizeof *collides);
    const bool ok = collides && find_collisions(file, collides);
    for (size_t g = 0; ok && g < file->count; g++) {
        kacs_genome *genome = &file->genomes[g];
        if (genome->header && (all || collides[g])) {
            free(genome->name);
            genome->name = genome->header;
            genome->header = NULL;
            if (!all)
                kacs_roll_add(&renamings->widened, 0, "'%.200s'", genome->name);
        } else if (genome->header && seems_cut(genome)) {
            kacs_roll_add(&renamings->cut, 0, "'%.100s' for '%.140s'", genome->name,
                          genome->header);
        }
    }
    free(collides);
    return ok;
}

void kacs_renamings_note(kacs_renamings *renamings, const kacs_options *options)
{
    kacs_roll *widened = &renamings->widened;
    if (widened->count > 0)
        kacs_say(options, KACS_LEVEL_NOTE,
                 "%zu %s named by the whole header, since the first word is not unique: %s",
                 widened->count, kacs_roll_word(widened, "record is", "records are"),
                 kacs_roll_list(widened));
    kacs_roll *cut = &renamings->cut;
    if (cut->count > 0)
        kacs_say(options, KACS_LEVEL_NOTE, "%zu %s at the first blank of the header: %s",
                 cut->count, kacs_roll_word(cut, "name ends", "names end"), kacs_roll_list(cut));
}
