/* What the system grants this process. */
#ifndef KACS_CORE_MACHINE_H
#define KACS_CORE_MACHINE_H

#include <stdbool.h>
#include <stdint.h>

/* The CPUs of the affinity mask, or fewer under OMP_NUM_THREADS, a cgroup quota or a Slurm job. */
int kacs_machine_cpus(void);

/* The bytes of physical memory, or fewer under a cgroup limit, a Slurm job or `ulimit -v`. */
uint64_t kacs_machine_memory(void);

/* The bytes of `ulimit -v`; UINT64_MAX if there is no such limit. */
uint64_t kacs_machine_address_space(void);

/* Seconds since some fixed moment. */
double kacs_machine_clock(void);

/* 64 bits of the system's randomness, for the name of a new file. False, with errno set, if none.
 */
bool kacs_machine_random(uint64_t *bits);

/* Each is infinite where there is no limit. */
typedef struct kacs_limits {
    double cpus;
    double bytes;
} kacs_limits;

/* The limits of cgroups, version 1 or 2. `membership` is a file in the format of /proc/self/cgroup,
 * and `mount` the root of the hierarchies. A limit on any ancestor of the group counts. */
kacs_limits kacs_cgroup_limits(const char *membership, const char *mount);

/* What Slurm's environment variables say that the job was given. Slurm itself holds a job to that
 * only where its administrators have turned confinement on. */
kacs_limits kacs_slurm_limits(void);

#endif
