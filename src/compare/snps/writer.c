/* The SNPs as an alignment in FASTA, a line to a genome, and the sites that it leaves out. vcf.h
 * has the other format. */
#include "compare/snps/snps.h"
#include "compare/snps/vcf.h"
#include "core/notices.h"

enum {
    SITES_AT_ONCE = 4096
};

static void put_variable_sites(kacs_writer *writer, const kacs_snps *snps, size_t genome)
{
    uint32_t sites[SITES_AT_ONCE];
    char letters[SITES_AT_ONCE];
    for (int64_t position = 0; position < snps->variable.bound;) {
        const size_t count = kacs_sites_list(&snps->variable, &position, sites, SITES_AT_ONCE);
        kacs_snps_bases(snps, &snps->projections[genome], sites, count, letters);
        kacs_put_bytes(writer, letters, count);
    }
}

/* An alignment's row as it is written: the reference's records, one after the other. */
typedef struct row {
    kacs_writer *writer;
    const kacs_genome *reference;
    kacs_locus next; /* the first position that has no letter yet */
} row;

static void put_unknown_up_to(row *r, kacs_locus locus)
{
    int64_t count = (int64_t)locus.position - r->next.position;
    for (uint32_t record = r->next.record; record < locus.record; record++)
        count += r->reference->records[record].length;
    for (; count > 0; count--)
        kacs_put_char(r->writer, 'N');
}

static void put_all_positions(kacs_writer *writer, const kacs_snps *snps, size_t genome)
{
    uint32_t sites[SITES_AT_ONCE];
    char letters[SITES_AT_ONCE];
    row r = {writer, &snps->reference, {0, 0}};
    for (int64_t position = 0; position < snps->core.bound;) {
        const size_t count = kacs_sites_list(&snps->core, &position, sites, SITES_AT_ONCE);
        kacs_snps_bases(snps, &snps->projections[genome], sites, count, letters);
        for (size_t first = 0, end = 0; first < count; first = end) {
            const int64_t limit = kacs_text_segment_at(&snps->reference.text, sites[first]).end;
            for (end = first + 1;
                 end < count && sites[end] == sites[end - 1] + 1 && sites[end] < limit;)
                end++;
            const kacs_locus locus = kacs_genome_locate(r.reference, sites[first]);
            put_unknown_up_to(&r, locus);
            kacs_put_bytes(writer, letters + first, end - first);
            r.next = (kacs_locus){locus.record, locus.position + (uint32_t)(end - first)};
        }
    }
    put_unknown_up_to(&r, (kacs_locus){(uint32_t)r.reference->record_count, 0});
}

static void put_alignment(kacs_writer *writer, const kacs_snps *snps, const kacs_names *names,
                          bool full)
{
    for (size_t g = 0; g < names->count && !writer->failure; g++) {
        kacs_put_char(writer, '>');
        kacs_put_text(writer, names->items[g]);
        kacs_put_char(writer, '\n');
        (full ? put_all_positions : put_variable_sites)(writer, snps, g);
        kacs_put_char(writer, '\n');
        kacs_writer_advance(writer);
    }
}

/* At a site that does not vary, any genome that has a base has that of all. So each is counted for
 * the first such genome, and then leaves the set. False if memory ran out. */
static bool put_constant_sites(kacs_writer *writer, const kacs_snps *snps)
{
    kacs_bit_set left;
    uint64_t counts[UINT8_MAX + 1] = {0};
    const bool ok = kacs_bit_set_create(&left, snps->core.bound);
    for (size_t w = 0; ok && w < left.word_count; w++)
        left.words[w] = snps->core.words[w] & ~snps->variable.words[w];
    for (size_t g = 0; ok && g < snps->genomes->count && !writer->failure; g++) {
        uint32_t sites[SITES_AT_ONCE];
        char letters[SITES_AT_ONCE];
        for (int64_t position = 0; position < left.bound;) {
            const size_t count = kacs_sites_list(&left, &position, sites, SITES_AT_ONCE);
            kacs_snps_bases(snps, &snps->projections[g], sites, count, letters);
            for (size_t s = 0; s < count; s++) {
                counts[(uint8_t)letters[s]]++;
                if (letters[s] != 'N')
                    kacs_bit_set_remove(&left, sites[s]);
            }
        }
        kacs_writer_advance(writer);
    }
    for (const char *base = "ACGT"; ok && *base; base++) {
        kacs_put_number(writer, counts[(uint8_t)*base]);
        kacs_put_char(writer, base[1] ? ',' : '\n');
    }
    kacs_bit_set_free(&left);
    return ok;
}

static bool put_snps(kacs_writer *writer, const kacs_snps *snps, const kacs_names *names,
                     kacs_snps_format format)
{
    if (format == KACS_SNPS_VCF)
        return kacs_vcf_put(writer, snps, names);
    if (format == KACS_SNPS_CONSTANT)
        return put_constant_sites(writer, snps);
    put_alignment(writer, snps, names, format == KACS_SNPS_FASTA_FULL);
    return true;
}

kacs_status kacs_snps_write(const kacs_snps *snps, kacs_snps_format format,
                            const kacs_options *options, FILE *stream, kacs_error *error)
{
    kacs_context context;
    const kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    if ((unsigned)format > KACS_SNPS_CONSTANT)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "format %d is not one for SNPs", format);
    if (format == KACS_SNPS_FASTA && snps->variable.count == 0)
        kacs_notify(&context, (kacs_notice){.code = KACS_NOTICE_NO_VARIABLE_SITE});
    kacs_names names;
    if (!kacs_names_format(&names, kacs_genomes_names(snps->genomes), KACS_FORMAT_SAMPLE, &context))
        return kacs_fail_memory(error);
    kacs_writer writer;
    kacs_writer_open(&writer, stream);
    kacs_writer_watch(&writer, &context,
                      format == KACS_SNPS_VCF ? (double)kacs_max(snps->variable.count, 1)
                                              : (double)names.count);
    const bool ok = put_snps(&writer, snps, &names, format);
    kacs_names_free(&names);
    const kacs_status closed = kacs_writer_close(&writer, error);
    return ok ? closed : kacs_fail_memory(error);
}
