#include "input/outcomes.h"

#include "assemble/verdict.h"
#include "core/memory.h"
#include "core/options.h"
#include "input/oddities.h"
#include "input/record_names.h"

typedef struct report {
    const kacs_options *options;
    kacs_problems problems;
    const kacs_genome *model; /* whose alphabet all must have */
    bool skips_alphabet;      /* those that do not are left out */
    size_t total;
    kacs_oddities oddities;
    kacs_renamings renamings;
    kacs_read_troubles troubles;
    kacs_roll dispensed;
    size_t read_sets;
} report;

/* The first genome; or where bad ones are skipped, the first of an alphabet that most have. */
static void choose_model(report *r, const kacs_outcome *outcomes, size_t count)
{
    const kacs_genome *first_of[KACS_ALPHABET_PROTEIN + 1] = {0};
    int64_t lead_of_dna = 0;
    for (const kacs_outcome *o = outcomes; o < outcomes + count; o++) {
        for (size_t g = 0; g < o->file.count; g++) {
            const kacs_genome *genome = &o->file.genomes[g];
            r->model = r->model ? r->model : genome;
            if (!first_of[genome->alphabet])
                first_of[genome->alphabet] = genome;
            lead_of_dna += genome->alphabet == KACS_ALPHABET_DNA ? 1 : -1;
        }
    }
    r->skips_alphabet = r->options->skip_bad && lead_of_dna != 0;
    if (r->skips_alphabet)
        r->model = first_of[lead_of_dna > 0 ? KACS_ALPHABET_DNA : KACS_ALPHABET_PROTEIN];
}

static void tell_of_failure(report *r, const kacs_outcome *o)
{
    if (!o->message || o->status == KACS_ERROR_MEMORY)
        kacs_problems_add(&r->problems, KACS_ERROR_MEMORY, "%s",
                          o->message ? o->message : "out of memory");
    else if (o->dispensable)
        kacs_roll_add(&r->dispensed, 0, "%s", o->message);
    else if (r->options->skip_bad && o->file_count > 1)
        kacs_say(r->options, KACS_LEVEL_WARNING, "skipped all %zu files of a sample, for %s",
                 o->file_count, o->message);
    else if (r->options->skip_bad)
        kacs_say(r->options, KACS_LEVEL_WARNING, "skipped %s", o->message);
    else
        kacs_problems_add(&r->problems, o->status, "%s", o->message);
}

static bool is_kept(const report *r, const kacs_genome *genome)
{
    return genome->alphabet == r->model->alphabet;
}

static void check_alphabet(report *r, const kacs_file_genomes *file)
{
    const kacs_genome *model = r->model;
    bool told = false;
    for (const kacs_genome *g = file->genomes; g < file->genomes + file->count; g++) {
        r->total += is_kept(r, g);
        if (is_kept(r, g) || told)
            continue;
        told = !r->skips_alphabet;
        if (r->skips_alphabet)
            kacs_say(r->options, KACS_LEVEL_WARNING,
                     "skipped %s: '%.200s' is %s, and most genomes are %s", g->label, g->name,
                     kacs_alphabet_name(g->alphabet), kacs_alphabet_name(model->alphabet));
        else
            kacs_problems_add(&r->problems, KACS_ERROR_INPUT,
                              "%s: '%.200s' is %s, but '%.200s' in %s is %s; compare one kind at a "
                              "time, or give %s",
                              g->label, g->name, kacs_alphabet_name(g->alphabet), model->name,
                              model->label, kacs_alphabet_name(model->alphabet),
                              kacs_term_text(r->options, KACS_TERM_ALPHABET));
    }
}

static bool tell_of_genomes(report *r, kacs_outcome *o)
{
    kacs_file_genomes *file = &o->file;
    if (file->by_records &&
        !kacs_records_rename(file, r->options->names == KACS_NAMING_HEADER, &r->renamings))
        return false;
    if (file->skipped_count == 1)
        kacs_say(r->options, KACS_LEVEL_WARNING, "skipped %s", file->skipped);
    else if (file->skipped_count > 1)
        kacs_say(r->options, KACS_LEVEL_WARNING, "skipped %zu records, the first in %s",
                 file->skipped_count, file->skipped);
    if (file->genomes->from_reads) {
        r->read_sets++;
        char origin[80];
        (void)snprintf(origin, sizeof origin, "in %zu file%s%s", o->file_count,
                       o->file_count > 1 ? "s" : "",
                       file->stored ? ", with a draft in the store" : "");
        kacs_reads_judge(&r->troubles, &file->figures, file->genomes->name, origin, r->options);
    }
    kacs_oddities_add(&r->oddities, file);
    check_alphabet(r, file);
    return true;
}

static void tell_of_all(report *r)
{
    if (r->read_sets > 0 && !r->options->reads)
        kacs_say(r->options, KACS_LEVEL_NOTE, "chose %s (%zu %s raw reads)",
                 kacs_term_text(r->options, KACS_TERM_READS), r->read_sets,
                 r->read_sets > 1 ? "samples hold" : "sample holds");
    if (r->dispensed.count > 0)
        kacs_say(
            r->options, KACS_LEVEL_WARNING,
            "%zu %s no sequence and no FASTA file of the same name, and %s left out: %s",
            r->dispensed.count,
            kacs_roll_word(&r->dispensed, "file of annotation has", "files of annotation have"),
            kacs_roll_word(&r->dispensed, "is", "are"), kacs_roll_list(&r->dispensed));
    kacs_oddities_warn(&r->oddities, r->options);
    kacs_read_troubles_warn(&r->troubles, r->options);
    kacs_renamings_note(&r->renamings, r->options);
}

static kacs_status take_genomes(const report *r, kacs_outcome *outcomes, size_t count,
                                kacs_genomes *genomes, kacs_error *error)
{
    if (count == 0)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "no genomes were given");
    if (!r->model)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "no genome is left once the bad ones are skipped or left out");
    if (r->total > KACS_MAX_GENOMES)
        return kacs_fail(error, KACS_ERROR_INPUT, "%zu genomes are past the limit of %d", r->total,
                         KACS_MAX_GENOMES);
    genomes->alphabet = r->model->alphabet;
    genomes->items = kacs_allocate(r->total, sizeof *genomes->items);
    if (!genomes->items)
        return kacs_fail_memory(error);
    for (kacs_outcome *o = outcomes; o < outcomes + count; o++) {
        for (size_t g = 0; g < o->file.count; g++) {
            kacs_genome *genome = &o->file.genomes[g];
            genome->file = o->source;
            if (genome->alphabet == genomes->alphabet)
                genomes->items[genomes->count++] = *genome;
            else
                kacs_genome_free(genome);
        }
        o->file.count = 0;
    }
    return KACS_OK;
}

kacs_status kacs_outcomes_gather(kacs_outcome *outcomes, size_t count, kacs_genomes *genomes,
                                 const kacs_options *options, kacs_error *error)
{
    report r = {options, {options, error, KACS_OK}, .dispensed = {.most = KACS_NAMED_PAIRS}};
    choose_model(&r, outcomes, count);
    for (kacs_outcome *o = outcomes; o < outcomes + count; o++) {
        if (o->state != KACS_OUTCOME_DONE)
            continue;
        if (o->status != KACS_OK)
            tell_of_failure(&r, o);
        else if (!tell_of_genomes(&r, o))
            return kacs_fail_memory(error);
    }
    tell_of_all(&r);
    return r.problems.status == KACS_OK ? take_genomes(&r, outcomes, count, genomes, error)
                                        : r.problems.status;
}
