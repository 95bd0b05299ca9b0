#include "core/machine.h"

#include <limits.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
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
    limits->cpus =
        fmin(limits->cpus, read_limit(folder, "cpu.max", 0) / read_limit(folder, "cpu.max", 1));
    limits->cpus = fmin(limits->cpus, read_limit(folder, "cpu.cfs_quota_us", 0) /
                                          read_limit(folder, "cpu.cfs_period_us", 0));
    limits->bytes = fmin(limits->bytes, read_limit(folder, "memory.max", 0));
    limits->bytes = fmin(limits->bytes, read_limit(folder, "memory.limit_in_bytes", 0));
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
    for (char *end = path + strlen(path); end; end = strrchr(path, '/')) {
        *end = '\0';
        char folder[PATH_MAX];
        if (snprintf(folder, sizeof folder, "%s/%s%s", mount, controllers, path) < PATH_MAX)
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

int kacs_machine_cpus(void)
{
    double quota = kacs_cgroup_limits("/proc/self/cgroup", "/sys/fs/cgroup").cpus;
    return (int)fmax(1, fmin(omp_get_max_threads(), ceil(quota)));
}

uint64_t kacs_machine_memory(void)
{
    double bytes = fmin((double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE),
                        kacs_cgroup_limits("/proc/self/cgroup", "/sys/fs/cgroup").bytes);
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)space.rlim_cur);
    return (uint64_t)bytes;
}
