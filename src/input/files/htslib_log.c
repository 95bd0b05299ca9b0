/* htslib prints its errors unless a global tells it not to, and the library never prints. */
#include "input/files/stream.h"

#include <htslib/hts_log.h>
#include <pthread.h>

static pthread_mutex_t log_lock = PTHREAD_MUTEX_INITIALIZER;

static void lock_log(void)
{
    pthread_mutex_lock(&log_lock);
}

static void unlock_log(void)
{
    pthread_mutex_unlock(&log_lock);
}

/* A child must not inherit the lock from a thread that it does not have. */
static void hold_log_across_fork(void)
{
    (void)pthread_atfork(lock_log, unlock_log, unlock_log);
}

void kacs_silence_htslib(bool silent)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    static int readers;
    static enum htsLogLevel level;
    pthread_once(&once, hold_log_across_fork);
    lock_log();
    if (silent && readers++ == 0) {
        level = hts_get_log_level();
        hts_set_log_level(HTS_LOG_OFF);
    } else if (!silent && --readers == 0) {
        hts_set_log_level(level);
    }
    unlock_log();
}
