/* The library under failure: every allocation refused in turn, and cancelling. The linker sends the
 * allocations of kacs's own code here, and the sanitizers' run shows that nothing leaks. */
#include "support/coding.h"
#include "support/forced.h"
#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* The allocation that finds this at 1 fails. */
static atomic_long countdown;

static bool refuses(void)
{
    if (atomic_fetch_sub(&countdown, 1) != 1)
        return false;
    errno = ENOMEM;
    return true;
}

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_realloc(void *memory, size_t size) __asm__("__real_realloc");
int real_memalign(void **memory, size_t alignment, size_t size) __asm__("__real_posix_memalign");
void *wrap_malloc(size_t size) __asm__("__wrap_malloc");
void *wrap_realloc(void *memory, size_t size) __asm__("__wrap_realloc");
int wrap_memalign(void **memory, size_t alignment, size_t size) __asm__("__wrap_posix_memalign");

void *wrap_malloc(size_t size)
{
    return refuses() ? NULL : real_malloc(size);
}

void *wrap_realloc(void *memory, size_t size)
{
    return refuses() ? NULL : real_realloc(memory, size);
}

int wrap_memalign(void **memory, size_t alignment, size_t size)
{
    return refuses() ? ENOMEM : real_memalign(memory, alignment, size);
}

typedef struct run {
    kacs_options options;
    kacs_genomes *genomes;
    FILE *stream;
    kacs_error error;
} run;

static kacs_status write_matrix(run *r)
{
    kacs_matrix *matrix = NULL;
    kacs_status status = kacs_matrix_compute(r->genomes, &r->options, &matrix, &r->error);
    if (status == KACS_OK)
        status = kacs_matrix_write(matrix, KACS_FORMAT_PHYLIP, &r->options, r->stream, &r->error);
    kacs_matrix_free(matrix);
    return status;
}

static kacs_status write_by_cohorts(run *r)
{
    const char *const letters[] = {
        "GATTACAGCTTGCAGGCTAACCGTATCGGATCCTTAGACTGAGGCATTCAC*GATTACAGCTTGCAGGCTAACCGTATCGGATCCTA",
        "GTGAATGCCTCAGTCTAAGGATCCGATACGGTTAGCCTGCAAGCTGTAATC",
        "CCGATTACAGCTTGCAGGCTAACCGTATCGGATCCTTT"};
    const long left = atomic_exchange(&countdown, 0);
    kacs_genomes *genomes = genomes_of(letters, 3, NULL);
    countdown = left;
    forced how = force(true);
    kacs_matrix *matrix = NULL;
    kacs_status status = forced_matrix(&how, genomes, &r->options, &matrix, &r->error);
    EXPECT(status != KACS_OK || (how.shared_starts > 0 && how.windows > 0), "no cohort searched");
    if (status == KACS_OK)
        status = kacs_matrix_write(matrix, KACS_FORMAT_PHYLIP, &r->options, r->stream, &r->error);
    kacs_matrix_free(matrix);
    kacs_genomes_free(genomes);
    return status;
}

static kacs_status write_stored(run *r)
{
    r->options.distance = KACS_DISTANCE_SUBS;
    r->options.bootstrap = 2;
    r->options.store = "s";
    kacs_matrix *matrix = NULL;
    kacs_status status = kacs_matrix_compute(r->genomes, &r->options, &matrix, &r->error);
    if (status == KACS_OK)
        status = kacs_store_compact("s", &r->options, &r->error);
    if (status == KACS_OK)
        status = kacs_matrix_write(matrix, KACS_FORMAT_TSV, &r->options, r->stream, &r->error);
    kacs_matrix_free(matrix);
    return status;
}

static kacs_status write_translated(run *r)
{
    r->options.translate = true;
    return write_stored(r);
}

static kacs_status write_chosen(run *r)
{
    r->options.distance = KACS_DISTANCE_AUTO;
    r->options.nested = true;
    return write_matrix(r);
}

static kacs_status write_snps(run *r)
{
    r->options.distance = KACS_DISTANCE_SNPS;
    r->options.bootstrap = 1;
    kacs_status status = write_matrix(r);
    kacs_snps *snps = NULL;
    r->options.mask = "bed";
    if (status == KACS_OK)
        status = kacs_snps_compute(r->genomes, &r->options, &snps, &r->error);
    r->options.mask = NULL;
    for (int format = KACS_SNPS_VCF; format <= KACS_SNPS_CONSTANT && status == KACS_OK; format++)
        status = kacs_snps_write(snps, (kacs_snps_format)format, &r->options, r->stream, &r->error);
    kacs_snps_free(snps);
    return status;
}

static kacs_status write_qc(run *r)
{
    kacs_qc *qc = NULL;
    kacs_status status = kacs_qc_compute(r->genomes, &r->options, &qc, &r->error);
    if (status == KACS_OK)
        status = kacs_qc_write(qc, &r->options, r->stream, &r->error);
    kacs_qc_free(qc);
    return status;
}

static kacs_status write_tree_of(run *r, const kacs_matrix *matrix)
{
    kacs_tree *tree = NULL;
    kacs_status status = kacs_tree_compute(matrix, &r->options, &tree, &r->error);
    if (status == KACS_OK)
        status = kacs_tree_write(tree, &r->options, r->stream, &r->error);
    if (status == KACS_OK)
        status = kacs_report_write(tree, &r->options, "kacs", NULL, r->stream, &r->error);
    if (status == KACS_OK)
        status = kacs_figure_write(tree, &r->options, r->stream, &r->error);
    kacs_tree_free(tree);
    return status;
}

static kacs_status write_trees(run *r)
{
    kacs_matrix *matrix = NULL;
    kacs_metadata *metadata = NULL;
    kacs_status status = kacs_matrix_read("m", &r->options, &matrix, &r->error);
    if (status == KACS_OK)
        status = kacs_metadata_read("meta", (const char *[]){"a", "b", "c", "d"}, 4, &r->options,
                                    &metadata, &r->error);
    for (int rooting = 0; rooting < 2 && status == KACS_OK; rooting++) {
        r->options.midpoint = r->options.bionj = rooting;
        r->options.refine = rooting ? KACS_REFINE_ON : KACS_REFINE_OFF;
        r->options.outgroup = rooting ? NULL : "a";
        r->options.metadata = metadata;
        status = write_tree_of(r, matrix);
    }
    r->options.metadata = NULL;
    kacs_metadata_free(metadata);
    kacs_matrix_free(matrix);
    return status;
}

static kacs_status write_clusters(run *r)
{
    r->options.distance = KACS_DISTANCE_ACS;
    r->options.threshold = -1;
    r->options.linkage = KACS_LINKAGE_AVERAGE;
    kacs_matrix *matrices[2] = {NULL};
    kacs_previous *previous = NULL;
    kacs_status status = kacs_previous_read("last", &previous, &r->error);
    r->options.previous = previous;
    if (status == KACS_OK)
        status = kacs_matrix_compute(r->genomes, &r->options, &matrices[0], &r->error);
    if (status == KACS_OK)
        status = kacs_matrix_read("m", &r->options, &matrices[1], &r->error);
    for (int m = 0; m < 2 && status == KACS_OK; m++) {
        kacs_clusters *clusters = NULL;
        r->options.threshold = m ? 8 : 0.8;
        status = kacs_clusters_compute(matrices[m], &r->options, &clusters, &r->error);
        if (status == KACS_OK)
            status = kacs_clusters_write(clusters, &r->options, r->stream, &r->error);
        kacs_clusters_free(clusters);
    }
    kacs_previous_free(previous);
    kacs_matrix_free(matrices[0]);
    kacs_matrix_free(matrices[1]);
    return status;
}

static kacs_status write_found_clusters(run *r)
{
    kacs_status status = KACS_OK;
    for (int n = 0; n < 3 && status == KACS_OK; n++) {
        kacs_options options = r->options;
        *(n ? &options.ani : &options.threshold) = n ? 99 : 5;
        options.linkage = n == 2 ? KACS_LINKAGE_AVERAGE : KACS_LINKAGE_DEFAULT;
        kacs_clusters *clusters = NULL;
        status = kacs_clusters_find(r->genomes, &options, &clusters, &r->error);
        if (status == KACS_OK)
            status = kacs_clusters_write(clusters, &options, r->stream, &r->error);
        kacs_clusters_free(clusters);
    }
    return status;
}

static kacs_status write_screened(run *r)
{
    kacs_status status = KACS_OK;
    for (int n = 0; n < 2 && status == KACS_OK; n++) {
        kacs_options options = r->options;
        options.screen = true;
        options.distance = KACS_DISTANCE_SUBS;
        options.max_distance = 0.01;
        options.queries = (size_t)n;
        options.nearest = n;
        kacs_matrix *matrix = NULL;
        status = kacs_matrix_compute(r->genomes, &options, &matrix, &r->error);
        if (status == KACS_OK)
            status = kacs_matrix_write(matrix, KACS_FORMAT_TSV, &options, r->stream, &r->error);
        kacs_matrix_free(matrix);
    }
    return status;
}

static kacs_status write_hits(run *r)
{
    kacs_hits *hits = NULL;
    kacs_status status = kacs_hits_compute("db", r->genomes, &r->options, &hits, &r->error);
    if (status == KACS_OK)
        status = kacs_hits_write(hits, &r->options, r->stream, &r->error);
    kacs_hits_free(hits);
    return status;
}

/* Every run starts from the same database. */
static kacs_status write_database(run *r)
{
    size_t size = 0;
    const long left = atomic_exchange(&countdown, 0);
    char *bytes = read_file("db", &size);
    write_bytes("copy", bytes, size);
    free(bytes);
    countdown = left;
    kacs_status status = kacs_database_add("copy", r->genomes, &r->options, &r->error);
    if (status == KACS_OK)
        status = kacs_database_remove("copy", (const char *[]){"u"}, 1, &r->options, &r->error);
    kacs_input *input = NULL;
    kacs_genomes_free(r->genomes);
    r->genomes = NULL;
    if (status == KACS_OK)
        status = kacs_input_create(&input, &r->error);
    if (status == KACS_OK)
        status = kacs_input_add_path(input, "copy", NULL, &r->error);
    if (status == KACS_OK)
        status = kacs_genomes_read(input, &r->options, &r->genomes, &r->error);
    kacs_input_free(input);
    return status == KACS_OK ? write_qc(r) : status;
}

static kacs_status write_lambda(run *r)
{
    kacs_table *table = NULL;
    kacs_status status = kacs_lambda_compute(r->genomes, 0, 1, &r->options, &table, &r->error);
    if (status == KACS_OK)
        status = kacs_table_write(table, r->stream, &r->error);
    kacs_table_free(table);
    return status;
}

static kacs_status write_lcs(run *r)
{
    kacs_table *table = NULL;
    kacs_status status = kacs_lcs_compute(r->genomes, 0, 1, &r->options, &table, &r->error);
    if (status == KACS_OK)
        status = kacs_table_write_alignment(table, 0, r->stream, &r->error);
    kacs_table_free(table);
    return status;
}

static kacs_status write_mappability(run *r)
{
    kacs_table *plcp = NULL;
    kacs_mappability *mappability = NULL;
    kacs_status status = kacs_plcp_compute(r->genomes, 0, &r->options, &plcp, &r->error);
    if (status == KACS_OK)
        status = kacs_mappability_compute(plcp, &mappability, &r->error);
    if (status == KACS_OK)
        status = kacs_table_write_unique(plcp, kacs_mappability_length(mappability, 99), r->stream,
                                         &r->error);
    kacs_mappability_free(mappability);
    kacs_table_free(plcp);
    return status;
}

static kacs_status write_overlaps(run *r)
{
    r->options.all = true;
    r->options.min_length = 4;
    kacs_overlaps *overlaps = NULL;
    kacs_status status = kacs_overlaps_compute(r->genomes, 0, &r->options, &overlaps, &r->error);
    if (status == KACS_OK)
        status = kacs_overlaps_write(overlaps, r->stream, &r->error);
    kacs_overlaps_free(overlaps);
    return status;
}

static kacs_status write_from_index(run *r)
{
    const kacs_sequence records[] = {{"a", "ACGTTGCATGCCGATAGCTAG", 21}, {NULL, "GGATTACA", 8}};
    kacs_input *input = NULL;
    kacs_genomes *queries = NULL;
    kacs_index *index = NULL;
    kacs_table *table = NULL;
    uint64_t sums[2];
    kacs_status status = kacs_input_create(&input, &r->error);
    if (status == KACS_OK)
        status = kacs_input_add_sequences(input, "query", records, 2, &r->error);
    if (status == KACS_OK)
        status = kacs_genomes_read(input, &r->options, &queries, &r->error);
    if (status == KACS_OK)
        status = kacs_index_build(r->genomes, 0, &r->options, &index, &r->error);
    if (status == KACS_OK)
        status = kacs_index_sums(index, r->genomes, 0, 2, &r->options, sums, &r->error);
    if (status == KACS_OK)
        status = kacs_index_lambda(index, queries, 0, &r->options, &table, &r->error);
    if (status == KACS_OK)
        status = kacs_table_write(table, r->stream, &r->error);
    kacs_table_free(table);
    kacs_index_free(index);
    kacs_genomes_free(queries);
    kacs_input_free(input);
    return status;
}

static kacs_status write_given_matrices(run *r)
{
    write_file("square", "\ta\tb\na\t0\t1\nb\t1\t0\n");
    write_file("pairs", "x,y,distance,measured\na,b,1,0\n");
    write_file("nexus", "#NEXUS begin taxa; dimensions ntax=2; taxlabels a b; end;"
                        "begin distances; matrix a 0 b 1 0; end;");
    const char *const paths[] = {"square", "pairs", "nexus"};
    kacs_status status = KACS_OK;
    for (int p = 0; p < COUNT(paths) && status == KACS_OK; p++) {
        kacs_matrix *matrix = NULL;
        status = kacs_matrix_read(paths[p], &r->options, &matrix, &r->error);
        if (status == KACS_OK)
            status = kacs_matrix_write(matrix, KACS_FORMAT_TSV, &r->options, r->stream, &r->error);
        kacs_matrix_free(matrix);
    }
    return status;
}

static void prepare_samples(const char *genome)
{
    write_read_pairs("r", genome, 20, 0.005);
    write_file("a.gb", "LOCUS a 4 bp\nORIGIN\n 1 acgt\n//\n");
    write_file("b.gff", "##gff-version 3\n##sequence-region b 1 4\n##FASTA\n>b\nACGT\n");
    shell_ok("mkdir -p ncbi_dataset/data/GCF_1.1; cp x ncbi_dataset/data/GCF_1.1/x_genomic.fna;"
             "zip -qr d.zip ncbi_dataset; mv ncbi_dataset/data/GCF_{1,2}.1;"
             "printf 'name,file\\nA,a.gb\\nB,b.gff\\n' >sheet");
}

/* Replaces x and y with genes of one protein, and may give x a copy. */
static void prepare_genes(rng *r, bool with_copy)
{
    char *protein = random_proteins(r, 1, 150);
    const char *const paths[] = {"x", "y"};
    for (int p = 0; p < COUNT(paths); p++) {
        char *relative = evolved_proteins(r, protein, 0.3, true);
        char *gene = coding_genome(r, relative, false);
        write_records(paths[p], gene);
        free(gene);
        free(relative);
    }
    free(protein);
    shell_ok(with_copy ? "mkdir d; cp x d/copy.fa" : ":");
}

/* Replaces y with a draft of x's lineage, and adds two of another lineage. */
static void prepare_strains(rng *r, const char *x)
{
    const char *const paths[] = {"y", "d/u.fa", "d/v.fa"};
    shell_ok("mkdir d");
    char *far = must_copy(x);
    plant_snps(far, 260, 24, 8);
    for (int p = 0; p < COUNT(paths); p++) {
        char *strain = evolved(r, p ? far : x, 0.001, false);
        for (int contig = 0; contig < 20; contig++)
            strain = joined(strain, must_copy("*A"));
        write_records(paths[p], strain);
        free(strain);
    }
    free(far);
}

static kacs_status write_samples(run *r)
{
    const char *const paths[] = {"r_R1.fq", "r_R2.fq", "d.zip", "ncbi_dataset"};
    kacs_options options = r->options;
    kacs_input *input = NULL;
    kacs_genomes *genomes = NULL;
    kacs_status status = kacs_input_create_with(&options, &input, &r->error);
    for (int p = 0; p < COUNT(paths) && status == KACS_OK; p++)
        status = kacs_input_add_path(input, paths[p], NULL, &r->error);
    if (status == KACS_OK)
        status = kacs_input_add_samples(input, "sheet", &r->error);
    if (status == KACS_OK)
        status = kacs_genomes_read(input, &options, &genomes, &r->error);
    for (size_t g = 0; status == KACS_OK && g < kacs_genomes_count(genomes); g++)
        (void)fprintf(r->stream, "%s\n", kacs_genomes_name(genomes, g));
    kacs_genomes_free(genomes);
    kacs_input_free(input);
    return status;
}

/* Every form of an answer, from files and from memory. */
static kacs_status write_answers(run *r)
{
    static const kacs_sequence records[] = {{"one", "ACGTNACGGTCA", 12}, {NULL, "TTGACCA", 7}};
    static const kacs_argument arguments[] = {{.name = "in memory", records, COUNT(records)},
                                              {.value = "x"},
                                              {"threads", .value = "1"},
                                              {"max_memory", .value = "1G"},
                                              {"errors", .value = "0"},
                                              {"report", .value = "r.html"}};
    static const struct {
        const char *command;
        kacs_form form;
        size_t arguments;
    } calls[] = {{"lambda", KACS_FORM_LENGTHS, 5}, {"lcs", KACS_FORM_TEXT, 5},
                 {"dist", KACS_FORM_MATRIX, 5},    {"dist", KACS_FORM_TABLE, 5},
                 {"tree", KACS_FORM_TREE, 6},      {"qc", KACS_FORM_TABLE, 4}};
    kacs_status status = KACS_OK;
    for (int c = 0; status == KACS_OK && c < COUNT(calls); c++) {
        kacs_answer *answer = NULL;
        status = kacs_command_call(calls[c].command, arguments, calls[c].arguments, calls[c].form,
                                   NULL, &answer, &r->error);
        EXPECT(!answer == (status != KACS_OK), "%s: an answer and a failure", calls[c].command);
        if (answer)
            (void)fprintf(r->stream, "%zu %s", answer->frame.rows,
                          answer->text ? answer->text : "");
        kacs_answer_free(answer);
    }
    return status;
}

static const struct {
    kacs_status (*write)(run *r);
    int errors;
    kacs_model model;
    kacs_method method;
} jobs[] = {
    {write_matrix, 2, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_matrix, 3, KACS_MODEL_EDIT, KACS_METHOD_GREEDY},
    {write_stored, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_translated, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_chosen, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_snps, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_qc, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_clusters, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_found_clusters, 2, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_screened, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_hits, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_database, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_lambda, 1, KACS_MODEL_EDIT, KACS_METHOD_AUTO},
    {write_lambda, 12, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_lcs, 6, KACS_MODEL_EDIT, KACS_METHOD_AUTO},
    {write_mappability, 2, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_overlaps, 4, KACS_MODEL_EDIT, KACS_METHOD_AUTO},
    {write_from_index, 2, KACS_MODEL_EDIT, KACS_METHOD_AUTO},
    {write_trees, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_given_matrices, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    /* A command has callbacks of its own. The last two report too often to cancel at each report;
     * their own suites take a sample. */
    {write_answers, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_samples, 0, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
    {write_by_cohorts, 2, KACS_MODEL_HAMMING, KACS_METHOD_AUTO},
};

static run prepare(int job)
{
    rng r = {4};
    char *x = random_letters(&r, DNA, 600);
    char *y = joined(mutated(&r, x + 300, DNA, 0.05, 0.01), random_letters(&r, DNA, 300));
    write_file("x", ">a\n%.200sN\n>b\n%s\n", x, x + 200);
    write_file("y", ">c\n%s\n", y);
    write_file("m", "4\na\nb 3\nc 8 9\nd 9 10 9\n4\na\nb 4\nc 8 9\nd 9 9 9\n");
    write_file("meta", "name,empty,ward,year\na,,N,1\nb.fa,,S,2\ne,,S,2\n");
    write_file("last", "genome,cluster\na,7\nx,2\n");
    const bool has_database = jobs[job].write == write_hits || jobs[job].write == write_database;
    if (jobs[job].write == write_snps || jobs[job].write == write_qc ||
        jobs[job].write == write_found_clusters || jobs[job].write == write_screened ||
        has_database)
        prepare_strains(&r, x);
    if (has_database)
        shell_ok(jobs[job].write == write_hits ? "kacs add db x d; rm d/*"
                                               : "kacs add db d/u.fa x");
    if (jobs[job].write == write_samples)
        prepare_samples(x);
    if (jobs[job].write == write_translated || jobs[job].write == write_chosen)
        prepare_genes(&r, jobs[job].write == write_chosen);
    free(x);
    free(y);
    shell_ok(
        "mkdir -p d; xz <x >d/x.fa.xz; touch d/notes bed; gzip y; printf 'y.gz\\tthe y' >list");
    run result = {0};
    kacs_options_init(&result.options);
    result.options.errors = jobs[job].errors;
    result.options.model = jobs[job].model;
    result.options.method = jobs[job].method;
    result.options.threads = 2;
    result.options.max_memory = 1 << 30; /* so that no call has to ask the machine */
    return result;
}

/* The caller frees the text. */
static kacs_status run_job(run *r, int job, char **text)
{
    size_t size = 0;
    r->stream = open_memstream(text, &size);
    r->genomes = NULL;
    kacs_input *input = NULL;
    kacs_status status = kacs_input_create_with(&r->options, &input, &r->error);
    if (status == KACS_OK)
        status = kacs_input_add_path(input, "d", NULL, &r->error);
    if (status == KACS_OK)
        status = kacs_input_add_list(input, "list", &r->error);
    if (status == KACS_OK)
        status = kacs_genomes_read(input, &r->options, &r->genomes, &r->error);
    if (status == KACS_OK)
        status = jobs[job].write(r);
    kacs_genomes_free(r->genomes);
    kacs_input_free(input);
    EXPECT(fclose(r->stream) == 0, "closing the stream");
    return status;
}

START_TEST(each_failed_allocation_gives_an_error)
{
    run r = prepare(_i);
    char *expected = NULL;
    EXPECT(run_job(&r, _i, &expected) == KACS_OK, "%s", r.error.message);
    long number = 1;
    for (bool refused = true; refused; number++) {
        char *text = NULL;
        if (r.options.store) /* every run must find the same, empty store */
            shell_ok("rm -f s/*");
        countdown = number;
        kacs_status status = run_job(&r, _i, &text);
        refused = atomic_exchange(&countdown, 0) <= 0;
        if (refused)
            EXPECT(status == KACS_ERROR_MEMORY && strstr(r.error.message, "out of memory"),
                   "allocation %ld: status %d", number, status);
        else
            EXPECT(status == KACS_OK && strcmp(text, expected) == 0, "the last run differs");
        free(text);
    }
    ck_assert_int_gt(number, 30);
    free(expected);
}

/* The callback that finds its count at 1 cancels. */
static bool cancel_in_turn(void *count, double share)
{
    (void)share;
    return --*(long *)count != 0;
}

/* On one thread every poll is a callback, so this cancels at each point of each phase in turn. */
START_TEST(each_report_of_progress_can_cancel)
{
    run r = prepare(_i / 2);
    long count = 0;
    r.options.threads = 1 + _i % 2;
    r.options.on_progress = cancel_in_turn;
    r.options.context = &count;
    long number = 1;
    for (bool cancelled = true; cancelled; number++) {
        char *text = NULL;
        if (r.options.store)
            shell_ok("rm -f s/*");
        count = number;
        const kacs_status status = run_job(&r, _i / 2, &text);
        cancelled = count <= 0;
        EXPECT(cancelled ? status == KACS_ERROR_CANCELLED && count == 0 : status == KACS_OK,
               "report %ld: status %d, and %ld more reports", number, status, -count);
        free(text);
    }
    ck_assert_int_gt(number, 4);
}

START_TEST(options_are_checked)
{
    run r = prepare(0);
    char *text = NULL;
    if (_i)
        r.options.errors = -1;
    else
        r.options = (kacs_options){0};
    ck_assert_int_eq(run_job(&r, 0, &text), KACS_ERROR_ARGUMENT);
    ck_assert_ptr_nonnull(strstr(r.error.message, _i ? "'errors'" : "kacs_options_init"));
    free(text);
}

SUITE("failures")
{
    tcase_add_loop_test(tests, each_failed_allocation_gives_an_error, 0, COUNT(jobs));
    tcase_add_loop_test(tests, each_report_of_progress_can_cancel, 0, 2 * (COUNT(jobs) - 3));
    tcase_add_loop_test(tests, options_are_checked, 0, 2);
}
