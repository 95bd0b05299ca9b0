/* Finding the occurrences of a window by queries of the y-fast trie.
 *
 * Cut a window with at most k errors into k + 1 pieces. Some piece then has no error, has at most
 * one together with the next piece, at most two with the next two, and so on to the window's end
 * (the suffix filter of Karkkainen and Na). From each piece, the search enumerates the paper's
 * substitutions, insertions and deletions under that allowance, until the subtree is small enough
 * for the kernel to test its words. Long pieces leave nothing to enumerate: k + 1 queries do. */
#include "match/pigeonhole.h"

enum {
    MOST_LETTERS = KACS_WORD_BITS / KACS_DNA_PLANES,
    PIECES_AT_ONCE = 8,  /* searched together, so that their cache misses overlap */
    QUEUE = 32,          /* likewise for subtrees */
    SMALL_SUBTREE = 256, /* testing this many words is as quick as querying for the children */
    FEW_ANCHORS = 4      /* for each word of a long window; more make it worth finding rarer ones */
};

typedef struct piece {
    int64_t start; /* in x */
    int letters;   /* of the word from there that lie in the window */
    uint8_t allowed[MOST_LETTERS];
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

typedef struct queue {
    const kacs_pigeonhole *search;
    int count;
    branch branches[QUEUE];
} queue;

/* The bits of the first `letters` letters of a word. */
static uint64_t prefix_bits(const kacs_index *index, int letters)
{
    int bits = letters * index->text.planes;
    return kacs_low_bits(bits) << (index->trie.word_bits - bits);
}

static bool visit_words(const kacs_pigeonhole *search, int64_t i, int64_t first, uint64_t chosen)
{
    const uint32_t *places = search->index->trie.places + first;
    for (uint64_t rest = chosen; rest; rest &= rest - 1)
        __builtin_prefetch(kacs_text_block(&search->index->text, places[__builtin_ctzll(rest)]));
    for (; chosen; chosen &= chosen - 1)
        if (search->visit(search->context, i, places[__builtin_ctzll(chosen)]))
            return true;
    return false;
}

static bool test_words(const kacs_pigeonhole *search, const piece *p, kacs_span ranks)
{
    for (int64_t first = ranks.start; first < ranks.end; first += 64) {
        uint64_t passed =
            search->kernel->filter_words(search->index->trie.words + first,
                                         (size_t)kacs_min(ranks.end - first, 64), &p->pattern);
        if (passed && visit_words(search, p->start, first, passed))
            return true;
    }
    return false;
}

static bool enumerate(queue *q, branch b, int depth);
static bool flush(queue *q);

/* Goes on from a crowded subtree to just past the next letter that may be an error. */
static bool descend(const kacs_pigeonhole *search, branch b)
{
    int exact = 0;
    while (b.consumed + exact < b.piece->letters &&
           b.piece->allowed[b.consumed + exact] <= b.errors)
        exact++;
    queue q;
    q.search = search;
    q.count = 0;
    int depth = (int)kacs_min(b.depth + kacs_max(exact, 1), search->planner->word_letters);
    return enumerate(&q, b, depth) || flush(&q);
}

static bool flush(queue *q)
{
    const kacs_pigeonhole *search = q->search;
    const kacs_yfast *trie = &search->index->trie;
    int count = q->count;
    q->count = 0;
    kacs_span ranks[QUEUE];
    for (int n = 0; n < count; n++) {
        const branch *b = &q->branches[n];
        ranks[n] = kacs_yfast_subtree(trie, b->word, b->depth * search->x->planes);
        __builtin_prefetch(trie->words + ranks[n].start);
        __builtin_prefetch(trie->words + ranks[n].end);
    }
    for (int n = 0; n < count; n++) {
        const branch *b = &q->branches[n];
        bool last = ranks[n].end - ranks[n].start <= SMALL_SUBTREE ||
                    b->consumed == b->piece->letters || b->depth == search->planner->word_letters;
        if (last ? test_words(search, b->piece, ranks[n]) : descend(search, *b))
            return true;
    }
    return false;
}

/* The branches that spend an error on the next letter, which is `letter` at bit `shift`. */
static bool enumerate_errors(queue *q, branch b, int depth, uint64_t letter, int shift)
{
    const kacs_planner *planner = q->search->planner;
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

/* Queues every node at `depth`, or at the end of the piece's word, that a branch can lead to. */
static bool enumerate(queue *q, branch b, int depth)
{
    const kacs_yfast *trie = &q->search->index->trie;
    const int planes = q->search->x->planes;
    for (; b.depth < depth && b.consumed < b.piece->letters; b.depth++, b.consumed++) {
        int from = trie->word_bits - (b.consumed + 1) * planes;
        uint64_t letter = b.piece->pattern.word >> from & kacs_low_bits(planes);
        int shift = trie->word_bits - (b.depth + 1) * planes;
        if (b.errors < b.piece->allowed[b.consumed] && enumerate_errors(q, b, depth, letter, shift))
            return true;
        b.word |= letter << shift;
    }
    kacs_yfast_prefetch_top(trie, b.word);
    q->branches[q->count++] = b;
    return q->count == QUEUE && flush(q);
}

/* Returns the root of the piece's search, as deep as its exact letters and the direct table go. */
static branch prepare_piece(const kacs_pigeonhole *search, kacs_span window, int head, int number,
                            piece *p)
{
    const kacs_index *index = search->index;
    const kacs_planner *planner = search->planner;
    const int k = planner->chance.errors;
    const int planes = index->text.planes;
    p->start = window.start + kacs_piece_start(head, k, number);
    p->letters = (int)kacs_min(window.end - p->start, planner->word_letters);
    kacs_piece_allowances(head, k, number, p->letters, p->allowed);
    int64_t end = number < k ? window.start + kacs_piece_start(head, k, number + 1) : window.end;
    int exact = (int)kacs_min(end - p->start, p->letters);

    /* An insertion can push a letter out of the word, where the filter cannot see it. */
    int errors = p->allowed[p->letters - 1];
    int shifts = planner->chance.edit ? errors : 0;
    uint64_t counted =
        prefix_bits(index, (int)kacs_min(p->letters, planner->word_letters - shifts));
    uint64_t tops =
        planes == KACS_DNA_PLANES ? UINT64_C(0x2aaaaaaaaaaaaaaa) : UINT64_C(0x0842108421084210);
    p->pattern = (kacs_pattern){.word = kacs_text_word(search->x, p->start),
                                .exact = prefix_bits(index, exact),
                                .counted = counted & tops,
                                .lower = counted & ~tops,
                                .errors = errors,
                                .letter_bits = planes,
                                .shifts = shifts};
    int depth = (int)kacs_min(exact, index->trie.top_level / planes);
    return (branch){p, p->pattern.word & prefix_bits(index, depth), depth, depth, 0};
}

static bool search_pieces(const kacs_pigeonhole *search, kacs_span window)
{
    const int k = search->planner->chance.errors;
    int head = kacs_pieces_for(search->planner, window.end - window.start).head;
    queue q;
    q.search = search;
    q.count = 0;
    piece pieces[PIECES_AT_ONCE];
    for (int number = 0; number <= k; number++) {
        int slot = number % PIECES_AT_ONCE;
        branch root = prepare_piece(search, window, head, number, &pieces[slot]);
        if (enumerate(&q, root, search->planner->probe_depth) ||
            ((slot == PIECES_AT_ONCE - 1 || number == k) && flush(&q)))
            return true;
    }
    return false;
}

/* A whole word of a long window, and its occurrences. */
typedef struct seed {
    int64_t start;
    kacs_span ranks;
} seed;

static int64_t occurrences(const seed *s)
{
    return s->ranks.end - s->ranks.start;
}

static seed find_word(const kacs_pigeonhole *search, int64_t start)
{
    return (seed){start, kacs_yfast_find(&search->index->trie, kacs_text_word(search->x, start))};
}

/* A long window is tiled with words from its start; the last word is moved up to its end. The
 * window usually begins and ends with a mismatch against the match in hand, so the words there do
 * not find that match again. */
static int64_t word_start(const kacs_pigeonhole *search, kacs_span window, int64_t number,
                          bool last)
{
    int64_t letters = search->planner->word_letters;
    return last ? window.end - letters : window.start + number * letters;
}

/* Any k + 1 disjoint words will do. In a repeat most words have a great many occurrences, but those
 * that hold one of the copy's own mutations are rare, so it pays to look for the rarest. */
static void choose_rare_words(const kacs_pigeonhole *search, kacs_span window, seed *seeds, int k,
                              int64_t anchors)
{
    int64_t words = (window.end - window.start) / search->planner->word_letters;
    for (int64_t number = k; number < words - 1 && anchors > FEW_ANCHORS * (k + 1); number++) {
        seed candidate = find_word(search, word_start(search, window, number, false));
        seed *commonest = seeds;
        for (int s = 1; s <= k; s++)
            if (occurrences(&seeds[s]) > occurrences(commonest))
                commonest = &seeds[s];
        if (occurrences(&candidate) < occurrences(commonest)) {
            anchors += occurrences(&candidate) - occurrences(commonest);
            *commonest = candidate;
        }
    }
}

static bool search_words(const kacs_pigeonhole *search, kacs_span window)
{
    const int k = search->planner->chance.errors;
    seed seeds[KACS_MAX_ERRORS + 1];
    int64_t anchors = 0;
    for (int s = 0; s <= k; s++) {
        seeds[s] = find_word(search, word_start(search, window, s, s == k));
        anchors += occurrences(&seeds[s]);
    }
    choose_rare_words(search, window, seeds, k, anchors);
    for (int s = 0; s <= k; s++) {
        kacs_span ranks = seeds[s].ranks;
        for (int64_t first = ranks.start; first < ranks.end; first += 64)
            if (visit_words(search, seeds[s].start, first, kacs_low_bits(ranks.end - first)))
                return true;
    }
    return false;
}

bool kacs_pigeonhole_search(const kacs_pigeonhole *search, kacs_span window)
{
    return window.end - window.start >= search->planner->longest ? search_words(search, window)
                                                                 : search_pieces(search, window);
}

void kacs_pigeonhole_prefetch(const kacs_pigeonhole *search, kacs_span window, int stage)
{
    const int k = search->planner->chance.errors;
    bool words = window.end - window.start >= search->planner->longest;
    int head = kacs_pieces_for(search->planner, window.end - window.start).head;
    for (int number = 0; number <= k; number++) {
        uint64_t word =
            kacs_text_word(search->x, words ? word_start(search, window, number, number == k)
                                            : window.start + kacs_piece_start(head, k, number));
        if (stage == 0)
            kacs_yfast_prefetch_top(&search->index->trie, word);
        else
            kacs_yfast_prefetch_bucket(&search->index->trie, word);
    }
}
