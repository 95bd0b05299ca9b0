#include "format/names.h"

#include "core/memory.h"
#include "core/monitor.h"
#include "core/name_set.h"
#include "format/writer.h"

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

/* A line that begins with '#' would be a header. */
static void spell_for_contigs(const char *name, char *out)
{
    spell_without("\\,\"`'()[]{}<>", name, out);
    if (strchr("*=#", *out))
        *out = '_';
}

static void spell_for_cells(const char *name, char *out)
{
    if (kacs_needs_guard(name))
        *out++ = '\'';
    for (; *name; name++)
        *out++ = (char)((unsigned char)*name < ' ' || *name == '\x7f' ? '_' : *name);
    *out = '\0';
}

static char *spell(const char *name, kacs_format format)
{
    char *out = kacs_allocate_zeroed(strlen(name) + SUFFIX_ROOM, 1);
    if (!out)
        return NULL;
    if (format == KACS_FORMAT_TSV)
        spell_for_cells(name, out);
    else if (format == KACS_FORMAT_CONTIG)
        spell_for_contigs(name, out);
    else
        spell_without("():;,[]'\"", name, out);
    if (format == KACS_FORMAT_PHYLIP_STRICT)
        out[STRICT_WIDTH] = '\0';
    return out;
}

/* The genome's own number is the first suffix tried, so many alike names do not queue for one. */
static void make_unique(const kacs_name_set *taken, char *name, size_t number, size_t count,
                        kacs_format format)
{
    size_t length = strlen(name);
    kacs_name_slot *slot = kacs_name_set_find(taken, name);
    for (size_t suffix = number + 1; slot->name; suffix += count) {
        char text[SUFFIX_ROOM];
        size_t size = (size_t)snprintf(text, sizeof text, "_%zu", suffix);
        if (format == KACS_FORMAT_PHYLIP_STRICT && length + size > STRICT_WIDTH)
            length = size < STRICT_WIDTH ? STRICT_WIDTH - size : 0;
        memcpy(name + length, text, size + 1);
        slot = kacs_name_set_find(taken, name);
    }
    *slot = (kacs_name_slot){name, number};
}

static void note_name(const char *own, const char *written, kacs_format format,
                      const kacs_options *options)
{
    if (strcmp(own, written) != 0)
        kacs_say(options, KACS_LEVEL_NOTE, "the name '%s' is written as '%s'", own, written);
    if (format <= KACS_FORMAT_PHYLIP_LOWER && strlen(written) > FASTME_WIDTH)
        kacs_say(options, KACS_LEVEL_NOTE,
                 "the name '%.200s' has more than the %d characters that FastME reads", written,
                 FASTME_WIDTH);
}

bool kacs_names_spell(kacs_names *names, kacs_name_fn *name_of, const void *owner, size_t count,
                      kacs_format format, const kacs_options *options)
{
    kacs_name_set taken = {0};
    *names = (kacs_names){kacs_allocate_zeroed(count, sizeof *names->items), count};
    bool ok = names->items && kacs_name_set_create(&taken, count, format == KACS_FORMAT_NEXUS);
    for (size_t n = 0; ok && n < count; n++) {
        char *name = names->items[n] = spell(name_of(owner, n), format);
        ok = name != NULL;
        if (ok && strcmp(name, name_of(owner, n)) == 0 && !kacs_name_set_find(&taken, name)->name)
            *kacs_name_set_find(&taken, name) = (kacs_name_slot){name, n};
    }
    for (size_t n = 0; ok && n < count; n++) {
        if (kacs_name_set_find(&taken, names->items[n])->name != names->items[n])
            make_unique(&taken, names->items[n], n, count, format);
        if (options)
            note_name(name_of(owner, n), names->items[n], format, options);
    }
    kacs_name_set_free(&taken);
    if (!ok)
        kacs_names_free(names);
    return ok;
}

static const char *genome_name(const void *genomes, size_t number)
{
    return kacs_genomes_name(genomes, number);
}

static const char *taxon_name(const void *matrix, size_t number)
{
    return kacs_matrix_name(matrix, number);
}

bool kacs_names_of_genomes(kacs_names *names, const kacs_genomes *genomes, kacs_format format,
                           const kacs_options *options)
{
    return kacs_names_spell(names, genome_name, genomes, kacs_genomes_count(genomes), format,
                            options);
}

bool kacs_names_of_matrix(kacs_names *names, const kacs_matrix *matrix, kacs_format format,
                          const kacs_options *options)
{
    return kacs_names_spell(names, taxon_name, matrix, kacs_matrix_count(matrix), format, options);
}

void kacs_names_free(kacs_names *names)
{
    for (size_t n = 0; names->items && n < names->count; n++)
        free(names->items[n]);
    free(names->items);
    *names = (kacs_names){0};
}

kacs_status kacs_genomes_write_names(const kacs_genomes *genomes, kacs_format format, FILE *stream,
                                     kacs_error *error)
{
    kacs_names names;
    if (!kacs_names_of_genomes(&names, genomes, format, NULL))
        return kacs_fail_memory(error);
    kacs_writer writer;
    kacs_writer_open(&writer, stream);
    kacs_put_text(&writer, "written\tname\n");
    for (size_t n = 0; n < names.count; n++) {
        kacs_put_cell(&writer, names.items[n]);
        kacs_put_char(&writer, '\t');
        kacs_put_cell(&writer, kacs_genomes_name(genomes, n));
        kacs_put_char(&writer, '\n');
    }
    kacs_names_free(&names);
    return kacs_writer_close(&writer, error);
}
