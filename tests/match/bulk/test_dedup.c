#include "match/bulk/bulk.h"
#include "support/random.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    KMERS = 20000,
    RUN = 200
};

/* Every other run is a copy of earlier k-mers, which it may overlap. */
START_TEST(duplicates_are_dropped_and_every_query_gets_its_own_answer)
{
    rng r = {(uint64_t)_i};
    kacs_kmer_planes *all = must_allocate(KMERS, sizeof *all);
    for (size_t q = 0, back = 0; q < KMERS; q++) {
        if (q % RUN == 0)
            back = q / RUN % 2 ? 1 + random_below(&r, _i ? q : 40) : 0;
        all[q] = back ? all[q - back] : random_word(&r);
    }
    kacs_bulk_task task = {.queries = {must_allocate(KMERS, sizeof *all), NULL, KMERS},
                           .lengths = must_allocate(KMERS, 1),
                           .places = must_allocate(KMERS, sizeof(uint32_t))};
    memcpy(task.queries.kmers, all, KMERS * sizeof *all);
    kacs_buffer buffer = {0};
    kacs_dedup dedup;
    ck_assert(kacs_dedup_drop(&dedup, &task.queries, &buffer));
    ck_assert_uint_lt(task.queries.count, KMERS * 7 / 10);

    for (size_t q = 0; q < task.queries.count; q++) {
        task.lengths[q] = (uint8_t)task.queries.kmers[q];
        task.places[q] = (uint32_t)(task.queries.kmers[q] >> 32);
    }
    kacs_dedup_restore(&dedup, &task);
    for (size_t q = 0; q < KMERS; q++)
        EXPECT(task.lengths[q] == (uint8_t)all[q] && task.places[q] == all[q] >> 32, "query %zu",
               q);
    kacs_buffer_free(&buffer);
    free(task.queries.kmers);
    free(task.lengths);
    free(task.places);
    free(all);
}

SUITE("dedup")
{
    tcase_add_loop_test(tests, duplicates_are_dropped_and_every_query_gets_its_own_answer, 0, 4);
}
