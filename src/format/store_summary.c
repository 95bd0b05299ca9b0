/* What a store holds, as a table with a row for each setting. */
#include "format/writer.h"
#include "store/survey.h"

#include <inttypes.h>

typedef struct summary {
    kacs_writer writer;
    bool begun;
    kacs_evidence_key key;
    uint64_t genomes;
    uint64_t results;
} summary;

static void put_setting(summary *s)
{
    const kacs_evidence_key *r = &s->key;
    if (!s->begun)
        kacs_put_text(&s->writer, "distance\tk\tmodel\tmethod\tstrand\tbootstrap\tseed\tindexed_"
                                  "genomes\tordered_pairs\n");
    s->begun = true;
    if (s->genomes == 0)
        return;
    const kacs_engine *engine = kacs_engine_of_id(r->engine);
    kacs_put_text(&s->writer, engine ? engine->name : "unknown");
    if (engine && engine->uses_errors)
        kacs_put_format(&s->writer, "\t%d\t%s\t%s", r->errors, r->edit ? "edit" : "hamming",
                        r->greedy ? "greedy" : "exact");
    else
        kacs_put_text(&s->writer, "\t.\t.\t.");
    kacs_put_format(&s->writer, "\t%s\t%" PRIu32 "\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\n",
                    r->both_strands ? "both" : "forward", r->replicates, r->seed, s->genomes,
                    s->results);
    s->genomes = s->results = 0;
}

static kacs_status count_row(void *context, const kacs_block *row, const uint8_t *const *results,
                             kacs_error *error)
{
    (void)results, (void)error;
    summary *s = context;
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
    summary s = {.begun = false};
    kacs_writer_open(&s.writer, stream);
    kacs_status status = kacs_store_survey(store, options, count_row, &s, error);
    if (status == KACS_OK)
        put_setting(&s);
    kacs_status written = kacs_writer_close(&s.writer, status == KACS_OK ? error : NULL);
    return status == KACS_OK ? written : status;
}
