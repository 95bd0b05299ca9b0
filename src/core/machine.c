#include "core/machine.h"

#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

/* The positive number in a field of a file's first line. Anything else, such as a missing file,
 * "max" or -1, means no limit. */
static double read_limit(const char *folder, const char *file, int field)
{
    char text[PATH_MAX + 64];
    (void)snprintf(text, sizeof text, "%s/%s", folder, file);
    FILE *stream = fopen(text, "re");
    if (!stream)
        return INFINITY;
    long long value = 0;
    char *rest = fgets(text, sizeof text, stream);
    for (int f = 0; rest && f <= field; f++)
        value = strtoll(rest, &rest, 10);
    (void)fclose(stream);
    return value > 0 ? (double)value : INFINITY;
}

/* fmin passes over the NaN of a missing quota divided by a missing period. */
static void tighten(kacs_limits *limits, const char *folder)
{
    /* NOLINTBEGIN(clang-analyzer-core.DivideZero): a limit is never 0 */
    limits->cpus =
        fmin(limits->cpus, read_limit(folder, "cpu.max", 0) / read_limit(folder, "cpu.max", 1));
    limits->cpus = fmin(limits->cpus, read_limit(folder, "cpu.cfs_quota_us", 0) /
                                          read_limit(folder, "cpu.cfs_period_us", 0));
    /* NOLINTEND(clang-analyzer-core.DivideZero) */
    limits->bytes = fmin(limits->bytes, read_limit(folder, "memory.max", 0));
    limits->bytes = fmin(limits->bytes, read_limit(folder, "memory.high", 0));
    limits->bytes = fmin(limits->bytes, read_limit(folder, "memory.limit_in_bytes", 0));
}

/* "cpuset" and "cpuacct" are other controllers, in which the process may have another path. */
static bool lists_cpu(const char *controllers)
{
    const char *last = strrchr(controllers, ',');
    return strstr(controllers, "cpu,") || strcmp(last ? last + 1 : controllers, "cpu") == 0;
}

/* A line reads "ID:CONTROLLERS:PATH"; version 2 names no controllers. */
static void tighten_by_line(kacs_limits *limits, char *line, const char *mount)
{
    line[strcspn(line, "\n")] = '\0';
    char *controllers = strchr(line, ':');
    char *path = controllers ? strchr(controllers + 1, ':') : NULL;
    if (!path)
        return;
    *path++ = '\0';
    controllers++;
    if (*controllers && !strstr(controllers, "cpu") && !strstr(controllers, "memory"))
        return;
    /* A mount need not be named as its controllers are listed: CentOS 7 lists "cpuacct,cpu". */
    const char *names[] = {controllers, "cpu", "cpu,cpuacct"};
    const size_t count = lists_cpu(controllers) ? sizeof names / sizeof *names : 1;
    for (char *end = path + strlen(path); end; end = strrchr(path, '/')) {
        *end = '\0';
        char folder[PATH_MAX];
        for (size_t n = 0; n < count; n++)
            if (snprintf(folder, sizeof folder, "%s/%s%s", mount, names[n], path) < PATH_MAX)
                tighten(limits, folder);
    }
}

kacs_limits kacs_cgroup_limits(const char *membership, const char *mount)
{
    kacs_limits limits = {INFINITY, INFINITY};
    FILE *stream = fopen(membership, "re");
    if (!stream)
        return limits;
    char line[PATH_MAX];
    while (fgets(line, sizeof line, stream))
        tighten_by_line(&limits, line, mount);
    (void)fclose(stream);
    return limits;
}

/* The positive whole number in an environment variable; else infinite. Slurm's 0 means "all". */
static double read_variable(const char *name)
{
    const char *text = getenv(name);
    char *end = NULL;
    const long long value = text ? strtoll(text, &end, 10) : 0;
    return value > 0 && !*end ? (double)value : INFINITY;
}

kacs_limits kacs_slurm_limits(void)
{
    const double mebibyte = 1 << 20;
    double cpus = read_variable("SLURM_CPUS_PER_TASK");
    if (isinf(cpus)) /* the job did not ask for --cpus-per-task */
        cpus = read_variable("SLURM_CPUS_ON_NODE");
    const double for_cpus = read_variable("SLURM_MEM_PER_CPU") * (isinf(cpus) ? 1 : cpus);
    return (kacs_limits){cpus, mebibyte * fmin(read_variable("SLURM_MEM_PER_NODE"), for_cpus)};
}

static kacs_limits granted(void)
{
    const kacs_limits cgroup = kacs_cgroup_limits("/proc/self/cgroup", "/sys/fs/cgroup");
    const kacs_limits slurm = kacs_slurm_limits();
    return (kacs_limits){fmin(cgroup.cpus, slurm.cpus), fmin(cgroup.bytes, slurm.bytes)};
}

int kacs_machine_cpus(void)
{
    return (int)fmax(1, fmin(omp_get_max_threads(), ceil(granted().cpus)));
}

uint64_t kacs_machine_memory(void)
{
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return (uint64_t)fmin(fmin(physical, granted().bytes), (double)kacs_machine_address_space());
}

uint64_t kacs_machine_address_space(void)
{
    struct rlimit space;
    return getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY ? space.rlim_cur
                                                                                : UINT64_MAX;
}

double kacs_machine_clock(void)
{
    struct timespec time;
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* getrandom and getentropy need glibc 2.25, and conda's packages must run on 2.17. */
bool kacs_machine_random(uint64_t *bits)
{
    const int fd = open("/dev/urandom", O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return false;
    const bool ok = read(fd, bits, sizeof *bits) == (ssize_t)sizeof *bits;
    close(fd);
    return ok;
}
