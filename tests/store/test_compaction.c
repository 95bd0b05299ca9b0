/* Compaction on disks that are full or remote, and on stores that outgrow the memory. The linker
 * sends fsync and statfs here. */
#include "support/sandbox.h"
#include "support/suite.h"

#include <glob.h>
#include <linux/magic.h>
#include <string.h>
#include <sys/vfs.h>

#define CHECKSUMS "cksum s/* | cut -d ' ' -f 1,2 | sort"

static size_t files_at_sync;

int real_fsync(int fd) __asm__("__real_fsync");
int wrap_fsync(int fd) __asm__("__wrap_fsync");
int real_statfs(const char *path, struct statfs *about) __asm__("__real_statfs");
int wrap_statfs(const char *path, struct statfs *about) __asm__("__wrap_statfs");

int wrap_fsync(int fd)
{
    glob_t files;
    files_at_sync = glob("s/*", 0, NULL, &files) == 0 ? files.gl_pathc : 0;
    globfree(&files);
    return real_fsync(fd);
}

int wrap_statfs(const char *path, struct statfs *about)
{
    const int result = real_statfs(path, about);
    about->f_type = feigned_file_system ? feigned_file_system : about->f_type;
    return result;
}

/* Three files, and their checksums in `before`. */
static void write_store(void)
{
    write_lineage(12, 300);
    shell_ok("for i in 1 2 3; do kacs dist --store s --shard $i/3 g; done; " CHECKSUMS " >before");
}

START_TEST(a_full_disk_leaves_the_store_as_it_was)
{
    write_store();
    shell_fails("ulimit -f 2; kacs store --compact s", 1, "cannot write to the store");
    shell_ok(CHECKSUMS " | cmp - before; test $(ls -A s | wc -l) = 3");
}

static bool cancel_at(void *countdown, double share)
{
    (void)share;
    return --*(int *)countdown > 0;
}

START_TEST(so_does_a_cancellation_at_any_point)
{
    write_store();
    kacs_options options = on_threads(1);
    int countdown = 1 + 4 * _i;
    options.on_progress = cancel_at;
    options.context = &countdown;
    ck_assert_int_eq(kacs_store_compact("s", &options, NULL), KACS_ERROR_CANCELLED);
    shell_ok(CHECKSUMS " | cmp - before");
}

START_TEST(the_folder_is_synced_while_it_has_the_old_files_and_the_new)
{
    write_store();
    ck_assert_int_eq(kacs_store_compact("s", NULL, NULL), KACS_OK);
    ck_assert_uint_eq(files_at_sync, 4);
    ck_assert_str_eq(shell_ok("ls s | wc -l"), "1\n");
}

static const struct {
    uint32_t type;
    const char *words; /* of the refusal, or NULL */
} file_systems[] = {
    {NFS_SUPER_MAGIC, "s: this store is on NFS,"},
    {SMB_SUPER_MAGIC, "on SMB,"},
    {0x65735546, "on FUSE,"},
    {AFS_SUPER_MAGIC, "on AFS,"},
    {AFS_FS_MAGIC, "on AFS,"},
    {V9FS_MAGIC, "on 9p,"},
    {CODA_SUPER_MAGIC, "on Coda,"},
    {0x19830326, "on BeeGFS,"},
    {0x786f4256, "on vboxsf,"},
    {EXT4_SUPER_MAGIC, NULL},
    {0x0bd00bd0, NULL}, /* Lustre */
};

START_TEST(a_file_system_that_may_show_a_rename_late_is_refused)
{
    write_store();
    kacs_error error;
    feigned_file_system = file_systems[_i].type;
    const kacs_status status = kacs_store_compact("s", NULL, &error);
    feigned_file_system = 0;
    const char *words = file_systems[_i].words;
    ck_assert_int_eq(status, words ? KACS_ERROR_IO : KACS_OK);
    EXPECT(!words || strstr(error.message, words), "%s", error.message);
    shell_ok(words ? CHECKSUMS " | cmp - before" : "test $(ls s | wc -l) = 1");
}

/* The least list has 1,024 blocks, and this store 3,000 different ones and as many copies. */
START_TEST(a_store_with_many_blocks_takes_several_passes)
{
    write_lineage(150, 400);
    shell_ok("for k in $(seq 0 19); do kacs dist -t 1 --method greedy -k $k --store s --query "
             "g/0.fa g >out 2>&1; done;"
             "for f in s/*; do cp $f ${f%.kacs}x.kacs; done; cp -r s t;"
             "kacs store --compact s >whole; kacs store --max-memory 2M t | cmp - whole;"
             "kacs store --compact --max-memory 2M t | cmp - whole; cmp s/* t/*");
    ck_assert_str_eq(shell_ok("tail -n +2 whole | cut -f 8,9 | uniq -c | tr -s ' '"),
                     " 20 150\t299\n");
}

/* The file is sparse, and its blocks lie on both sides of the hole. */
START_TEST(a_file_larger_than_the_address_space_is_streamed)
{
    write_store();
    shell_ok("set -- s/*; truncate -s 320M $1; tail -c +17 $2 >>$1; rm $2");
    ck_assert_str_eq(shell_warns(UNDER_MEMORY_LIMIT
                                 "kacs dist -t 1 --dry-run --store s g | grep pairs",
                                 1, "partly damaged"),
                     "pairs_to_do\t0\n");
}

START_TEST(damage_in_many_files_gets_one_warning)
{
    write_store();
    shell_warns("for f in s/*; do echo junk >>$f; done; kacs store s", 1,
                "3 files of the store are partly damaged");
}

SUITE("compaction")
{
    tcase_add_test(tests, a_full_disk_leaves_the_store_as_it_was);
    tcase_add_loop_test(tests, so_does_a_cancellation_at_any_point, 0, 6);
    tcase_add_test(tests, the_folder_is_synced_while_it_has_the_old_files_and_the_new);
    tcase_add_loop_test(tests, a_file_system_that_may_show_a_rename_late_is_refused, 0,
                        COUNT(file_systems));
    tcase_add_test(tests, a_store_with_many_blocks_takes_several_passes);
    tcase_add_test(tests, a_file_larger_than_the_address_space_is_streamed);
    tcase_add_test(tests, damage_in_many_files_gets_one_warning);
}
