#include "compare/snps/qc.h"

#include "compare/snps/lineages.h"
#include "compare/snps/samples.h"
#include "core/notices.h"

struct kacs_qc {
    const kacs_genomes *genomes;
    kacs_verdict *verdicts;
    uint64_t *n50s;
    uint32_t *species; /* until they are numbered, one genome of the group */
    uint32_t *lineages;
};

static bool take_lineages(void *data, kacs_snp_run *run, size_t species)
{
    (void)species;
    const kacs_qc *qc = data;
    kacs_lineages lineages;
    const bool ok = kacs_lineages_find(&lineages, run, (kacs_count_sink){0});
    for (size_t g = run->snps->genomes->count; ok && g-- > 0;) /* one at home stands for each */
        lineages.items[lineages.homes[g]].members[0] = run->members[g];
    for (size_t g = 0; ok && g < run->snps->genomes->count; g++) {
        qc->species[run->members[g]] = run->members[0];
        qc->lineages[run->members[g]] = lineages.items[lineages.homes[g]].members[0];
    }
    kacs_lineages_free(&lineages);
    return kacs_context_running(run->context);
}

typedef struct group {
    size_t size;
    const char *name; /* the first of its genomes' */
    uint32_t label;
} group;

static int largest_first(const void *first, const void *second)
{
    const group *a = first;
    const group *b = second;
    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    return a->size > 0 ? strcmp(a->name, b->name) : 0;
}

static bool number_groups(uint32_t *labels, const kacs_genomes *genomes)
{
    const size_t count = genomes->count;
    group *groups = kacs_allocate_zeroed(count, sizeof *groups);
    uint32_t *numbers = kacs_allocate(count, sizeof *numbers);
    const bool ok = groups && numbers;
    for (size_t g = 0; ok && g < count; g++) {
        group *own = &groups[labels[g]];
        const char *name = genomes->items[g].name;
        *own = (group){own->size + 1, own->name && strcmp(own->name, name) < 0 ? own->name : name,
                       labels[g]};
    }
    if (ok)
        qsort(groups, count, sizeof *groups, largest_first);
    for (size_t n = 0; ok && n < count && groups[n].size > 0; n++)
        numbers[groups[n].label] = (uint32_t)n + 1;
    for (size_t g = 0; ok && g < count; g++)
        labels[g] = numbers[labels[g]];
    free(groups);
    free(numbers);
    return ok;
}

/* The greatest length such that records at least as long have half of the letters. */
static uint64_t n50_of(const kacs_genome *genome)
{
    uint64_t n50 = 0;
    for (uint64_t bit = UINT64_C(1) << 30; bit > 0; bit /= 2) {
        int64_t balance = 0;
        for (const kacs_record *r = genome->records; r < genome->records + genome->record_count;
             r++)
            balance += r->length >= n50 + bit ? r->length : -(int64_t)r->length;
        n50 += balance >= 0 ? bit : 0;
    }
    return n50;
}

static void fill(kacs_qc *qc, kacs_strand strand, kacs_context *context)
{
    const size_t count = qc->genomes->count;
    qc->n50s = kacs_allocate(count, sizeof *qc->n50s);
    qc->species = kacs_allocate(count, sizeof *qc->species);
    qc->lineages = kacs_allocate(count, sizeof *qc->lineages);
    if (!kacs_context_require(context, qc->n50s && qc->species && qc->lineages))
        return;
    for (uint32_t g = 0; g < count; g++) {
        qc->n50s[g] = n50_of(&qc->genomes->items[g]);
        qc->species[g] = qc->lineages[g] = g;
    }
    context->total = (double)count;
    kacs_samples samples;
    if (kacs_samples_group(&samples, qc->genomes, strand, context) &&
        kacs_samples_judge(&samples, take_lineages, qc, context))
        kacs_context_require(context, number_groups(qc->species, qc->genomes) &&
                                          number_groups(qc->lineages, qc->genomes));
    qc->verdicts = samples.verdicts;
    samples.verdicts = NULL;
    kacs_samples_free(&samples);
    kacs_context_advance(context, context->total);
}

kacs_status kacs_qc_compute(const kacs_genomes *genomes, const kacs_options *options, kacs_qc **qc,
                            kacs_error *error)
{
    *qc = NULL;
    kacs_context context;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status == KACS_OK && genomes->alphabet != KACS_ALPHABET_DNA)
        status = kacs_fail(error, KACS_ERROR_INPUT,
                           "the input is protein, and only samples of DNA can be checked");
    if (status == KACS_OK && genomes->count > 1)
        status = kacs_genomes_check_names(genomes, 0, &context, error);
    if (status != KACS_OK)
        return status;
    kacs_qc *result = kacs_allocate(1, sizeof *result);
    if (!result)
        return kacs_fail_memory(error);
    *result = (kacs_qc){.genomes = genomes};
    context.held = kacs_genomes_bytes(genomes);
    fill(result, options->strand, &context);
    status = kacs_context_finish(&context, error);
    if (status == KACS_OK)
        *qc = result;
    else
        kacs_qc_free(result);
    return status;
}

void kacs_qc_free(kacs_qc *qc)
{
    if (!qc)
        return;
    free(qc->verdicts);
    free(qc->n50s);
    free(qc->species);
    free(qc->lineages);
    free(qc);
}

void kacs_qc_get(const kacs_qc *qc, size_t genome, kacs_qc_row *row)
{
    *row = (kacs_qc_row){KACS_SAMPLE_UNCHECKED, .depth = NAN};
    if (genome >= qc->genomes->count)
        return;
    const kacs_verdict *verdict = &qc->verdicts[genome];
    const double depth = qc->genomes->items[genome].reads.base_depth;
    *row = (kacs_qc_row){
        verdict->status,     verdict->status == KACS_SAMPLE_OK ? NULL : &verdict->reason,
        qc->n50s[genome],    depth > 0 ? depth : NAN,
        qc->species[genome], qc->lineages[genome]};
}

static void put_row(kacs_cells *cells, const kacs_qc *qc, size_t genome)
{
    kacs_qc_row row;
    kacs_qc_get(qc, genome, &row);
    kacs_cells_put_name(cells, genome);
    kacs_cells_put_text(cells, kacs_sample_status_name(row.status));
    kacs_cells_put_text(cells, row.reason ? kacs_notice_reason(row.reason).message : NULL);
    kacs_cells_put_integer(cells, kacs_genomes_length(qc->genomes, genome));
    kacs_cells_put_integer(cells, kacs_genomes_records(qc->genomes, genome));
    kacs_cells_put_integer(cells, row.n50);
    kacs_cells_put_integer(cells, kacs_genomes_ambiguous(qc->genomes, genome));
    kacs_cells_put_real(cells, row.depth, 1);
    kacs_cells_put_integer(cells, row.species);
    kacs_cells_put_integer(cells, row.lineage);
    kacs_cells_end_row(cells);
}

kacs_status kacs_qc_tabulate(const kacs_qc *qc, const kacs_options *options, kacs_outlet outlet,
                             kacs_error *error)
{
    static const kacs_heading headings[] = {
        {"genome", .type = KACS_VALUE_TEXT},       {"status", .type = KACS_VALUE_TEXT},
        {"reason", .type = KACS_VALUE_TEXT},       {"bases", .type = KACS_VALUE_INTEGER},
        {"contigs", .type = KACS_VALUE_INTEGER},   {"n50", .type = KACS_VALUE_INTEGER},
        {"ambiguous", .type = KACS_VALUE_INTEGER}, {"depth", .type = KACS_VALUE_REAL},
        {"species", .type = KACS_VALUE_INTEGER},   {"lineage", .type = KACS_VALUE_INTEGER}};
    kacs_context context;
    const kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    kacs_cells cells;
    if (!kacs_cells_open(&cells, outlet, headings, sizeof headings / sizeof *headings,
                         kacs_genomes_names(qc->genomes), &context))
        return kacs_context_finish(&context, error);
    for (size_t g = 0; g < qc->genomes->count; g++)
        put_row(&cells, qc, g);
    return kacs_cells_close(&cells, error);
}

kacs_status kacs_qc_write(const kacs_qc *qc, const kacs_options *options, FILE *stream,
                          kacs_error *error)
{
    return kacs_qc_tabulate(qc, options, (kacs_outlet){.stream = stream}, error);
}
