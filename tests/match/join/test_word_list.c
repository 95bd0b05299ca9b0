#include "core/threads.h"
#include "match/join/word_list.h"
#include "support/cases.h"
#include "support/suite.h"

#include <stdlib.h>

enum {
    PARTS = 300,
    PART_WORDS = 333,
    WORDS = PARTS * PART_WORDS,
    GROUP_LETTERS = 4
};

/* A quarter of the words are poly-A, so that one group is far larger than the others. */
static kacs_word word_of(uint32_t number)
{
    return kacs_word_prefix(number % 4 ? random_word(&(rng){number}) : 0, KACS_KMER_BASES);
}

static void write_part(const void *data, size_t part, kacs_word_writer *writer)
{
    const size_t tag_count = *(const size_t *)data;
    kacs_word words[PART_WORDS + KACS_KERNEL_SLACK] = {0};
    uint32_t tags[2 * PART_WORDS];
    for (size_t n = 0; n < PART_WORDS; n++) {
        const uint32_t number = (uint32_t)(part * PART_WORDS + n);
        words[n] = word_of(number);
        tags[n * tag_count] = tags[n * tag_count + tag_count - 1] = number;
    }
    kacs_word_writer_add(writer, (kacs_tagged){words, tags, PART_WORDS});
}

/* Each word is there once, with its tags, among those that share its letters. */
static void check_groups(const kacs_word_list *list)
{
    const uint64_t letters = list->letters | (uint64_t)list->letters << 32;
    const size_t tag_count = list->size.tags;
    bool *seen = calloc(WORDS, sizeof *seen);
    kacs_buffer space = {0};
    size_t right = 0;
    for (size_t g = 0; seen && g < list->groups; g++) {
        const kacs_tagged group = kacs_word_list_read(list, g, &space);
        for (size_t n = 0; n < group.count; n++) {
            const uint32_t number = group.tags[n * tag_count];
            right += !seen[number] && group.words[n] == word_of(number) &&
                     group.tags[n * tag_count + tag_count - 1] == number &&
                     ((group.words[n] ^ group.words[0]) & letters) == 0;
            seen[number] = true;
        }
    }
    ck_assert(right == WORDS && list->count == WORDS);
    kacs_buffer_free(&space);
    free(seen);
}

static void fill_and_split(void *data)
{
    const kacs_workers *workers = data;
    const size_t tags = 1 + (size_t)workers->threads % 2;
    kacs_buffer memory = {0};
    kacs_word_list list;
    ck_assert(kacs_word_list_init(
        &list, (kacs_list_size){WORDS, tags, GROUP_LETTERS, workers->threads}, &memory));
    ck_assert(kacs_word_list_fill(&list, PARTS, write_part, &tags, workers));
    static const uint32_t keys[] = {0xf, 0x1e, 0x5050, 0x7, 0x78000000, 0xf};
    for (int key = 0; key < COUNT(keys); key++) {
        ck_assert(kacs_word_list_split(&list, keys[key], workers));
        check_groups(&list);
    }
    kacs_buffer_free(&memory);
}

START_TEST(splitting_in_place_loses_no_word)
{
    kacs_workers workers = {&kacs_kernel_portable, _i, quiet_context()};
    ck_assert(kacs_threads_run(workers.context, _i, fill_and_split, &workers));
}

SUITE("word-list")
{
    tcase_add_loop_test(tests, splitting_in_place_loses_no_word, 1, 5);
}
