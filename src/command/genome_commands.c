/* The commands for a set of genomes: dist, tree, snps, cluster and qc; and store, for their pairs.
 */
#include "command/session.h"

const kacs_command kacs_dist_command = {
    .name = "dist",
    .bit = DIST,
    .operands = "GENOME...",
    .summary = "compute the distances between genomes",
    .description =
        "Writes the distance between every two genomes. A GENOME is a FASTA, FASTQ,\n"
        "GenBank, EMBL or GFF3 file, compressed or not; a folder of such files; an NCBI\n"
        "Datasets download; raw reads as FASTQ, SAM or BAM; a database of 'kacs add'; or\n"
        "- for standard input.",
    .example = "kacs dist --distance subs -f tsv -o pairs.tsv genomes/",
    .run = kacs_run_results,
    .forms = 1 << KACS_FORM_MATRIX | 1 << KACS_FORM_TABLE,
    .keep = kacs_keep_distances};

const kacs_command kacs_tree_command = {
    .name = "tree",
    .bit = TREE,
    .content = KACS_CONTENT_NEWICK,
    .operands = "GENOME...",
    .summary = "build a tree, with an optional report and figure",
    .description =
        "Builds a tree of the genomes and writes it as Newick. Genomes are given as for\n"
        "'kacs dist'; or give distances with --matrix. kacs picks the distance that suits\n"
        "the genomes, from an outbreak to different phyla, and says which. The tree is\n"
        "built by neighbour joining, then improved by balanced minimum evolution.",
    .example = "kacs tree --bootstrap 100 --report tree.html genomes/ > tree.nwk",
    .run = kacs_run_results,
    .forms = 1 << KACS_FORM_TREE,
    .keep = kacs_keep_tree};

static kacs_snps_format format_of(const kacs_session *s)
{
    if (s->args.format)
        return (kacs_snps_format)(s->args.format - 1);
    return kacs_session_promise(s, RESULT) == KACS_CONTENT_ALIGNMENT ? KACS_SNPS_FASTA
                                                                     : KACS_SNPS_VCF;
}

static kacs_status write_snps(kacs_session *s, const void *snps, FILE *stream)
{
    return kacs_snps_write(snps, format_of(s), &s->args.options, stream, &s->error);
}

static kacs_status run_snps(kacs_session *s)
{
    s->args.options.distance = KACS_DISTANCE_SNPS;
    static const kacs_content contents[] = {[KACS_SNPS_VCF] = KACS_CONTENT_VCF,
                                            [KACS_SNPS_FASTA] = KACS_CONTENT_ALIGNMENT,
                                            [KACS_SNPS_FASTA_FULL] = KACS_CONTENT_FULL_ALIGNMENT,
                                            [KACS_SNPS_CONSTANT] = KACS_CONTENT_TEXT};
    s->contents[RESULT] = contents[format_of(s)];
    if (s->args.options.store)
        kacs_say(&s->context, KACS_LEVEL_NOTE,
                 "for SNPs, --store keeps only the assemblies made from reads");
    kacs_snps *snps = NULL;
    kacs_status status = kacs_session_read(s);
    /* An earlier alignment is known by the names of the genomes. */
    if (status == KACS_OK && s->outputs[RESULT].target)
        status =
            kacs_output_check(s->args.outputs[RESULT], s->contents[RESULT], s->genomes, &s->error);
    if (status == KACS_OK)
        status = kacs_snps_compute(s->genomes, &s->args.options, &snps, &s->error);
    if (status == KACS_OK)
        status = kacs_session_write(s, RESULT, write_snps, snps);
    kacs_snps_free(snps);
    return status;
}

const kacs_command kacs_snps_command = {
    .name = "snps",
    .bit = SNPS,
    .operands = "GENOME...",
    .summary = "call the core SNPs of related genomes, as VCF or an alignment",
    .description = "Writes the SNPs in the core genome: the sites that the genomes share. The\n"
                   "genomes must belong to one species, and are given as for 'kacs dist'.",
    .example = "kacs snps --reference finished.fa -o outbreak.vcf drafts/",
    .run = run_snps};

/* What is wrong with the options together, or NULL. */
static const char *find_conflict(const kacs_request *args)
{
    const kacs_options *options = &args->options;
    const bool by_ani = options->ani >= 0;
    if (by_ani == (options->threshold >= 0))
        return "give either --threshold or --ani";
    if (by_ani && args->matrix)
        return "--ani needs genomes; with --matrix, use --threshold instead";
    if (by_ani && options->distance != KACS_DISTANCE_DEFAULT &&
        options->distance != KACS_DISTANCE_SUBS)
        return "--ani works only with --distance subs; for another distance, use --threshold "
               "instead";
    if (by_ani && options->translate)
        return "--ani is for DNA; with --translate, use --threshold instead";
    if (options->distance == KACS_DISTANCE_AUTO)
        return "--threshold does not go with --distance auto, since its unit would be unknown; "
               "choose snps, subs or acs";
    return NULL;
}

static kacs_status write_clusters(kacs_session *s, const void *clusters, FILE *stream)
{
    return kacs_clusters_write(clusters, &s->args.options, stream, &s->error);
}

static kacs_status find_clusters(kacs_session *s, void *clusters)
{
    return kacs_clusters_find(s->genomes, &s->args.options, clusters, &s->error);
}

static kacs_status cluster(kacs_session *s)
{
    kacs_matrix *matrix = NULL;
    kacs_clusters *clusters = NULL;
    kacs_status status = s->args.matrix ? kacs_session_read_matrix(s, &matrix)
                                        : kacs_session_compute(s, find_clusters, &clusters);
    if (status == KACS_OK && matrix)
        status = kacs_clusters_compute(matrix, &s->args.options, &clusters, &s->error);
    if (status == KACS_OK)
        status = kacs_session_write(s, RESULT, write_clusters, clusters);
    kacs_clusters_free(clusters);
    kacs_matrix_free(matrix);
    return status;
}

static kacs_status run_cluster(kacs_session *s)
{
    const char *conflict = find_conflict(&s->args);
    if (conflict)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT, "%s", conflict);
    const kacs_status status = kacs_session_read_previous(s);
    if (status != KACS_OK)
        return status;
    return s->args.dry_run && !s->args.matrix ? kacs_session_forecast(s, kacs_clusters_forecast)
                                              : cluster(s);
}

const kacs_command kacs_cluster_command = {
    .name = "cluster",
    .bit = CLUSTER,
    .content = KACS_CONTENT_TABLE,
    .operands = "GENOME...",
    .summary = "group close genomes, and pick a representative of each group",
    .description =
        "Groups genomes that are within --threshold or --ani of each other. Genomes are\n"
        "given as for 'kacs dist'; or give distances with --matrix. Writes a row for each\n"
        "genome: its cluster, the cluster's representative, its status from 'kacs qc',\n"
        "and its nearest neighbour.",
    .example = "kacs cluster --threshold 15 isolates/ > clusters.tsv",
    .run = run_cluster,
    .forms = 1 << KACS_FORM_TABLE,
    .keep = kacs_keep_clusters};

static kacs_status write_qc(kacs_session *s, const void *qc, FILE *stream)
{
    return kacs_qc_write(qc, &s->args.options, stream, &s->error);
}

static kacs_status run_qc(kacs_session *s)
{
    kacs_qc *qc = NULL;
    kacs_status status = kacs_session_read(s);
    if (status == KACS_OK)
        status = kacs_qc_compute(s->genomes, &s->args.options, &qc, &s->error);
    if (status == KACS_OK)
        status = kacs_session_write(s, RESULT, write_qc, qc);
    kacs_qc_free(qc);
    return status;
}

const kacs_command kacs_qc_command = {
    .name = "qc",
    .bit = QC,
    .content = KACS_CONTENT_TABLE,
    .operands = "GENOME...",
    .summary = "find partial, mixed or contaminated samples, and poor reads",
    .description =
        "Writes a row for each sample: its status (ok, partial, mixed, contaminated or\n"
        "poor) and the reason, its size, and its species and lineage. Samples are given\n"
        "as for 'kacs dist'. Each is checked against the others of its species, so give\n"
        "them all together.",
    .example = "kacs qc isolates/ > qc.tsv",
    .run = run_qc,
    .forms = 1 << KACS_FORM_TABLE,
    .keep = kacs_keep_qc};

static kacs_status write_summary(kacs_session *s, const void *store, FILE *stream)
{
    return kacs_store_describe(store, &s->args.options, stream, &s->error);
}

static kacs_status compact(kacs_session *s, void *nothing)
{
    (void)nothing;
    return kacs_store_compact(s->args.operands->path, &s->args.options, &s->error);
}

static kacs_status run_store(kacs_session *s)
{
    if (s->args.operand_count != 1)
        return kacs_fail(&s->error, KACS_ERROR_ARGUMENT, "expected DIR; see 'kacs store --help'");
    const char *store = s->args.operands->path;
    kacs_status status = kacs_session_prepare(s);
    if (status == KACS_OK && s->args.compact)
        status = kacs_session_use_store(s, store, compact, NULL);
    return status == KACS_OK ? kacs_session_write(s, RESULT, write_summary, store) : status;
}

const kacs_command kacs_store_command = {
    .name = "store",
    .bit = STORE,
    .content = KACS_CONTENT_TABLE,
    .operands = "DIR",
    .summary = "list the results saved in a --store folder",
    .description =
        "Lists the results that earlier runs saved with --store DIR, with a row for each\n"
        "combination of settings.",
    .example = "kacs store --compact pairs/",
    .run = run_store};
