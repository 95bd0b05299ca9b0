#include "input/files/reader.h"

#include "assemble/assembly.h"
#include "core/memory.h"
#include "input/files/in_memory.h"

#include <stdlib.h>
#include <string.h>

/* The draft of a sample's files of reads. */

/* Hands the records of the request's file with this number to the sink. */
typedef kacs_status kacs_scan_fn(void *data, size_t number, kacs_parser_sink sink,
                                 kacs_error *error);

/* They would fill 300 GB of the temporary file. */
static const uint64_t MOST_LETTERS = UINT64_C(1) << 38;

typedef struct counter {
    const char *label;
    kacs_spool *spool;
    kacs_read_figures *figures;
} counter;

/* The context has the true cause of any failure of the spool. */
static kacs_status status_of(bool ok, kacs_error *error)
{
    return ok ? KACS_OK : kacs_explain(error, KACS_ERROR_CANCELLED);
}

static kacs_status begin_read(void *data, const kacs_header *header, kacs_error *error)
{
    (void)header;
    counter *c = data;
    if (++c->figures->reads + c->figures->bases > MOST_LETTERS)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: the reads of this sample have more than the limit of 274 billion "
                         "bases; subsample them",
                         c->label);
    return status_of(kacs_spool_end_read(c->spool), error);
}

static kacs_status add_letters(void *data, const uint8_t *symbols, size_t count, kacs_error *error)
{
    counter *c = data;
    c->figures->bases += count;
    return c->figures->bases > MOST_LETTERS
               ? begin_read(c, NULL, error)
               : status_of(kacs_spool_add(c->spool, symbols, count), error);
}

static kacs_status count_reads(const kacs_read_request *request, kacs_scan_fn *scan, void *data,
                               kacs_draft *draft, kacs_error *error)
{
    const char *label = kacs_location_label(request->locations);
    counter c = {label, kacs_spool_create(request->context, label), &draft->figures};
    kacs_status status = status_of(c.spool != NULL, error);
    for (size_t n = 0; n < request->location_count && status == KACS_OK; n++)
        status = scan(data, n, (kacs_parser_sink){begin_read, add_letters, &c, NULL}, error);
    if (status == KACS_OK)
        status = status_of(kacs_spool_end_read(c.spool) &&
                               kacs_reads_assemble(c.spool, request->params->min_count,
                                                   request->context, label, draft),
                           error);
    kacs_spool_free(c.spool);
    return status;
}

/* Sets `stored` if the store had the draft. Fails if that has no contigs. */
static kacs_status read_set_draft(const kacs_read_request *request, kacs_scan_fn *scan, void *data,
                                  kacs_draft *draft, bool *stored, kacs_error *error)
{
    kacs_context *context = request->context;
    const char *label = kacs_location_label(request->locations);
    if (request->params->strand == KACS_STRAND_FORWARD)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: these are reads, which come from both strands, so they cannot be "
                         "compared on the forward one alone",
                         label);
    kacs_draft_slot slot = {0}; /* the store knows reads by their files, so memory has no slot */
    kacs_status status =
        status_of(request->sequences ||
                      (kacs_draft_slot_find(&slot, request->locations, request->location_count,
                                            request->params, context) &&
                       kacs_draft_fetch(&slot, draft, context)),
                  error);
    *stored = draft->contigs != NULL;
    if (status != KACS_OK || *stored)
        return status;
    status = count_reads(request, scan, data, draft, error);
    if (status == KACS_OK && !draft->contigs)
        return kacs_reads_refuse(&draft->figures, request->params->min_count, label, context,
                                 error);
    return status == KACS_OK ? status_of(kacs_draft_keep(&slot, draft, context), error) : status;
}

/* ---- The genomes of a request ---- */

typedef struct reader {
    const kacs_read_request *request;
    kacs_record_file file;
    bool is_reads;
    kacs_draft draft;
    kacs_builder *builder;
} reader;

/* A genome from memory has its name for a path, and that may be "-". */
static const char *label_of(const kacs_read_request *request)
{
    return request->sequences ? request->locations->path : kacs_location_label(request->locations);
}

static kacs_status scan_memory(void *data, size_t number, kacs_parser_sink sink, kacs_error *error)
{
    (void)number;
    const kacs_read_request *request = ((const reader *)data)->request;
    return kacs_sequences_scan(request->sequences, request->sequence_count, label_of(request), sink,
                               request->context, error);
}

/* The contigs of the draft, or else the request's records. */
static kacs_status take_memory(reader *r, kacs_error *error)
{
    const char *label = label_of(r->request);
    const kacs_parser_sink sink = kacs_builder_begin_file(r->builder, label, NULL);
    const kacs_status status =
        r->is_reads ? kacs_draft_scan(&r->draft, label, sink, r->request->context, error)
                    : scan_memory(r, 0, sink, error);
    return status == KACS_OK ? kacs_builder_end_file(r->builder, error) : status;
}

/* Among reads, any FASTQ is more of them, however few it has. */
static kacs_status check_kind(reader *r, kacs_error *error)
{
    const kacs_read_request *request = r->request;
    const kacs_file_kind format = r->file.format;
    const bool is_text = format != KACS_FILE_SAM && format != KACS_FILE_BAM;
    if (r->is_reads ? format == KACS_FILE_FASTQ || !is_text : !request->preview)
        return KACS_OK;
    kacs_preview *preview = kacs_allocate(1, sizeof *preview);
    if (!preview)
        return kacs_fail_memory(error);
    kacs_status status = kacs_preview_take(preview, &r->file, r->request->params, false, error);
    if (status == KACS_OK && !preview->is_empty && preview->is_reads != r->is_reads)
        status = kacs_fail(error, KACS_ERROR_INPUT,
                           "%s: this is %s, and %s of the same sample is %s; give one or the other",
                           r->file.lines.label, r->is_reads ? "an assembly" : "reads",
                           kacs_location_label(request->locations),
                           r->is_reads ? "reads" : "an assembly");
    free(preview);
    return status;
}

/* The first file is open already. */
static kacs_status turn_to(reader *r, size_t number, kacs_error *error)
{
    const kacs_read_request *request = r->request;
    if (number == 0)
        return KACS_OK;
    kacs_status status = kacs_lines_close(&r->file.lines, KACS_OK, error);
    if (status == KACS_OK)
        status = kacs_record_file_open(&r->file, &request->locations[number], request->archive,
                                       request->params, request->context, error);
    return status == KACS_OK ? check_kind(r, error) : status;
}

static kacs_status scan_reads(void *data, size_t number, kacs_parser_sink sink, kacs_error *error)
{
    reader *r = data;
    const kacs_status status = turn_to(r, number, error);
    return status == KACS_OK ? kacs_record_file_scan(&r->file, sink, error) : status;
}

static kacs_status take_files(reader *r, kacs_error *error)
{
    const kacs_lines *lines = &r->file.lines;
    kacs_status status = KACS_OK;
    for (size_t n = 0; n < r->request->location_count && status == KACS_OK; n++) {
        status = turn_to(r, n, error);
        if (status == KACS_OK)
            status = kacs_record_file_scan(
                &r->file, kacs_builder_begin_file(r->builder, lines->label, lines->stream), error);
        if (status == KACS_OK)
            status = kacs_builder_end_file(r->builder, error);
    }
    return status;
}

/* A look at BAM uses it up, so it is taken only if the file will be opened again. */
static kacs_status open_first(reader *r, kacs_error *error)
{
    const kacs_read_request *request = r->request;
    kacs_preview *preview = request->preview;
    kacs_status status = kacs_record_file_open(&r->file, request->locations, request->archive,
                                               request->params, request->context, error);
    if (status != KACS_OK || !preview)
        return status;
    if (r->file.format == KACS_FILE_BAM && !request->defers)
        preview->is_reads = true;
    else
        status =
            kacs_preview_take(preview, &r->file, r->request->params, request->by_records, error);
    r->is_reads = preview->is_reads;
    return status;
}

static kacs_status look_at_memory(reader *r, kacs_error *error)
{
    const kacs_read_request *request = r->request;
    return kacs_takes_reads(request->params) && !request->by_records
               ? kacs_preview_sequences(request->sequences, request->sequence_count,
                                        label_of(request), request->params, request->context,
                                        &r->is_reads, error)
               : KACS_OK;
}

static kacs_status read_all(reader *r, kacs_file_genomes *file, kacs_error *error)
{
    const kacs_read_request *request = r->request;
    kacs_status status = request->sequences ? look_at_memory(r, error) : open_first(r, error);
    const bool reads = r->is_reads;
    if (status != KACS_OK || (reads && request->defers) ||
        (request->skips_assembly && r->file.format != KACS_FILE_FASTQ))
        return status;
    if (reads)
        status = read_set_draft(request, request->sequences ? scan_memory : scan_reads, r,
                                &r->draft, &file->stored, error);
    if (status != KACS_OK)
        return status;
    file->figures = r->draft.figures;
    file->by_records = request->by_records && !reads;
    r->builder = kacs_builder_create(request, file);
    if (!r->builder)
        return kacs_fail_memory(error);
    status = reads || request->sequences ? take_memory(r, error) : take_files(r, error);
    if (status == KACS_OK)
        status = kacs_builder_finish(r->builder, error);
    if (status == KACS_OK)
        file->genomes->from_reads = reads;
    return status;
}

kacs_status kacs_read_genomes(const kacs_read_request *request, kacs_file_genomes *file,
                              kacs_error *error)
{
    *file = (kacs_file_genomes){.line_word = request->sequences ? "number" : "line"};
    reader r = {request, .is_reads = request->is_reads};
    const kacs_status status = kacs_lines_close(&r.file.lines, read_all(&r, file, error), error);
    kacs_builder_free(r.builder);
    free(r.draft.contigs);
    if (status != KACS_OK)
        kacs_file_genomes_free(file);
    file->only_annotation = r.file.only_annotation;
    return status;
}

void kacs_file_genomes_free(kacs_file_genomes *file)
{
    for (size_t g = 0; g < file->count; g++)
        kacs_genome_free(&file->genomes[g]);
    free(file->genomes);
    free(file->skipped);
    *file = (kacs_file_genomes){0};
}
