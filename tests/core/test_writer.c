/* Numbers that the writer formats itself. */
#include "core/writer.h"
#include "support/random.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>

static void expect_as_printf(double value, int decimals)
{
    char expected[400];
    char written[400] = "";
    (void)snprintf(expected, sizeof expected, "%.*f", decimals, value);
    FILE *stream = fmemopen(written, sizeof written, "w");
    kacs_writer writer;
    kacs_writer_open(&writer, stream);
    kacs_put_fixed(&writer, value, decimals);
    EXPECT(kacs_writer_close(&writer, NULL) == KACS_OK && fclose(stream) == 0, "cannot write");
    EXPECT(strcmp(written, expected) == 0, "%a gives %s, not %s", value, written, expected);
}

START_TEST(fixed_numbers_have_the_digits_of_printf)
{
    const double corners[] = {0,      -0.0,  -1.5,  0.99999999996, 9.99999999995, 0x1p-11, 0x3p-11,
                              0x1p52, 1e300, 5e-11, 0x1p-1074,     INFINITY,      NAN,     2.5};
    for (int c = 0; c < COUNT(corners); c++)
        for (int decimals = 0; decimals <= 18; decimals++)
            expect_as_printf(corners[c], decimals);
    rng r = {1};
    for (int n = 0; n < 20000; n++) {
        /* Short mantissas give exact ties. */
        const uint64_t mantissa = random_word(&r) >> (11 + random_below(&r, 50));
        expect_as_printf(ldexp((double)mantissa, -(int)random_below(&r, 90)), 10);
    }
}

START_TEST(whole_numbers_are_written_as_printf_would)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    kacs_writer writer;
    kacs_writer_open(&writer, stream);
    for (uint64_t value = 0; value < 11000; value++)
        kacs_put_column(&writer, value);
    ck_assert(kacs_writer_close(&writer, NULL) == KACS_OK && fclose(stream) == 0);
    const char *next = text;
    for (int value = 0; value < 11000; value++) {
        char expected[16];
        const size_t length = (size_t)snprintf(expected, sizeof expected, "%d\t", value);
        EXPECT(strncmp(next, expected, length) == 0, "%d", value);
        next += length;
    }
    free(text);
}

SUITE("numbers")
{
    tcase_add_test(tests, fixed_numbers_have_the_digits_of_printf);
    tcase_add_test(tests, whole_numbers_are_written_as_printf_would);
}
