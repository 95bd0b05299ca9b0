/* Windows that were searched in repeats, remembered for the next x that has the same letters. */
#ifndef KACS_MATCH_COLLECTION_MEMO_H
#define KACS_MATCH_COLLECTION_MEMO_H

#include "match/window/window.h"

/* One thread's memory of one y. It starts as zeros. The texts of its x must outlast it. */
typedef struct kacs_memo {
    struct kacs_memo_entry *entries;
    int bits;
} kacs_memo;

void kacs_memo_free(kacs_memo *memo);

/* The memory that it takes for an index of so many words. */
int64_t kacs_memo_bytes(int64_t words);

/* A place where a window of the finder's x occurs; else KACS_NOWHERE. A search prefers the place of
 * a longer match, until one ends at `enough`. Once the context has stopped, the answer means
 * nothing. */
int64_t kacs_memo_find(kacs_memo *memo, kacs_finder *finder, kacs_span window, int64_t enough);

#endif
