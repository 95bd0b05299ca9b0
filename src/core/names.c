#include "core/names.h"

#include "core/context.h"
#include "core/memory.h"
#include "core/name_map.h"
#include "core/notices.h"

#include <string.h>

enum {
    STRICT_WIDTH = 10,
    FASTME_WIDTH = 64,
    SUFFIX_ROOM = 24
};

/* U+00C0 to U+017F without their accents. */
static const char latin_letters[] =
    "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYTsaaaaaaaceeeeiiiidnooooo_ouuuuyty"
    "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL"
    "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";

/* Takes one character beyond ASCII. A combining accent gives nothing. */
static char *transliterate(const uint8_t **text, char *out)
{
    const uint8_t *c = *text;
    bool two_bytes = c[0] >> 5 == 6 && c[1] >> 6 == 2;
    unsigned code = two_bytes ? (c[0] & 0x1fU) << 6 | (c[1] & 0x3fU) : 0;
    do
        ++*text;
    while (**text >> 6 == 2);
    if (code >= 0xc0 && code < 0x180)
        *out++ = latin_letters[code - 0xc0];
    else if (code < 0x300 || code >= 0x370)
        *out++ = '_';
    return out;
}

/* Tree programs and VCF readers split at white space, give meaning to some punctuation, and drop
 * other bytes. */
static void spell_without(const char *punctuation, const char *name, char *out)
{
    char *next = out;
    for (const uint8_t *c = (const uint8_t *)name; *c;) {
        if (*c >= 0x80) {
            next = transliterate(&c, next);
        } else {
            *next++ = (char)(*c <= ' ' || *c == 0x7f || strchr(punctuation, *c) ? '_' : *c);
            c++;
        }
    }
    if (next == out)
        *next++ = '_';
    *next = '\0';
}

void kacs_name_for_newick(const char *name, char *out)
{
    spell_without("():;,[]'\"={}\\", name, out);
}

/* A line that begins with '#' would be a header. */
static void spell_for_contigs(const char *name, char *out)
{
    spell_without("\\,\"`'()[]{}<>", name, out);
    if (strchr("*=#", *out))
        *out = '_';
}

bool kacs_needs_guard(const char *text)
{
    text += strspn(text, " ");
    return *text && strchr("=+-@\"", *text);
}

const char *kacs_without_guard(const char *text)
{
    return text + (*text == '\'' && kacs_needs_guard(text + 1));
}

static void spell_for_cells(const char *name, char *out)
{
    if (kacs_needs_guard(name))
        *out++ = '\'';
    for (; *name; name++)
        *out++ = (char)((unsigned char)*name < ' ' || *name == '\x7f' ? '_' : *name);
    *out = '\0';
}

static char *format_name(const char *name, kacs_format format)
{
    char *out = kacs_allocate_zeroed(strlen(name) + SUFFIX_ROOM, 1);
    if (!out)
        return NULL;
    if (format == KACS_FORMAT_TSV || format == KACS_FORMAT_SQUARE)
        spell_for_cells(name, out);
    else if (format == KACS_FORMAT_CONTIG)
        spell_for_contigs(name, out);
    else if (format == KACS_FORMAT_NEWICK)
        kacs_name_for_newick(name, out);
    else
        spell_without("():;,[]'\"", name, out);
    if (format == KACS_FORMAT_PHYLIP_STRICT)
        out[STRICT_WIDTH] = '\0';
    return out;
}

/* The names that a set has given out. NEXUS does not tell upper from lower case. */
typedef struct name_claims {
    kacs_format format;
    kacs_name_map owners;
    char **keys; /* of each name that has its claim; else NULL */
} name_claims;

/* Gives a name to its number, unless another has it. False if memory ran out. */
static bool claim(name_claims *claims, const char *name, size_t number)
{
    char *key = kacs_copy_text(name, strlen(name));
    for (char *c = key; c && *c && claims->format == KACS_FORMAT_NEXUS; c++)
        *c = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    const size_t *owner = key ? kacs_name_map_add(&claims->owners, key, number) : NULL;
    if (owner && *owner == number)
        claims->keys[number] = key;
    else
        free(key);
    return owner != NULL;
}

/* The genome's own number is the first suffix tried, so many alike names do not queue for one. */
static bool make_unique(name_claims *claims, char *name, size_t number, size_t count)
{
    size_t length = strlen(name);
    bool ok = claim(claims, name, number);
    for (size_t suffix = number + 1; ok && !claims->keys[number]; suffix += count) {
        char text[SUFFIX_ROOM];
        size_t size = (size_t)snprintf(text, sizeof text, "_%zu", suffix);
        if (claims->format == KACS_FORMAT_PHYLIP_STRICT && length + size > STRICT_WIDTH)
            length = size < STRICT_WIDTH ? STRICT_WIDTH - size : 0;
        memcpy(name + length, text, size + 1);
        ok = claim(claims, name, number);
    }
    return ok;
}

static void note_names(char *const *written, kacs_name_list list, kacs_format format,
                       const kacs_context *context)
{
    kacs_notices changed = {context, .code = KACS_NOTICE_NAME_CHANGED};
    kacs_notices too_long = {context, .code = KACS_NOTICE_NAME_TOO_LONG};
    for (size_t n = 0; n < list.count; n++) {
        const char *own = list.name_of(list.owner, n);
        if (strcmp(own, written[n]) != 0) {
            kacs_notices_add(&changed, (kacs_notice){.genome = own, .detail = written[n]});
            kacs_say(context, KACS_LEVEL_DETAIL, "'%s' is written as '%s'", own, written[n]);
        }
        if (format <= KACS_FORMAT_PHYLIP_LOWER && strlen(written[n]) > FASTME_WIDTH)
            kacs_notices_add(
                &too_long,
                (kacs_notice){.genome = own, .value = FASTME_WIDTH, .detail = written[n]});
    }
    kacs_notices_report(&changed);
    kacs_notices_report(&too_long);
}

/* Rewrites the names from `first` on that are below `end`, as one set. */
static bool format_set(char **items, kacs_name_list list, size_t first, size_t end,
                       kacs_format format)
{
    const size_t count = end - first;
    name_claims claims = {format, .keys = kacs_allocate_zeroed(count, sizeof *claims.keys)};
    bool ok = claims.keys != NULL;
    for (size_t n = 0; ok && n < count; n++) {
        const char *own = list.name_of(list.owner, first + n);
        const char *name = items[first + n] = format_name(own, format);
        ok = name && (strcmp(name, own) != 0 || claim(&claims, name, n));
    }
    for (size_t n = 0; ok && n < count; n++)
        ok = claims.keys[n] || make_unique(&claims, items[first + n], n, count);
    kacs_name_map_free(&claims.owners);
    kacs_names_free(&(kacs_names){claims.keys, count});
    return ok;
}

bool kacs_names_format(kacs_names *names, kacs_name_list list, kacs_format format,
                       const kacs_context *context)
{
    *names = (kacs_names){kacs_allocate_zeroed(list.count, sizeof *names->items), list.count};
    const bool ok = names->items && format_set(names->items, list, 0, list.queries, format) &&
                    format_set(names->items, list, list.queries, list.count, format);
    if (ok && context)
        note_names(names->items, list, format, context);
    if (!ok)
        kacs_names_free(names);
    return ok;
}

void kacs_names_free(kacs_names *names)
{
    for (size_t n = 0; names->items && n < names->count; n++)
        free(names->items[n]);
    free(names->items);
    *names = (kacs_names){0};
}
