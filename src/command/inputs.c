/* From the operands and the options of a command to its genomes. */
#include "command/session.h"

#include "sketch/hash_counts.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static kacs_status add_genome(kacs_input *input, const kacs_operand *o, kacs_error *error)
{
    return o->sequences
               ? kacs_input_add_sequences(input, o->name, o->sequences, o->sequence_count, error)
               : kacs_input_add_path(input, o->path, o->name, error);
}

static kacs_status add_operand(kacs_session *s, const kacs_operand *o)
{
    switch (o->kind) {
    case LIST_FILE:
        return kacs_input_add_list(s->input, o->path, &s->error);
    case SAMPLE_SHEET:
        return kacs_input_add_samples(s->input, o->path, &s->error);
    default:
        return add_genome(s->input, o, &s->error);
    }
}

static kacs_status refuse_several(kacs_session *s, const char *path)
{
    return kacs_fail(&s->error, KACS_ERROR_INPUT,
                     "%s: this holds several genomes, and 'kacs %s' takes one here", path,
                     s->command->name);
}

static kacs_status add_operands(kacs_session *s, bool queries)
{
    kacs_status status = KACS_OK;
    for (size_t n = 0; n < s->args.operand_count && status == KACS_OK; n++) {
        const kacs_operand *o = &s->args.operands[n];
        if ((o->kind == QUERY_GENOME) != queries)
            continue;
        status = add_operand(s, o);
        if (status == KACS_OK && s->command->file_count && kacs_input_count(s->input) != n + 1)
            return refuse_several(s, o->path);
    }
    return status;
}

static bool is_standard_input(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

/* A second reader would find it empty, and an empty mask is no error. */
kacs_status kacs_session_check_standard_input(kacs_session *s)
{
    int readers = is_standard_input(s->args.reference.path) +
                  is_standard_input(s->args.options.mask) + is_standard_input(s->args.metadata) +
                  is_standard_input(s->args.previous) + is_standard_input(s->args.database) +
                  is_standard_input(s->args.matrix);
    for (const kacs_operand *o = s->args.operands; o < s->args.operands + s->args.operand_count;
         o++)
        readers += o->kind >= LIST_FILE && is_standard_input(o->path);
    for (size_t n = 0; s->input && n < kacs_input_count(s->input); n++)
        readers += is_standard_input(kacs_input_path(s->input, n));
    return readers > 1 ? kacs_fail(&s->error, KACS_ERROR_ARGUMENT,
                                   "standard input ('-') can be read only once")
                       : KACS_OK;
}

kacs_status kacs_session_gather(kacs_session *s)
{
    const kacs_command *c = s->command;
    if (s->args.operand_count == 0 || (c->file_count && s->args.operand_count != c->file_count))
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT, "expected %s; see 'kacs %s --help'",
                         c->operands, c->name);
    kacs_status status = kacs_input_create_with(&s->args.options, &s->input, &s->error);
    if (status == KACS_OK)
        status = add_operands(s, true);
    if (status != KACS_OK)
        return status;
    s->query_files = kacs_input_count(s->input);
    kacs_input_end_queries(s->input, s->args.query_records);
    status = add_operands(s, false);
    return status == KACS_OK ? kacs_session_check_standard_input(s) : status;
}

/* It is one genome, even where the others are records, and cannot be done without. */
static kacs_status read_reference(kacs_session *s)
{
    kacs_options options = s->args.options;
    options.records = options.skip_bad = false;
    kacs_input *input = NULL;
    kacs_status status = kacs_input_create_with(&options, &input, &s->error);
    if (status == KACS_OK)
        status = add_genome(input, &s->args.reference, &s->error);
    if (status == KACS_OK)
        status = kacs_genomes_read(input, &options, &s->reference, &s->error);
    if (status == KACS_OK && kacs_genomes_count(s->reference) > 1)
        status = kacs_fail(&s->error, KACS_ERROR_INPUT,
                           "%s: this holds several genomes, and --reference takes one",
                           s->args.reference.path);
    s->args.options.reference = s->reference;
    s->share = 0; /* the genomes are still to be read */
    kacs_input_free(input);
    return status;
}

/* The operand that gave the only file beside the queries, if nothing has settled what that holds.
 */
static const kacs_operand *lone_operand(const kacs_session *s)
{
    if (s->command->file_count || s->args.options.records || s->args.options.sample_shards ||
        kacs_input_count(s->input) != s->query_files + 1 ||
        kacs_input_is_settled(s->input, s->query_files))
        return NULL;
    const kacs_operand *o = s->args.operands;
    while (o->kind == QUERY_GENOME)
        o++;
    return o;
}

static bool names_its_file(const kacs_session *s, const kacs_operand *o)
{
    return o->kind == GENOME && !o->name &&
           strcmp(o->path, kacs_input_path(s->input, s->query_files)) == 0;
}

/* One genome has no matrix, and is the nearest to any query. So whoever names one file means its
 * records. A list or a folder of one file is more often a draft whose fellows are missing. */
static bool implies_records(const kacs_session *s, const kacs_operand *lone)
{
    return lone && !s->args.database && (!s->query_files || s->args.options.nearest) &&
           names_its_file(s, lone);
}

static kacs_status tell_of_lone_file(kacs_session *s, const kacs_operand *lone)
{
    const size_t last = kacs_genomes_count(s->genomes) - 1;
    const char *path = kacs_input_path(s->input, s->query_files);
    const uint64_t records = kacs_genomes_records(s->genomes, last);
    if (implies_records(s, lone) && last > s->args.options.queries)
        kacs_say(
            &s->context, KACS_LEVEL_NOTE,
            "only one file was given, so each sequence in it is treated as a genome (--records)");
    if ((implies_records(s, lone) && s->command->bit != QC) || records < 2 ||
        kacs_genomes_is_from_reads(s->genomes, last))
        return KACS_OK;
    if (!s->query_files && s->command->bit != QC && !s->args.database)
        return kacs_fail(
            &s->error, KACS_ERROR_INPUT,
            "%s has only the file %s, which is one genome of %" PRIu64
            " contigs; add the other genomes, or give --records if each sequence is a genome",
            strcmp(lone->path, "-") == 0 ? "the list" : lone->path, path, records);
    kacs_say(&s->context, s->command->bit == SEARCH ? KACS_LEVEL_DETAIL : KACS_LEVEL_NOTE,
             "%s is treated as one genome of %" PRIu64
             " contigs; give --records if each sequence is a genome",
             path, records);
    return KACS_OK;
}

static void tell_of_whole_queries(kacs_session *s)
{
    for (size_t q = 0; q < s->args.options.queries; q++) {
        if (kacs_genomes_records(s->genomes, q) > 1 && !kacs_genomes_is_from_reads(s->genomes, q)) {
            kacs_say(&s->context, KACS_LEVEL_NOTE,
                     "each query file is treated as one genome; give --query-records if each "
                     "sequence in it is a query");
            return;
        }
    }
}

static kacs_status check_naming(kacs_session *s, bool implied)
{
    const kacs_options *options = &s->args.options;
    bool may_have_records = options->records || s->args.query_records || s->command->bit == SEARCH;
    for (size_t n = s->query_files; n < kacs_input_count(s->input); n++)
        may_have_records |= kacs_input_is_settled(s->input, n);
    if (options->names >= KACS_NAMING_WORD && !may_have_records)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT,
                         "--names word and header name single sequences, so they need --records");
    if (options->names == KACS_NAMING_FOLDER && (options->records || implied))
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT,
                         "--names folder needs two or more files, and does not go with --records");
    return KACS_OK;
}

/* Skipped files and downloads of viruses may leave other numbers than the command line had. */
static kacs_status count_genomes(kacs_session *s)
{
    size_t *queries = &s->args.options.queries;
    const size_t count = kacs_genomes_count(s->genomes);
    while (*queries < count && kacs_genomes_file(s->genomes, *queries) < s->query_files)
        ++*queries;
    if (s->query_files && !*queries)
        return kacs_fail(&s->error, KACS_ERROR_INPUT,
                         "no query is left once the bad ones are skipped");
    if (s->query_files && *queries == count && s->query_files < kacs_input_count(s->input))
        return kacs_fail(&s->error, KACS_ERROR_INPUT,
                         "no genome is left to compare the queries with");
    for (size_t g = 1; s->command->file_count && g < count; g++)
        if (kacs_genomes_file(s->genomes, g) == kacs_genomes_file(s->genomes, g - 1))
            return refuse_several(s, s->args.operands[kacs_genomes_file(s->genomes, g)].path);
    return KACS_OK;
}

/* Genomes of one kind do, and contigs seldom. */
static bool have_like_lengths(const kacs_genomes *records)
{
    const size_t count = kacs_genomes_count(records);
    uint64_t longest = 0;
    size_t long_ones = 0;
    for (size_t r = 0; r < count; r++)
        longest =
            kacs_genomes_length(records, r) > longest ? kacs_genomes_length(records, r) : longest;
    for (size_t r = 0; r < count; r++)
        long_ones += 4 * kacs_genomes_length(records, r) > 3 * longest;
    return 2 * long_ones > count;
}

/* Whether most have a name that assemblers give, or a title as in GenBank. */
static bool are_named_as_contigs(const kacs_genomes *records)
{
    static const char *const patterns[] = {"*contig*",       "*scaffold*",         "node_[0-9]*",
                                           "ctg*[0-9]*",     "[pu]tg[0-9]*",       "tig[0-9]*",
                                           "k[0-9]*_[0-9]*", "* shotgun sequence*"};
    size_t named = 0;
    for (const kacs_genome *r = records->items; r < records->items + records->count; r++) {
        bool matches = false;
        for (size_t n = 0; n < sizeof patterns / sizeof *patterns; n++)
            matches |= fnmatch(patterns[n], r->header ? r->header : r->name, FNM_CASEFOLD) == 0;
        named += matches;
    }
    return 2 * named > records->count;
}

/* Unlike a matrix, a check of one draft makes sense. */
static kacs_status read_as_one_draft(kacs_session *s, const kacs_operand *lone)
{
    struct stat file;
    if (is_standard_input(lone->path) || stat(lone->path, &file) != 0 || !S_ISREG(file.st_mode))
        return kacs_fail(&s->error, KACS_ERROR_INPUT,
                         "%s: the sequences seem to be the contigs of one genome; give it as a "
                         "file instead of a pipe, or give --records if each sequence is a genome",
                         lone->path);
    kacs_genomes_free(s->genomes);
    kacs_input_free(s->input);
    s->genomes = NULL;
    const kacs_status status = kacs_session_gather(s);
    return status == KACS_OK ? kacs_genomes_read(s->input, &s->args.options, &s->genomes, &s->error)
                             : status;
}

/* The genomes of a collection are related and of like lengths, and the contigs of a draft are
 * neither. Where the two signs disagree, only the names can tell. */
static kacs_status settle_lone_file(kacs_session *s, const kacs_operand *lone)
{
    const kacs_genomes *records = s->genomes;
    bool are_related = false;
    if (records->count < 2 || records->alphabet != KACS_ALPHABET_DNA)
        return KACS_OK;
    if (!kacs_records_are_related(records, &are_related))
        return kacs_fail_memory(&s->error);
    if (are_related == have_like_lengths(records))
        return are_related ? KACS_OK : read_as_one_draft(s, lone);
    if (are_named_as_contigs(records))
        return read_as_one_draft(s, lone);
    return kacs_fail(&s->error, KACS_ERROR_INPUT,
                     "%s: cannot tell whether its %zu sequences are genomes or the contigs of one; "
                     "give --records if each is a genome, or else name the file in a --list",
                     lone->path, records->count);
}

kacs_status kacs_session_read_genomes(kacs_session *s)
{
    kacs_options *options = &s->args.options;
    const kacs_operand *lone = lone_operand(s);
    if (implies_records(s, lone))
        kacs_input_split(s->input, s->query_files);
    kacs_status status = check_naming(s, implies_records(s, lone));
    if (status == KACS_OK && s->args.reference.path)
        status = read_reference(s);
    options->on_demand = !s->command->file_count;
    if (status == KACS_OK)
        status = kacs_genomes_read(s->input, options, &s->genomes, &s->error);
    if (status == KACS_OK && s->command->bit == QC && implies_records(s, lone))
        status = settle_lone_file(s, lone);
    if (status == KACS_OK)
        status = count_genomes(s);
    if (status == KACS_OK && options->records)
        tell_of_whole_queries(s);
    return status == KACS_OK && lone ? tell_of_lone_file(s, lone) : status;
}

kacs_status kacs_session_read_previous(kacs_session *s)
{
    const kacs_status status =
        s->args.previous ? kacs_previous_read(s->args.previous, &s->previous, &s->error) : KACS_OK;
    s->args.options.previous = s->previous;
    return status;
}

kacs_status kacs_session_read_metadata(kacs_session *s, const kacs_matrix *matrix)
{
    if (!s->args.metadata)
        return KACS_OK;
    const size_t count = matrix ? kacs_matrix_count(matrix) : kacs_genomes_count(s->genomes);
    const char **names = kacs_allocate_zeroed(count, sizeof *names);
    if (!names)
        return kacs_fail_memory(&s->error);
    for (size_t x = 0; x < count; x++)
        names[x] = matrix ? kacs_matrix_name(matrix, x) : kacs_genomes_name(s->genomes, x);
    const kacs_status status = kacs_metadata_read(s->args.metadata, names, count, &s->args.options,
                                                  &s->metadata, &s->error);
    s->args.options.metadata = s->metadata;
    free(names);
    return status;
}
