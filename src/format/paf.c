/* Overlaps as PAF. */
#include "analysis/alignment.h"
#include "analysis/links.h"
#include "format/writer.h"

/* The columns of the alignment, or 0 if memory ran out. Unless there are edits to spare for an
 * insertion and a deletion, the longer string fills them. */
static uint64_t count_columns(const kacs_overlaps *overlaps, kacs_link link,
                              kacs_alignment *scratch)
{
    if (!overlaps->edit || link.errors - abs(link.excess) < 2)
        return link.length + (uint64_t)kacs_max(link.excess, 0);
    const kacs_genome *genome = overlaps->genome;
    int64_t end = kacs_side_of(genome, link.query).letters.end;
    int64_t start = kacs_side_of(genome, link.target).letters.start;
    bool ok = kacs_align(scratch, (kacs_string){genome, {end - link.length, end}},
                         (kacs_string){genome, {start, start + link.length + link.excess}}, true,
                         link.errors);
    return ok ? (uint64_t)scratch->columns : 0;
}

static void put_overlap(kacs_writer *writer, const kacs_overlap *o, uint64_t columns)
{
    kacs_put_field(writer, o->query);
    kacs_put_column(writer, o->query_length);
    kacs_put_column(writer, o->query_start);
    kacs_put_column(writer, o->query_end);
    kacs_put_field(writer, o->reverse ? "-" : "+");
    kacs_put_field(writer, o->target);
    kacs_put_column(writer, o->target_length);
    kacs_put_column(writer, o->target_start);
    kacs_put_column(writer, o->target_end);
    kacs_put_column(writer, columns - (uint64_t)o->errors);
    kacs_put_column(writer, columns);
    kacs_put_text(writer, "255\tNM:i:");
    kacs_put_number(writer, (uint64_t)o->errors);
    kacs_put_char(writer, '\n');
}

kacs_status kacs_overlaps_write(const kacs_overlaps *overlaps, FILE *stream, kacs_error *error)
{
    kacs_writer writer;
    kacs_writer_open(&writer, stream);
    kacs_alignment scratch = {0};
    bool ok = true;
    for (size_t n = 0; n < overlaps->count && ok && !writer.failure; n++) {
        kacs_overlap overlap;
        kacs_overlaps_get(overlaps, n, &overlap);
        uint64_t columns = count_columns(overlaps, overlaps->links[n], &scratch);
        ok = columns > 0;
        if (ok)
            put_overlap(&writer, &overlap, columns);
    }
    kacs_alignment_free(&scratch);
    kacs_status status = kacs_writer_close(&writer, error);
    return ok ? status : kacs_fail_memory(error);
}
