#include "input/files/bed_reader.h"

#include "core/name_map.h"
#include "input/files/rows.h"

#include <stdlib.h>
#include <string.h>

#define SEVERAL (SIZE_MAX - 1) /* in place of the number of a record whose name is not unique */

typedef struct bed_reader {
    const kacs_genome *genome;
    kacs_name_map records;
    kacs_bit_set *positions;
    kacs_fields fields;
    bool begun; /* a region has been read */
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

/* People mix tabs and spaces, so each line takes the separator that gives it a start and an end. A
 * line that has none is left split at its blanks. */
static void split_line(kacs_fields *fields, const char *text)
{
    for (const char *separator = KACS_SEPARATORS; *separator; separator++) {
        kacs_fields_split(fields, text, *separator);
        if (number_of(kacs_field(fields, 1)) >= 0 && number_of(kacs_field(fields, 2)) >= 0)
            return;
    }
}

/* The lines of a genome browser, an empty row, and a header above the regions, such as "chrom start
 * end". That has no number, and names no record. */
static bool is_passed_over(const bed_reader *reader, const char *text)
{
    const char *first = kacs_field(&reader->fields, 0);
    return strncmp(first, "track", strlen("track")) == 0 ||
           strncmp(first, "browser", strlen("browser")) == 0 ||
           !text[strspn(text, KACS_SEPARATORS)] ||
           (!reader->begun && !strpbrk(text, "0123456789") &&
            kacs_name_map_get(&reader->records, first) == KACS_NO_NUMBER);
}

static kacs_status take_line(void *data, kacs_lines *line, kacs_error *error)
{
    bed_reader *reader = data;
    const kacs_genome *genome = reader->genome;
    const char *text = line->text + strspn(line->text, " \t");
    if (*text == '#')
        return KACS_OK;
    split_line(&reader->fields, text);
    if (reader->fields.failed)
        return kacs_fail_memory(error);
    const char *name = kacs_field(&reader->fields, 0);
    const int64_t start = number_of(kacs_field(&reader->fields, 1));
    const int64_t end = number_of(kacs_field(&reader->fields, 2));
    if (start < 0 && is_passed_over(reader, text))
        return KACS_OK;
    reader->begun = true;
    if (start < 0 || end < start)
        return kacs_line_fail(line, error,
                              "expected BED: a contig's name, a start counted from 0, and an end "
                              "that is not before the start");
    if (end == start)
        return kacs_line_fail(line, error,
                              "the region is empty, since BED counts from 0 and leaves the end "
                              "out; for position %lld alone, give %lld and %lld",
                              (long long)kacs_max(end, 1), (long long)kacs_max(end - 1, 0),
                              (long long)kacs_max(end, 1));
    const size_t record = kacs_name_map_get(&reader->records, name);
    if (record == KACS_NO_NUMBER)
        return kacs_line_fail(
            line, error, "the reference '%.200s' has no contig '%.200s'; its first is '%.200s'",
            genome->name, name, kacs_genome_record_name(genome, 0));
    if (record == SEVERAL)
        return kacs_line_fail(line, error,
                              "the reference '%.200s' has several contigs called '%.200s'",
                              genome->name, name);
    const uint32_t number = (uint32_t)record;
    if (end > genome->records[number].length)
        return kacs_line_fail(line, error, "the region ends past the %lu bases of '%.200s'",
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
    kacs_status status = KACS_OK;
    for (size_t r = 0; r < genome->record_count && status == KACS_OK; r++) {
        size_t *number = kacs_name_map_add(&reader.records, kacs_genome_record_name(genome, r), r);
        if (!number)
            status = kacs_fail_memory(error);
        else if (*number != r)
            *number = SEVERAL;
    }
    if (status == KACS_OK)
        status = kacs_lines_read(path, "a BED file", take_line, &reader, error);
    kacs_name_map_free(&reader.records);
    kacs_fields_free(&reader.fields);
    return status;
}
