#include "cli/cli.h"

static kacs_status write_snps(session *s, const void *snps, FILE *stream)
{
    return kacs_snps_write(snps, (kacs_snps_format)s->args.snps_format, &s->args.options, stream,
                           &s->error);
}

static kacs_status run(session *s)
{
    s->args.options.distance = KACS_DISTANCE_SNPS;
    if (s->args.options.store && !s->args.options.reads)
        terminal_say(&s->terminal, KACS_LEVEL_NOTE,
                     "for SNPs, --store keeps only the drafts of --reads, so it is not used");
    kacs_snps *snps = NULL;
    kacs_status status = session_read(s);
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
    .description =
        "Writes the variable sites that '--distance snps' counts. The genomes are given\n"
        "as for 'kacs dist'.",
    .example = "kacs snps --reference finished.fa -o outbreak.vcf drafts/",
    .run = run};
