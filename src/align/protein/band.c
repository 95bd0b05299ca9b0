/* Gotoh's recurrences over a band of 32 diagonals, which follows the best cell, until the score has
 * dropped too far. A row of the band is two vectors of bytes, which hold scores relative to a base.
 * After each block of rows, the base and the band move so that the best cell is in the middle of
 * both.
 *
 * Invariant: every cell is from FLOOR to 255, so no operation wraps around.
 * Cost: about 60 vector operations for each letter of x, and 40 bytes. */
#include "align/protein/orthologs.h"

#include "kernel/bytes16.h"

enum {
    GAP_OPEN = 11, /* and 1 for each letter, as in BLAST */
    DROP = 40,     /* below the best score, where an alignment ends */
    LANES = 32,
    MIDDLE = LANES / 2,
    BLOCK_ROWS = 8,
    FLOOR = -KACS_PADDING_SCORE,
    LEVEL = 255 - 11 * BLOCK_ROWS, /* of the best cell before a block; no letters score over 11 */
    PROFILE_COLUMNS = 512
};

/* A cell that has taken i letters of x and j of y is in lane j - i - the band's diagonal. */
typedef struct row {
    kacs_bytes16 low;
    kacs_bytes16 high;
} row;

typedef struct kacs_band_block {
    uint8_t cells[BLOCK_ROWS][LANES];
    int64_t base;
    int64_t diagonal; /* of lane 0 */
} kacs_band_block;

/* The scores of each letter against a stretch of y. Column j is for the j-th letter taken. */
typedef struct profile {
    const uint8_t *next; /* it stays at padding */
    int64_t first;       /* column */
    int64_t end;
    uint8_t scores[KACS_PROTEIN_LETTERS][PROFILE_COLUMNS];
} profile;

/* One direction from the point. */
typedef struct extension {
    const kacs_band_task *task;
    const uint8_t *x; /* the first letters to be taken */
    const uint8_t *y;
    int64_t step;
    int64_t best;
    int64_t best_block; /* -1 while no cell is above 0 */
} extension;

/* Not every processor can shift across two vectors at once. */
#define ROW_UP(r, n)                                                                               \
    ((row){KACS_BYTES_UP((r).low, n),                                                              \
           KACS_BYTES_UP((r).high, n) | KACS_BYTES_DOWN((r).low, MIDDLE - (n))})
#define ROW_DOWN(r, n)                                                                             \
    ((row){KACS_BYTES_DOWN((r).low, n) | KACS_BYTES_UP((r).high, MIDDLE - (n)),                    \
           KACS_BYTES_DOWN((r).high, n)})

KACS_INLINE row row_max(row a, row b)
{
    return (row){kacs_bytes_max(a.low, b.low), kacs_bytes_max(a.high, b.high)};
}

KACS_INLINE row row_less(row a, uint8_t amount)
{
    return (row){a.low - amount, a.high - amount};
}

KACS_INLINE row row_of(uint8_t value)
{
    return (row){(kacs_bytes16){0} + value, (kacs_bytes16){0} + value};
}

KACS_INLINE row row_load(const uint8_t *bytes)
{
    return (row){kacs_bytes_load(bytes), kacs_bytes_load(bytes + MIDDLE)};
}

KACS_INLINE void row_store(uint8_t *bytes, row r)
{
    kacs_bytes_store(bytes, r.low);
    kacs_bytes_store(bytes + MIDDLE, r.high);
}

KACS_INLINE uint8_t row_greatest(row r)
{
    return kacs_bytes_greatest(kacs_bytes_max(r.low, r.high));
}

/* Lane `lanes` becomes lane 0, and `from` becomes LEVEL. */
KACS_INLINE row row_recentred(row r, int lanes, uint8_t from)
{
    if (lanes != 0) {
        uint8_t padded[3 * LANES] = {0};
        row_store(padded + LANES, r);
        r = row_load(padded + LANES + lanes);
    }
    r = row_max(r, row_of((uint8_t)kacs_max(from - (LEVEL - FLOOR), 0)));
    return row_less(r, (uint8_t)(from - LEVEL));
}

/* Lets each cell end a gap of up to 16 letters of y. */
KACS_INLINE row with_row_gaps(row cells)
{
    row gaps = row_less(cells, GAP_OPEN + 1);
    row longer = row_less(gaps, 1);
    gaps = row_max(gaps, ROW_UP(longer, 1));
    longer = row_less(gaps, 2);
    gaps = row_max(gaps, ROW_UP(longer, 2));
    longer = row_less(gaps, 4);
    gaps = row_max(gaps, ROW_UP(longer, 4));
    longer = row_less(gaps, 8);
    gaps = row_max(gaps, ROW_UP(longer, 8));
    return row_max(cells, ROW_UP(gaps, 1));
}

static void add_columns(profile *p, int64_t step)
{
    const int8_t *columns[MIDDLE];
    const uint8_t *next = p->next;
    for (int n = 0; n < MIDDLE; n++) {
        columns[n] = kacs_blosum62[*next];
        if (*next != KACS_PADDING)
            next += step;
    }
    const int64_t offset = p->end - p->first;
    kacs_bytes16 square[MIDDLE];
    for (int n = 0; n < MIDDLE; n++)
        square[n] = kacs_bytes_load(columns[n]);
    kacs_bytes_transpose(square);
    for (int letter = 0; letter < MIDDLE; letter++)
        kacs_bytes_store(p->scores[letter] + offset, square[letter]);
    for (int n = 0; n < MIDDLE; n++)
        square[n] = kacs_bytes_load(columns[n] + MIDDLE);
    kacs_bytes_transpose(square);
    for (int letter = MIDDLE; letter < KACS_PROTEIN_LETTERS; letter++)
        kacs_bytes_store(p->scores[letter] + offset, square[letter - MIDDLE]);
    p->next = next;
    p->end += MIDDLE;
}

/* Makes sure of the columns that a block needs, from `first` on. It keeps those that the next few
 * could go back to. */
static void fill_profile(profile *p, int64_t first, int64_t step)
{
    const int64_t end = first + LANES + BLOCK_ROWS;
    if (end + MIDDLE - p->first > PROFILE_COLUMNS) {
        const int64_t kept = first - LANES;
        for (int letter = 0; letter < KACS_PROTEIN_LETTERS; letter++)
            memmove(p->scores[letter], p->scores[letter] + (kept - p->first),
                    (size_t)(p->end - kept));
        p->first = kept;
    }
    while (p->end < end)
        add_columns(p, step);
}

/* The last row, and for each of its cells the best path that ends in a gap of letters of x. */
typedef struct front {
    row cells;
    row gaps;
} front;

/* Returns the greatest cell, or 0 if x has ended already. `ended` tells if it does so here. */
KACS_INLINE uint8_t fill_cells(kacs_band_block *block, front *f, const uint8_t *x, int64_t step,
                               const uint8_t *columns, bool *ended)
{
    row greatest = row_of(0);
    for (int r = 0; r < BLOCK_ROWS; r++) {
        const uint8_t letter = x[r * step];
        *ended = letter == KACS_PADDING;
        if (*ended)
            break;
        const row scores = row_load(columns + letter * PROFILE_COLUMNS + r);
        const row gaps = row_less(row_max(row_less(f->cells, GAP_OPEN), f->gaps), 1);
        f->gaps = ROW_DOWN(gaps, 1);
        const row matched = {f->cells.low + scores.low, f->cells.high + scores.high};
        f->cells = with_row_gaps(row_max(matched, row_max(f->gaps, row_of(FLOOR))));
        row_store(block->cells[r], f->cells);
        greatest = row_max(greatest, f->cells);
    }
    return row_greatest(greatest);
}

static int lane_of(const uint8_t *cells, uint8_t value)
{
    return (int)((const uint8_t *)memchr(cells, value, LANES) - cells);
}

static bool fill_band(extension *e)
{
    kacs_band_space *space = e->task->space;
    profile p;
    p.next = e->y;
    p.first = 1 - LANES;
    p.end = 1;
    for (int letter = 0; letter < KACS_PROTEIN_LETTERS; letter++)
        memset(p.scores[letter], (uint8_t)KACS_PADDING_SCORE, LANES);
    front f = {row_of(FLOOR), row_of(FLOOR)};
    f.cells.high[0] = LEVEL;
    int64_t base = -LEVEL;
    int64_t diagonal = -MIDDLE;
    for (int64_t b = 0; kacs_progress_step(e->task->progress, 4 * BLOCK_ROWS); b++) {
        if (!kacs_context_require(e->task->progress->context,
                                  KACS_RESERVE(space->blocks, space->room, b + 1)))
            return false;
        kacs_band_block *block = &space->blocks[b];
        block->base = base;
        block->diagonal = diagonal;
        const int64_t column = b * BLOCK_ROWS + 1 + diagonal;
        if (column < p.first)
            return true;
        fill_profile(&p, column, e->step);
        bool ended = false;
        const int64_t greatest =
            base + fill_cells(block, &f, e->x + b * BLOCK_ROWS * e->step, e->step,
                              &p.scores[0][0] + (column - p.first), &ended);
        e->best_block = greatest > e->best ? b : e->best_block;
        e->best = kacs_max(e->best, greatest);
        const uint8_t last = row_greatest(f.cells);
        if (ended || base + last < e->best - DROP)
            return true;
        const int lanes = lane_of(block->cells[BLOCK_ROWS - 1], last) - MIDDLE;
        f = (front){row_recentred(f.cells, lanes, last), row_recentred(f.gaps, lanes, last)};
        base += last - LEVEL;
        diagonal += lanes;
    }
    return false;
}

/* The score of the cell that has taken i letters of x and j of y; very low outside the band. */
KACS_INLINE int64_t score_at(const kacs_band_block *blocks, int64_t i, int64_t j)
{
    if (i <= 0)
        return i == 0 && j == 0 ? 0 : INT32_MIN;
    const kacs_band_block *block = &blocks[(uint64_t)(i - 1) / BLOCK_ROWS];
    const uint64_t lane = (uint64_t)(j - i - block->diagonal);
    return lane < LANES ? block->base + block->cells[(uint64_t)(i - 1) % BLOCK_ROWS][lane]
                        : INT32_MIN;
}

typedef struct cell {
    int64_t i;
    int64_t j;
} cell;

static cell best_cell(const extension *e)
{
    const kacs_band_block *block = &e->task->space->blocks[e->best_block];
    const uint8_t *cells = &block->cells[0][0];
    const int64_t number =
        (const uint8_t *)memchr(cells, (int)(e->best - block->base), sizeof block->cells) - cells;
    const int64_t i = e->best_block * BLOCK_ROWS + number / LANES + 1;
    return (cell){i, i + block->diagonal + number % LANES};
}

/* The cell before the gap that ends at `c`. It is the origin if there is none, as where the floor
 * has raised a cell. */
static cell gap_start(const kacs_band_block *blocks, cell c)
{
    const int64_t opened = score_at(blocks, c.i, c.j) + GAP_OPEN;
    for (int64_t letters = 1; letters <= 2 * LANES; letters++) {
        if (score_at(blocks, c.i, c.j - letters) == opened + letters)
            return (cell){c.i, c.j - letters};
        if (score_at(blocks, c.i - letters, c.j) == opened + letters)
            return (cell){c.i - letters, c.j};
    }
    return (cell){0, 0};
}

static bool trace_back(const extension *e)
{
    const kacs_band_task *task = e->task;
    const kacs_band_block *blocks = task->space->blocks;
    const int64_t step = e->step;
    for (cell c = best_cell(e); c.i > 0 && c.j > 0; c = gap_start(blocks, c)) {
        const cell end = c;
        for (int64_t score = score_at(blocks, c.i, c.j); c.i > 0 && c.j > 0; c.i--, c.j--) {
            score -= kacs_blosum62[e->x[(c.i - 1) * step]][e->y[(c.j - 1) * step]];
            if (score != score_at(blocks, c.i - 1, c.j - 1))
                break;
        }
        const cell leftmost = step > 0 ? c : (cell){1 - end.i, 1 - end.j};
        kacs_runs *runs = task->runs;
        if (!KACS_RESERVE(runs->items, runs->room, runs->count + 1))
            return false;
        runs->items[runs->count] =
            (kacs_run){(uint32_t)(e->x - task->x + leftmost.i),
                       (uint32_t)(e->y - task->y + leftmost.j), (uint32_t)(end.i - c.i)};
        runs->count += end.i > c.i;
    }
    return true;
}

int64_t kacs_band_align(const kacs_band_task *task, int64_t i, int64_t j)
{
    int64_t score = 0;
    for (int64_t back = 0; back <= 1; back++) {
        extension e = {task, task->x + i - back, task->y + j - back, 1 - 2 * back, 0, -1};
        if (!fill_band(&e) ||
            !kacs_context_require(task->progress->context, e.best == 0 || trace_back(&e)))
            return -1;
        score += e.best;
    }
    return score;
}
