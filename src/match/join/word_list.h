/* Lists of tagged words, which can be split into groups in place. */
#ifndef KACS_MATCH_JOIN_WORD_LIST_H
#define KACS_MATCH_JOIN_WORD_LIST_H

#include "core/memory.h"
#include "match/join/word.h"

enum {
    KACS_BLOCK_WORDS = 128,
    KACS_MOST_WRITTEN = 1024, /* words that a writer takes at a time */
    KACS_LEAST_GROUP_LETTERS = 3,
    KACS_MOST_GROUP_LETTERS = 6 /* scattering into more groups would outrun the first-level cache */
};

/* A query's tag is its number. A target has its place, or its color in one tag or two. */
typedef struct kacs_tagged {
    kacs_word *words;
    uint32_t *tags;
    size_t count;
} kacs_tagged;

/* The most letters that are worth splitting so many words by. */
static inline int kacs_most_group_letters(size_t count)
{
    return (int)kacs_clamp((kacs_bit_width(count / KACS_BLOCK_WORDS) - 3) / 2,
                           KACS_LEAST_GROUP_LETTERS, KACS_MOST_GROUP_LETTERS);
}

/* What a list must have room for. */
typedef struct kacs_list_size {
    size_t words;
    size_t tags; /* of each */
    int group_letters;
    int threads;
} kacs_list_size;

/* The words lie in blocks, each of one group, and in no order that can be relied on. */
typedef struct kacs_word_list {
    kacs_list_size size;
    size_t count;
    size_t groups;    /* 0 unless it is split, */
    uint32_t letters; /* by these */

    kacs_tagged pool; /* its count is that of the blocks */
    size_t spare;     /* blocks that writers may leave open */
    struct kacs_block *blocks;
    uint32_t *order;  /* the blocks of each group in turn, and then the free ones */
    uint32_t *bounds; /* of the groups in that order */
    size_t used;      /* the blocks that are not free */
} kacs_word_list;

size_t kacs_word_list_bytes(kacs_list_size size);

/* Lays an empty list out in a buffer. False if memory ran out. */
bool kacs_word_list_init(kacs_word_list *list, kacs_list_size size, kacs_buffer *buffer);

void kacs_word_list_clear(kacs_word_list *list);

/* The key that is made of a set of letters. */
kacs_shape kacs_shape_of(uint32_t letters);

/* ---- Filling and splitting. These return false if the context has stopped ---- */

typedef struct kacs_word_writer kacs_word_writer;

/* Takes up to KACS_MOST_WRITTEN words, whose array has the kernels' slack. */
void kacs_word_writer_add(kacs_word_writer *writer, kacs_tagged words);

typedef void kacs_produce_fn(const void *data, size_t part, kacs_word_writer *writer);

/* Adds what `produce` writes for each of so many parts. A list that was split while it was empty
 * stays split, which saves a pass. */
bool kacs_word_list_fill(kacs_word_list *list, size_t parts, kacs_produce_fn *produce,
                         const void *data, const kacs_workers *workers);

/* It is the quicker, the more letters it shares with the last split, since it then writes to few
 * groups at a time. */
bool kacs_word_list_split(kacs_word_list *list, uint32_t letters, const kacs_workers *workers);

/* ---- The groups of a split list ---- */

static inline size_t kacs_word_list_blocks(const kacs_word_list *list, size_t group)
{
    return list->bounds[group + 1] - list->bounds[group];
}

/* A copy of a group in `space`, with the kernels' slack. Its words are NULL if memory ran out. */
kacs_tagged kacs_word_list_read(const kacs_word_list *list, size_t group, kacs_buffer *space);

/* Replaces the words of a group by no more than it has. Threads may do so for different groups, and
 * kacs_word_list_tidy must follow. */
void kacs_word_list_rewrite(kacs_word_list *list, size_t group, kacs_tagged words);
void kacs_word_list_tidy(kacs_word_list *list);

#endif
