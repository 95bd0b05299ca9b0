/* What the system grants this process. */
#ifndef KACS_CORE_MACHINE_H
#define KACS_CORE_MACHINE_H

#include <stdint.h>

/* The CPUs of the affinity mask, or fewer under a cgroup quota or OMP_NUM_THREADS. */
int kacs_machine_cpus(void);

/* The bytes of physical memory, or fewer under a cgroup limit or one on the address space. */
uint64_t kacs_machine_memory(void);

/* The limits that cgroups (version 1 or 2) put on a process; infinite where there is none. */
typedef struct kacs_limits {
    double cpus;
    double bytes;
} kacs_limits;

/* `membership` is a file in the format of /proc/self/cgroup, and `mount` the root of the
 * hierarchies. A limit on any ancestor of the group counts. */
kacs_limits kacs_cgroup_limits(const char *membership, const char *mount);

#endif
