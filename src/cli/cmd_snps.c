#include "cli/cli.h"

static kacs_snps_format format_of(const session *s)
{
    if (s->args.format)
        return (kacs_snps_format)(s->args.format - 1);
    return session_promise(s, RESULT) == KACS_CONTENT_ALIGNMENT ? KACS_SNPS_FASTA : KACS_SNPS_VCF;
}

static kacs_status write_snps(session *s, const void *snps, FILE *stream)
{
    return kacs_snps_write(snps, format_of(s), &s->args.options, stream, &s->error);
}

static kacs_status run(session *s)
{
    s->args.options.distance = KACS_DISTANCE_SNPS;
    s->contents[RESULT] = format_of(s) == KACS_SNPS_VCF ? KACS_CONTENT_VCF : KACS_CONTENT_ALIGNMENT;
    if (s->args.options.store)
        terminal_say(&s->terminal, KACS_LEVEL_NOTE,
                     "for SNPs, --store keeps only the drafts of reads");
    kacs_snps *snps = NULL;
    kacs_status status = session_read(s);
    /* An earlier alignment is known by the names of the genomes. */
    if (status == KACS_OK && s->outputs[RESULT].target)
        status =
            kacs_output_check(s->args.outputs[RESULT], s->contents[RESULT], s->genomes, &s->error);
    if (status == KACS_OK)
        status = kacs_snps_compute(s->genomes, &s->args.options, &snps, &s->error);
    s->terminal.searching = false;
    if (status == KACS_OK)
        status = session_write(s, RESULT, write_snps, snps);
    kacs_snps_free(snps);
    return status;
}

const command snps_command = {
    .name = "snps",
    .bit = SNPS,
    .operands = "GENOME...",
    .summary = "the core SNPs of related genomes, as VCF or an alignment",
    .description = "Writes the variable sites that SNPs are counted at. The genomes are given as\n"
                   "for 'kacs dist'.",
    .example = "kacs snps --reference finished.fa -o outbreak.vcf drafts/",
    .run = run};
