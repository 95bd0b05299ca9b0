#include "input/oddities.h"

#include "core/options.h"

#include <inttypes.h>

enum {
    AMBIGUOUS_PERCENT = 1 /* more than this earns a warning */
};

void kacs_oddities_add(kacs_oddities *oddities, const kacs_file_genomes *file)
{
    oddities->with_empty_records.most = oddities->ambiguous.most = KACS_NAMED_PAIRS;
    if (file->empty_records > 0)
        kacs_roll_add(&oddities->with_empty_records, 0,
                      "%.180s: skipped %" PRIu64 " empty record%s at %s %" PRIu64,
                      file->genomes->label, file->empty_records,
                      file->empty_records > 1 ? "s, the first" : "", file->line_word,
                      file->first_empty_line);
    for (const kacs_genome *g = file->genomes; g < file->genomes + file->count; g++) {
        const uint64_t letters = g->ambiguous + (uint64_t)kacs_genome_given_letters(g);
        if (g->ambiguous * 100 > letters * AMBIGUOUS_PERCENT)
            kacs_roll_add(&oddities->ambiguous, (double)g->ambiguous / (double)letters,
                          "%.100s: '%.80s' has %" PRIu64 " ambiguous letters among %" PRIu64,
                          g->label, g->name, g->ambiguous, letters);
    }
}

void kacs_oddities_warn(kacs_oddities *oddities, const kacs_options *options)
{
    kacs_roll *files = &oddities->with_empty_records;
    if (files->count == 1)
        kacs_say(options, KACS_LEVEL_WARNING, "%s", kacs_roll_list(files));
    else if (files->count > 1)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "%zu files have records without letters: %s; check that they are whole",
                 files->count, kacs_roll_list(files));
    kacs_roll *genomes = &oddities->ambiguous;
    char count[64] = "";
    if (genomes->count > 1)
        (void)snprintf(count, sizeof count, "%zu genomes are over %d%% ambiguous: ", genomes->count,
                       AMBIGUOUS_PERCENT);
    if (genomes->count > 0)
        kacs_say(options, KACS_LEVEL_WARNING,
                 "%s%s; no match crosses them, which inflates the ACS distance, but not %s subs "
                 "or snps",
                 count, kacs_roll_list(genomes), kacs_term_text(options, KACS_TERM_DISTANCE));
}
