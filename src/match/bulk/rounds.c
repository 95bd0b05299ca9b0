/* Listing the leaves of a plan, and gathering those that can share their groups into rounds. A key
 * that would be too long loses its last letters, which only makes its buckets larger.
 *
 * Invariant: for any k spoiled blocks, some leaf's key uses none of their letters.
 * Cost: linear in the leaves. */
#include "match/bulk/descent.h"

/* A leaf in the making. */
typedef struct path {
    kacs_shape shape;
    int block;   /* the next to decide */
    int skips;   /* still to spend */
    int letters; /* that the key can still take */
} path;

static path start_path(const kacs_block_plan *plan, int letters)
{
    return (path){.shape.protein = plan->protein, .skips = plan->errors, .letters = letters};
}

/* The most that a leaf may add to the letters of its group. */
static int leaf_letters(const kacs_block_plan *plan, int group_letters)
{
    return (int)kacs_min(plan->key_letters - group_letters,
                         KACS_LEAF_BITS / kacs_block_plan_planes(plan));
}

static path keep_letters(path p, int offset, int letters)
{
    letters = (int)kacs_min(letters, p.letters);
    kacs_shape *shape = &p.shape;
    if (letters == 0)
        return p;
    p.letters -= letters;
    int last = shape->fields - 1;
    if (last >= 0 && shape->field[last].offset + shape->field[last].letters == offset) {
        shape->field[last].letters += letters;
        return p;
    }
    shape->field[shape->fields].offset = offset;
    shape->field[shape->fields++].letters = letters;
    return p;
}

/* Once the key is full, all ways on give the same leaf, and one of them is enough. */
static void add_leaves(const kacs_block_plan *plan, path p, kacs_rounds *rounds)
{
    if (p.letters == 0 || p.block + p.skips == plan->blocks) {
        rounds->leaves[rounds->leaf_count++] = p.shape;
        return;
    }
    int start = kacs_block_start(plan, p.block++);
    add_leaves(plan, keep_letters(p, start, kacs_block_start(plan, p.block) - start), rounds);
    if (p.skips > 0) {
        p.skips--;
        add_leaves(plan, p, rounds);
    }
}

/* Adds the round whose groups have the shape of `group`, and its leaves. That shape ends at
 * `letter`, perhaps within a block, whose other letters then begin the key of each leaf. */
static void add_round(const kacs_block_plan *plan, path group, int letter, kacs_rounds *rounds)
{
    const size_t first = rounds->leaf_count;
    path p = start_path(plan, leaf_letters(plan, plan->group_letters - group.letters));
    p.block = group.block;
    p.skips = group.skips;
    add_leaves(plan, keep_letters(p, letter, kacs_block_start(plan, p.block) - letter), rounds);
    rounds->items[rounds->count++] =
        (kacs_round){group.shape, rounds->leaf_count - first, rounds->leaves + first};
}

static void add_rounds(const kacs_block_plan *plan, path p, kacs_rounds *rounds)
{
    int start = kacs_block_start(plan, p.block++);
    path kept = keep_letters(p, start, kacs_block_start(plan, p.block) - start);
    if (kept.letters == 0 || p.block + p.skips == plan->blocks)
        add_round(plan, kept, start + p.letters - kept.letters, rounds);
    else
        add_rounds(plan, kept, rounds);
    if (p.skips > 0) {
        p.skips--;
        add_rounds(plan, p, rounds);
    }
}

/* The leaf that keeps the first of these letters, up to `most`. */
static kacs_shape leaf_of(const kacs_block_plan *plan, uint32_t letters, int most)
{
    path p = start_path(plan, most);
    for (; letters; letters &= letters - 1)
        p = keep_letters(p, __builtin_ctz(letters), 1);
    return p.shape;
}

static void add_cover_rounds(const kacs_block_plan *plan, kacs_rounds *rounds)
{
    kacs_cover left = plan->cover;
    while (left.count > 0) {
        kacs_cover taken;
        const uint32_t shared = kacs_cover_take_round(&left, plan->group_letters, &taken);
        rounds->items[rounds->count++] =
            (kacs_round){leaf_of(plan, shared, plan->group_letters), (size_t)taken.count,
                         rounds->leaves + rounds->leaf_count};
        for (int key = 0; key < taken.count; key++)
            rounds->leaves[rounds->leaf_count++] =
                leaf_of(plan, taken.keys[key] & ~shared, leaf_letters(plan, kacs_popcount(shared)));
    }
}

bool kacs_rounds_list(const kacs_block_plan *plan, kacs_rounds *rounds)
{
    size_t most = kacs_block_plan_most_leaves(plan);
    *rounds = (kacs_rounds){.items = kacs_allocate(most, sizeof *rounds->items),
                            .leaves = kacs_allocate(most, sizeof *rounds->leaves)};
    if (!rounds->items || !rounds->leaves)
        return false;
    if (plan->cover.count > 0)
        add_cover_rounds(plan, rounds);
    else
        add_rounds(plan, start_path(plan, plan->group_letters), rounds);
    return true;
}

void kacs_rounds_free(kacs_rounds *rounds)
{
    free(rounds->items);
    free(rounds->leaves);
}
