/* The state of a walk, which walk.c shares with the files that follow a homologue under each
 * model. */
#ifndef KACS_MATCH_COLLECTION_WALKER_H
#define KACS_MATCH_COLLECTION_WALKER_H

#include "match/collection/walk.h"

KACS_INLINE size_t kacs_walker_number(kacs_walker *w, int64_t i)
{
    w->run = kacs_run_at(w->run, i);
    return kacs_run_number(w->run, i);
}

KACS_INLINE int kacs_walker_reach(kacs_walker *w, int64_t i)
{
    return w->y->reaches[kacs_walker_number(w, i)];
}

/* Settles the starts up to `last` by a match that ends at `end`. Those past the stop wait. */
KACS_INLINE void kacs_walker_emit(kacs_walker *w, int64_t last, int64_t end)
{
    w->last = last;
    w->end = end;
    last = kacs_min(last, w->stop - 1);
    kacs_result_add(&w->result, (kacs_match){w->at, end, KACS_NOWHERE}, last);
    w->at = last + 1;
}

/* Whether the walk has the tools to search the trie. If not, it gives up. */
static inline bool kacs_walker_may_search(kacs_walker *w)
{
    w->given_up = !w->tools;
    return !w->given_up;
}

/* Takes up the diagonal on which x[i] faces this place. */
void kacs_walker_take_diagonal(kacs_walker *w, int64_t i, int64_t place);

/* Takes up the diagonal on which an occurrence of a window starts, if there is one. */
bool kacs_walker_take_occurrence(kacs_walker *w, kacs_span window);

/* Whether the word at x[i] has at most k mismatches on the diagonal. */
bool kacs_walker_faces_word(const kacs_walker *w, int64_t i);

/* Looks for such a diagonal without a search: the one in hand, or that of a word nearby which y has
 * exactly. */
bool kacs_walker_guess_diagonal(kacs_walker *w, int64_t i);

/* Each settles some starts from `at` on, whose word matches whole; or else finds a better diagonal
 * for it, or gives up. */
void kacs_walk_mismatches(kacs_walker *w);
void kacs_walk_edits(kacs_walker *w);

#endif
