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

    bool *collides = kacs_allocate_zeroed(file->count, sizeof *collides);
    const bool ok = collides && find_collisions(file, collides);
    for (size_t g = 0; ok && g < file->count; g++) {
        kacs_genome *genome = &file->genomes[g];
        if (genome->header && (all || collides[g])) {
            free(genome->name);
            genome->name = genome->header;
            genome->header = NULL;
            if (!all)
                kacs_notices_add(&renamings->widened, (kacs_notice){.genome = genome->name});
        } else if (genome->header && seems_cut(genome)) {
            kacs_notices_add(&renamings->cut,
                             (kacs_notice){.genome = genome->name, .detail = genome->header});
        }
    }
    free(collides);
    return ok;
}
