#include "compare/snps/qc.h"

#include "compare/snps/sample_groups.h"
#include "core/notices.h"

struct kacs_qc {
    const kacs_genomes *genomes;
    kacs_verdict *verdicts;
    uint64_t *n50s;
};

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
    if (!kacs_context_require(context, qc->n50s != NULL))
        return;
    for (size_t g = 0; g < count; g++)
        qc->n50s[g] = n50_of(&qc->genomes->items[g]);
    context->total = (double)count;
    qc->verdicts = kacs_samples_classify(qc->genomes, strand, context);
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
                           "the input is protein, but only DNA samples can be checked");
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
    free(qc);
}

void kacs_qc_get(const kacs_qc *qc, size_t genome, kacs_qc_row *row)
{
    *row = (kacs_qc_row){KACS_SAMPLE_UNCHECKED, .depth = NAN};
    if (genome >= qc->genomes->count)
        return;
    const kacs_verdict *verdict = &qc->verdicts[genome];
    const double depth = qc->genomes->items[genome].reads.base_depth;
    *row = (kacs_qc_row){verdict->status,
                         verdict->status == KACS_SAMPLE_OK ? NULL : &verdict->reason,
                         qc->n50s[genome],
                         depth > 0 ? depth : NAN,
                         verdict->groups[KACS_RANK_SPECIES],
                         verdict->groups[KACS_RANK_LINEAGE]};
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
