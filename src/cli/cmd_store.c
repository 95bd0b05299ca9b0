#include "cli/cli.h"

static kacs_status write_summary(session *s, const void *store, FILE *stream)
{
    return kacs_store_describe(store, &s->args.options, stream, &s->error);
}

static kacs_status run(session *s)
{
    if (s->args.operand_count != 1)
        return fail(&s->error, KACS_ERROR_ARGUMENT, "expected DIR; see 'kacs store --help'");
    const char *store = s->args.operands->path;
    kacs_status status = session_prepare(s);
    if (status == KACS_OK && s->args.compact) {
        signals_defer();
        status = kacs_store_compact(store, &s->args.options, &s->error);
        signals_resume(&s->terminal, store);
    }
    return status == KACS_OK ? session_write(s, RESULT, write_summary, store) : status;
}

const command store_command = {
    .name = "store",
    .bit = STORE,
    .content = KACS_CONTENT_TABLE,
    .operands = "DIR",
    .summary = "what a store of finished pairs holds",
    .description = "Writes a table of what the folder of --store holds under each setting.",
    .example = "kacs store --compact pairs/",
    .run = run};
