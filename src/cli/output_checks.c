/* The outputs are checked before the computing starts, so that a slip costs no data and no time. */
#include "cli/cli.h"

static kacs_status protect_input(session *s, const output *out, const char *input)
{
    if (input && output_overwrites(out, input))
        return fail(&s->error, KACS_ERROR_IO,
                    "%s: refusing to overwrite the input %s; choose another output", out->label,
                    input);
    return KACS_OK;
}

static kacs_status protect_inputs(session *s, const output *out)
{
    kacs_status status = KACS_OK;
    for (size_t n = 0; status == KACS_OK && s->input && n < kacs_input_count(s->input); n++)
        status = protect_input(s, out, kacs_input_path(s->input, n));
    for (size_t n = 0; status == KACS_OK && n < s->args.operand_count; n++)
        status = protect_input(s, out, s->args.operands[n].path);
    const char *const others[] = {s->args.matrix, s->args.reference, s->args.options.mask,
                                  s->args.metadata};
    for (size_t n = 0; status == KACS_OK && n < sizeof others / sizeof *others; n++)
        status = protect_input(s, out, others[n]);
    return status;
}

kacs_content session_promise(const session *s, output_kind kind)
{
    return s->args.outputs[kind] ? kacs_output_content(s->args.outputs[kind]) : KACS_CONTENT_TEXT;
}

static kacs_status prepare_output(session *s, output_kind kind)
{
    const char *path = s->args.outputs[kind];
    output *out = &s->outputs[kind];
    for (const output *earlier = s->outputs; path && earlier < out; earlier++)
        if (output_overwrites(earlier, path))
            return fail(&s->error, KACS_ERROR_ARGUMENT, "%s: named for two different outputs",
                        path);
    kacs_status status = output_prepare(out, path, &s->error);
    if (status == KACS_OK)
        status = protect_inputs(s, out);
    if (status == KACS_OK && !out->is_descriptor)
        status = kacs_output_check(path, s->contents[kind], NULL, &s->error);
    return status;
}

kacs_status session_prepare(session *s)
{
    kacs_status status = KACS_OK;
    for (int kind = RESULT; status == KACS_OK && kind < OUTPUTS; kind++)
        if (kind == RESULT || s->args.outputs[kind])
            status = prepare_output(s, (output_kind)kind);
    return status;
}
