/* The search against the oracle, with no library but libc, so that it runs under qemu-user. */
#include "support/cases.h"

enum {
    CASES = 120
};

int main(void)
{
    int failed = 0;
    for (uint64_t seed = 0; seed < CASES; seed++) {
        pair_case c = make_case(seed, seed % 4 == 0);
        const char *problem = check_every_route(&c, NULL);
        if (problem)
            printf("seed %d: %s\n", (int)seed, problem);
        failed += problem != NULL;
        free_case(&c);
    }
    printf("%d passed, %d failed\n", CASES - failed, failed);
    return failed != 0;
}
