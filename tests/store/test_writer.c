/* The linker sends the store's syncs here. */
#include "store/store.h"
#include "support/sandbox.h"
#include "support/suite.h"

static kacs_store_writer *writer;
static kacs_evidence evidence;
static bool add_during_sync;

int real_fdatasync(int fd) __asm__("__real_fdatasync");
int wrap_fdatasync(int fd) __asm__("__wrap_fdatasync");

int wrap_fdatasync(int fd)
{
    if (add_during_sync) {
        add_during_sync = false;
        ck_assert_int_eq(kacs_store_add(writer, &evidence, 1, &(int64_t){0}, 1, NULL), KACS_OK);
    }
    return real_fdatasync(fd);
}

/* The first write is due for a sync. If that held the writer's lock, the second would never end. */
START_TEST(a_slow_sync_holds_up_no_other_write)
{
    kacs_genomes *genomes = genomes_of((const char *[]){"ACGTACGGT", "TTACGACGGA"}, 2, NULL);
    evidence = (kacs_evidence){genomes, &(kacs_selection){.genomes = 2}, .cells = {0, 4}};
    ck_assert(kacs_evidence_allocate(&evidence));
    ck_assert_int_eq(kacs_store_open("s", &(kacs_evidence_key){0}, &writer, NULL), KACS_OK);
    add_during_sync = true;
    ck_assert_int_eq(kacs_store_add(writer, &evidence, 0, &(int64_t){1}, 1, NULL), KACS_OK);
    ck_assert(!add_during_sync && kacs_store_close(writer, NULL) == KACS_OK);
    ck_assert_str_eq(shell_ok("kacs store s | cut -f 9"), "ordered_pairs\n2\n");
    kacs_evidence_free(&evidence);
    kacs_genomes_free(genomes);
}

SUITE("store-writer")
{
    tcase_add_test(tests, a_slow_sync_holds_up_no_other_write);
}
