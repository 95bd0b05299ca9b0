/* The thread that opens a loop offers it to the pool's idle threads, and all take its items from
 * one counter. So loops nest within a single region, whatever the OpenMP runtime allows.
 *
 * OpenMP's tasks could do the same. But a runtime ends the process if it cannot allocate one, and
 * that of LLVM 14 crashes with them when regions are opened by threads that come and go. */
#include "core/parallel.h"

#include "core/bits.h"
#include "core/memory.h"

typedef struct kacs_loop {
    kacs_context *context;
    size_t count;
    kacs_loop_fn *body;
    void *data;
    atomic_size_t next;

    /* Under the pool's lock. */
    int width;
    int workers; /* that have joined, with the one that opened it */
    int helping; /* of the others, those that have not left */
    struct kacs_loop *later;
} loop;

static void take_items(loop *l, int worker)
{
    while (kacs_context_running(l->context)) {
        const size_t item = l->next++;
        if (item >= l->count)
            return;
        l->body(l->data, item, worker);
    }
}

/* The link that points to an open loop; for NULL, the end of the list. */
static loop **link_to(kacs_pool *pool, const loop *l)
{
    loop **link = &pool->loops;
    while (*link != l)
        link = &(*link)->later;
    return link;
}

static void take_items_with_help(loop *l, kacs_pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    *link_to(pool, NULL) = l;
    pthread_mutex_unlock(&pool->lock);
    for (int helper = 1; helper < l->width; helper++)
        pthread_cond_signal(&pool->offered);

    take_items(l, 0);

    pthread_mutex_lock(&pool->lock);
    *link_to(pool, l) = l->later;
    while (l->helping > 0)
        pthread_cond_wait(&pool->left, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}

bool kacs_parallel_for(kacs_context *context, int width, size_t count, kacs_loop_fn *body,
                       void *data)
{
    loop l = {context,     count, body, data, .width = (int)kacs_min(width, (int64_t)count),
              .workers = 1};
    if (context->pool && l.width > 1)
        take_items_with_help(&l, context->pool);
    else
        take_items(&l, 0);
    return kacs_context_running(context);
}

enum {
    LEAST_TOUCHED = 64 << 20
};

typedef struct touching {
    kacs_context *context;
    char *memory;
} touching;

static void touch_page(void *data, size_t page, int worker)
{
    (void)worker;
    const touching *t = data;
    t->memory[page * KACS_HUGE_PAGE] = 0;
    kacs_context_poll(t->context);
}

bool kacs_parallel_touch(kacs_context *context, int width, void *memory, size_t bytes)
{
    const size_t pages = bytes < LEAST_TOUCHED ? 0 : bytes / KACS_HUGE_PAGE;
    return kacs_parallel_for(context, width, pages, touch_page, &(touching){context, memory});
}

void kacs_pool_init(kacs_pool *pool)
{
    *pool = (kacs_pool){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
                        PTHREAD_COND_INITIALIZER, NULL, false};
}

/* The oldest loop comes first, so that rows get their threads before the loops within them do. */
void kacs_pool_help(kacs_pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    while (!pool->closed) {
        loop *l = pool->loops;
        while (l && l->workers == l->width)
            l = l->later;
        if (!l) {
            pthread_cond_wait(&pool->offered, &pool->lock);
            continue;
        }
        const int worker = l->workers++;
        l->helping++;
        pthread_mutex_unlock(&pool->lock);
        take_items(l, worker);
        pthread_mutex_lock(&pool->lock);
        if (--l->helping == 0)
            pthread_cond_broadcast(&pool->left);
    }
    pthread_mutex_unlock(&pool->lock);
}

void kacs_pool_close(kacs_pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->closed = true;
    pthread_cond_broadcast(&pool->offered);
    pthread_mutex_unlock(&pool->lock);
}

void kacs_pool_destroy(kacs_pool *pool)
{
    pthread_cond_destroy(&pool->left);
    pthread_cond_destroy(&pool->offered);
    pthread_mutex_destroy(&pool->lock);
}
