/* The outputs are checked before the computing starts, so that a slip costs no data and no time. */
#include "cli/cli.h"

#include <string.h>
#include <strings.h>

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

static const char *suffix_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot : "";
}

/* `-o *.fa` or `--report *.fa`, typed without a name for the result, would replace the first
 * genome. But a result may itself look like one, so -o is trusted unless it resembles an input. */
static bool may_be_slip(const session *s, output_kind kind)
{
    if (kind != RESULT)
        return true;
    const char *path = s->args.outputs[RESULT];
    if (!path || s->args.snps_format != KACS_SNPS_VCF)
        return false;
    for (size_t n = 0; n < s->args.operand_count; n++)
        if (*suffix_of(path) && strcmp(suffix_of(path), suffix_of(s->args.operands[n].path)) == 0)
            return true;
    return false;
}

static void warn_of_false_suffix(session *s, output_kind kind)
{
    static const char *const foreign[] = {".png", ".pdf",  ".jpg", ".jpeg", ".tif", ".tiff", ".eps",
                                          ".svg", ".html", ".xls", ".xlsx", ".csv", ".gz"};
    const char *path = s->args.outputs[kind];
    const char *own = kind == FIGURE ? ".svg" : kind == REPORT ? ".html" : "";
    const char *format = kind == FIGURE ? "SVG" : kind == REPORT ? "HTML" : "its usual plain text";
    for (size_t n = 0; path && n < sizeof foreign / sizeof *foreign; n++)
        if (strcasecmp(suffix_of(path), foreign[n]) == 0 && strcmp(foreign[n], own) != 0)
            terminal_say_format(&s->terminal, KACS_LEVEL_WARNING,
                                "%s: the name does not choose the format; kacs writes %s there",
                                path, format);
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
    if (status == KACS_OK && may_be_slip(s, kind) && output_replaces_genome(out))
        return fail(&s->error, KACS_ERROR_IO,
                    "%s: refusing to overwrite what looks like a genome; name a new file", path);
    if (status == KACS_OK)
        warn_of_false_suffix(s, kind);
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
