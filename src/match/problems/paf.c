/* Overlaps as PAF. */
#include "core/writer.h"
#include "match/extend/traceback.h"
#include "match/problems/links.h"

enum {
    BATCH = 64 /* overlaps that are fetched together, since their targets lie all over memory */
};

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

/* False if memory ran out. */
static bool put_batch(kacs_writer *writer, const kacs_overlaps *overlaps, size_t first,
                      kacs_alignment *scratch)
{
    const size_t count = (size_t)kacs_min((int64_t)(overlaps->count - first), BATCH);
    kacs_overlap batch[BATCH];
    for (size_t n = 0; n < count; n++) {
        kacs_overlaps_get(overlaps, first + n, &batch[n]);
        __builtin_prefetch(batch[n].target);
    }
    for (size_t n = 0; n < count; n++) {
        uint64_t columns = count_columns(overlaps, overlaps->links[first + n], scratch);
        if (columns == 0)
            return false;
        put_overlap(writer, &batch[n], columns);
    }
    return true;
}

kacs_status kacs_overlaps_write(const kacs_overlaps *overlaps, FILE *stream, kacs_error *error)
{
    kacs_writer writer;
    kacs_writer_open(&writer, stream);
    kacs_alignment scratch = {0};
    bool ok = true;
    for (size_t first = 0; first < overlaps->count && ok && !writer.failure; first += BATCH)
        ok = put_batch(&writer, overlaps, first, &scratch);
    kacs_alignment_free(&scratch);
    kacs_status status = kacs_writer_close(&writer, error);
    return ok ? status : kacs_fail_memory(error);
}
