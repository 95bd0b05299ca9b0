#include "search/bulk/dedup.h"
#include "support/random.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum {
    STRIPS = 20000,
    RUN = 200
};

/* Every other run is a copy of earlier strips, which it may overlap. */
START_TEST(twins_are_dropped_and_every_query_gets_its_own_answer)
{
    rng r = {(uint64_t)_i};
    kacs_strip *all = must_allocate(STRIPS, sizeof *all);
    for (size_t q = 0, back = 0; q < STRIPS; q++) {
        if (q % RUN == 0)
            back = q / RUN % 2 ? 1 + random_below(&r, _i ? q : 40) : 0;
        all[q] = back ? all[q - back] : random_word(&r);
    }
    kacs_descent descent = {.queries = {must_allocate(STRIPS, sizeof *all), NULL, STRIPS},
                            .lengths = must_allocate(STRIPS, 1),
                            .places = must_allocate(STRIPS, sizeof(uint32_t))};
    memcpy(descent.queries.strips, all, STRIPS * sizeof *all);
    kacs_buffer buffer = {0};
    kacs_twins twins;
    ck_assert(kacs_twins_drop(&twins, &descent.queries, &buffer));
    ck_assert_uint_lt(descent.queries.count, STRIPS * 7 / 10);

    for (size_t q = 0; q < descent.queries.count; q++) {
        descent.lengths[q] = (uint8_t)descent.queries.strips[q];
        descent.places[q] = (uint32_t)(descent.queries.strips[q] >> 32);
    }
    kacs_twins_restore(&twins, &descent);
    for (size_t q = 0; q < STRIPS; q++)
        EXPECT(descent.lengths[q] == (uint8_t)all[q] && descent.places[q] == all[q] >> 32,
               "query %zu", q);
    kacs_buffer_free(&buffer);
    free(descent.queries.strips);
    free(descent.lengths);
    free(descent.places);
    free(all);
}

SUITE("twins")
{
    tcase_add_loop_test(tests, twins_are_dropped_and_every_query_gets_its_own_answer, 0, 4);
}
