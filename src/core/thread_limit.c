#include "core/thread_limit.h"

#include "core/machine.h"
#include "kacs.h"

#include <ctype.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    ARENA_BYTES = 64 << 20, /* that glibc's malloc reserves for each thread */
    THREADS_SHARE = 4,      /* threads may take one part in so many of the address space */

    /* The search has frames of about 80K and 40K. Such a frame can leap over the guard page of a
     * small stack into another thread's, so an overflow need not even crash. */
    LEAST_STACK = 512 << 10,

    /* A trial starts this many times the threads that are then used. Those that have just ended
     * count against a limit for a moment longer, and the host program may want some too. */
    TRIAL_MARGIN = 2
};

/* The size in an environment variable of OpenMP's form, whose default unit is KiB; else 0. */
static uint64_t read_size(const char *variable)
{
    static const char units[] = "BKMG";
    const char *text = getenv(variable);
    if (!text)
        return 0;
    char *end = NULL;
    const uint64_t size = strtoull(text, &end, 10);
    end += strspn(end, " \t");
    const char *unit = strchr(units, *end ? toupper((unsigned char)*end) : 'K');
    return unit && size <= UINT32_MAX ? size << 10 * (unit - units) : 0;
}

/* The attributes with which the OpenMP runtime will start its threads. */
static bool create_attributes(pthread_attr_t *attributes)
{
    if (pthread_attr_init(attributes) != 0)
        return false;
    uint64_t size = read_size("OMP_STACKSIZE");
    if (size > 0 || (size = read_size("GOMP_STACKSIZE")) > 0)
        pthread_attr_setstacksize(attributes, size);
    return true;
}

uint64_t kacs_threads_address_space(int threads)
{
    pthread_attr_t attributes;
    size_t stack = 0;
    if (threads > 1 && create_attributes(&attributes)) {
        pthread_attr_getstacksize(&attributes, &stack);
        pthread_attr_destroy(&attributes);
    }
    return threads > 1 ? (uint64_t)threads * (stack + ARENA_BYTES) : 0;
}

int kacs_threads_affordable(int wanted)
{
    if (wanted <= 1)
        return 1;
    const uint64_t each = kacs_threads_address_space(wanted) / (uint64_t)wanted;
    const uint64_t most = kacs_machine_address_space() / THREADS_SHARE / each;
    if (most >= (uint64_t)wanted)
        return wanted;
    return most > 1 ? (int)most : 1;
}

static void *pass_gate(void *gate)
{
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

int kacs_threads_startable(int wanted)
{
    wanted = kacs_threads_affordable(wanted < KACS_MAX_THREADS ? wanted : KACS_MAX_THREADS);
    pthread_attr_t attributes;
    if (wanted == 1 || !create_attributes(&attributes))
        return 1;
    pthread_t threads[TRIAL_MARGIN * KACS_MAX_THREADS];
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    int started = 0;
    pthread_mutex_lock(&gate);
    while (started < TRIAL_MARGIN * wanted &&
           pthread_create(&threads[started], &attributes, pass_gate, &gate) == 0)
        started++;
    pthread_mutex_unlock(&gate);
    for (int t = 0; t < started; t++)
        pthread_join(threads[t], NULL);
    pthread_mutex_destroy(&gate);
    pthread_attr_destroy(&attributes);
    return started > TRIAL_MARGIN ? started / TRIAL_MARGIN : 1;
}

/* It asks the thread, since each runtime has variables and defaults of its own. The message is a
 * constant because formatting one could overflow the smallest stacks. */
bool kacs_threads_check_stack(kacs_context *context)
{
    static const kacs_error too_small = {
        KACS_ERROR_MEMORY, "OpenMP's threads have less than the 512K of stack that kacs needs; set "
                           "OMP_STACKSIZE=1M, or use one thread"};
    pthread_attr_t attributes;
    size_t stack = LEAST_STACK;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstacksize(&attributes, &stack);
        pthread_attr_destroy(&attributes);
    }
    return stack >= LEAST_STACK || kacs_context_check(context, too_small.status, &too_small);
}
