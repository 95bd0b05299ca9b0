/* Allocation that checks its arithmetic. Every function gives NULL or false on failure, and free()
 * releases what any of them returns. */
#ifndef KACS_CORE_MEMORY_H
#define KACS_CORE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

enum {
    KACS_CACHE_LINE = 64,
    KACS_HUGE_PAGE = 2 << 20
};

/* An uninitialised array, aligned to a cache line. A large one asks for huge pages, since the
 * search reads its arrays at random. */
void *kacs_allocate(size_t count, size_t size);

void *kacs_allocate_zeroed(size_t count, size_t size);

/* Makes room for `needed` items in a growing array, and keeps its content. `array` is the address
 * of the array's pointer. */
bool kacs_grow(void *array, size_t *capacity, size_t needed, size_t size);

#define KACS_RESERVE(array, capacity, needed)                                                      \
    ((size_t)(needed) <= (capacity) ||                                                             \
     kacs_grow(&(array), &(capacity), (size_t)(needed), sizeof *(array)))

/* Scratch memory that outlives one use, because a fresh page costs more than most passes over it.
 * It starts as zeros. */
typedef struct kacs_buffer {
    void *memory;
    size_t bytes;
} kacs_buffer;

/* As kacs_allocate, but the buffer owns the array, which replaces its last one. */
void *kacs_buffer_fit(kacs_buffer *buffer, size_t count, size_t size);
void kacs_buffer_free(kacs_buffer *buffer);

/* An array of empty buffers, such as one for each thread; NULL if memory ran out. */
kacs_buffer *kacs_buffers_create(int count);
void kacs_buffers_free(kacs_buffer *buffers, int count);

/* A terminated copy of `length` bytes. */
char *kacs_copy_text(const char *text, size_t length);

#endif
