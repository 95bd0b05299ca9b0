#include "input/files/read_set.h"

#include "assemble/assembly.h"
#include "assemble/figures.h"
#include "input/files/draft_store.h"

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
    if (++c->figures->reads + c->figures->letters > MOST_LETTERS)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: past the limit of 274 billion letters in a read set", c->label);
    return status_of(kacs_spool_end_read(c->spool), error);
}

static kacs_status add_letters(void *data, const uint8_t *symbols, size_t count, kacs_error *error)
{
    counter *c = data;
    c->figures->letters += count;
    return c->figures->letters > MOST_LETTERS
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

kacs_status kacs_read_set_draft(const kacs_read_request *request, kacs_scan_fn *scan, void *data,
                                kacs_draft *draft, bool *stored, kacs_error *error)
{
    kacs_context *context = request->context;
    const char *label = kacs_location_label(request->locations);
    if (request->params->strand == KACS_STRAND_FORWARD)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: these are reads, which come from both strands, so they cannot be "
                         "compared on the forward one alone",
                         label);
    kacs_draft_slot slot;
    kacs_status status =
        status_of(kacs_draft_slot_find(&slot, request->locations, request->location_count,
                                       request->params, context) &&
                      kacs_draft_fetch(&slot, draft, context),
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
