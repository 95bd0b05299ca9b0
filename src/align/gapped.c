/* Following a homologous stretch through its indels.
 *
 * Where the genomes are close, the alignment walks from one long exact run to the next on the same
 * diagonal. Where that fails, a Viterbi pass over nearby diagonals finds the likeliest path, at a
 * fixed price for a jump between them. The path ends at its best score once that has dropped far.
 *
 * Invariant: `taken` ends at the best score so far, and `runs` has the columns up to there, less
 * those next to a jump, where a best path hides some mismatches.
 * Cost: one word for 64 letters in a walk, and a few words for each letter in a Viterbi pass.
 * kernel/diagonals.h has both loops. */
#include "align/chains.h"

#include <math.h>

/* From a half on, chance alone would make a score rise. At this, a jump costs 38, which is
 * within KACS_MOST_JUMP. */
static const double MOST_COLLISION = 0.45;

/* Scores are for even letters, where a point is a factor of three in likelihood. */
enum {
    JUMP = 7,  /* an indel in 70 letters, to any of the diagonals */
    DROP = 25, /* at 0.5 substitutions per site, chance falls this far once in 2 Mb */

    /* Columns on each side of an indel that are never compared, because the best path can hide
     * mismatches there by moving the indel. The number was chosen by simulation. */
    FLANK = 3
};

kacs_scoring kacs_scoring_of(double collision)
{
    collision = fmin(collision, MOST_COLLISION);
    const double point = log((1 - collision) / collision);
    return (kacs_scoring){collision, point, (int)lround(JUMP * log(3) / point),
                          (int)lround(DROP * log(3) / point)};
}

/* What is left of the alignment's room. */
static kacs_ray ray_of(const kacs_gapped *a)
{
    const int64_t sign = a->leftwards ? -1 : 1;
    return (kacs_ray){a->x,
                      a->y,
                      a->i + sign * a->taken.x,
                      a->j + sign * a->taken.y,
                      a->leftwards,
                      a->room.x - a->taken.x,
                      a->room.y - a->taken.y,
                      a->taken.y};
}

/* Positions here count from the start, in the direction of the alignment. */
static void add_run(kacs_gapped *a, int64_t from, int64_t to, int64_t diagonal)
{
    from = kacs_max(from, -diagonal);
    to = kacs_min(to, a->room.y - diagonal);
    kacs_match run = a->leftwards ? (kacs_match){a->i - to, a->i - from, a->j - to - diagonal}
                                  : (kacs_match){a->i + from, a->i + to, a->j + from + diagonal};
    if (from < to && !kacs_steps_append(a->runs, run))
        a->out_of_memory = true;
}

/* Returns whether there is room left. */
static bool walk(kacs_gapped *a)
{
    const kacs_ray ray = ray_of(a);
    if (ray.x_room <= 0 || ray.y_room <= 0)
        return false;
    const kacs_walked walked = a->kernel->walk_diagonal(&ray);
    add_run(a, a->taken.x, a->taken.x + walked.letters, a->taken.y - a->taken.x);
    a->score += walked.letters - 2 * walked.mismatches;
    a->taken = (kacs_lengths){a->taken.x + walked.letters, a->taken.y + walked.letters};
    return walked.letters < kacs_min(ray.x_room, ray.y_room);
}

/* Traces the leader after `rows` rows back to where it came onto its diagonal. It can have done so
 * at any row where it was a whole jump behind. The first is taken, so that a tie adds no indels.
 * No path is ahead of the best one, which ends the search. */
static int entry_of(const kacs_band *band, int rows)
{
    const int diagonal = kacs_band_leader(band, rows);
    int entry = 0;
    for (int r = rows, score = band->scores[r]; score <= band->scores[r];) {
        entry = score == band->scores[r] - band->jump ? r : entry;
        if (r == 0)
            return diagonal == KACS_BAND_CENTRE ? 0 : entry;
        score -= 2 * (int)(band->matches[--r] >> diagonal & 1) - 1;
    }
    return entry;
}

/* A jump to a lower diagonal is letters of x that face nothing; they lie on one side of it or the
 * other. */
static void keep_path(kacs_gapped *a, const kacs_band *band, int rows)
{
    const kacs_lengths from = a->taken;
    const int64_t base = from.y - from.x - KACS_BAND_CENTRE;
    a->score += band->scores[rows];
    a->taken = (kacs_lengths){from.x + rows, from.x + rows + base + kacs_band_leader(band, rows)};
    for (int64_t margin = 0; rows > 0;) {
        const int entry = entry_of(band, rows);
        const int diagonal = kacs_band_leader(band, rows);
        const int shift = kacs_band_leader(band, entry) - diagonal;
        const int64_t end = from.x + rows - margin;
        margin = shift ? FLANK + kacs_max(shift, 0) : 0;
        add_run(a, from.x + entry + margin, end, base + diagonal);
        rows = entry;
    }
}

/* Returns whether the alignment may go on. */
static bool search_diagonals(kacs_gapped *a)
{
    const kacs_ray ray = ray_of(a);
    kacs_band band;
    band.jump = a->scoring->jump;
    band.drop = a->scoring->drop;
    a->kernel->search_band(&ray, &band);
    if (band.best == 0)
        return false;
    int top = band.best; /* no fewer rows can score that */
    while (band.scores[top] < band.best)
        top += band.best - band.scores[top];
    keep_path(a, &band, top);

    /* A path that had drifted may have dropped only because it left the diagonals in view. */
    const bool dropped = band.scores[band.rows] < band.best - band.drop;
    return !dropped || abs(kacs_band_leader(&band, top) - KACS_BAND_CENTRE) > KACS_BAND_CENTRE / 2;
}

void kacs_gapped_extend(kacs_gapped *alignment)
{
    while (walk(alignment) && search_diagonals(alignment))
        continue;
}
