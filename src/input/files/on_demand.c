#include "input/files/on_demand.h"

#include "database/database.h"
#include "input/files/reader.h"
#include "translate/proteome.h"

#include <stdlib.h>

void kacs_genome_release(kacs_genome *genome, const kacs_location *locations, size_t count)
{
    for (size_t n = 0; n < count; n++)
        if (!kacs_stream_can_repeat(locations[n].path))
            return;
    genome->locations = locations;
    genome->location_count = count;
    free(genome->text.blocks);
    genome->text.blocks = NULL;
}

static bool reload(const kacs_genome *genome, kacs_text *text, kacs_context *context)
{
    kacs_archive archive = {0};
    const kacs_input_params params = {
        .alphabet = kacs_genome_is_translated(genome) ? KACS_ALPHABET_DNA : genome->alphabet,
        .translation = genome->source.translation};
    const kacs_read_request request = {genome->locations, genome->location_count,
                                       &archive,          .name = genome->name,
                                       .params = &params, .context = context};
    kacs_file_genomes file;
    kacs_error error;
    kacs_status status = kacs_read_genomes(&request, &file, &error);
    kacs_archive_close(&archive);
    if (status != KACS_OK)
        return kacs_context_check(context, status, &error);
    if (kacs_digests_agree(&file.genomes->digest, &genome->digest)) {
        *text = file.genomes->text;
        file.genomes->text = (kacs_text){0};
    } else {
        status = kacs_fail(&error, KACS_ERROR_INPUT, "%s: the file changed during the run",
                           genome->label);
    }
    kacs_file_genomes_free(&file);
    return kacs_context_check(context, status, &error);
}

static bool translate_stored(const kacs_genome *proteome, kacs_text *text, kacs_context *context)
{
    const kacs_genome *dna =
        kacs_database_genome(proteome->stored.database, proteome->stored.id, context);
    kacs_text bases = {0};
    kacs_genome again = {0};
    kacs_error error;
    const bool ok = dna && kacs_database_letters(dna, &bases, context) &&
                    kacs_context_check(context,
                                       kacs_proteome_make(dna, &bases, proteome->source.translation,
                                                          context, &again, &error),
                                       &error);
    *text = again.text;
    again.text = (kacs_text){0};
    kacs_genome_free(&again);
    kacs_text_free(&bases);
    return ok;
}

const kacs_text *kacs_genome_letters(const kacs_genome *genome, kacs_text *spare,
                                     kacs_context *context)
{
    if (genome->text.blocks)
        return &genome->text;
    if (!genome->stored.database)
        return reload(genome, spare, context) ? spare : NULL;
    return (kacs_genome_is_translated(genome) ? translate_stored
                                              : kacs_database_letters)(genome, spare, context)
               ? spare
               : NULL;
}
