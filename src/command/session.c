/* One run of a command. Its outputs are checked before the computing starts, so that a slip costs
 * no data and no time. */
#include "command/session.h"

#include "core/writer.h"

#include <inttypes.h>
#include <string.h>

static kacs_status protect_input(kacs_session *s, const kacs_destination *out, const char *input)
{
    if (input && kacs_destination_overwrites(out, input))
        return kacs_fail(&s->error, KACS_ERROR_IO,
                         "%s: refusing to overwrite the input %s; choose another output",
                         out->label, input);
    return KACS_OK;
}

static kacs_status protect_inputs(kacs_session *s, const kacs_destination *out)
{
    kacs_status status = KACS_OK;
    for (size_t n = 0; status == KACS_OK && s->input && n < kacs_input_count(s->input); n++)
        status = protect_input(s, out, kacs_input_path(s->input, n));
    for (size_t n = 0; status == KACS_OK && n < s->args.operand_count; n++)
        status = protect_input(s, out, s->args.operands[n].path);
    const char *const others[] = {s->args.matrix,   s->args.reference.path, s->args.options.mask,
                                  s->args.metadata, s->args.previous,       s->args.database};
    for (size_t n = 0; status == KACS_OK && n < sizeof others / sizeof *others; n++)
        status = protect_input(s, out, others[n]);
    return status;
}

kacs_content kacs_session_promise(const kacs_session *s, kacs_output_kind kind)
{
    return s->args.outputs[kind] ? kacs_output_content(s->args.outputs[kind]) : KACS_CONTENT_TEXT;
}

static kacs_status prepare_output(kacs_session *s, kacs_output_kind kind)
{
    const char *path = s->args.outputs[kind];
    kacs_destination *out = &s->outputs[kind];
    for (const kacs_destination *earlier = s->outputs; path && earlier < out; earlier++)
        if (kacs_destination_overwrites(earlier, path))
            return kacs_fail(&s->error, KACS_ERROR_ARGUMENT,
                             "%s: this file is named for two different outputs; give each its own",
                             path);
    kacs_status status =
        kacs_destination_prepare(out, path, s->standard_output, &s->host, &s->error);
    if (status == KACS_OK)
        status = protect_inputs(s, out);
    if (status == KACS_OK && !out->is_descriptor)
        status = kacs_output_check(path, s->contents[kind], NULL, &s->error);
    return status;
}

static bool writes(const kacs_session *s, kacs_output_kind kind)
{
    return s->args.outputs[kind] || (kind == RESULT && s->standard_output);
}

kacs_status kacs_session_prepare(kacs_session *s)
{
    kacs_status status = KACS_OK;
    for (int kind = RESULT; status == KACS_OK && kind < OUTPUTS; kind++)
        if (writes(s, (kacs_output_kind)kind))
            status = prepare_output(s, (kacs_output_kind)kind);
    return status;
}

/* ---- The steps of a run ---- */

/* The library cannot see that -k 2 was given, since that is its default too, nor a reference that
 * is yet to be read. */
static kacs_status settle_distance(kacs_session *s)
{
    kacs_options *options = &s->args.options;
    if (options->distance == KACS_DISTANCE_DEFAULT && s->args.asks_for_acs && options->ani < 0)
        options->distance = KACS_DISTANCE_ACS;
    if (options->distance == KACS_DISTANCE_DEFAULT && s->args.reference.path && options->for_tree)
        options->distance = KACS_DISTANCE_SNPS;
    return kacs_options_settle(options, &s->error);
}

static kacs_status check_distance_options(kacs_session *s)
{
    const kacs_options *options = &s->args.options;
    const bool chooses = options->distance == KACS_DISTANCE_AUTO;
    if (chooses && s->args.search_option)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT,
                         "--distance auto picks --%s itself; leave it out, or give --distance acs",
                         s->args.search_option);
    if (options->genetic_code && !options->translate && !chooses)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT, "--genetic-code needs --translate");
    if (options->min_covered >= 0 && options->distance != KACS_DISTANCE_SUBS)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT, "--min-covered needs --distance subs");
    if (options->distance == KACS_DISTANCE_SNPS ||
        !(s->args.reference.path || options->mask || options->core >= 0 || options->no_filter))
        return KACS_OK;
    return kacs_fail(&s->error, KACS_ERROR_ARGUMENT,
                     "--reference, --core, --mask and --no-filter need --distance snps");
}

kacs_status kacs_session_load(kacs_session *s)
{
    kacs_status status = kacs_session_gather(s);
    if (status == KACS_OK)
        status = kacs_session_prepare(s);
    return status == KACS_OK ? kacs_session_read_genomes(s) : status;
}

kacs_status kacs_session_read(kacs_session *s)
{
    /* The paper's problems are about the records themselves. */
    s->args.options.no_reads |= s->command->file_count > 0;
    kacs_status status = settle_distance(s);
    if (status == KACS_OK)
        status = check_distance_options(s);
    if (status == KACS_OK)
        status = kacs_session_load(s);
    if (status == KACS_OK)
        status = kacs_session_read_metadata(s, NULL);
    if (status == KACS_OK && s->args.options.distance == KACS_DISTANCE_AUTO)
        status = kacs_options_choose(s->genomes, &s->args.options, &s->error);
    kacs_session_begin(s, KACS_STAGE_COMPARING);
    return status;
}

kacs_status kacs_session_compute(kacs_session *s, kacs_compute_fn *compute, void *result)
{
    kacs_status status = kacs_session_read(s);
    if (status != KACS_OK)
        return status;
    const char *store =
        s->args.options.distance == KACS_DISTANCE_SNPS ? NULL : s->args.options.store;
    return kacs_session_use_store(s, store, compute, result);
}

kacs_status kacs_session_read_matrix(kacs_session *s, kacs_matrix **matrix)
{
    if (s->args.operand_count > 0)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT, "give either genomes or --matrix");
    if (s->args.genome_option)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT,
                         "--%s needs genomes, and does not go with --matrix; give it to the 'kacs "
                         "dist' that writes the matrix",
                         s->args.genome_option);
    kacs_status status = kacs_session_check_standard_input(s);
    if (status == KACS_OK)
        status = kacs_session_prepare(s);
    if (status == KACS_OK)
        status = kacs_matrix_read(s->args.matrix, &s->args.options, matrix, &s->error);
    return status == KACS_OK ? kacs_session_read_metadata(s, *matrix) : status;
}

/* It leaves the file of --output alone. */
kacs_status kacs_session_forecast(kacs_session *s, kacs_forecast_fn *estimate)
{
    kacs_forecast forecast;
    kacs_status status = kacs_session_read(s);
    if (status == KACS_OK)
        status = estimate(s->genomes, &s->args.options, &forecast, &s->error);
    if (status != KACS_OK)
        return status;
    kacs_session_begin(s, KACS_STAGE_FINISHING);
    kacs_writer writer;
    kacs_writer_open(&writer, s->standard_output);
    kacs_put_format(&writer,
                    "genomes\t%zu\npairs_to_do\t%" PRIu64 "\nmemory\t%" PRIu64
                    "M\nestimated_seconds\t%.1f\n",
                    kacs_genomes_count(s->genomes), forecast.pairs,
                    (forecast.bytes + (1 << 20) - 1) >> 20, forecast.seconds);
    return kacs_writer_close(&writer, &s->error);
}

kacs_status kacs_session_write(kacs_session *s, kacs_output_kind kind, kacs_write_fn *write,
                               const void *result)
{
    kacs_destination *out = &s->outputs[kind];
    kacs_session_begin(s, KACS_STAGE_FINISHING);
    kacs_status status = kacs_session_poll(s);
    if (status == KACS_OK && writes(s, kind))
        status = kacs_destination_open(out, &s->error);
    if (status == KACS_OK && writes(s, kind))
        status = kacs_destination_close(out, write(s, result, out->stream), &s->error);
    return status == KACS_OK && kind == RESULT && s->form != KACS_FORM_TEXT
               ? s->command->keep(s, result)
               : status;
}
