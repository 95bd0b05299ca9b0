/* GFF3 has no mark at its end. So the annotation is held against the FASTA section that follows it:
 * each sequence that it speaks of must be there, and as long as it says. */
#include "input/files/scanners.h"

#include "core/memory.h"
#include "core/name_map.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum {
    MOST_LANDMARKS = 5000000,
    MOST_NAME_BYTES = 256 << 20
};

/* What a run of lines says of one sequence. */
typedef struct landmark {
    char *name;
    uint64_t stated;  /* the end of its ##sequence-region */
    uint64_t reached; /* the last start of a feature; on a circle, an end may lie further */
    uint64_t letters;
} landmark;

typedef struct gff {
    kacs_lines *lines;
    kacs_parser_sink sink;
    landmark *landmarks;
    size_t count;
    size_t room;
    size_t name_bytes;
    kacs_name_map names; /* the first landmark of each name */
    landmark *current;   /* of the record that is being read, or NULL */
} gff;

/* GFF writes some characters of a name as in a URL. */
static void decode(char *name)
{
    char *out = name;
    for (const char *in = name; *in; in++) {
        const bool coded =
            *in == '%' && isxdigit((unsigned char)in[1]) && isxdigit((unsigned char)in[2]);
        *out++ = (char)(coded ? strtol((char[]){in[1], in[2], '\0'}, NULL, 16) : *in);
        in += coded ? 2 : 0;
    }
    *out = '\0';
}

static kacs_status note_landmark(gff *g, char *name, uint64_t stated, uint64_t reached,
                                 kacs_error *error)
{
    name[strcspn(name, " \t")] = '\0';
    if (g->count == 0 || strcmp(g->landmarks[g->count - 1].name, name) != 0) {
        g->name_bytes += strlen(name);
        if (g->count == MOST_LANDMARKS || g->name_bytes > MOST_NAME_BYTES)
            return kacs_line_fail(g->lines, error,
                                  "past the limit of 5 million sequences in GFF, or of 256 MiB of "
                                  "their names");
        if (!KACS_RESERVE(g->landmarks, g->room, g->count + 1))
            return kacs_fail_memory(error);
        g->landmarks[g->count] = (landmark){.name = kacs_copy_text(name, strlen(name))};
        if (!g->landmarks[g->count].name)
            return kacs_fail_memory(error);
        g->count++;
    }
    landmark *last = &g->landmarks[g->count - 1];
    last->stated = stated > last->stated ? stated : last->stated;
    last->reached = reached > last->reached ? reached : last->reached;
    return KACS_OK;
}

/* The number in a column, counted from 0; or 0. */
static uint64_t number_in(const char *text, int column, const char *separators)
{
    for (; column > 0; column--) {
        text += strcspn(text, separators);
        text += strspn(text, separators);
    }
    return isdigit((unsigned char)*text) ? strtoull(text, NULL, 10) : 0;
}

static kacs_status take_line(gff *g, char *text, kacs_error *error)
{
    static const char region[] = "##sequence-region";
    if (strncmp(text, region, strlen(region)) == 0) {
        text += strlen(region) + strspn(text + strlen(region), " \t");
        const uint64_t end = number_in(text, 2, " \t");
        return end ? note_landmark(g, text, end, 0, error) : KACS_OK;
    }
    const uint64_t start = *text == '#' ? 0 : number_in(text, 3, "\t");
    return start ? note_landmark(g, text, 0, start, error) : KACS_OK;
}

/* Stops before the first header of FASTA, or at the end. */
static kacs_status read_annotation(gff *g, kacs_error *error)
{
    kacs_lines *lines = g->lines;
    uint64_t bytes = 0;
    kacs_status status = KACS_OK;
    while (status == KACS_OK && (status = kacs_lines_fill(lines, error)) == KACS_OK &&
           lines->rest_size > 0 && *lines->rest != '>') {
        status = kacs_annotation_line(lines, "GFF", &bytes, error);
        if (status == KACS_OK)
            status = take_line(g, lines->text, error);
    }
    return status;
}

/* Some programs write a name in the FASTA section with the escapes of the annotation. */
static kacs_status take_record(void *data, const kacs_header *header, kacs_error *error)
{
    gff *g = data;
    char *decoded = kacs_copy_text(header->name, strlen(header->name));
    if (!decoded)
        return kacs_fail_memory(error);
    decode(decoded);
    size_t number = kacs_name_map_get(&g->names, header->name);
    if (number == KACS_NO_NUMBER)
        number = kacs_name_map_get(&g->names, decoded);
    free(decoded);
    g->current = number == KACS_NO_NUMBER ? NULL : &g->landmarks[number];
    return g->sink.record(g->sink.data, header, error);
}

static kacs_status take_letters(void *data, const uint8_t *symbols, size_t count, kacs_error *error)
{
    gff *g = data;
    if (g->current)
        g->current->letters += count;
    return g->sink.letters(g->sink.data, symbols, count, error);
}

static kacs_status check_landmarks(const gff *g, kacs_error *error)
{
    for (const landmark *l = g->landmarks; l < g->landmarks + g->count; l++) {
        const uint64_t letters = g->landmarks[kacs_name_map_get(&g->names, l->name)].letters;
        const uint64_t needed = l->stated > l->reached ? l->stated : l->reached;
        if (letters < needed)
            return kacs_fail(error, KACS_ERROR_INPUT,
                             "%s: the GFF file is cut short or lacks a sequence: its annotation "
                             "reaches position %" PRIu64 " of '%.200s', and its FASTA section has "
                             "%" PRIu64,
                             g->lines->label, needed, l->name, letters);
    }
    return KACS_OK;
}

static kacs_status read_sequence(gff *g, kacs_error *error)
{
    for (size_t n = 0; n < g->count; n++) {
        decode(g->landmarks[n].name);
        if (!kacs_name_map_add(&g->names, g->landmarks[n].name, n))
            return kacs_fail_memory(error);
    }
    const kacs_status status =
        kacs_fastx_scan(g->lines, (kacs_parser_sink){take_record, take_letters, g, NULL}, error);
    return status == KACS_OK && g->count > 0 ? check_landmarks(g, error) : status;
}

kacs_status kacs_gff_scan(kacs_lines *lines, kacs_parser_sink sink, bool *only_annotation,
                          kacs_error *error)
{
    gff g = {lines, .sink = sink};
    kacs_status status = read_annotation(&g, error);
    *only_annotation = status == KACS_OK && lines->rest_size == 0;
    if (*only_annotation)
        status = kacs_fail(error, KACS_ERROR_INPUT,
                           "%s: this GFF file has no sequence: it has no ##FASTA section, or is "
                           "cut short; give the genome's FASTA file instead",
                           lines->label);
    else if (status == KACS_OK)
        status = read_sequence(&g, error);
    for (size_t n = 0; n < g.count; n++)
        free(g.landmarks[n].name);
    free(g.landmarks);
    kacs_name_map_free(&g.names);
    return status;
}
