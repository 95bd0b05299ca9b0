/* SplitMix64, by Steele, Lea and Flood: the same random numbers on every machine. */
#ifndef KACS_CORE_SPLITMIX_H
#define KACS_CORE_SPLITMIX_H

#include <stdint.h>

#define KACS_SPLITMIX_STEP UINT64_C(0x9e3779b97f4a7c15)

/* Its finaliser, which also serves as a hash. */
static inline uint64_t kacs_scramble(uint64_t value)
{
    value = (value ^ value >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    value = (value ^ value >> 27) * UINT64_C(0x94d049bb133111eb);
    return value ^ value >> 31;
}

static inline uint64_t kacs_splitmix_next(uint64_t *state)
{
    return kacs_scramble(*state += KACS_SPLITMIX_STEP);
}

#endif
