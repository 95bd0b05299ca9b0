/* Reading the DISTANCES block of a NEXUS file (Maddison, Swofford and Maddison 1997).
 *
 * The file is a series of commands, each of which ends with a semicolon. Those that do not describe
 * the taxa or their distances are passed over. An underscore in a name stays one. */
#include "core/memory.h"
#include "core/triangle.h"
#include "pairs/read/matrix_file.h"

#include <math.h>
#include <string.h>

#define PUNCTUATION ";="

typedef struct parser {
    kacs_matrix_file *file;
    char *token; /* the last one, without its quotes */
    size_t room;
    bool quoted;

    bool in_taxa; /* the block */
    bool in_distances;
    size_t count; /* of taxa, as last stated */
    bool lower;
    bool upper;
    bool diagonal;
    bool labels;
    char missing[16];     /* the symbol for a pair that is not measured */
    double missing_value; /* that symbol as a number; or NaN */
    bool has_matrix;
} parser;

/* Comments nest, and run over lines. Returns the start of the next token, or the terminator. */
static const char *skip_comments(kacs_matrix_file *file)
{
    for (size_t depth = 0;;) {
        const char *at = kacs_parse_peek(file);
        if (!*at || (depth == 0 && *at != '['))
            return at;
        depth += (size_t)(*at == '[') - (size_t)(*at == ']');
        file->at += 1 + (depth > 0 ? strcspn(at + 1, "[]") : 0);
    }
}

/* The bytes from a quote to the one that closes it, or 0 if the line has none. */
static size_t quoted_size(const char *open)
{
    const char *at = open;
    do {
        at += 1 + strcspn(at + 1, "'");
        if (*at++ != '\'')
            return 0;
    } while (*at == '\'');
    return (size_t)(at - open);
}

static kacs_status next_token(parser *p)
{
    const char *start = skip_comments(p->file);
    if (!*start)
        return kacs_parse_refuse(p->file, "the NEXUS file is cut short");
    p->quoted = *start == '\'';
    size_t size = strchr(PUNCTUATION, *start) ? 1 : strcspn(start, KACS_BLANKS PUNCTUATION "[");
    if (p->quoted && (size = quoted_size(start)) == 0)
        return kacs_parse_refuse(p->file, "a quote is not closed on its line");
    if (!KACS_RESERVE(p->token, p->room, size + 1))
        return KACS_ERROR_MEMORY;
    char *out = p->token;
    for (size_t at = p->quoted; at < size - p->quoted; at += p->quoted && start[at] == '\'' ? 2 : 1)
        *out++ = start[at];
    *out = '\0';
    p->file->at = start + size;
    return KACS_OK;
}

static bool token_is(const parser *p, const char *word)
{
    return !p->quoted && strcasecmp(p->token, word) == 0;
}

static kacs_status skip_command(parser *p)
{
    kacs_status status = KACS_OK;
    while (status == KACS_OK && !token_is(p, ";"))
        status = next_token(p);
    return status;
}

/* Moves on to the value of a setting, if it has one. */
static kacs_status take_setting(parser *p)
{
    if (*skip_comments(p->file) != '=')
        return KACS_OK;
    p->file->at++;
    return next_token(p);
}

static kacs_status read_triangle(parser *p)
{
    const kacs_status status = take_setting(p);
    p->lower = token_is(p, "lower") || token_is(p, "both");
    p->upper = token_is(p, "upper") || token_is(p, "both");
    if (status == KACS_OK && !p->lower && !p->upper)
        return kacs_parse_refuse(p->file, "TRIANGLE is LOWER, UPPER or BOTH, not '%.60s'",
                                 p->token);
    return status;
}

/* A setting that is on by its name alone. SplitsTree writes LABELS=NO. */
static kacs_status read_switch(parser *p, bool *setting)
{
    const kacs_status status = take_setting(p);
    *setting = !token_is(p, "no") && !token_is(p, "false");
    return status;
}

static kacs_status read_missing(parser *p)
{
    const kacs_status status = take_setting(p);
    (void)snprintf(p->missing, sizeof p->missing, "%s", p->token);
    p->missing_value = kacs_parse_number(p->file, p->missing);
    return status;
}

/* SplitsTree writes NODIAGONAL and NOLABELS as two words each. */
static kacs_status read_setting(parser *p)
{
    if (token_is(p, "no")) {
        const kacs_status status = next_token(p);
        p->diagonal = p->diagonal && !token_is(p, "diagonal");
        p->labels = p->labels && !token_is(p, "labels");
        return status;
    }
    if (token_is(p, "missing"))
        return read_missing(p);
    if (token_is(p, "triangle"))
        return read_triangle(p);
    if (token_is(p, "diagonal"))
        return read_switch(p, &p->diagonal);
    if (token_is(p, "labels"))
        return read_switch(p, &p->labels);
    p->diagonal = p->diagonal && !token_is(p, "nodiagonal");
    p->labels = p->labels && !token_is(p, "nolabels");
    bool interleaved = false;
    const bool is_count = token_is(p, "ntax");
    const kacs_status status =
        token_is(p, "interleave") ? read_switch(p, &interleaved) : take_setting(p);
    if (is_count)
        p->count = strtoull(p->token, NULL, 10);
    if (interleaved)
        return kacs_parse_refuse(p->file, "the matrix is interleaved; save each row in one piece");
    return status;
}

static kacs_status read_settings(parser *p)
{
    kacs_status status = next_token(p);
    while (status == KACS_OK && !token_is(p, ";") && (status = read_setting(p)) == KACS_OK)
        status = next_token(p);
    return status;
}

/* Starts the names afresh, unless there is room for just as many as are stated. */
static kacs_status make_room_for_names(const parser *p)
{
    kacs_matrix *matrix = p->file->matrix;
    if (p->count == 0)
        return kacs_parse_refuse(p->file, "DIMENSIONS NTAX must first give the number of taxa");
    if (matrix->count == p->count)
        return KACS_OK;
    for (size_t x = 0; x < matrix->count; x++)
        free(matrix->names[x]);
    free(matrix->names);
    matrix->names = NULL;
    matrix->count = 0;
    return kacs_parse_set_count(p->file, p->count);
}

static kacs_status read_name(parser *p, size_t x)
{
    const kacs_status status = next_token(p);
    if (status != KACS_OK)
        return status;
    if (token_is(p, ";") || !*p->token)
        return kacs_parse_refuse(p->file, "taxon %zu of the %zu has no name", x + 1, p->count);
    return kacs_parse_set_name(p->file, x, p->token, strlen(p->token));
}

static kacs_status read_end_of_list(parser *p)
{
    const kacs_status status = next_token(p);
    if (status == KACS_OK && !token_is(p, ";"))
        return kacs_parse_refuse(p->file, "the %zu taxa are followed by '%.60s', and not by ';'",
                                 p->count, p->token);
    return status;
}

static kacs_status read_labels(parser *p)
{
    kacs_status status = make_room_for_names(p);
    for (size_t x = 0; status == KACS_OK && x < p->count; x++)
        status = read_name(p, x);
    return status == KACS_OK ? read_end_of_list(p) : status;
}

/* The first half of a square has no name yet for its column, and needs none. */
static kacs_status read_value(parser *p, size_t x, size_t y)
{
    kacs_status status = next_token(p);
    if (status != KACS_OK)
        return status;
    const double value = kacs_parse_number(p->file, p->token);
    if (token_is(p, p->missing) || value == p->missing_value)
        return kacs_parse_put(p->file, x, y, KACS_STATED_MISSING);
    status = kacs_parse_check_value(p->file, p->file->matrix->names[x], p->token,
                                    p->quoted ? NAN : value);
    return status == KACS_OK ? kacs_parse_put(p->file, x, y, value) : status;
}

static kacs_status read_row(parser *p, size_t x)
{
    if (!kacs_context_poll(p->file->context))
        return KACS_ERROR_CANCELLED;
    if (!p->labels && !p->file->matrix->names[x])
        return kacs_parse_refuse(p->file, "a matrix without labels needs TAXLABELS before it");
    kacs_status status = p->labels ? read_name(p, x) : KACS_OK;
    const size_t end = p->upper ? p->count : x + 1;
    for (size_t y = p->lower ? 0 : x; status == KACS_OK && y < end; y++)
        if (y != x || p->diagonal)
            status = read_value(p, x, y);
    return status;
}

static kacs_status read_matrix(parser *p)
{
    p->has_matrix = true;
    kacs_status status = make_room_for_names(p);
    if (status == KACS_OK)
        status = kacs_parse_open_rows(p->file, 0);
    for (size_t x = 0; status == KACS_OK && x < p->count; x++)
        status = read_row(p, x);
    return status == KACS_OK ? read_end_of_list(p) : status;
}

static kacs_status begin_block(parser *p)
{
    const kacs_status status = next_token(p);
    p->in_taxa = token_is(p, "taxa");
    p->in_distances = token_is(p, "distances");
    if (p->in_distances && p->has_matrix)
        return kacs_parse_refuse(p->file, "there is a second DISTANCES block; keep one");
    return status == KACS_OK ? skip_command(p) : status;
}

static kacs_status read_command(parser *p)
{
    const kacs_status status = next_token(p);
    if (status != KACS_OK)
        return status;
    if (token_is(p, "begin"))
        return begin_block(p);
    if (token_is(p, "end") || token_is(p, "endblock"))
        p->in_taxa = p->in_distances = false;
    if (p->has_matrix || (!p->in_taxa && !p->in_distances))
        return skip_command(p);
    if (token_is(p, "dimensions") || token_is(p, "format"))
        return read_settings(p);
    if (token_is(p, "taxlabels"))
        return read_labels(p);
    return token_is(p, "matrix") && p->in_distances ? read_matrix(p) : skip_command(p);
}

kacs_status kacs_parse_nexus(kacs_matrix_file *file)
{
    parser p = {file,           .lower = true,  .diagonal = true,
                .labels = true, .missing = "?", .missing_value = NAN};
    kacs_status status = KACS_RESERVE(p.token, p.room, 1) ? next_token(&p) : KACS_ERROR_MEMORY;
    while (status == KACS_OK && (*skip_comments(file) || p.in_distances))
        status = read_command(&p);
    free(p.token);
    if (status == KACS_OK && !p.has_matrix)
        return kacs_parse_refuse(file, "the NEXUS file has no DISTANCES block with a MATRIX");
    return status;
}
