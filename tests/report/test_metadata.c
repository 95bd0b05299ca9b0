#include "report/metadata/metadata.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <string.h>

static const char *const names[] = {"a 1", "=b", "007"};

typedef struct reading {
    kacs_status status;
    kacs_error error;
    char table[256]; /* each column as heading:value,value,value; */
    char messages[1024];
} reading;

static void append(char *text, size_t size, const char *more, const char *end)
{
    const size_t used = strlen(text);
    (void)snprintf(text + used, size - used, "%s%s", more, end);
}

static void collect(void *context, kacs_level level, const char *text)
{
    reading *r = context;
    append(r->messages, sizeof r->messages, level == KACS_LEVEL_WARNING ? "warning" : "note", ": ");
    append(r->messages, sizeof r->messages, text, "\n");
}

static reading read_text(const char *text, const char *color_by)
{
    write_file("m", "%s", text);
    reading r = {KACS_OK, .table = ""};
    kacs_options options = on_threads(1);
    options.on_message = collect;
    options.context = &r;
    options.color_by = color_by;
    kacs_metadata *metadata = NULL;
    r.status = kacs_metadata_read("m", names, COUNT(names), &options, &metadata, &r.error);
    for (size_t c = 0; metadata && c < metadata->count; c++) {
        append(r.table, sizeof r.table, metadata->columns[c].heading, ":");
        for (int x = 0; x < COUNT(names); x++) {
            const char *value = metadata->columns[c].values[x];
            append(r.table, sizeof r.table, value ? value : "", x + 1 < COUNT(names) ? "," : ";");
        }
    }
    kacs_metadata_free(metadata);
    return r;
}

static const char *const clean_forms[] = {
    "name\tward\tST\na 1\tN\t01\n=b\tS\t1.0\n007\tNA\t-\n",
    "\xef\xbb\xbfRun 7;;\r\n;;\r\nname;ward;ST\r\n007;NA;-\r\n\"a 1\";\"N\";01\r\n=b;S;1.0",
    ",ward,,ST\na 1,N,,01\n'=b,S,,1.0\n007,NA,,'-\n",
    "# exported, by, the, lab\n#SampleID,ward,ST\na 1,N,01\n=b,S,1.0\n007,NA,-\n007,NA,-\n",
    "file,ward,ST\na_1,N,01\nrun/=b.fasta.gz,S,1.0\n007.fa,NA,-\n007.fna,NA,-\n",
    "name ward ST\n\"a 1\" N 01\n=b S 1.0\n007 NA -\n",
};

START_TEST(every_form_gives_the_same_text_without_a_word)
{
    const reading r = read_text(clean_forms[_i], "st");
    ck_assert_str_eq(r.table, "ward:N,S,NA;ST:01,1.0,-;");
    ck_assert_str_eq(r.messages, "");
}

static const struct {
    const char *text;
    const char *table;
    const char *words;
} remarks[] = {
    {"name,x\n7,p\na 1,q\n=b,r\n", "x:q,r,p;", ""},
    {"name,x\n8,p\na 1,q\n=b,r\n", "x:q,r,;",
     "warning: m: 1 genome has no row, and so no colour: '007'\n"
     "warning: m: 1 row names no genome of this run: '8'\n"},
    {"name,x\na 1,Surgery\n=b,SURGERY\n007,Surgery\n", "x:Surgery,Surgery,Surgery;", ""},
    {"name,x\na 1,K\xc3\xb6ln\n=b,K\xc3\x96LN\n007,K\xc3\xb6ln\n",
     "x:K\xc3\xb6ln,K\xc3\xb6ln,K\xc3\xb6ln;", ""},
    {"source,name,y\n=b,a 1,1\n007,=b,2\na 1,007,3\n", "y:1,2,3;source:=b,007,a 1;", ""},
    {"x,name,y\np,a 1,1\nq,=b,2\nr,007,3\n", "y:1,2,3;x:p,q,r;", ""},
    {"name,x\n007.fa,p\n007,q\na 1,q\n=b,r\n", "x:q,r,q;",
     "1 row names no genome of this run: '007.fa'"},
    {"a 1\tp\n=b\tq\n007\tr\n", "column 2:p,q,r;", "note: m: there is no header"},
    {"rat\tq\na 1\tp\n=b\tq\n007\tr\n", "column 2:p,q,r;",
     "1 row names no genome of this run: 'rat'"},
    {"taxon,x,,\nrat,q,1,2\na 1,p\n=b,q\n007,r\n", "x:p,q,r;", "1 row names no genome"},
    {"Name,mecA\na 1,mecA\n=b,\n", "mecA:mecA,,;", "1 genome has no row"},
    {"x\ty\nother\t1\t2\na 1\tp\t1\n=b\tq\t2\n007\tr\t3\n", "x:p,q,r;y:1,2,3;", "one cell short"},
};

START_TEST(what_does_not_fit_is_said)
{
    const reading r = read_text(remarks[_i].text, NULL);
    ck_assert_str_eq(r.table, remarks[_i].table);
    EXPECT(strstr(r.messages, remarks[_i].words), "the messages are: %s", r.messages);
}

static const struct {
    const char *text;
    const char *words;
} refusals[] = {
    {"name,x\nother,1\n", "m: no row has the name of a genome, such as 'a 1'"},
    {"name,x\na 1,Leeds, UK\n=b,q\n007,r\n", "more cells than the header"},
    {"name\n007\n", "no row has anything after its name"},
    {"name,x,y\n007,,\n", "the rows of these genomes have no value"},
    {"name,x\n007,p\n\n007,q\n", "lines 2 and 4 are both for '007', and differ"},
    {"name,x\n007.fa,p\n007.fasta,q\n", "lines 2 and 3 are both for '007', and differ"},
    {"name,x\n007,\"p\n", "a quote is never closed"},
    {"name,ward,year\n007,p,1\n", "no column 'x', or that is empty; choose one of 'ward', 'year'"},
};

START_TEST(a_table_that_cannot_serve_is_refused)
{
    const reading r = read_text(refusals[_i].text, "x");
    EXPECT(r.status != KACS_OK && strstr(r.error.message, refusals[_i].words), "status %d: %s",
           r.status, r.error.message);
}

START_TEST(the_metadata_of_other_taxa_is_refused)
{
    write_file("m", "%s", clean_forms[0]);
    write_file("d", "2\nx\ny 1\n");
    kacs_options options = on_threads(1);
    kacs_metadata *metadata = NULL;
    kacs_matrix *matrix = NULL;
    kacs_tree *tree = NULL;
    ck_assert(kacs_metadata_read("m", names, COUNT(names), NULL, &metadata, NULL) == KACS_OK &&
              kacs_matrix_read("d", NULL, &matrix, NULL) == KACS_OK &&
              kacs_tree_compute(matrix, NULL, &tree, NULL) == KACS_OK);
    options.metadata = metadata;
    ck_assert_int_eq(kacs_figure_write(tree, &options, stdout, NULL), KACS_ERROR_ARGUMENT);
    kacs_tree_free(tree);
    kacs_matrix_free(matrix);
    kacs_metadata_free(metadata);
}

SUITE("metadata")
{
    tcase_add_loop_test(tests, every_form_gives_the_same_text_without_a_word, 0,
                        COUNT(clean_forms));
    tcase_add_loop_test(tests, what_does_not_fit_is_said, 0, COUNT(remarks));
    tcase_add_loop_test(tests, a_table_that_cannot_serve_is_refused, 0, COUNT(refusals));
    tcase_add_test(tests, the_metadata_of_other_taxa_is_refused);
}
