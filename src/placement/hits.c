/* The public way to search, and the table of hits. */
#include "placement/search.h"

#include "core/threads.h"
#include "input/input.h"
#include "pairs/columns.h"
#include "placement/add.h"

static const double BUILDING_SHARE = 0.8; /* of the work, where the database is a temporary one */

typedef struct searching {
    kacs_database *database;
    size_t wanted;
    kacs_hits *hits;
    kacs_context *context;
} searching;

static bool refuse_protein(const char *label, kacs_context *context)
{
    return kacs_context_fail(context, KACS_ERROR_INPUT,
                             "%s: this is protein, but a database search needs DNA; for proteins, "
                             "compute the distances of queries with %s subs",
                             label, kacs_term_text(context, KACS_TERM_DISTANCE));
}

/* The files of a folder are genomes, and so are the records of one file. */
static kacs_genomes *read_sequences(const char *path, const kacs_options *given,
                                    kacs_context *context)
{
    kacs_options options = *given;
    options.on_demand = true;
    options.translate = false;
    kacs_input *input = NULL;
    kacs_genomes *genomes = NULL;
    kacs_error error;
    kacs_status status = kacs_input_create_with(&options, &input, &error);
    if (status == KACS_OK)
        status = kacs_input_add_path(input, path, NULL, &error);
    if (status == KACS_OK && !kacs_is_folder(path))
        kacs_input_split(input, 0);
    if (status == KACS_OK)
        status = kacs_genomes_read(input, &options, &genomes, &error);
    if (status == KACS_OK && genomes->count > 1)
        status = kacs_genomes_check_names(genomes, 0, context, &error);
    kacs_input_free(input);
    if (kacs_context_check(context, status, &error))
        return genomes;
    kacs_genomes_free(genomes);
    return NULL;
}

static kacs_database *build_database(const char *path, const kacs_options *options,
                                     kacs_context *context)
{
    kacs_genomes *genomes = read_sequences(path, options, context);
    kacs_database *database =
        genomes ? kacs_database_open(path, KACS_ACCESS_TEMPORARY, context) : NULL;
    if (database) {
        const int64_t held = context->held;
        size_t added = 0;
        context->held += kacs_genomes_bytes(genomes);
        kacs_context_begin_part(context, 0, BUILDING_SHARE);
        kacs_add_genomes(database, genomes, &added, context);
        kacs_context_begin_part(context, BUILDING_SHARE, 1 - BUILDING_SHARE);
        context->held = held;
    }
    kacs_genomes_free(genomes);
    return database;
}

static void search_all(void *data)
{
    const searching *s = data;
    kacs_context *context = s->context;
    const size_t count = s->hits->queries->count;
    const double start = context->start;
    const double each = context->share / (double)count;
    for (size_t query = 0; query < count && kacs_context_running(context); query++) {
        kacs_context_begin_part(context, start + each * (double)query, 0);
        kacs_hits_append(s->database, query, s->wanted, s->hits, context);
    }
    kacs_context_begin_part(context, 1, 0);
}

static void search(const char *path, const kacs_options *options, kacs_hits *hits,
                   kacs_context *context)
{
    if (hits->queries->alphabet == KACS_ALPHABET_PROTEIN) {
        refuse_protein(hits->queries->items->label, context);
        return;
    }
    searching s = {kacs_is_database(path) ? kacs_database_open(path, KACS_ACCESS_READ, context)
                                          : build_database(path, options, context),
                   options->nearest ? (size_t)options->nearest : KACS_DEFAULT_HITS, hits, context};
    kacs_alphabet alphabet = KACS_ALPHABET_AUTO;
    if (kacs_context_running(context) && kacs_database_alphabet(s.database, &alphabet, context) &&
        (alphabet != KACS_ALPHABET_PROTEIN || refuse_protein(path, context)))
        kacs_threads_run(context, context->threads, search_all, &s);
    kacs_database_close(s.database);
}

kacs_status kacs_hits_compute(const char *database, const kacs_genomes *queries,
                              const kacs_options *options, kacs_hits **hits, kacs_error *error)
{
    *hits = NULL;
    kacs_context context;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status == KACS_OK && queries->count != 1)
        status = kacs_genomes_check_names(queries, 0, &context, error);
    if (status != KACS_OK)
        return status;
    kacs_hits *result = kacs_allocate(1, sizeof *result);
    if (!result)
        return kacs_fail_memory(error);
    *result = (kacs_hits){.queries = queries};
    context.held = kacs_genomes_bytes(queries);
    search(database, options, result, &context);
    status = kacs_context_finish(&context, error);
    if (status == KACS_OK)
        *hits = result;
    else
        kacs_hits_free(result);
    return status;
}

void kacs_hits_free(kacs_hits *hits)
{
    if (!hits)
        return;
    for (size_t row = 0; row < hits->count; row++)
        free(hits->rows[row].name);
    free(hits->rows);
    free(hits);
}

size_t kacs_hits_count(const kacs_hits *hits)
{
    return hits->count;
}

void kacs_hits_get(const kacs_hits *hits, size_t row, kacs_hit *hit)
{
    *hit = row < hits->count ? hits->rows[row].hit : (kacs_hit){0, NULL, NAN, NAN, NAN, NAN};
}

static void put_hit(kacs_cells *cells, const kacs_hits *hits, const kacs_hit *hit)
{
    const int of_shares = kacs_column_heading(KACS_COLUMN_COVERED_X).decimals;
    kacs_cells_put_text(cells, kacs_genomes_name(hits->queries, hit->query));
    kacs_cells_put_text(cells, hit->genome);
    kacs_cells_put_real(cells, hit->ani, kacs_column_heading(KACS_COLUMN_ANI).decimals);
    kacs_cells_put_real(cells, hit->covered_query, of_shares);
    kacs_cells_put_real(cells, hit->covered_genome, of_shares);
    kacs_cells_put_real(cells, hit->snps, 0);
    kacs_cells_end_row(cells);
}

kacs_status kacs_hits_tabulate(const kacs_hits *hits, const kacs_options *options,
                               kacs_outlet outlet, kacs_error *error)
{
    static const kacs_heading headings[] = {{"query", .type = KACS_VALUE_TEXT},
                                            {"genome", .type = KACS_VALUE_TEXT},
                                            {"ani", .type = KACS_VALUE_REAL},
                                            {"covered_query", .type = KACS_VALUE_REAL},
                                            {"covered_genome", .type = KACS_VALUE_REAL},
                                            {"snps", .type = KACS_VALUE_REAL}};
    kacs_context context;
    const kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    kacs_cells cells;
    if (!kacs_cells_open(&cells, outlet, headings, sizeof headings / sizeof *headings,
                         (kacs_name_list){0}, &context))
        return kacs_context_finish(&context, error);
    for (size_t row = 0; row < hits->count; row++)
        put_hit(&cells, hits, &hits->rows[row].hit);
    return kacs_cells_close(&cells, error);
}

kacs_status kacs_hits_write(const kacs_hits *hits, const kacs_options *options, FILE *stream,
                            kacs_error *error)
{
    return kacs_hits_tabulate(hits, options, (kacs_outlet){.stream = stream}, error);
}
