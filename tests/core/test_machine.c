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

static const struct {
    const char *listed;
    const char *mounted;
    double cpus;
} hierarchies[] = {
    {"cpuacct,cpu", "cpu,cpuacct", 3},
    {"cpuacct,cpu", "cpuacct,cpu", 3},
    {"cpu,cpuacct", "cpu", 3},
    {"cpuset,cpu,cpuacct", "cpu", 3},
    {"cpu,memory", "cpu,memory", 3},
    {"cpu", "cpu", 3},
    /* The group of another controller only has the same path as the one with the quota. */
    {"cpuset", "cpu", INFINITY},
    {"cpuacct", "cpu,cpuacct", INFINITY},
};

START_TEST(a_quota_is_found_under_each_usual_name_of_its_mount)
{
    write_file("member", "4:%s:/job/step\n", hierarchies[_i].listed);
    const outcome *o = shell("mkdir -p root/%s/job/step; cd root/*/job;"
                             "echo 300000 >cpu.cfs_quota_us; echo 100000 >cpu.cfs_period_us",
                             hierarchies[_i].mounted);
    ck_assert_int_eq(o->status, 0);
    ck_assert_double_eq(kacs_cgroup_limits("member", "root").cpus, hierarchies[_i].cpus);
}

START_TEST(the_limit_at_which_a_cgroup_is_throttled_counts)
{
    shell_ok("echo 0::/job >member; mkdir -p root/job; cd root/job;"
             "echo 9000000 >memory.max; echo 4000000 >memory.high");
    ck_assert_double_eq(kacs_cgroup_limits("member", "root").bytes, 4e6);
}

static const struct {
    const char *variables;
    const char *expected;
} slurm_jobs[] = {
    {"SLURM_CPUS_PER_TASK=1 SLURM_CPUS_ON_NODE=64", "threads 1\n"},
    {"SLURM_CPUS_ON_NODE=1", "threads 1\n"},
    {"SLURM_CPUS_PER_TASK=many SLURM_MEM_PER_NODE=0", "threads 7\n"},
    {"SLURM_MEM_PER_NODE=5", "the limit is 5M;"},
    {"SLURM_CPUS_PER_TASK=3 SLURM_MEM_PER_CPU=2", "the limit is 6M;"},
    {"SLURM_MEM_PER_CPU=4", "the limit is 4M;"},
};

START_TEST(the_defaults_follow_a_slurm_job)
{
    write_three();
    const outcome *o = shell("unset ${!SLURM_@}; OMP_NUM_THREADS=7 %s kacs dist -v a.fa b.fa",
                             slurm_jobs[_i].variables);
    /* A cgroup may allow fewer than 7. */
    const bool by_cgroup =
        _i == 2 && kacs_cgroup_limits("/proc/self/cgroup", "/sys/fs/cgroup").cpus < 7;
    EXPECT(by_cgroup ? o->status == 0 : strstr(o->err, slurm_jobs[_i].expected) != NULL, "%s",
           o->err);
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
    tcase_add_loop_test(tests, a_quota_is_found_under_each_usual_name_of_its_mount, 0,
                        COUNT(hierarchies));
    tcase_add_test(tests, the_limit_at_which_a_cgroup_is_throttled_counts);
    tcase_add_loop_test(tests, the_defaults_follow_a_slurm_job, 0, COUNT(slurm_jobs));
    tcase_add_test(tests, without_cgroups_there_is_no_limit);
    tcase_add_test(tests, the_default_threads_follow_the_affinity);
}
