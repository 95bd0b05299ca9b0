#include "input/outcomes.h"

#include "core/memory.h"
#include "core/name_map.h"
#include "core/notices.h"

#include <inttypes.h>
#include <string.h>

/* Naming the genomes of a file of which each record is one. */

typedef struct renaming_notices {
    kacs_notices widened; /* names that became whole headers */
    kacs_notices cut;     /* names that seem to go on after their first word */
} renaming_notices;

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

/* Gives its whole header to each genome whose first word another in the file has too, or to
 * all. False if memory ran out. */
static bool records_rename(kacs_file_genomes *file, bool all, renaming_notices *renamings)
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

/* ---- The report, and the genomes that are kept ---- */

typedef struct report {
    const kacs_input_params *params;
    const kacs_context *context;
    kacs_problems problems;
    const kacs_genome *model; /* whose alphabet all must have */
    bool skips_alphabet;      /* those that do not are left out */
    size_t total;
    renaming_notices renamings;
    kacs_notices dispensed;
    kacs_notices empty_records;
    kacs_notices ambiguous;
    size_t read_files;
    size_t read_sets;
    bool has_database;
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
    r->skips_alphabet = r->params->skip_bad && lead_of_dna != 0;
    if (r->skips_alphabet)
        r->model = first_of[lead_of_dna > 0 ? KACS_ALPHABET_DNA : KACS_ALPHABET_PROTEIN];
}

static void tell_of_failure(report *r, const kacs_outcome *o)
{
    if (!o->message || o->status == KACS_ERROR_MEMORY)
        kacs_problems_add(&r->problems, KACS_ERROR_MEMORY, "%s",
                          o->message ? o->message : "out of memory");
    else if (o->dispensable)
        kacs_notices_add(&r->dispensed, (kacs_notice){.file = o->message});
    else if (r->params->skip_bad)
        kacs_notify(
            r->context,
            (kacs_notice){o->file_count > 1 ? KACS_NOTICE_SKIPPED_SAMPLE : KACS_NOTICE_SKIPPED,
                          o->name, .value = (double)o->file_count, .detail = o->message});
    else
        kacs_problems_add(&r->problems, o->status, "%s", o->message);
}

static bool is_kept(const report *r, const kacs_genome *genome)
{
    return !r->model || genome->alphabet == r->model->alphabet;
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
            kacs_notify(r->context,
                        (kacs_notice){KACS_NOTICE_OTHER_ALPHABET, g->name, .file = g->label,
                                      .detail = kacs_alphabet_name(g->alphabet)});
        else
            kacs_problems_add(&r->problems, KACS_ERROR_INPUT,
                              "%s: '%.200s' is %s, but '%.200s' in %s is %s; compare one kind at a "
                              "time, or give %s",
                              g->label, g->name, kacs_alphabet_name(g->alphabet), model->name,
                              model->label, kacs_alphabet_name(model->alphabet),
                              kacs_term_text(r->context, KACS_TERM_ALPHABET));
    }
}

static void notify_of_oddities(report *r, const kacs_file_genomes *file)
{
    if (file->empty_records > 0) {
        char first[64];
        (void)snprintf(first, sizeof first, "%s %" PRIu64, file->line_word, file->first_empty_line);
        kacs_notices_add(&r->empty_records, (kacs_notice){.value = (double)file->empty_records,
                                                          .file = file->genomes->label,
                                                          .detail = first});
    }
    for (const kacs_genome *g = file->genomes; g < file->genomes + file->count; g++) {
        if (!kacs_genome_is_very_ambiguous(g))
            continue;
        const uint64_t all = g->ambiguous + (uint64_t)kacs_genome_given_letters(g);
        char total[24];
        (void)snprintf(total, sizeof total, "%" PRIu64, all);
        kacs_notices_add(&r->ambiguous, (kacs_notice){.genome = g->name,
                                                      .value = (double)g->ambiguous,
                                                      .file = g->label,
                                                      .detail = total});
    }
}

static bool tell_of_genomes(report *r, kacs_outcome *o)
{
    kacs_file_genomes *file = &o->file;
    if (file->by_records &&
        !records_rename(file, r->params->names == KACS_NAMING_HEADER, &r->renamings))
        return false;
    if (file->skipped_count > 0)
        kacs_notify(r->context,
                    (kacs_notice){file->skipped_count > 1 ? KACS_NOTICE_SKIPPED_RECORDS
                                                          : KACS_NOTICE_SKIPPED,
                                  .value = (double)file->skipped_count, .detail = file->skipped});
    if (file->is_database) {
        r->has_database = true;
        check_alphabet(r, file);
        return true;
    }
    if (file->genomes->from_reads) {
        r->read_sets++;
        r->read_files += o->file_count;
        char origin[80];
        (void)snprintf(origin, sizeof origin, "in %zu file%s%s", o->file_count,
                       o->file_count > 1 ? "s" : "",
                       file->stored ? ", whose assembly was already in the store" : "");
        kacs_reads_note(&file->figures, file->genomes->name, origin, r->context);
        file->genomes->reads = kacs_read_qc_of(&file->figures, r->params->min_count);
    }
    notify_of_oddities(r, file);
    check_alphabet(r, file);
    return true;
}

static void tell_of_all(report *r)
{
    if (r->read_sets > 0)
        kacs_say(r->context, KACS_LEVEL_NOTE, "assembled %zu sample%s from %zu file%s of raw reads",
                 r->read_sets, r->read_sets > 1 ? "s" : "", r->read_files,
                 r->read_files > 1 ? "s" : "");
    kacs_notices_report(&r->dispensed);
    kacs_notices_report(&r->empty_records);
    kacs_notices_report(&r->ambiguous);
    kacs_notices_report(&r->renamings.widened);
    kacs_notices_report(&r->renamings.cut);
}

static kacs_status take_genomes(const report *r, kacs_outcome *outcomes, size_t count,
                                kacs_genomes *genomes, kacs_error *error)
{
    if (count == 0)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "no genomes were given");
    if (!r->model && r->params->sample_shards > 0)
        return KACS_OK;
    if (!r->model)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s",
                         r->has_database
                             ? "the database has no genomes, and no others were read"
                             : "no genome is left once the bad ones are skipped or left out");
    if (r->total > KACS_MAX_GENOMES)
        return kacs_fail(error, KACS_ERROR_INPUT, "%zu genomes are past the limit of %d", r->total,
                         KACS_MAX_GENOMES);
    genomes->alphabet = r->model->alphabet;
    genomes->named_by_folder = r->params->names == KACS_NAMING_FOLDER;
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
                                 const kacs_input_params *params, const kacs_context *context,
                                 kacs_error *error)
{
    report r = {params,
                context,
                {context, error, KACS_OK},
                .renamings = {{context, .code = KACS_NOTICE_NAMED_BY_HEADER},
                              {context, .code = KACS_NOTICE_NAME_CUT}},
                .dispensed = {context, .code = KACS_NOTICE_ONLY_ANNOTATION},
                .empty_records = {context, .code = KACS_NOTICE_EMPTY_RECORDS},
                .ambiguous = {context, .code = KACS_NOTICE_AMBIGUOUS}};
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

/* NCBI has most assemblies twice: in GenBank as GCA_000005845.2, and in RefSeq as GCF_000005845.2.
 * A download holds both unless it is told otherwise, and they would form a cluster of their own. */

enum {
    PREFIX = sizeof "GCF_" - 1,
    KEY_ROOM = 32
};

/* The number of an assembly of this database, less its version, which twins need not share. The
 * queries have keys of their own. False if the genome is no such assembly. */
static bool key_of(const kacs_outcome *outcome, const kacs_input *input, const char *prefix,
                   char key[KEY_ROOM])
{
    if (!input->sources[outcome->source].is_found || strncmp(outcome->name, prefix, PREFIX) != 0)
        return false;
    const char *number = outcome->name + PREFIX;
    const size_t digits = strspn(number, "0123456789");
    (void)snprintf(key, KEY_ROOM, "%d%.*s", outcome->source < input->queries, (int)digits, number);
    return digits > 0 && number[digits] == '.';
}

bool kacs_twins_leave_out(kacs_outcome *outcomes, size_t count, const kacs_input *input,
                          const kacs_context *context)
{
    kacs_names keys = {kacs_allocate_zeroed(count, sizeof *keys.items), count};
    kacs_name_map refseq = {0};
    char key[KEY_ROOM];
    bool ok = keys.items != NULL;
    for (size_t n = 0; ok && n < count; n++)
        if (key_of(&outcomes[n], input, "GCF_", key))
            ok = (keys.items[n] = kacs_copy_text(key, strlen(key))) != NULL &&
                 kacs_name_map_add(&refseq, keys.items[n], n);
    kacs_notices twins = {context, .code = KACS_NOTICE_TWIN_ASSEMBLY};
    for (size_t n = 0; ok && n < count; n++) {
        const size_t twin = key_of(&outcomes[n], input, "GCA_", key)
                                ? kacs_name_map_get(&refseq, key)
                                : KACS_NO_NUMBER;
        if (twin != KACS_NO_NUMBER) {
            outcomes[n].state = KACS_OUTCOME_LEFT_OUT;
            kacs_notices_add(
                &twins, (kacs_notice){.genome = outcomes[twin].name, .other = outcomes[n].name});
        }
    }
    kacs_notices_report(&twins);
    kacs_name_map_free(&refseq);
    kacs_names_free(&keys);
    return ok;
}
