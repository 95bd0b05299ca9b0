#include "match/problems/links.h"

#include "core/parallel.h"
#include "core/writer.h"

#include <math.h>

enum {
    LINKS_AT_ONCE = 4096 /* that a thread looks for the mirrors of */
};

kacs_side kacs_side_of(const kacs_genome *genome, size_t segment)
{
    const kacs_text *text = &genome->text;
    const bool reverse = segment >= text->segments;
    segment = reverse ? 2 * text->segments - 1 - segment : segment;
    const kacs_span letters = kacs_text_segment(text, segment);
    const kacs_locus origin = genome->origins[segment];
    bool first = origin.position == 0;
    bool last =
        origin.position + letters.end - letters.start == genome->records[origin.record].length;
    if (!reverse)
        return (kacs_side){letters, origin.record, false, first, last};
    return (kacs_side){{2 * text->length - letters.end, 2 * text->length - letters.start},
                       origin.record,
                       true,
                       last,
                       first};
}

/* The margin keeps a product such as 0.07 * 100 from rounding up past 7. */
int64_t kacs_overlap_errors(const kacs_overlap_params *params, int64_t length)
{
    if (params->error_rate < 0)
        return params->errors;
    return (int64_t)ceil(params->error_rate * (double)length - 1e-9);
}

int64_t kacs_prefix_length(kacs_pair *pair, kacs_span suffix, kacs_span target, int errors)
{
    const kacs_lengths room = {suffix.end - suffix.start, target.end - target.start};
    if (pair->edit) {
        const kacs_lengths lengths =
            kacs_edit_extend(pair, suffix.start, target.start, room, errors);
        return lengths.x == room.x ? lengths.y : -1;
    }
    const bool matches = room.y >= room.x && kacs_hamming_extend(pair, suffix.start, target.start,
                                                                 room.x, errors) == room.x;
    return matches ? room.x : -1;
}

static uint64_t key_of(const kacs_genome *genome, size_t query, size_t target)
{
    const size_t segments = genome->text.segments;
    return (uint64_t)kacs_record_of(genome, query) << 34 |
           (uint64_t)kacs_record_of(genome, target) << 2 | (uint64_t)(query >= segments) << 1 |
           (target >= segments);
}

static int compare_links(const void *first, const void *second, void *data)
{
    const kacs_genome *genome = *(const kacs_genome **)data;
    const kacs_link *a = first;
    const kacs_link *b = second;
    uint64_t a_key = key_of(genome, a->query, a->target);
    uint64_t b_key = key_of(genome, b->query, b->target);
    if (a_key != b_key)
        return a_key < b_key ? -1 : 1;
    return (a->length < b->length) - (a->length > b->length);
}

size_t kacs_links_sort(const kacs_genome *genome, kacs_link *links, size_t count)
{
    if (count < 2)
        return count;
    qsort_r(links, count, sizeof *links, compare_links, &genome);
    size_t kept = 1;
    for (size_t n = 1; n < count; n++)
        if (links[n].query != links[kept - 1].query || links[n].target != links[kept - 1].target)
            links[kept++] = links[n];
    return kept;
}

/* Whether a link between opposite strands is also there from its other record, and that is kept. */
static bool yields_to_mirror(const kacs_overlaps *overlaps, size_t number)
{
    const kacs_link *links = overlaps->links;
    const size_t last = 2 * overlaps->genome->text.segments - 1;
    const size_t query = last - links[number].target;
    const size_t target = last - links[number].query;
    if ((query > last / 2) == (target > last / 2))
        return false;
    const uint64_t key = key_of(overlaps->genome, query, target);
    size_t mirror = 0;
    for (size_t count = overlaps->count; count > 1; count -= count / 2) {
        const kacs_link *middle = &links[mirror + count / 2];
        mirror += key_of(overlaps->genome, middle->query, middle->target) <= key ? count / 2 : 0;
    }
    return links[mirror].query == query && links[mirror].target == target &&
           links[mirror].length + (mirror < number) > links[number].length;
}

typedef struct marker {
    const kacs_overlaps *overlaps;
    kacs_context *context;
    bool *dropped;
} marker;

static void mark_mirrors(void *data, size_t part, int worker)
{
    (void)worker;
    const marker *m = data;
    for (size_t n = part * LINKS_AT_ONCE; n < (part + 1) * LINKS_AT_ONCE && n < m->overlaps->count;
         n++)
        m->dropped[n] = yields_to_mirror(m->overlaps, n);
    kacs_context_poll(m->context);
}

void kacs_links_drop_mirrors(kacs_overlaps *overlaps, int threads, kacs_context *context)
{
    marker m = {overlaps, context, kacs_allocate(overlaps->count, sizeof *m.dropped)};
    if (kacs_context_require(context, m.dropped != NULL) &&
        kacs_parallel_for(context, threads, overlaps->count / LINKS_AT_ONCE + 1, mark_mirrors,
                          &m)) {
        size_t kept = 0;
        for (size_t n = 0; n < overlaps->count; n++)
            if (!m.dropped[n])
                overlaps->links[kept++] = overlaps->links[n];
        overlaps->count = kept;
    }
    free(m.dropped);
}

void kacs_overlaps_free(kacs_overlaps *overlaps)
{
    if (overlaps)
        free(overlaps->links);
    free(overlaps);
}

uint64_t kacs_overlaps_count(const kacs_overlaps *overlaps)
{
    return overlaps->count;
}

void kacs_overlaps_get(const kacs_overlaps *overlaps, uint64_t index, kacs_overlap *overlap)
{
    if (index >= overlaps->count) {
        *overlap = (kacs_overlap){0};
        return;
    }
    const kacs_genome *genome = overlaps->genome;
    const kacs_link link = overlaps->links[index];
    const kacs_side query = kacs_side_of(genome, link.query);
    const kacs_side target = kacs_side_of(genome, link.target);
    const uint64_t query_length = genome->records[query.record].length;
    const uint64_t target_length = genome->records[target.record].length;
    const uint64_t prefix = (uint64_t)((int64_t)link.length + link.excess);
    const uint64_t query_start = query.reverse ? 0 : query_length - link.length;
    const uint64_t target_start = target.reverse ? target_length - prefix : 0;
    *overlap = (kacs_overlap){kacs_genome_record_name(genome, query.record),
                              query_length,
                              query_start,
                              query_start + link.length,
                              kacs_genome_record_name(genome, target.record),
                              target_length,
                              target_start,
                              target_start + prefix,
                              link.errors,
                              query.reverse || target.reverse};
}

/* Overlaps as PAF. */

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
