/* htslib builds the header and each record, and formats them into a string. It opens no file. */
#include "compare/snps/vcf.h"

#include "compare/snps/snps.h"

#include <htslib/kstring.h>
#include <htslib/vcf.h>

enum {
    SITES_AT_ONCE = 256, /* whose letters are gathered from each genome in turn */
    MOST_ALLELES = 4
};

typedef struct vcf_writer {
    kacs_writer *writer;
    const kacs_snps *snps;
    bcf_hdr_t *header;
    bcf1_t *record;
    kstring_t text;
    char *letters;      /* [genome][site] */
    int32_t *genotypes; /* [genome] */
} vcf_writer;

static const char *record_name(const void *genome, size_t record)
{
    return kacs_genome_record_name(genome, record);
}

static void put_text(vcf_writer *v)
{
    kacs_put_bytes(v->writer, v->text.s, v->text.l);
    v->text.l = 0;
}

/* Adds the line that is in the text to the header. */
static bool add_line(vcf_writer *v, int formatted)
{
    v->text.l = 0;
    return formatted >= 0 && bcf_hdr_append(v->header, v->text.s) == 0;
}

static bool add_reference(vcf_writer *v)
{
    const kacs_genome *reference = &v->snps->reference;
    kacs_names contigs;
    bool ok = kacs_names_format(
        &contigs, (kacs_name_list){record_name, reference, reference->record_count, 0},
        KACS_FORMAT_CONTIG, v->writer->context);
    for (size_t r = 0; ok && r < contigs.count; r++)
        ok = add_line(v, ksprintf(&v->text, "##contig=<ID=%s,length=%lu>", contigs.items[r],
                                  (unsigned long)reference->records[r].length));
    kacs_names_free(&contigs);
    return ok;
}

static const char *reference_name(const void *snps, size_t number)
{
    (void)number;
    return kacs_snps_reference(snps);
}

static bool put_header(vcf_writer *v, const kacs_names *samples)
{
    kacs_names reference;
    bool ok =
        kacs_names_format(&reference, (kacs_name_list){reference_name, v->snps, 1, 0},
                          KACS_FORMAT_CONTIG, NULL) &&
        add_line(v, ksprintf(&v->text, "##source=kacs %s", kacs_version())) &&
        add_line(v, ksprintf(&v->text, "##reference=%s", reference.items[0])) && add_reference(v) &&
        add_line(v,
                 kputs("##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">", &v->text));
    kacs_names_free(&reference);
    for (size_t g = 0; ok && g < samples->count; g++)
        ok = bcf_hdr_add_sample(v->header, samples->items[g]) == 0;
    ok = ok && bcf_hdr_sync(v->header) == 0 && bcf_hdr_format(v->header, 0, &v->text) == 0;
    if (ok)
        put_text(v);
    return ok;
}

/* The other alleles follow the reference's in alphabetical order. */
static bool put_site(vcf_writer *v, int64_t position, const char *letters)
{
    static const char *const spelled[MOST_ALLELES] = {"A", "C", "G", "T"};
    const size_t genomes = v->snps->genomes->count;
    int32_t codes[128] = {0}; /* by letter; first whether it occurs, and then its genotype */
    for (size_t g = 0; g < genomes; g++)
        codes[(uint8_t)letters[g * SITES_AT_ONCE]] = 1;
    const char *alleles[MOST_ALLELES] = {
        spelled[kacs_text_letter(&v->snps->reference.text, position)]};
    int count = 1;
    for (int a = 0; a < MOST_ALLELES; a++)
        if (codes[(uint8_t)*spelled[a]] && spelled[a] != alleles[0])
            alleles[count++] = spelled[a];
    for (int a = 0; a < count; a++)
        codes[(uint8_t)*alleles[a]] = bcf_gt_unphased(a);
    codes['N'] = bcf_gt_missing;
    for (size_t g = 0; g < genomes; g++)
        v->genotypes[g] = codes[(uint8_t)letters[g * SITES_AT_ONCE]];

    const kacs_locus locus = kacs_genome_locate(&v->snps->reference, position);
    bcf_clear(v->record);
    v->record->rid = (int32_t)locus.record;
    v->record->pos = locus.position;
    if (bcf_update_alleles(v->header, v->record, alleles, count) < 0 ||
        bcf_add_filter(v->header, v->record, bcf_hdr_id2int(v->header, BCF_DT_ID, "PASS")) < 0 ||
        bcf_update_genotypes(v->header, v->record, v->genotypes, (int)genomes) < 0 ||
        vcf_format(v->header, v->record, &v->text) < 0)
        return false;
    put_text(v);
    kacs_writer_advance(v->writer);
    return true;
}

bool kacs_vcf_put(kacs_writer *writer, const kacs_snps *snps, const kacs_names *samples)
{
    const size_t genomes = snps->genomes->count;
    vcf_writer v = {writer,
                    snps,
                    bcf_hdr_init("w"),
                    bcf_init(),
                    {0, 0, NULL},
                    kacs_allocate(genomes, SITES_AT_ONCE),
                    kacs_allocate(genomes, sizeof *v.genotypes)};
    bool ok = v.header && v.record && v.letters && v.genotypes && put_header(&v, samples);
    for (int64_t position = 0; ok && position < snps->variable.bound && !writer->failure;) {
        uint32_t sites[SITES_AT_ONCE];
        const size_t count = kacs_sites_list(&snps->variable, &position, sites, SITES_AT_ONCE);
        for (size_t g = 0; g < genomes; g++)
            kacs_snps_bases(snps, &snps->projections[g], sites, count,
                            v.letters + g * SITES_AT_ONCE);
        for (size_t s = 0; ok && s < count; s++)
            ok = put_site(&v, sites[s], v.letters + s);
    }
    if (v.header)
        bcf_hdr_destroy(v.header);
    if (v.record)
        bcf_destroy(v.record);
    free(v.text.s);
    free(v.letters);
    free(v.genotypes);
    return ok;
}
