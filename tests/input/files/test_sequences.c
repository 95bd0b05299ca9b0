/* Genomes from memory. */
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

static kacs_status read_sequences(const kacs_sequence *records, size_t count,
                                  const kacs_options *options, kacs_genomes **genomes,
                                  kacs_error *error)
{
    kacs_input *input = NULL;
    ck_assert_int_eq(kacs_input_create(&input, NULL), KACS_OK);
    kacs_status status = kacs_input_add_sequences(input, "a.fa", records, count, error);
    if (status == KACS_OK)
        status = kacs_genomes_read(input, options, genomes, error);
    kacs_input_free(input);
    return status;
}

/* The caller frees the text. */
static char *plcp_text(kacs_genomes *genomes)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    kacs_table *table = NULL;
    ck_assert(kacs_plcp_compute(genomes, 0, NULL, &table, NULL) == KACS_OK &&
              kacs_table_write(table, stream, NULL) == KACS_OK && fclose(stream) == 0);
    kacs_table_free(table);
    kacs_genomes_free(genomes);
    return text;
}

/* A file has the genome's name, and memory is short; still no letters come from that file. */
START_TEST(sequences_are_read_as_their_fasta_is)
{
    write_file("a.fa", ">other\nGGGGGGGG\n");
    write_file("same.fa", ">one\nACGTNNacgu-TTGA\n1 CCA*GT\n>empty\n>\nGATTACAGATT\n");
    const kacs_sequence records[] = {{"one", "ACGTNNacgu-TTGA\r\n1 CCA*GT", 25},
                                     {"empty", NULL, 0},
                                     {NULL, "GATTACAGATT>>>", 11}};
    kacs_options options = on_threads(1);
    options.on_demand = true;
    options.max_memory = 1;
    kacs_genomes *genomes = NULL;
    ck_assert_int_eq(read_sequences(records, 3, &options, &genomes, NULL), KACS_OK);
    ck_assert_str_eq(kacs_genomes_name(genomes, 0), "a.fa");
    ck_assert(kacs_genomes_records(genomes, 0) == 2 && kacs_genomes_ambiguous(genomes, 0) == 2);
    char *from_memory = plcp_text(genomes);
    char *from_file = plcp_text(read_genomes(NULL, (const char *[]){"same.fa", NULL}));
    ck_assert_str_eq(from_memory, from_file);
    free(from_memory);
    free(from_file);
}

START_TEST(each_record_can_be_a_genome_and_keeps_its_whole_name)
{
    const kacs_sequence records[] = {{"Homo sapiens", "MKVLEQFPIL", 10}, {"-", "MKVEELFQ", 8}};
    kacs_options options = on_threads(1);
    options.records = true;
    kacs_genomes *genomes = NULL;
    ck_assert_int_eq(read_sequences(records, 2, &options, &genomes, NULL), KACS_OK);
    ck_assert(kacs_genomes_count(genomes) == 2 &&
              kacs_genomes_alphabet(genomes) == KACS_ALPHABET_PROTEIN);
    ck_assert_str_eq(kacs_genomes_name(genomes, 0), "Homo sapiens");
    kacs_genomes_free(genomes);
}

START_TEST(a_store_takes_a_sequence_and_its_file_for_the_same_genome)
{
    write_three();
    shell_ok("kacs dist --store s a.fa b.fa");
    kacs_genomes *genomes = genomes_of((const char *[]){"acgtacggt", "TTACGACGGA"}, 2, NULL);
    kacs_options options = on_threads(1);
    options.store = "s";
    kacs_forecast forecast;
    ck_assert(kacs_matrix_forecast(genomes, &options, &forecast, NULL) == KACS_OK &&
              forecast.pairs == 0);
    kacs_genomes_free(genomes);
}

static const struct {
    kacs_sequence record;
    size_t count;
    const char *words;
} refusals[] = {
    {{"r", "ACGT\n>s\nACGT", 12}, 1, "a.fa: record 1, 'r': '>' is not a sequence letter"},
    {{"r", "AC\0T", 4}, 1, "byte 0x00"},
    {{"r", "NNNN", 4}, 1, "no usable DNA sequence"},
    {{"r", "", 0}, 1, "only headers, and no sequence"},
    {{"r", "ACGT", 4}, 0, "at least one record"},
};

START_TEST(bad_sequences_are_refused_by_name)
{
    kacs_genomes *genomes = NULL;
    kacs_error error;
    ck_assert_int_ne(
        read_sequences(&refusals[_i].record, refusals[_i].count, NULL, &genomes, &error), KACS_OK);
    EXPECT(strstr(error.message, refusals[_i].words), "%s", error.message);
}

SUITE("sequences")
{
    tcase_add_test(tests, sequences_are_read_as_their_fasta_is);
    tcase_add_test(tests, each_record_can_be_a_genome_and_keeps_its_whole_name);
    tcase_add_test(tests, a_store_takes_a_sequence_and_its_file_for_the_same_genome);
    tcase_add_loop_test(tests, bad_sequences_are_refused_by_name, 0, COUNT(refusals));
}
