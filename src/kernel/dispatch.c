#include "kernel/kernel.h"

#include "core/error.h"

#include <stdlib.h>
#include <string.h>

const kacs_kernel *kacs_kernel_available(size_t rank)
{
    if (rank == 0)
        return &kacs_kernel_portable;
#ifdef __x86_64__
    if (!__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2"))
        return NULL;
    if (rank == 1 && __builtin_cpu_supports("avx2"))
        return &kacs_kernel_avx2;
    if (rank == 2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        return &kacs_kernel_avx512;
#endif
    return NULL;
}

kacs_status kacs_kernel_select(const kacs_kernel **kernel, kacs_error *error)
{
    const char *wanted = getenv("KACS_KERNEL");
    bool forced = wanted && *wanted;
    char choices[64] = "";
    const kacs_kernel *next = NULL;
    for (size_t rank = 0; (next = kacs_kernel_available(rank)) != NULL; rank++) {
        *kernel = next;
        if (forced && strcmp(wanted, next->name) == 0)
            return KACS_OK;
        size_t used = strlen(choices);
        (void)snprintf(choices + used, sizeof choices - used, "%s%s", rank ? ", " : "", next->name);
    }
    if (forced)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "KACS_KERNEL is '%s', but this processor has only: %s", wanted, choices);
    return KACS_OK;
}

kacs_status kacs_kernel_name(const char **name, kacs_error *error)
{
    const kacs_kernel *kernel = &kacs_kernel_portable;
    kacs_status status = kacs_kernel_select(&kernel, error);
    *name = status == KACS_OK ? kernel->name : NULL;
    return status;
}
