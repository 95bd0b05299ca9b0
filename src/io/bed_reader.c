#include "io/bed_reader.h"

#include "core/name_set.h"
#include "io/cells.h"
#include "io/lines.h"

#include <stdlib.h>
#include <string.h>

#define SEVERAL SIZE_MAX /* in place of the number of a record whose name is not unique */

typedef struct bed_reader {
    const kacs_genome *genome;
    kacs_name_set records;
    kacs_bit_set *positions;
} bed_reader;

/* The letters of the text that lie before a locus. */
static int64_t position_of(const kacs_genome *genome, kacs_locus locus)
{
    const kacs_locus *origins = genome->origins;
    size_t s = 0;
    for (size_t count = genome->text.segments; count > 1; count -= count / 2) {
        const kacs_locus origin = origins[s + count / 2];
        if (origin.record < locus.record ||
            (origin.record == locus.record && origin.position <= locus.position))
            s += count / 2;
    }
    const kacs_span segment = kacs_text_segment(&genome->text, s);
    if (origins[s].record != locus.record)
        return origins[s].record < locus.record ? segment.end : segment.start;
    return kacs_clamp(segment.start + locus.position - origins[s].position, segment.start,
                      segment.end);
}

/* -1 unless the field is a whole number. */
static int64_t number_of(const char *field)
{
    const size_t digits = strspn(field, "0123456789");
    return digits > 0 && !field[digits] ? strtoll(field, NULL, 10) : -1;
}

/* Without a tab in the line, runs of spaces part the columns. */
static void put_tabs_for_spaces(char *text)
{
    if (strchr(text, '\t'))
        return;
    for (char *space = text; (space = strchr(space, ' ')) != NULL;
         space += strspn(space + 1, " ") + 1)
        *space = '\t';
}

static kacs_status take_line(void *context, kacs_lines *line, kacs_error *error)
{
    const bed_reader *reader = context;
    const kacs_genome *genome = reader->genome;
    char *rest = line->text + strspn(line->text, " \t");
    if (*rest == '\0' || *rest == '#')
        return KACS_OK;
    put_tabs_for_spaces(rest);
    const char *name = kacs_cell_next(&rest, '\t');
    const int64_t start = number_of(kacs_cell_next(&rest, '\t'));
    const int64_t end = number_of(kacs_cell_next(&rest, '\t'));
    if (start < 0 && (strncmp(name, "track", strlen("track")) == 0 ||
                      strncmp(name, "browser", strlen("browser")) == 0))
        return KACS_OK;
    if (start < 0 || end < start)
        return kacs_line_fail(
            line, error,
            "expected BED: a record's name, a start from 0, and an end that is not before it");
    const kacs_name_slot *record = kacs_name_set_find(&reader->records, name);
    if (!record->name)
        return kacs_line_fail(
            line, error, "the reference '%.200s' has no record '%.200s'; its first is '%.200s'",
            genome->name, name, kacs_genome_record_name(genome, 0));
    if (record->number == SEVERAL)
        return kacs_line_fail(line, error,
                              "the reference '%.200s' has several records called '%.200s'",
                              genome->name, name);
    const uint32_t number = (uint32_t)record->number;
    if (end > genome->records[number].length)
        return kacs_line_fail(line, error, "the region ends past the %lu letters of '%.200s'",
                              (unsigned long)genome->records[number].length, name);
    kacs_set_bits(reader->positions->words,
                  position_of(genome, (kacs_locus){number, (uint32_t)start}),
                  position_of(genome, (kacs_locus){number, (uint32_t)end}));
    return KACS_OK;
}

kacs_status kacs_bed_read(const char *path, const kacs_genome *genome, kacs_bit_set *positions,
                          kacs_error *error)
{
    bed_reader reader = {genome, .positions = positions};
    if (!kacs_name_set_create(&reader.records, genome->record_count, false))
        return kacs_fail_memory(error);
    for (size_t r = 0; r < genome->record_count; r++) {
        const char *name = kacs_genome_record_name(genome, r);
        kacs_name_slot *slot = kacs_name_set_find(&reader.records, name);
        *slot = (kacs_name_slot){name, slot->name ? SEVERAL : r};
    }
    const kacs_status status = kacs_lines_read(path, "a BED file", take_line, &reader, error);
    kacs_name_set_free(&reader.records);
    return status;
}
