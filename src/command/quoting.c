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
static void put_argument(FILE *stream, const kacs_argument *a)
{
    const char *value = a->sequences ? a->name : a->value;
    const bool is_off = a->keyword && strcmp(value, "False") == 0;
    if (is_off && strcmp(a->keyword, "refine") != 0)
        return;
    if (a->keyword)
        (void)fputs(is_off ? " --no-" : " --", stream);
    for (const char *c = a->keyword; c && *c; c++)
        (void)fputc(*c == '_' ? '-' : *c, stream);
    if (!a->keyword || !(is_off || strcmp(value, "True") == 0))
        put_word(stream, value);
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
            put_argument(line.stream, &call->arguments[n]);
    }
    return kacs_transcript_take(&line);
}
