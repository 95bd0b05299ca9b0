/* The table of SNPs. Each genome is laid onto a reference or two, so the time grows with the
 * genomes and hardly with their pairs. For each species:
 *
 *   1. project its genomes onto its reference, and judge them;
 *   2. count all its pairs there, which also finds its lineages;
 *   3. count the pairs of each lineage again, on that lineage's reference;
 *   4. for a tree, count them all once more, on the sites that the species shares.
 *
 * A caller's reference or mask leaves out step 3, and a caller's core takes step 4 alone. */
#include "compare/snps/call.h"

#include "compare/snps/sample_groups.h"
#include "compare/snps/steps.h"
#include "compare/snps/table.h"
#include "core/budget.h"
#include "core/threads.h"

#include <string.h>

typedef struct calling {
    const kacs_snp_request *request;
    kacs_context *context;
    kacs_samples samples;
    kacs_close_counts *close; /* NULL unless the table is screened */
    uint32_t references;      /* that have served so far */
} calling;

kacs_snp_params kacs_snp_params_of(const kacs_options *options)
{
    const kacs_options *o = options;
    return (kacs_snp_params){o->reference, o->mask, o->core, o->no_filter, o->strand};
}

bool kacs_snp_check_input(const kacs_genomes *genomes, const kacs_snp_params *params,
                          kacs_context *context)
{
    const kacs_genomes *reference = params->reference;
    if (reference && reference->count != 1)
        return kacs_context_fail(context, KACS_ERROR_ARGUMENT,
                                 "the reference must be one genome, not %zu", reference->count);
    if (genomes->alphabet != KACS_ALPHABET_DNA ||
        (reference && reference->alphabet != KACS_ALPHABET_DNA))
        return kacs_context_fail(context, KACS_ERROR_INPUT,
                                 "the %s is protein, and SNPs are for DNA; use %s acs",
                                 genomes->alphabet != KACS_ALPHABET_DNA ? "input" : "reference",
                                 kacs_term_text(context, KACS_TERM_DISTANCE));
    return !reference || kacs_reads_check(reference, context);
}

/* ---- The table ---- */

static bool counts_on_core(const kacs_snp_request *request)
{
    return request->params->core >= 0 || request->tree_only;
}

/* Whether the counts come by way of the lineages that `kacs qc` finds. */
static bool meets_lineages(const kacs_snp_request *request)
{
    const kacs_snp_params *params = request->params;
    return !params->reference && !params->mask && !params->no_filter && !counts_on_core(request);
}

static bool needs_tree_counts(const kacs_snp_request *request)
{
    return request->for_tree && !counts_on_core(request) &&
           kacs_selection_is_all(&request->matrix->selection);
}

/* Where no pair can have any, they take no memory. */
static bool needs_imports(const kacs_snp_request *request)
{
    const kacs_genomes *genomes = request->matrix->genomes;
    const kacs_genomes *reference = request->params->reference;
    bool has_drafts = reference && !kacs_is_compact(reference->items);
    for (size_t g = 0; g < genomes->count; g++)
        has_drafts |= !kacs_is_compact(&genomes->items[g]);
    return has_drafts && !request->distances_only && !request->params->no_filter &&
           !counts_on_core(request);
}

static int64_t table_bytes(const kacs_snp_request *request)
{
    if (request->matrix->reach.is_screened)
        return 0;
    const size_t columns = (size_t)needs_tree_counts(request) + (size_t)needs_imports(request);
    return kacs_matrix_value_bytes(request->matrix, KACS_DETAILS_NONE) +
           (int64_t)(columns * kacs_selection_count(&request->matrix->selection) *
                     sizeof(uint32_t));
}

/* A pair of two species keeps the KACS_NO_COUNT that it starts with. */
static bool allocate_columns(const kacs_snp_request *request, bool has_groups)
{
    kacs_matrix *m = request->matrix;
    const size_t pairs = kacs_selection_count(&m->selection);
    if (!kacs_matrix_allocate(m, KACS_DETAILS_NONE) ||
        (needs_imports(request) &&
         (m->imports = kacs_allocate_zeroed(pairs, sizeof *m->imports)) == NULL) ||
        (needs_tree_counts(request) &&
         (m->tree_snps = kacs_allocate(pairs, sizeof *m->tree_snps)) == NULL))
        return false;
    m->bytes += table_bytes(request) - kacs_matrix_value_bytes(m, KACS_DETAILS_NONE);
    if (!has_groups)
        return true;
    memset(m->snps, 0xff, kacs_matrix_offset(m, m->replicates) * sizeof *m->snps);
    if (m->tree_snps)
        memset(m->tree_snps, 0xff, pairs * sizeof *m->tree_snps);
    return !request->for_tree || !kacs_selection_is_all(&m->selection) ||
           (m->heights = kacs_allocate_zeroed(m->count, (size_t)(m->replicates + 1) *
                                                            sizeof *m->heights)) != NULL;
}

static bool allocate_table(calling *c, bool has_groups)
{
    const kacs_snp_request *request = c->request;
    kacs_matrix *m = request->matrix;
    m->has_imports = !counts_on_core(request) && !request->distances_only;
    m->footprints = kacs_allocate_zeroed(m->count, sizeof(kacs_footprint *));
    if (m->footprints && m->reach.is_screened)
        return (c->close = kacs_close_counts_create(m, needs_imports(request), c->context)) != NULL;
    return kacs_context_require(c->context, m->footprints && allocate_columns(request, has_groups));
}

/* ---- One reference ---- */

static kacs_snp_entry entry_of(calling *c, kacs_snp_run *run)
{
    return (kacs_snp_entry){c->request->matrix, run, ++c->references, c->close,
                            c->request->tree_only};
}

static kacs_count_sink sink_of(kacs_snp_entry *entry)
{
    const size_t queries = entry->matrix->selection.queries;
    return (kacs_count_sink){queries ? queries : KACS_ALL_GENOMES, kacs_snp_enter_counts, entry};
}

static bool count_lineage(void *data, const kacs_lineage *lineage, kacs_snp_run *run,
                          const kacs_genome *reference)
{
    (void)lineage;
    if (!kacs_snp_run_is_on(run, reference))
        return true;
    kacs_snp_entry entry = entry_of(data, run);
    kacs_snp_summarise_reference(run, KACS_LEVEL_DETAIL);
    return kacs_snp_enter_footprints(&entry) && kacs_own_counts(run, true, sink_of(&entry));
}

static bool count_each_pair(calling *c, kacs_snp_entry *entry)
{
    const kacs_snp_run *run = entry->run;
    const kacs_count_sink sink = sink_of(entry);
    if (run->params.reference || run->params.mask)
        return kacs_own_counts(run, true, sink);
    kacs_lineages lineages;
    const bool ok = kacs_lineages_find(&lineages, run, sink) &&
                    kacs_lineages_align(&lineages, kacs_samples_all(&c->samples), sink.leading,
                                        count_lineage, c);
    if (ok && c->request->classifies && meets_lineages(c->request))
        kacs_sample_groups_label(c->samples.verdicts, &lineages);
    kacs_lineages_free(&lineages);
    return ok;
}

/* Only a reference that serves all pairs is worth a note. */
static kacs_level level_of(const calling *c, const kacs_snp_run *run)
{
    return c->references == 1 && run->snps->genomes->count == c->request->matrix->count
               ? KACS_LEVEL_NOTE
               : KACS_LEVEL_DETAIL;
}

static bool find_core(const calling *c, kacs_snp_run *run, bool summarises)
{
    if (!kacs_core_find(run))
        return false;
    if (summarises)
        return kacs_snp_summarise_core(run, level_of(c, run));
    kacs_snp_note_recombination(run);
    return true;
}

/* For a run that is aligned. */
static bool count_run(calling *c, kacs_snp_run *run, const kacs_genome *outgroup)
{
    const kacs_snp_request *request = c->request;
    kacs_snp_entry entry = entry_of(c, run);
    if (counts_on_core(request))
        return find_core(c, run, !request->clade) && kacs_snp_enter_footprints(&entry) &&
               kacs_own_counts(run, false, sink_of(&entry)) &&
               kacs_snp_enter_tree(&entry, outgroup, request->seed);
    if (!kacs_snp_enter_footprints(&entry) || !count_each_pair(c, &entry))
        return false;
    kacs_snp_summarise_reference(run, level_of(c, run));
    return !(request->matrix->tree_snps || request->matrix->replicates > 0) ||
           (find_core(c, run, false) && kacs_snp_enter_tree(&entry, outgroup, request->seed));
}

/* Once it is known whether the genomes are of several species. */
static bool open_table(calling *c)
{
    const kacs_snp_params *params = c->request->params;
    const bool has_species = !params->reference && c->samples.taxonomy.count > 1;
    if (has_species && params->mask)
        return kacs_context_fail(c->context, KACS_ERROR_INPUT,
                                 "the genomes belong to %zu species, but a mask fits only one "
                                 "genome; give that genome with %s",
                                 c->samples.taxonomy.count,
                                 kacs_term_text(c->context, KACS_TERM_REFERENCE));
    return c->request->matrix->footprints || allocate_table(c, has_species);
}

static bool count_species(void *data, kacs_snp_run *run, size_t species)
{
    calling *c = data;
    if (c->request->classifies && !meets_lineages(c->request) &&
        !kacs_sample_groups_find(&c->samples, run, species))
        return false;
    if (c->request->params->reference)
        return true; /* all are counted together, once they are judged */
    return open_table(c) && kacs_align_again(run, c->request->params) &&
           count_run(c, run,
                     c->request->matrix->heights
                         ? kacs_taxonomy_outgroup(&c->samples.taxonomy, c->samples.genomes, species)
                         : NULL);
}

static void count_on_one_reference(void *data)
{
    calling *c = data;
    const kacs_snp_request *request = c->request;
    const kacs_matrix *matrix = request->matrix;
    const kacs_snp_group all = {matrix->genomes,
                                request->clade ? request->clade->verdicts : c->samples.verdicts,
                                NULL, matrix->count};
    kacs_snp_run run;
    if (kacs_snp_run_open(&run, all, request->params, c->context) &&
        kacs_align_genomes(&run, kacs_reference_choose(&run)))
        count_run(c, &run, request->clade ? request->clade->outgroup : NULL);
    kacs_snp_run_close(&run);
}

/* ---- All genomes ---- */

static void note_groups(const calling *c)
{
    const size_t species = c->samples.taxonomy.count;
    if (species > 1)
        kacs_say(c->context, KACS_LEVEL_NOTE,
                 "the genomes belong to %zu species, and SNPs are counted only within a species",
                 species);
    else if (c->references > 1)
        kacs_say(c->context, KACS_LEVEL_DETAIL,
                 "the genomes belong to several lineages, and the SNPs within each are counted on "
                 "a reference from that lineage");
}

static void count_samples(calling *c)
{
    const kacs_snp_params *params = c->request->params;
    kacs_context *context = c->context;
    if (!kacs_samples_group(&c->samples, c->request->matrix->genomes, params->strand, context))
        return;
    c->request->matrix->verdicts = c->samples.verdicts;
    if (kacs_samples_judge(&c->samples, count_species, c, context) &&
        (!c->request->classifies ||
         kacs_sample_groups_number(c->samples.verdicts, c->samples.genomes, context)) &&
        open_table(c) &&
        (!params->reference ||
         kacs_threads_run(context, context->threads, count_on_one_reference, c)) &&
        (!c->close || kacs_close_counts_finish(c->close)) && !params->reference)
        note_groups(c);
    c->samples.verdicts = NULL; /* they are the table's */
}

bool kacs_snps_fill(const kacs_snp_request *request, kacs_forecast *forecast, kacs_context *context)
{
    calling c = {request, .context = context};
    const int64_t bytes = table_bytes(request);
    if (!kacs_snp_check_input(request->matrix->genomes, request->params, context))
        return false;
    if (!kacs_budget_fits(context, bytes))
        return kacs_budget_refuse(context, bytes, NULL, "the SNPs of these genomes need at least");
    const int64_t held = context->held;
    context->held += bytes;
    context->total = 2 * (double)request->matrix->count;
    if (forecast)
        kacs_snps_forecast(request, forecast, context);
    else if (!request->clade)
        count_samples(&c);
    else if (allocate_table(&c, true))
        kacs_threads_run(context, context->threads, count_on_one_reference, &c);
    kacs_close_counts_free(c.close);
    kacs_samples_free(&c.samples);
    context->held = held;
    return kacs_context_advance(context, context->total);
}
