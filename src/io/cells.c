#include "io/cells.h"

#include <string.h>

/* The quote that closes the one at `open`, or NULL. Quotes within a cell are doubled. */
static char *closing_quote(const char *open)
{
    char *quote = strchr(open + 1, '"');
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    return quote;
}

static void unquote(char *cell, const char *close)
{
    for (const char *in = cell + 1; in < close; in += *in == '"' ? 2 : 1)
        *cell++ = *in;
    *cell = '\0';
}

char *kacs_cell_next(char **rest, char separator)
{
    char *cell = *rest + strspn(*rest, " ");
    char *close = *cell == '"' ? closing_quote(cell) : NULL;
    char *end = close ? close : cell;
    while (*end && *end != separator)
        end++;
    *rest = *end ? end + 1 : end;
    while (end > cell && end[-1] == ' ')
        end--;
    *end = '\0';
    if (close && close + 1 == end)
        unquote(cell, close);
    return cell;
}

bool kacs_cell_is_empty(const char *cell)
{
    return !*cell || strcmp(cell, "NA") == 0 || strcmp(cell, "-") == 0;
}

bool kacs_row_is_open(const char *row)
{
    for (const char *quote = strchr(row, '"'); quote; quote = strchr(quote + 1, '"'))
        if ((quote == row || strchr("\t;,", quote[-1])) && (quote = closing_quote(quote)) == NULL)
            return true;
    return false;
}
