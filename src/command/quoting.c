/* The command line that a report quotes. */
#include "command/session.h"

#include <string.h>

/* As a shell would need it. */
static void put_word(FILE *stream, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=@_";
    const char *quote = *word && !word[strspn(word, plain)] ? "" : "'";
    (void)fprintf(stream, " %s", quote);
    for (; *word; word++)
        (void)fputs(*word == '\'' ? "'\\''" : (char[]){*word, '\0'}, stream);
    (void)fputs(quote, stream);
}

/* A genome in memory appears by its name. */
static void put_argument(FILE *stream, const kacs_command *c, const kacs_argument *a)
{
    const kacs_option_spec *o = a->keyword ? kacs_option_given(c, a) : NULL;
    if (o)
        (void)fprintf(stream, " --%s", o->name);
    if (!a->keyword || (o && o->value))
        put_word(stream, kacs_argument_word(a));
}

char *kacs_command_quote(const kacs_command *c, const kacs_call *call)
{
    kacs_transcript line;
    if (!kacs_transcript_open(&line))
        return NULL;
    (void)fprintf(line.stream, "kacs %s", c->name);
    for (size_t n = 0; n < call->count; n++) {
        if (call->words)
            put_word(line.stream, call->words[n]);
        else
            put_argument(line.stream, c, &call->arguments[n]);
    }
    return kacs_transcript_take(&line);
}
