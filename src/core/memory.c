#include "core/memory.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

void *kacs_allocate(size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes))
        return NULL;
    bool huge = bytes >= KACS_HUGE_PAGE;
    void *memory = NULL;
    if (posix_memalign(&memory, huge ? KACS_HUGE_PAGE : KACS_CACHE_LINE, bytes ? bytes : 1) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    if (huge)
        (void)madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return memory;
}

void *kacs_allocate_zeroed(size_t count, size_t size)
{
    void *memory = kacs_allocate(count, size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

bool kacs_grow(void *array, size_t *capacity, size_t needed, size_t size)
{
    size_t wanted = *capacity + *capacity / 2;
    if (wanted < needed)
        wanted = needed;
    if (wanted > SIZE_MAX / size)
        return false;
    void *old = NULL;
    memcpy(&old, array, sizeof old);
    void *memory = realloc(old, wanted * size);
    if (!memory)
        return false;
    memcpy(array, &memory, sizeof memory);
    *capacity = wanted;
    return true;
}

void *kacs_buffer_fit(kacs_buffer *buffer, size_t count, size_t size)
{
    size_t room = buffer->bytes / size;
    bool wasteful = count < room / 2 && buffer->bytes > 4 * KACS_HUGE_PAGE;
    if (buffer->memory && count <= room && !wasteful)
        return buffer->memory;
    /* Pages that are never touched cost nothing, and the next use may be a little larger. */
    count += count / 4;
    free(buffer->memory);
    buffer->memory = kacs_allocate(count, size);
    buffer->bytes = count * size;
    return buffer->memory;
}

void kacs_buffer_free(kacs_buffer *buffer)
{
    free(buffer->memory);
    *buffer = (kacs_buffer){0};
}

kacs_buffer *kacs_buffers_create(int count)
{
    return kacs_allocate_zeroed((size_t)count, sizeof(kacs_buffer));
}

void kacs_buffers_free(kacs_buffer *buffers, int count)
{
    for (int n = 0; buffers && n < count; n++)
        kacs_buffer_free(&buffers[n]);
    free(buffers);
}

char *kacs_copy_text(const char *text, size_t length)
{
    char *copy = malloc(length + 1);
    if (copy) {
        memcpy(copy, text, length);
        copy[length] = '\0';
    }
    return copy;
}
