/* What a store holds, as a table with a row for each setting. */
#include "compare/engine/engine.h"
#include "core/writer.h"
#include "store/block.h"
#include "store/store.h"

#include <inttypes.h>

typedef struct summary {
    kacs_writer writer;
    bool begun;
    kacs_evidence_key key;
    uint64_t genomes;
    uint64_t results;
    size_t rows;
    kacs_shortlist outdated; /* rows */
} summary;

/* NULL if this release has no such engine. */
static const kacs_engine *engine_of(unsigned id)
{
    const kacs_engine *const engines[] = {&kacs_lambda_engine, &kacs_site_engine,
                                          &kacs_ortholog_engine, NULL};
    const kacs_engine *const *engine = engines;
    while (*engine && (*engine)->id != id)
        engine++;
    return *engine;
}

static void put_setting(summary *s)
{
    const kacs_evidence_key *r = &s->key;
    if (!s->begun)
        kacs_put_text(&s->writer, "distance\tk\tmodel\tmethod\tstrand\tbootstrap\tseed\tindexed_"
                                  "genomes\tordered_pairs\n");
    s->begun = true;
    if (s->genomes == 0)
        return;
    const kacs_engine *engine = engine_of(r->engine);
    kacs_put_text(&s->writer, engine ? engine->name : "unknown");
    s->rows++;
    if (engine && r->revision && r->revision != engine->revision)
        kacs_shortlist_add(&s->outdated, 0, "row %zu (%s, revision %d)", s->rows, engine->name,
                           r->revision);
    if (engine && engine->uses_errors)
        kacs_put_format(&s->writer, "\t%d\t%s\t%s", r->errors, r->edit ? "edit" : "hamming",
                        r->greedy ? "greedy" : "exact");
    else
        kacs_put_text(&s->writer, "\tNA\tNA\tNA");
    kacs_put_format(&s->writer, "\t%s\t%" PRIu32 "\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\n",
                    r->both_strands ? "both" : "forward", r->replicates, r->seed, s->genomes,
                    s->results);
    s->genomes = s->results = 0;
}

static kacs_status count_row(void *data, const kacs_block *row, kacs_error *error)
{
    (void)error;
    summary *s = data;
    if (kacs_key_compare(&s->key, &row->key) != 0)
        put_setting(s);
    s->key = row->key;
    s->genomes++;
    s->results += row->count;
    return KACS_OK;
}

kacs_status kacs_store_describe(const char *store, const kacs_options *options, FILE *stream,
                                kacs_error *error)
{
    kacs_context context;
    const kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    kacs_store_scan scan = {.context = &context};
    summary s = {.outdated = {.most = KACS_NAMED_GENOMES}};
    kacs_writer_open(&s.writer, stream);
    const bool ok = kacs_files_visit(store, kacs_store_scan_add, &scan, &context) &&
                    kacs_store_scan_run(&scan, count_row, &s);
    if (ok)
        put_setting(&s);
    const kacs_status written = kacs_writer_close(&s.writer, error);
    kacs_notices_report(&scan.damaged_files);
    kacs_store_scan_free(&scan);
    if (s.outdated.count > 0)
        kacs_say(&context, KACS_LEVEL_NOTE,
                 "some results come from another version of kacs, which computed them differently; "
                 "they are kept, but not used: %s",
                 kacs_shortlist_text(&s.outdated));
    return ok ? written : kacs_context_finish(&context, error);
}
