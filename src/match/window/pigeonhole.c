/* Finding the occurrences of a window by queries of the y-fast trie.
 *
 * Cut a window with at most k errors into k + 1 pieces. Some piece then has no error, has at most
 * one together with the next piece, at most two with the next two, and so on to the window's end
 * (the suffix filter of Karkkainen and Na). From each piece, the search enumerates the paper's
 * substitutions, insertions and deletions within those bounds, until the subtree is small enough
 * for the kernel to test its words. Long pieces leave nothing to enumerate: k + 1 queries do.
 *
 * A short window may be cut into two halves instead: if the first has more than its share of the
 * errors, the second has at most the rest. partition.c chooses.
 *
 * Invariant: a subtree is left out only if no occurrence can begin a piece in it.
 * Cost: k + 1 queries for a long window. For a short one, the subtrees that are enumerated, which
 * grow like C(length, k) sigma^k, and a few instructions for each word in them. */
#include "match/window/pigeonhole.h"

#include "match/window/exact_search.h"

enum {
    PIECES_AT_ONCE = 8,  /* searched together, so that their cache misses overlap */
    QUEUE = 32,          /* likewise for subtrees */
    HALF_WORD = 16,      /* letters of DNA in 32 bits */
    SUBTREE_EFFORT = 8,  /* for kacs_progress_step */
    SMALL_SUBTREE = 256, /* testing this many words is as quick as querying for the children */
    SKEW = 4,            /* a subtree with this many times its share of the words is crowded too */
    LEAST_RARE_PIECE = 8 /* letters; shorter pieces leave no room to choose */
};

typedef struct piece {
    int64_t start; /* in x */
    kacs_piece shape;
    kacs_pattern pattern;
} piece;

/* A node of the trie, and how the letters of a piece's word led to it. */
typedef struct branch {
    const piece *piece;
    uint64_t word;
    int depth;
    int consumed;
    int errors;
} branch;

/* The search of one window by its pieces. */
typedef struct walk {
    const kacs_pigeonhole *search;
    bool may_repartition;
    bool ended;          /* by the visitor */
    bool mirror_crowded; /* with a repeat, which only the forward search can skip through */
} walk;

typedef struct queue {
    walk *walk;
    int count;
    branch branches[QUEUE];
} queue;

/* A crowded subtree may be a repeat. Returns whether rarer pieces were searched in its place. */
static bool repartition(walk *w, int64_t crowd)
{
    w->may_repartition = false;
    return kacs_exact_search_rare(w->search, crowd, &w->ended);
}

/* These return whether the search is over. */
static bool enumerate(queue *q, branch b, int depth);
static bool flush(queue *q);

/* Goes on from a crowded subtree to just past the next letter that may be an error. */
static bool descend(walk *w, branch b)
{
    int exact = 0;
    while (b.consumed + exact < b.piece->shape.letters &&
           b.piece->shape.allowed[b.consumed + exact] <= b.errors)
        exact++;
    queue q;
    q.walk = w;
    q.count = 0;
    int depth = (int)kacs_min(b.depth + kacs_max(exact, 1), w->search->planner->word_letters);
    return enumerate(&q, b, depth) || flush(&q);
}

/* The pattern for the words of a subtree. Under Hamming distance their errors down to the node are
 * known, so half a word of DNA from there on is all that needs a test, and the kernel is twice as
 * quick with that. A trie for a fixed partition keeps the whole test, which spares its visitor. */
static kacs_pattern pattern_below(const kacs_pigeonhole *search, const branch *b)
{
    kacs_pattern pattern = b->piece->pattern;
    if (search->planner->chance.edit || search->x->planes != KACS_DNA_PLANES ||
        search->fixed_partition)
        return pattern;
    const uint64_t tested =
        kacs_prefix_bits(search->index, (int)kacs_min(b->depth + HALF_WORD, KACS_PIECE_LETTERS)) &
        ~kacs_prefix_bits(search->index, b->depth);
    pattern.exact &= tested;
    pattern.counted &= tested;
    pattern.lower &= tested;
    pattern.errors -= b->errors;
    return pattern;
}

static bool search_subtree(walk *w, const branch *b, kacs_span ranks)
{
    const kacs_pigeonhole *search = w->search;
    const piece *p = b->piece;
    const int64_t size = ranks.end - ranks.start;
    const int64_t share = (int64_t)(search->index->trie.count >> b->depth * search->x->planes);
    if (size > SMALL_SUBTREE + SKEW * share) {
        if (w->may_repartition && repartition(w, size))
            return true;
        if (b->consumed < p->shape.letters && b->depth < search->planner->word_letters)
            return descend(w, *b);
        w->mirror_crowded = p->shape.mirrored;
        if (w->mirror_crowded)
            return true;
    }
    if (size == 0)
        return false;
    const kacs_pattern pattern = pattern_below(search, b);
    w->ended = p->shape.mirrored
                   ? kacs_verify_ranks_mirrored(search, p->start, ranks, &pattern)
                   : kacs_verify_ranks(search, p->start, ranks, &pattern, (kacs_recurrence){0});
    return w->ended;
}

static bool flush(queue *q)
{
    walk *w = q->walk;
    const kacs_pigeonhole *search = w->search;
    const kacs_yfast *trie = &search->index->trie;
    int count = q->count;
    q->count = 0;
    if (!kacs_progress_step(search->progress, SUBTREE_EFFORT * count))
        return w->ended = true;
    kacs_span ranks[QUEUE];
    for (int n = 0; n < count; n++) {
        const branch *b = &q->branches[n];
        ranks[n] = kacs_yfast_subtree(trie, b->word, b->depth * search->x->planes);
        int64_t end = kacs_min(ranks[n].end, ranks[n].start + KACS_PREFETCHED_WORDS);
        for (int64_t rank = ranks[n].start; rank < end; rank += 8)
            __builtin_prefetch(trie->words + rank);
        __builtin_prefetch(trie->words + end + 7);
    }
    for (int n = 0; n < count; n++)
        if (search_subtree(w, &q->branches[n], ranks[n]))
            return true;
    return false;
}

KACS_INLINE bool enqueue(queue *q, branch b)
{
    kacs_yfast_prefetch_top(&q->walk->search->index->trie, b.word);
    q->branches[q->count++] = b;
    return q->count == QUEUE && flush(q);
}

/* The branches that spend an error on the next letter, which is `letter` at bit `shift`. */
static bool enumerate_errors(queue *q, branch b, int depth, uint64_t letter, int shift)
{
    const kacs_planner *planner = q->walk->search->planner;
    b.errors++;
    for (uint64_t other = 0; other < (uint64_t)planner->alphabet_size; other++) {
        if (other == letter)
            continue;
        branch inserted = {b.piece, b.word | other << shift, b.depth + 1, b.consumed, b.errors};
        branch substituted = inserted;
        substituted.consumed++;
        if (enumerate(q, substituted, depth) ||
            (planner->chance.edit && enumerate(q, inserted, depth)))
            return true;
    }
    b.consumed++;
    return planner->chance.edit && enumerate(q, b, depth);
}

/* The same under Hamming distance, if that error is the last that `leaf` has room for. The nodes
 * then differ from it in one letter, and need no recursion. */
KACS_INLINE bool enqueue_substitutions(queue *q, branch leaf, uint64_t letter, int shift)
{
    const uint64_t alphabet_size = (uint64_t)q->walk->search->planner->alphabet_size;
    const uint64_t others = leaf.word ^ letter << shift;
    leaf.errors++;
    for (uint64_t other = 0; other < alphabet_size; other++) {
        leaf.word = others | other << shift;
        if (other != letter && enqueue(q, leaf))
            return true;
    }
    return false;
}

/* Queues every node at `depth`, or at the end of the piece's word, that a branch can lead to. */
static bool enumerate(queue *q, branch b, int depth)
{
    const kacs_word_index *index = q->walk->search->index;
    const kacs_yfast *trie = &index->trie;
    const uint8_t *allowed = b.piece->shape.allowed + b.consumed;
    const int planes = index->text.planes;
    const int rest = (int)kacs_min(depth - b.depth, b.piece->shape.letters - b.consumed);
    if (rest <= 0)
        return enqueue(q, b);
    const uint64_t word =
        b.piece->pattern.word << b.consumed * planes & kacs_low_bits(trie->word_bits);
    const uint64_t aligned = word >> b.depth * planes;
    const branch leaf = {b.piece, b.word | (aligned & kacs_prefix_bits(index, b.depth + rest)),
                         b.depth + rest, b.consumed + rest, b.errors};
    const bool last_error =
        !q->walk->search->planner->chance.edit && b.errors + 1 == allowed[rest - 1];
    for (int n = rest - 1; n >= 0 && b.errors < allowed[n]; n--) {
        const branch before = {b.piece, leaf.word & kacs_prefix_bits(index, b.depth + n),
                               b.depth + n, b.consumed + n, b.errors};
        const int shift = trie->word_bits - (before.depth + 1) * planes;
        const uint64_t letter = aligned >> shift & kacs_low_bits(planes);
        if (last_error ? enqueue_substitutions(q, leaf, letter, shift)
                       : enumerate_errors(q, before, depth, letter, shift))
            return true;
    }
    return enqueue(q, leaf);
}

static kacs_pattern pattern_of(const kacs_pigeonhole *search, uint64_t word,
                               const kacs_piece *shape)
{
    const int errors = shape->allowed[shape->letters - 1];
    const bool edit = search->planner->chance.edit && errors > 0;
    /* An insertion can push a letter out of the word, where the filter cannot see it. */
    const int letters =
        (int)kacs_min(shape->letters, search->planner->word_letters - (edit ? errors : 0));
    kacs_pattern pattern = kacs_pattern_of(search->index, shape->exact, letters, errors);
    pattern.word = word;
    pattern.edit = edit && errors < letters;
    return pattern;
}

/* The word of a piece, and its first letter in x. */
static uint64_t word_of(const kacs_text *x, kacs_span window, const kacs_partition *plan,
                        int number, int64_t *start)
{
    if (!plan->mirrored || number < plan->count - 1) {
        *start = window.start + kacs_piece_start(plan, number);
        return kacs_text_word(x, *start);
    }
    *start = window.end - 1;
    const uint64_t word = kacs_text_word(x, window.end - KACS_PIECE_LETTERS);
    return ~kacs_reverse_pairs(word) >> (64 - KACS_WORD_BITS);
}

/* Returns the root of the piece's search, as deep as its exact letters and the direct table go. */
static branch prepare_piece(const kacs_pigeonhole *search, kacs_span window,
                            const kacs_partition *plan, int number, piece *p)
{
    kacs_piece_describe(search->planner, plan, (int)(window.end - window.start), number, &p->shape);
    p->pattern = pattern_of(search, word_of(search->x, window, plan, number, &p->start), &p->shape);
    int depth = (int)kacs_min(p->shape.exact, search->planner->direct_depth);
    return (branch){p, p->pattern.word & kacs_prefix_bits(search->index, depth), depth, depth, 0};
}

static bool by_whole_words(const kacs_pigeonhole *search)
{
    return !search->fixed_partition &&
           search->window->end - search->window->start >= search->planner->longest;
}

static const kacs_partition *plan_of(const kacs_pigeonhole *search)
{
    if (search->fixed_partition)
        return search->fixed_partition;
    return kacs_partition_for(search->planner, search->window->end - search->window->start);
}

static bool search_pieces(const kacs_pigeonhole *search, kacs_span window,
                          const kacs_partition *plan)
{
    const int k = search->planner->chance.errors;
    walk w = {search, .may_repartition = !search->fixed_partition &&
                                         window.end - window.start >= LEAST_RARE_PIECE * (k + 1)};
    queue q;
    q.walk = &w;
    q.count = 0;
    piece pieces[PIECES_AT_ONCE];
    for (int number = 0; number < plan->count; number++) {
        int slot = number % PIECES_AT_ONCE;
        branch root = prepare_piece(search, window, plan, number, &pieces[slot]);
        if (enumerate(&q, root, kacs_piece_depth(search->planner, plan, &pieces[slot].shape)) ||
            ((slot == PIECES_AT_ONCE - 1 || number == plan->count - 1) && flush(&q)))
            break;
    }
    if (!w.mirror_crowded)
        return w.ended;
    kacs_partition forward = *plan;
    forward.mirrored = false;
    return search_pieces(search, window, &forward);
}

bool kacs_pigeonhole_search(const kacs_pigeonhole *search)
{
    const kacs_span window = *search->window;
    return by_whole_words(search) ? kacs_exact_search_words(search)
                                  : search_pieces(search, window, plan_of(search));
}

void kacs_pigeonhole_prefetch(const kacs_pigeonhole *search, int stage)
{
    const kacs_span window = *search->window;
    const kacs_exact_pieces s = kacs_exact_search_pieces(search, NULL);
    const kacs_partition *plan = by_whole_words(search) ? NULL : plan_of(search);
    for (int number = 0; number < (plan ? plan->count : s.count); number++) {
        int64_t start = 0;
        uint64_t word = plan ? word_of(search->x, window, plan, number, &start)
                             : kacs_text_word(search->x, kacs_exact_word_start(&s, number));
        if (stage == 0)
            kacs_yfast_prefetch_top(&search->index->trie, word);
        else
            kacs_yfast_prefetch_bucket(&search->index->trie, word);
    }
}
