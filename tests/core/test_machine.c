#include "core/machine.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <math.h>
#include <string.h>

START_TEST(the_tightest_limit_of_any_ancestor_counts)
{
    shell_ok("echo 0::/job/step >member; mkdir -p root/job/step; cd root/job;"
             "echo 250000 100000 >cpu.max; echo max 100000 >step/cpu.max;"
             "echo max >memory.max; echo 5000000 >step/memory.max");
    kacs_limits limits = kacs_cgroup_limits("member", "root");
    ck_assert_double_eq(limits.cpus, 2.5);
    ck_assert_double_eq(limits.bytes, 5e6);
}

START_TEST(version_1_hierarchies_are_read)
{
    shell_ok("printf '4:cpu,cpuacct:/job\\n3:memory:/job\\n' >member;"
             "mkdir -p root/{cpu,cpuacct,cpu\\,cpuacct,memory}/job; cd root;"
             "for d in cpu cpu,cpuacct; do echo 300000 >$d/job/cpu.cfs_quota_us;"
             "  echo 100000 >$d/job/cpu.cfs_period_us; done;"
             "echo 7000000 >memory/job/memory.limit_in_bytes");
    kacs_limits limits = kacs_cgroup_limits("member", "root");
    ck_assert_double_eq(limits.cpus, 3);
    ck_assert_double_eq(limits.bytes, 7e6);
}

START_TEST(without_cgroups_there_is_no_limit)
{
    kacs_limits limits = kacs_cgroup_limits("missing", "missing");
    ck_assert(isinf(limits.cpus) && isinf(limits.bytes));
}

START_TEST(the_default_threads_follow_the_affinity)
{
    write_three();
    const outcome *o = shell("cpu=$(taskset -pc $$ | grep -o '[0-9]*$');"
                             "taskset -c $cpu kacs dist -v a.fa b.fa");
    ck_assert_ptr_nonnull(strstr(o->err, "threads 1\n"));
}

SUITE("machine")
{
    tcase_add_test(tests, the_tightest_limit_of_any_ancestor_counts);
    tcase_add_test(tests, version_1_hierarchies_are_read);
    tcase_add_test(tests, without_cgroups_there_is_no_limit);
    tcase_add_test(tests, the_default_threads_follow_the_affinity);
}
