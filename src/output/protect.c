/* The one rule that keeps an output off a user's data, whatever the command and the name:
 *
 *   A file is replaced only if it holds an earlier result of kacs, or a line or two of words.
 *
 * `-o *.fa`, typed without a name for the result, would else cost the first genome. A result in a
 * format that users' data has too is replaced only by a result of its own kind. */
#include "core/memory.h"
#include "core/name_map.h"
#include "core/patterns.h"
#include "database/database.h"
#include "input/files/record_file.h"
#include "output/suffix.h"
#include "sketch/verdict.h"

#include <fnmatch.h>
#include <string.h>

/* Telling an alignment that kacs wrote from a user's sequences. FASTA has no room for a mark that
 * every tree program would pass over, so the content must show it.
 *
 * kacs writes two rows or more, of one length, each on one line of A, C, G, T and N under a name of
 * one word. So may a file of reads, or of viral genomes. What sets an alignment apart is:
 *
 *   - of the variable sites: no column is constant, and either nearly all have just two bases or
 *     most rows are named for genomes of the run;
 *   - of every position: some column is N throughout, as those outside the core are, and most rows
 *     are named for genomes of the run. No row is the whole of its genome, as it would be in a file
 *     of consensus sequences, whose ends are N too.
 *
 * Viruses and organelles lose no site, so their rows may well be whole. Such a file gives way only
 * to another of every position, and only if the run has all of its genomes: it then holds nothing
 * that the inputs do not. */

static const char LETTERS[] = "ACGTN";

enum {
    MISSING = 1 << 4,      /* the bit of N */
    BIALLELIC_PERCENT = 80 /* of the columns; unrelated rows reach 75 at most */
};

typedef struct scan {
    const kacs_genomes *genomes; /* of the run; or NULL */
    kacs_name_map names;         /* theirs, as they are written */
    size_t genome;               /* that the next row is named for; or KACS_NO_NUMBER */
    uint8_t *columns;            /* a bit for each of the letters that a column has */
    size_t width;
    size_t rows;
    size_t known_rows;
    size_t whole_rows;   /* of those, with as many bases as their genomes or more */
    size_t compact_rows; /* of those, within a compact genome's bases */
    bool fits;           /* the layout, so far */
} scan;

static bool take_row(scan *s, const kacs_lines *line)
{
    if (s->rows++ == 0) {
        s->width = line->length;
        s->columns = kacs_allocate_zeroed(s->width, 1);
    }
    s->fits = line->length == s->width && strspn(line->text, LETTERS) == s->width;
    uint64_t bases = 0;
    for (size_t c = 0; s->columns && s->fits && c < s->width; c++) {
        s->columns[c] |= (uint8_t)(1U << (strchr(LETTERS, line->text[c]) - LETTERS));
        bases += line->text[c] != 'N';
    }
    if (s->genome != KACS_NO_NUMBER) {
        const uint64_t length = kacs_genomes_length(s->genomes, s->genome);
        s->known_rows++;
        s->whole_rows += bases >= length;
        s->compact_rows += bases <= length && kacs_is_compact(&s->genomes->items[s->genome]);
    }
    return s->columns != NULL;
}

static kacs_status scan_rows(scan *s, kacs_lines *lines, kacs_error *error)
{
    kacs_status status = KACS_OK;
    while (s->fits &&
           (status = kacs_lines_next(lines, KACS_MAX_LETTERS, "FASTA", error)) == KACS_OK &&
           !lines->ended) {
        if (lines->number % 2 == 1) {
            s->fits = *lines->text == '>' && !strpbrk(lines->text, " \t");
            s->genome = s->fits ? kacs_name_map_get(&s->names, lines->text + 1) : KACS_NO_NUMBER;
        } else if (!take_row(s, lines)) {
            return kacs_fail_memory(error);
        }
    }
    s->fits = s->fits && s->rows >= 2 && lines->number == 2 * s->rows;
    return status;
}

static bool judge(const scan *s, kacs_content content)
{
    if (content == KACS_CONTENT_FULL_ALIGNMENT && (!s->genomes || s->compact_rows == s->rows))
        return true;
    if (s->whole_rows > 0)
        return false;
    size_t constant = 0;
    size_t biallelic = 0;
    size_t blank = 0;
    for (size_t c = 0; c < s->width; c++) {
        const int bases = kacs_popcount(s->columns[c] & (MISSING - 1U));
        constant += bases == 1;
        biallelic += bases == 2;
        blank += bases == 0;
    }
    const bool is_known = !s->genomes || 2 * s->known_rows > s->rows;
    if (constant + blank == 0 && 100 * biallelic >= BIALLELIC_PERCENT * s->width)
        return true;
    return is_known && (blank > 0 || constant == 0);
}

/* Reads the lines for as long as they may be one. Without `genomes`, which are those of the run, it
 * gives the benefit of the doubt to an alignment of every position. */
static kacs_status alignment_recognise(kacs_lines *lines, kacs_content content,
                                       const kacs_genomes *genomes, bool *is_own, kacs_error *error)
{
    scan s = {genomes, .fits = true};
    kacs_names names = {0};
    bool ok = !genomes ||
              kacs_names_format(&names, kacs_genomes_names(genomes), KACS_FORMAT_SAMPLE, NULL);
    for (size_t g = 0; ok && g < names.count; g++)
        ok = kacs_name_map_add(&s.names, names.items[g], g) != NULL;
    const kacs_status status = ok ? scan_rows(&s, lines, error) : kacs_fail_memory(error);
    *is_own = status == KACS_OK && s.fits && judge(&s, content);
    kacs_name_map_free(&s.names);
    kacs_names_free(&names);
    free(s.columns);
    return status;
}

/* ---- The rule ---- */

enum {
    HEAD_BYTES = 1 << 14,
    RUN_OF_BASES = 40 /* no word is as long, and has only such letters */
};

/* The start of a file's text, and its first line. Tabs stand for the commas of CSV. */
typedef struct head {
    char text[HEAD_BYTES + 1];
    size_t size;
    char line[HEAD_BYTES + 1];
} head;

/* Patterns of fnmatch for the first line of a result. A table to which a user has added a column
 * fits none. */
static const char *const results[] = {
    "x\ty\tdistance\tacs_xy\tacs_yx\tlength_x\tlength_y",
    "x\ty\tdistance\tacs_xy\t*\tmeasured",
    "x\ty\tdistance\tacs_xy\t*\tcovered_y",
    "x\ty\tdistance\tacs_xy\t*\timports",
    "genome\tcluster\trepresentative",
    "genome\tcluster\trepresentative\tstatus\tnearest\tdistance",
    "genome\tcluster\trepresentative\tstatus\tnearest\tani",
    "genome\tcluster\trepresentative\tstatus\tnearest\t*\tchange",
    "genome\tstatus\treason\t*\tlineage",
    "query\tgenome\tani\tcovered_query\tcovered_genome\tsnps",
    "written\tname",
    "record\tposition\tlength\t*\tstrand",
    "mu\tlength",
    "distance\tk\tmodel\t*",
    "(*",
    NULL,
};

static bool fits(const char *pattern, const char *text)
{
    return fnmatch(pattern, text, 0) == 0;
}

static bool is_number(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

/* Its first row has the name of its first column. */
static bool is_square(const head *h)
{
    const char *second = strchr(h->text, '\n');
    const size_t name = strcspn(h->line + 1, "\t");
    return *h->line == '\t' && name > 0 &&
           (!second || strncmp(second + 1, h->text + 1, strnlen(second + 1, name)) == 0);
}

static bool is_result(const head *h)
{
    if (kacs_fits_any(h->line, results, 0))
        return true;
    const bool is_variants = fits("##fileformat=VCF*", h->line) || fits("BCF\2*", h->line);
    if (is_variants)
        return memmem(h->text, h->size, "\n##source=kacs ", strlen("\n##source=kacs ")) != NULL;
    return is_number(h->line) || is_square(h) ||
           (fits("#NEXUS\n\nBEGIN TAXA;\n  DIMENSIONS NTAX=*", h->text) &&
            !fits("*BEGIN [CD][HA][AT]*", h->text));
}

static bool is_page(const head *h)
{
    return fits("<!DOCTYPE html>*", h->text) || fits("<?xml*\n<svg *", h->text);
}

/* Whether the line is BED of three columns, bedGraph or PAF. */
static bool is_track(const head *h)
{
    size_t columns = 1;
    for (const char *tab = h->line; (tab = strchr(tab, '\t')) != NULL; tab++)
        columns++;
    return (columns == 3 && fits("*\t[0-9]*\t[0-9]*", h->line)) ||
           (columns == 4 && fits("*\t[0-9]*\t[0-9]*\t[0-9]*", h->line)) ||
           (columns == 13 && fits("*\t255\tNM:i:*", h->line));
}

static bool has_bases(const head *h)
{
    for (const char *c = h->text; *c;) {
        const size_t run = strspn(c, "ACGTUNacgtun-");
        if (run >= RUN_OF_BASES && strspn(c, "-") < run)
            return true;
        c += run ? run : 1;
    }
    return false;
}

static bool is_binary(const head *h)
{
    for (size_t b = 0; b < h->size; b++)
        if ((unsigned char)h->text[b] < '\t')
            return true;
    return false;
}

/* The lines that have any of these characters, or for NULL anything. */
static size_t count_lines(const head *h, const char *characters)
{
    size_t count = 0;
    for (const char *line = h->text; *line; line += strspn(line, "\r\n")) {
        const size_t length = strcspn(line, "\r\n");
        count += characters ? strcspn(line, characters) < length : length > 0;
        line += length;
    }
    return count;
}

/* What a file that is no result of kacs holds; NULL if it is a line or two of words. */
static const char *describe(const head *h)
{
    static const char *const starts[] = {"CLUSTAL*",           "# STOCKHOLM*", "#NEXUS*",
                                         "#[Mm][Ee][Gg][Aa]*", "<*",           NULL};
    const uint8_t *bytes = (const uint8_t *)h->text;
    if (fits("\x89kacs*", h->text) || fits("\211draft*", h->text))
        return "a part of a store";
    const kacs_file_kind format = kacs_sniff_format(bytes, h->size);
    if (kacs_kind_is_annotation(format))
        return "an annotated genome, or its annotation";
    if (format != KACS_FILE_FASTA)
        return "reads";
    if (is_binary(h))
        return "binary data";
    if (*(h->text + strspn(h->text, " \t\r\n")) == '>' || fits("*[\r\n]>*", h->text) ||
        has_bases(h) || kacs_fits_any(h->text, starts, 0))
        return "sequences";
    if (kacs_sniff_list(bytes, h->size))
        return "a list of files";
    if (strchr(h->text, '\t') || count_lines(h, ",;") >= 2)
        return "a table that kacs did not write, or one that was edited";
    return count_lines(h, NULL) > 2 ? "text that kacs did not write" : NULL;
}

static kacs_status read_head(head *h, kacs_lines *lines, bool csv, kacs_error *error)
{
    const kacs_status status = kacs_lines_fill(lines, error);
    h->size =
        status != KACS_OK ? 0 : (lines->rest_size < HEAD_BYTES ? lines->rest_size : HEAD_BYTES);
    *(char *)mempcpy(h->text, h->size ? (const char *)lines->rest : "", h->size) = '\0';
    *(char *)mempcpy(h->line, h->text, strcspn(h->text, "\r\n")) = '\0';
    for (char *comma = h->line; csv && (comma = strchr(comma, ',')) != NULL;)
        *comma = '\t';
    return status;
}

/* Sets `data` to what would be lost, or to NULL. */
static kacs_status inspect(const char *path, kacs_content content, const kacs_genomes *genomes,
                           const char **data, kacs_error *error)
{
    head h;
    kacs_lines lines = {.label = path};
    kacs_status status = kacs_stream_open(path, NULL, &lines.stream, error);
    if (status == KACS_OK)
        status = read_head(&h, &lines, kacs_encoding_of(path).csv, error);
    if (status != KACS_OK)
        return kacs_lines_close(&lines, status, error);
    const bool writes_track = content == KACS_CONTENT_BED || content == KACS_CONTENT_BEDGRAPH ||
                              content == KACS_CONTENT_PAF;
    const bool has_records = *h.text == '>' || strstr(h.text, "\n>");
    bool is_own = is_page(&h) || (!has_records && is_result(&h)) || (writes_track && is_track(&h));
    if ((content == KACS_CONTENT_ALIGNMENT || content == KACS_CONTENT_FULL_ALIGNMENT) &&
        *h.text == '>')
        status = alignment_recognise(&lines, content, genomes, &is_own, error);
    *data = is_own ? NULL : describe(&h);
    if (!is_own && !*data && h.size > 0 &&
        kacs_file_name_of(path, strlen(path)).kind != KACS_FILE_OTHER)
        *data = "sequences, to judge by its name";
    return kacs_lines_close(&lines, status, error);
}

static kacs_status protect(const char *path, kacs_content content, const kacs_genomes *genomes,
                           kacs_error *error)
{
    const char *data = NULL;
    kacs_error cause;
    kacs_status status = KACS_OK;
    if (kacs_is_database(path))
        data = "a database";
    else
        status = inspect(path, content, genomes, &data, &cause);
    if (status == KACS_ERROR_MEMORY)
        return kacs_fail_memory(error);
    if (status != KACS_OK)
        data = "something that cannot be read";
    return data ? kacs_fail(error, KACS_ERROR_IO,
                            "%s: refusing to overwrite this file, which holds %s; name a new file "
                            "for the result, or remove this one first",
                            path, data)
                : KACS_OK;
}

kacs_status kacs_output_check(const char *path, kacs_content content, const kacs_genomes *genomes,
                              kacs_error *error)
{
    const kacs_status status =
        kacs_stream_can_repeat(path) ? protect(path, content, genomes, error) : KACS_OK;
    return status == KACS_OK ? kacs_suffix_check(path, content, error) : status;
}
