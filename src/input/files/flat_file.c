/* GenBank and EMBL. A record begins with a line that has its name and length, has its letters in a
 * last section, and ends with "//". The features in between are passed over. */
#include "input/files/scanners.h"

#include "core/patterns.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    NAME_ROOM = 256,
    DESCRIPTION_ROOM = 1024
};

static const char BLANKS[] = " \t";

/* The keywords that begin its lines. */
typedef struct dialect {
    const char *name;
    const char *start;
    const char *description;
    const char *sequence;
} dialect;

static const dialect GENBANK = {"GenBank", "LOCUS", "DEFINITION", "ORIGIN"};
static const dialect EMBL = {"EMBL", "ID", "DE", "SQ"};

typedef enum section {
    BETWEEN_RECORDS,
    ANNOTATION,
    DESCRIPTION,
    SEQUENCE
} section;

typedef struct flat_file {
    const dialect *dialect;
    kacs_lines *lines;
    kacs_parser *parser;
    section section;
    uint64_t annotation_bytes;
    bool any_sequence;
    bool lacks_sequence;

    char name[NAME_ROOM];
    char description[DESCRIPTION_ROOM]; /* with a blank before it */
    uint64_t stated;                    /* letters; 0 if the record does not say */
    uint64_t letters;
} flat_file;

/* What follows the keyword and its blanks, if the text begins with that word; else NULL. */
static const char *after(const char *text, const char *keyword)
{
    const size_t length = strlen(keyword);
    if (strncmp(text, keyword, length) != 0 || !strchr(BLANKS, text[length]))
        return NULL;
    return text + length + strspn(text + length, BLANKS);
}

/* For a version that is yet to come, Geneious writes a key of its own database. */
static bool is_placeholder(const char *text)
{
    static const char *const patterns[] = {"urn[.:]*", "unknown*", "xxxx*", "n/a*", NULL};
    return kacs_fits_any(text, patterns, FNM_CASEFOLD);
}

/* Biopython writes "." or "<unknown id>" for a name that it lacks. */
static void set_name(flat_file *f, const char *text, size_t length)
{
    while (length > 0 && strchr(BLANKS, text[length - 1]))
        length--;
    if (length > 0 && !strchr(".<", *text) && !(*f->name && is_placeholder(text)))
        (void)snprintf(f->name, sizeof f->name, "%.*s", (int)length, text);
}

/* The last number before "bp" or "aa", past the first word; or NULL. */
static const char *find_length(const char *text)
{
    const char *found = NULL;
    while (*(text += strcspn(text, BLANKS))) {
        text += strspn(text, BLANKS);
        const char *unit = text + strspn(text, "0123456789");
        if (unit > text && (strncasecmp(unit, " bp", 3) == 0 || strncasecmp(unit, " aa", 3) == 0))
            found = text;
    }
    return found;
}

/* A record has the name of its FASTA header: the accession with its version, where it has one.
 * Else it is that of the first line, which in GenBank may have blanks. */
static void begin_record(flat_file *f, const char *text)
{
    *f->name = *f->description = '\0';
    const char *stated = find_length(text);
    set_name(f, text,
             stated && f->dialect == &GENBANK ? (size_t)(stated - text) : strcspn(text, " \t;"));
    const char *version = f->dialect == &EMBL ? strstr(text, "; SV ") : NULL;
    const size_t length = strlen(f->name);
    if (version && isdigit((unsigned char)version[strlen("; SV ")]))
        (void)snprintf(f->name + length, sizeof f->name - length, ".%lu",
                       strtoul(version + strlen("; SV "), NULL, 10));
    f->stated = stated ? strtoull(stated, NULL, 10) : 0;
    f->letters = 0;
    f->section = ANNOTATION;
}

/* Prokka lets a long name run into the length. The source feature has the length too. */
static void part_name_from_length(flat_file *f, const char *range)
{
    if (strncmp(range, "1..", 3) != 0)
        return;
    const size_t digits = strspn(range + 3, "0123456789");
    const size_t length = strlen(f->name);
    if (digits < length && memcmp(f->name + length - digits, range + 3, digits) == 0) {
        f->name[length - digits] = '\0';
        f->stated = strtoull(range + 3, NULL, 10);
    }
}

static void describe(flat_file *f, const char *text)
{
    size_t length = strlen(f->description);
    (void)snprintf(f->description + length, sizeof f->description - length, " %s",
                   text + strspn(text, BLANKS));
    for (length = strlen(f->description); length > 0 && strchr(BLANKS, f->description[length - 1]);)
        f->description[--length] = '\0';
    f->section = DESCRIPTION;
}

static kacs_status feed_line(const flat_file *f, const char *text, kacs_error *error)
{
    kacs_parser_skip_to(f->parser, f->lines->number);
    const kacs_status status =
        kacs_parser_feed(f->parser, (const uint8_t *)text, strlen(text), error);
    return status == KACS_OK ? kacs_parser_feed(f->parser, (const uint8_t *)"\n", 1, error)
                             : status;
}

static kacs_status begin_sequence(flat_file *f, kacs_error *error)
{
    const size_t length = strlen(f->description);
    if (length > 0 && f->description[length - 1] == '.')
        f->description[length - 1] = '\0';
    f->section = SEQUENCE;
    const kacs_header header = {f->name, *f->name ? f->description : "", f->lines->number, 0};
    return kacs_parser_put_header(f->parser, &header, error);
}

static void take_version(flat_file *f, const char *text)
{
    text += f->dialect == &EMBL && *text == '_';
    set_name(f, text, strcspn(text, " \t;"));
}

static kacs_status take_annotation(flat_file *f, const char *text, kacs_error *error)
{
    const bool genbank = f->dialect == &GENBANK;
    const bool continues = genbank && f->section == DESCRIPTION && *text == ' ';
    const char *value = continues ? text : after(text, f->dialect->description);
    f->section = ANNOTATION;
    if (value)
        describe(f, value);
    else if (after(text, f->dialect->sequence))
        return begin_sequence(f, error);
    else if ((value = after(text, genbank ? "VERSION" : "AC *")) != NULL)
        take_version(f, value);
    else if (genbank && !f->stated && (value = after(text, "     source")) != NULL)
        part_name_from_length(f, value);
    return KACS_OK;
}

static kacs_status take_sequence(flat_file *f, const char *text, kacs_error *error)
{
    const uint64_t before = f->letters;
    for (const char *c = text; *c; c++)
        f->letters += *c > '9' || (*c > ' ' && *c < '0');
    if (f->letters == before)
        return KACS_OK;
    if (strpbrk(text, ">;"))
        return kacs_line_fail(f->lines, error, "record '%s' has '%c' in its sequence", f->name,
                              *strpbrk(text, ">;"));
    f->annotation_bytes = 0;
    f->any_sequence = true;
    return feed_line(f, text, error);
}

static kacs_status end_record(flat_file *f, kacs_error *error)
{
    f->section = BETWEEN_RECORDS;
    f->lacks_sequence = f->letters == 0;
    if (f->lacks_sequence)
        return kacs_line_fail(f->lines, error,
                              "the %s record '%s' has no sequence; get the full record, or the "
                              "genome's FASTA file",
                              f->dialect->name, f->name);
    if (f->stated && f->stated != f->letters)
        return kacs_line_fail(f->lines, error,
                              "the %s record '%s' states a length of %" PRIu64
                              ", but its sequence has %" PRIu64 "; it is cut short or was edited",
                              f->dialect->name, f->name, f->stated, f->letters);
    return KACS_OK;
}

static kacs_status fail_cut_short(const flat_file *f, kacs_error *error)
{
    return kacs_line_fail(f->lines, error,
                          "the %s record '%s' is cut short: it does not end with '//'",
                          f->dialect->name, f->name);
}

static kacs_status take_line(flat_file *f, kacs_error *error)
{
    const char *text = f->lines->text;
    if (strncmp(text, "\xef\xbb\xbf", 3) == 0) /* a byte-order mark that `cat` left */
        text += 3;
    const char *first_word = text + strspn(text, BLANKS);
    if (!*first_word)
        return KACS_OK;
    if (f->section == BETWEEN_RECORDS) {
        const char *start = after(first_word, f->dialect->start);
        if (!start)
            return kacs_line_fail(f->lines, error, "expected the %s line of a %s record",
                                  f->dialect->start, f->dialect->name);
        begin_record(f, start);
        return KACS_OK;
    }
    if (after(text, f->dialect->start))
        return fail_cut_short(f, error);
    if (strncmp(text, "//", 2) == 0 && !after(text, "//"))
        return kacs_line_fail(f->lines, error,
                              "text after '//'; if files were joined with cat, end each with a "
                              "newline first");
    if (after(text, "//"))
        return end_record(f, error);
    return f->section == SEQUENCE ? take_sequence(f, text, error) : take_annotation(f, text, error);
}

kacs_status kacs_flat_file_scan(kacs_lines *lines, bool embl, kacs_parser_sink sink,
                                bool *only_annotation, kacs_error *error)
{
    flat_file f = {embl ? &EMBL : &GENBANK, lines, kacs_parser_create(lines->label, sink),
                   .section = BETWEEN_RECORDS};
    kacs_status status = f.parser ? KACS_OK : kacs_fail_memory(error);
    while (status == KACS_OK && !lines->ended) {
        status = kacs_annotation_line(lines, f.dialect->name, &f.annotation_bytes, error);
        if (status == KACS_OK && !lines->ended)
            status = take_line(&f, error);
    }
    if (status == KACS_OK && f.section != BETWEEN_RECORDS)
        status = fail_cut_short(&f, error);
    *only_annotation = f.lacks_sequence && !f.any_sequence;
    kacs_parser_free(f.parser);
    return status;
}
