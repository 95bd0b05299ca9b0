#include "cli/cli.h"

#include <stdlib.h>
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

/* The caller frees it; NULL if memory ran out. */
static char *command_line(const session *s)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return NULL;
    (void)fprintf(stream, "kacs %s", s->command->name);
    for (int w = 0; w < s->word_count; w++)
        put_word(stream, s->words[w]);
    const bool whole = !ferror(stream);
    if (fclose(stream) == 0 && whole)
        return text;
    free(text);
    return NULL;
}

kacs_status write_report(session *s, const void *tree, FILE *stream)
{
    char *line = command_line(s);
    kacs_status status =
        line && fflush(s->terminal.warnings) == 0
            ? kacs_report_write(tree, &s->args.options, line, s->warnings, stream, &s->error)
            : fail(&s->error, KACS_ERROR_MEMORY, "out of memory");
    free(line);
    return status;
}
