/* The sorted targets are a trie, whose nodes are their ranges. Front d holds the nodes of depth d
 * that are within k errors of a prefix of the string, each with its row of the table of distances.
 * Targets that begin alike are one node, and strings that begin alike share their first fronts, so
 * the copies of a repeat are compared once.
 *
 * Invariant: a front d that is kept is complete, and depends only on the first d + drift letters of
 * the string. Cost: a row for each child of each node, in the fronts that the last string did not
 * share. */
#include "match/problems/sieve.h"

enum {
    MOST_NODES = 1 << 18, /* 6 MB for each thread */
    SMALL_NODE = 4,       /* so few targets are compared sooner one by one */
    CHANCE_DEPTH = 16, /* above it most nodes are there by chance, and the next letter ends them */
    NODE_EFFORT = 8    /* for kacs_progress_step */
};

typedef struct kacs_walk_node {
    uint32_t first; /* target */
    uint32_t end;
    /* Bit c of row[e]: it is within e errors of the string's first depth - drift + c letters. */
    uint16_t row[KACS_WALK_MOST_ERRORS + 1];
} node;

/* -1 past its end. */
KACS_INLINE int letter_of(const kacs_text *text, const kacs_target *target, int64_t depth)
{
    if (target->start + depth >= target->end)
        return -1;
    const int64_t after = kacs_text_word_letters(text) - 1 - depth;
    if (after < 0)
        return (int)kacs_text_letter(text, target->start + depth);
    return (int)(target->word >> after * text->planes & ((1U << text->planes) - 1));
}

static int compare_targets(const void *first, const void *second, void *data)
{
    const kacs_text *text = *(const kacs_text **)data;
    const kacs_target *a = first;
    const kacs_target *b = second;
    const int64_t common = kacs_text_lce(text, a->start, text, b->start,
                                         kacs_min(a->end - a->start, b->end - b->start));
    return letter_of(text, a, common) - letter_of(text, b, common);
}

void kacs_targets_sort(const kacs_text *text, kacs_target *targets, size_t count)
{
    qsort_r(targets, count, sizeof *targets, compare_targets, &text);
}

/* The end of the targets from `first` to `end` that have the same letter as the first. */
static uint32_t child_end(const kacs_prefix_walk *w, uint32_t first, uint32_t end, int64_t depth,
                          int letter)
{
    if (end - first == 1 || letter_of(w->text, &w->targets[end - 1], depth) == letter)
        return end;
    for (first++, end--; first < end;) {
        const uint32_t middle = first + (end - first) / 2;
        if (letter_of(w->text, &w->targets[middle], depth) == letter)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

static unsigned all_cells(const kacs_prefix_walk *w)
{
    return (2U << 2 * w->drift) - 1;
}

/* `equal` has the cells whose last letter is the child's. Returns whether any cell is within k. */
KACS_INLINE bool next_row(const kacs_prefix_walk *w, const uint16_t *above, unsigned equal,
                          uint16_t *row)
{
    unsigned cells = above[0] & equal;
    row[0] = (uint16_t)cells;
    for (int e = 1; e <= w->errors; e++) {
        cells =
            (above[e] & equal) | above[e - 1] | above[e - 1] >> 1U | (cells << 1 & all_cells(w));
        row[e] = (uint16_t)cells;
    }
    return cells != 0;
}

static size_t front_start(const kacs_prefix_walk *w, int64_t depth)
{
    return depth > 0 ? w->ends[depth - 1] : 0;
}

static bool make_room(kacs_prefix_walk *w, size_t nodes)
{
    return nodes <= MOST_NODES &&
           kacs_context_require(w->progress.context,
                                KACS_RESERVE(w->nodes, w->node_room, nodes) &&
                                    KACS_RESERVE(w->ends, w->end_room, w->fronts + 1));
}

static bool add_root(kacs_prefix_walk *w)
{
    if (!make_room(w, 1))
        return false;
    w->nodes[0] = (node){0, (uint32_t)w->target_count, {0}};
    for (int e = 0; e <= w->errors; e++)
        w->nodes[0].row[e] = (uint16_t)(kacs_low_bits(e + 1) << w->drift & all_cells(w));
    w->ends[w->fronts++] = 1;
    return true;
}

/* Appends a node's children that are within k to the `count` nodes, and returns their number. */
static size_t add_children(kacs_prefix_walk *w, const node *parent, const uint16_t *equal,
                           size_t count)
{
    const int64_t depth = w->fronts - 1;
    for (uint32_t first = parent->first; first < parent->end; w->credit--) {
        const int letter = letter_of(w->text, &w->targets[first], depth);
        node *child = &w->nodes[count];
        child->first = first;
        child->end = first = child_end(w, first, parent->end, depth, letter);
        count += letter >= 0 && next_row(w, parent->row, equal[letter], child->row);
    }
    return count;
}

static bool add_front(kacs_prefix_walk *w)
{
    const int64_t depth = w->fronts - 1;
    uint16_t equal[KACS_PROTEIN_LETTERS] = {0};
    for (int c = 0; c <= 2 * w->drift; c++)
        equal[kacs_text_letter(w->text, w->start + depth - w->drift + c)] |= (uint16_t)(1U << c);
    size_t count = w->ends[depth];
    for (size_t n = front_start(w, depth); n < w->ends[depth]; n++) {
        if (!make_room(w, count + KACS_PROTEIN_LETTERS + 1))
            return false;
        count = add_children(w, &w->nodes[n], equal, count);
    }
    w->ends[w->fronts++] = count;
    return kacs_progress_step(&w->progress, NODE_EFFORT * (int64_t)(count - w->ends[depth]));
}

/* The number of a string's fronts that the one at `other` has too. */
static int64_t shared_fronts(const kacs_prefix_walk *w, kacs_span string, int64_t other)
{
    const int64_t most = kacs_min(string.end - string.start, w->text->length - other);
    return kacs_max(kacs_text_lce(w->text, other, w->text, string.start, most) - w->drift, 0) + 1;
}

/* Whether a target of another record lies below a node of a front with so few errors in a cell. */
static bool front_matches(const kacs_prefix_walk *w, const kacs_walk_query *q, int64_t depth)
{
    const int64_t cell = q->letters.end - q->letters.start - depth + w->drift;
    for (const node *n = w->nodes + front_start(w, depth); n < w->nodes + w->ends[depth]; n++)
        for (uint32_t t = n->first; (n->row[q->errors] >> cell & 1) && t < n->end; t++)
            if (w->targets[t].record != q->record)
                return true;
    return false;
}

static bool target_matches(const kacs_prefix_walk *w, const kacs_walk_query *q,
                           const kacs_target *target)
{
    int64_t fronts[2 * KACS_WALK_MOST_ERRORS + 3];
    kacs_pair pair = {w->text, w->text, w->errors, w->drift > 0, .fronts = fronts};
    return target->record != q->record &&
           kacs_prefix_length(&pair, q->letters, (kacs_span){target->start, target->end},
                              q->errors) >= 0;
}

/* Compares the string with the targets of the last front's small nodes, 64 letters at a time, and
 * drops those nodes. Returns whether one matches. */
static bool small_nodes_match(kacs_prefix_walk *w, const kacs_walk_query *q)
{
    const int64_t depth = w->fronts - 1;
    size_t kept = front_start(w, depth);
    for (const node *n = w->nodes + kept; n < w->nodes + w->ends[depth]; n++) {
        if (n->end - n->first > SMALL_NODE) {
            w->nodes[kept++] = *n;
            continue;
        }
        for (uint32_t t = n->first; t < n->end; t++, w->credit--)
            if (target_matches(w, q, &w->targets[t]))
                return true;
    }
    w->ends[depth] = kept;
    return false;
}

/* The fronts from `whole` on are of no use to later strings, and so need not be complete. */
static bool may_match(kacs_prefix_walk *w, const kacs_walk_query *q, int64_t whole)
{
    const int64_t length = q->letters.end - q->letters.start;
    for (int64_t depth = kacs_clamp(length - w->drift, 0, w->fronts - 1);
         depth <= length + w->drift; depth++) {
        if (depth == w->fronts && (w->credit <= 0 || !add_front(w)))
            return true;
        if (depth >= kacs_max(whole, CHANCE_DEPTH) && small_nodes_match(w, q))
            return true;
        if (front_start(w, depth) == w->ends[depth])
            break;
        if (depth >= length - w->drift && front_matches(w, q, depth))
            return true;
    }
    return false;
}

bool kacs_prefix_walk_refutes(kacs_prefix_walk *walk, const kacs_walk_query *query)
{
    if (walk->fronts == 0 && !add_root(walk))
        return false;
    const kacs_span string = query->letters;
    walk->fronts = kacs_min(walk->fronts, shared_fronts(walk, string, walk->start));
    walk->start = string.start;
    const int64_t whole = kacs_max(walk->fronts, shared_fronts(walk, string, query->later));
    const bool refuted = !may_match(walk, query, whole);
    walk->fronts = kacs_min(walk->fronts, whole);
    return refuted;
}

void kacs_prefix_walk_free(kacs_prefix_walk *walk)
{
    free(walk->nodes);
    free(walk->ends);
}
