#include "match/join/cover.h"
#include "support/suite.h"

/* Whether some key is untouched, however `errors` more are placed on the letters below `end`. */
static bool survives(const kacs_cover *cover, uint32_t spoiled, int errors, int end)
{
    for (int letter = 0; errors > 0 && letter < end; letter++)
        if (!survives(cover, spoiled | 1U << letter, errors - 1, letter))
            return false;
    for (int key = 0; key < cover->count; key++)
        if ((cover->keys[key] & spoiled) == 0)
            return true;
    return false;
}

static kacs_cover cover_of(int prime, int errors, int depth)
{
    kacs_cover_builder builder;
    if (!kacs_cover_start(&builder, prime, errors, 0.27))
        return (kacs_cover){0};
    for (int letter = 0; letter < depth; letter++)
        kacs_cover_add_letter(&builder);
    return kacs_cover_finish(&builder);
}

START_TEST(any_errors_leave_a_key)
{
    for (int prime = 2; prime <= 3; prime++) {
        for (int k = 0; k <= (prime == 2 ? 5 : 3); k++) {
            for (int depth = k + 1; depth <= 30; depth += 1 + k / 2) {
                const kacs_cover cover = cover_of(prime, k, depth);
                EXPECT(survives(&cover, 0, k, depth), "prime %d, k %d, depth %d", prime, k, depth);
                for (int key = 0; key < cover.count; key++)
                    EXPECT(cover.keys[key] >> depth == 0, "a key passes depth %d", depth);
            }
        }
    }
    ck_assert_int_eq(cover_of(2, 6, 20).count, 0);
    ck_assert_int_eq(cover_of(3, 4, 20).count, 0);
}

START_TEST(two_errors_in_14_letters_take_the_fano_plane)
{
    const kacs_cover cover = cover_of(2, 2, 14);
    ck_assert_int_eq(cover.count, 7);
    for (int key = 0; key < cover.count; key++)
        ck_assert_int_eq(kacs_popcount(cover.keys[key]), 8);
}

SUITE("cover")
{
    tcase_add_test(tests, any_errors_leave_a_key);
    tcase_add_test(tests, two_errors_in_14_letters_take_the_fano_plane);
}
