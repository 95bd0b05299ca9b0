/* The counts of k-mers, against sorting them. */
#include "assemble/assembly.h"
#include "core/bits.h"
#include "support/random.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

typedef struct kmer_list {
    uint64_t *kmers;
    size_t count;
} kmer_list;

static void list_kmers(kmer_list *list, const char *read)
{
    for (; *read; read++) {
        if (strnlen(read, KACS_KMER_BASES) < KACS_KMER_BASES || memchr(read, 'N', KACS_KMER_BASES))
            continue;
        uint64_t forward = 0;
        uint64_t reverse = 0;
        for (int i = 0; i < KACS_KMER_BASES; i++) {
            const uint64_t code = (uint64_t)(strchr(DNA, read[i]) - DNA);
            forward |= code << 2 * i;
            reverse = reverse << 2 | (3 - code);
        }
        list->kmers[list->count++] = forward < reverse ? forward : reverse;
    }
}

/* In pieces of any size, as a parser hands them over. */
static void add_read(kacs_spool *spool, rng *r, char *read)
{
    const size_t length = strlen(read);
    for (size_t i = 0; i < length; i++)
        read[i] = (char)(read[i] - 'A');
    for (size_t at = 0, size = 0; at < length; at += size) {
        size = 1 + random_below(r, length - at);
        EXPECT(kacs_spool_add(spool, (const uint8_t *)read + at, size), "adding");
    }
    EXPECT(kacs_spool_end_read(spool), "ending a read");
}

static kmer_list counted_kmers(kacs_spool *spool, kacs_context *context, size_t most)
{
    kmer_list list = {must_allocate(most, sizeof *list.kmers), 0};
    kacs_kmer_table table = {context, "reads", .slots = NULL};
    for (int bin = 0; bin < KACS_BINS; bin++) {
        EXPECT(kacs_spool_count(spool, bin, &table), "counting");
        for (const kacs_kmer_node *node = table.slots;
             table.size && node < table.slots + table.size; node++) {
            EXPECT(list.count + node->count <= most, "too many k-mers");
            for (uint32_t n = 0; n < node->count; n++)
                list.kmers[list.count++] = kacs_node_kmer(node);
        }
    }
    kacs_kmer_table_free(&table);
    return list;
}

/* The long repeat fills its bins, which then go to the temporary file. */
START_TEST(every_kmer_is_counted_exactly)
{
    enum {
        READS = 300,
        LONG = 9000,
        REPEAT = 200000
    };
    rng r = {(uint64_t)_i};
    kacs_context context;
    ck_assert_int_eq(kacs_context_start(&context, &(const kacs_options *){NULL}, NULL), KACS_OK);
    kacs_spool *spool = kacs_spool_create(&context, "reads");
    kmer_list expected = {must_allocate((size_t)READS * LONG + REPEAT, sizeof(uint64_t)), 0};
    char *genome = random_letters(&r, DNA, LONG);
    for (int n = 0; n <= READS; n++) {
        const size_t length = random_below(&r, n % 50 ? 200 : LONG);
        char *read = n == READS ? tandem_repeat(_i ? "A" : "ACGGT", REPEAT)
                                : mutated(&r, genome + LONG - length, DNA "N", n % 2 * 0.02, 0);
        list_kmers(&expected, read);
        add_read(spool, &r, read);
        free(read);
    }
    kmer_list found = counted_kmers(spool, &context, expected.count);
    ck_assert_uint_eq(found.count, expected.count);
    qsort(expected.kmers, expected.count, sizeof *expected.kmers, kacs_compare_uint64);
    qsort(found.kmers, found.count, sizeof *found.kmers, kacs_compare_uint64);
    ck_assert(memcmp(found.kmers, expected.kmers, found.count * sizeof *found.kmers) == 0);
    kacs_spool_free(spool);
    ck_assert_int_eq(context.held, 0);
    free(genome);
    free(found.kmers);
    free(expected.kmers);
}

SUITE("spool")
{
    tcase_add_loop_test(tests, every_kmer_is_counted_exactly, 0, 2);
}
