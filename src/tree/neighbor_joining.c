/* Neighbour joining (Saitou and Nei), and BIONJ (Gascuel).
 *
 * Each step joins the two clusters with the least d(i, j) - u(i) - u(j), where u is a cluster's sum
 * of distances divided by their number less two. A join changes u only a little. So each row keeps
 * a lower bound on its least d(i, j) - u(j), which falls by the greatest rise of any u, and is
 * searched only if that bound could win. The cost is O(n^3) at worst, and near O(n^2) as a rule. */
#include "tree/phylogeny.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum {
    JOIN_EFFORT = 64 /* for kacs_progress_step, for each cluster: a join may search many rows */
};

typedef struct cluster {
    double sum;
    double bound;
    int node;
} cluster;

/* The live clusters are the first `count` rows. */
typedef struct joiner {
    kacs_phylogeny *tree;
    size_t count;
    double *distances;
    double *variances; /* NULL unless it is BIONJ */
    cluster *clusters;
    double *u;
} joiner;

typedef struct pair {
    size_t low;
    size_t high;
    double score;
} pair;

static void search_row(const joiner *j, size_t row, pair *best)
{
    const double *distances = j->distances + kacs_triangle_size(row);
    double least = INFINITY;
    size_t column = 0;
    for (size_t c = 0; c < row; c++) {
        if (distances[c] - j->u[c] < least) {
            least = distances[c] - j->u[c];
            column = c;
        }
    }
    j->clusters[row].bound = least;
    if (least - j->u[row] < best->score)
        *best = (pair){column, row, least - j->u[row]};
}

/* The row with the best bound goes first, so that few others pass. */
static pair find_neighbours(const joiner *j)
{
    size_t likeliest = 1;
    for (size_t row = 2; row < j->count; row++)
        if (j->clusters[row].bound - j->u[row] < j->clusters[likeliest].bound - j->u[likeliest])
            likeliest = row;
    pair best = {0, 1, INFINITY};
    search_row(j, likeliest, &best);
    for (size_t row = 1; row < j->count; row++)
        if (j->clusters[row].bound - j->u[row] < best.score)
            search_row(j, row, &best);
    return best;
}

/* For BIONJ: the share of the low cluster in the distances of the new one. */
static double low_weight(const joiner *j, pair p)
{
    const double variance = j->variances[kacs_triangle_cell(p.high, p.low)];
    if (variance <= 0)
        return 0.5;
    double excess = 0;
    for (size_t c = 0; c < j->count; c++)
        if (c != p.low && c != p.high)
            excess += j->variances[kacs_triangle_cell(p.high, c)] -
                      j->variances[kacs_triangle_cell(p.low, c)];
    return fmin(fmax(0.5 + excess / (2 * (double)(j->count - 2) * variance), 0), 1);
}

/* Many programs refuse a negative length, so it is written as 0. */
static void attach(const joiner *j, size_t row, double length)
{
    kacs_node *node = &j->tree->nodes[j->clusters[row].node];
    node->parent = j->tree->count;
    node->length = length > 0 ? length : 0;
}

/* The new cluster takes the low row. */
static void join(const joiner *j, pair p)
{
    const size_t between = kacs_triangle_cell(p.high, p.low);
    const double to_low = (j->distances[between] + j->u[p.low] - j->u[p.high]) / 2;
    const double to_high = j->distances[between] - to_low;
    const double weight = j->variances ? low_weight(j, p) : 0.5;
    attach(j, p.low, to_low);
    attach(j, p.high, to_high);

    double sum = 0;
    for (size_t c = 0; c < j->count; c++) {
        if (c == p.low || c == p.high)
            continue;
        const size_t low = kacs_triangle_cell(p.low, c);
        const size_t high = kacs_triangle_cell(p.high, c);
        const double joined =
            weight * (j->distances[low] - to_low) + (1 - weight) * (j->distances[high] - to_high);
        j->clusters[c].sum += joined - j->distances[low] - j->distances[high];
        j->distances[low] = joined;
        sum += joined;
        if (j->variances)
            j->variances[low] =
                weight * j->variances[low] +
                (1 - weight) * (j->variances[high] - weight * j->variances[between]);
    }
    j->clusters[p.low] = (cluster){sum, .node = j->tree->count++};
}

/* The last cluster fills the gap. */
static void remove_row(joiner *j, size_t gap)
{
    const size_t last = --j->count;
    j->clusters[gap] = j->clusters[last];
    for (size_t c = 0; c < last; c++) {
        if (c == gap || gap == last)
            continue;
        j->distances[kacs_triangle_cell(gap, c)] = j->distances[kacs_triangle_cell(last, c)];
        if (j->variances)
            j->variances[kacs_triangle_cell(gap, c)] = j->variances[kacs_triangle_cell(last, c)];
    }
}

static bool is_changed(pair p, size_t row)
{
    return row == p.low || row == p.high;
}

/* The two rows of the pair have new contents, and so have their columns in all later rows. */
static void update_bounds(const joiner *j, pair p)
{
    double rise = -INFINITY;
    for (size_t c = 0; c < j->count; c++) {
        const double u = j->clusters[c].sum / (double)(j->count - 2);
        if (!is_changed(p, c) && u - j->u[c] > rise)
            rise = u - j->u[c];
        j->u[c] = u;
    }
    for (size_t row = 1; row < j->count; row++) {
        const double *distances = j->distances + kacs_triangle_size(row);
        double bound = is_changed(p, row) ? -INFINITY : j->clusters[row].bound - rise;
        if (p.low < row)
            bound = fmin(bound, distances[p.low] - j->u[p.low]);
        if (p.high < row)
            bound = fmin(bound, distances[p.high] - j->u[p.high]);
        j->clusters[row].bound = bound;
    }
}

static void start(const joiner *j)
{
    for (size_t row = 0; row < j->count; row++) {
        j->clusters[row] = (cluster){0, -INFINITY, (int)row};
        for (size_t c = 0; c < row; c++) {
            j->clusters[row].sum += j->distances[kacs_triangle_cell(row, c)];
            j->clusters[c].sum += j->distances[kacs_triangle_cell(row, c)];
        }
    }
    for (size_t row = 0; j->count > 2 && row < j->count; row++)
        j->u[row] = j->clusters[row].sum / (double)(j->count - 2);
}

/* The last two or three clusters meet at the root. */
static void finish(const joiner *j)
{
    const double *d = j->distances;
    attach(j, 0, j->count == 2 ? d[0] / 2 : (d[0] + d[1] - d[2]) / 2);
    attach(j, 1, j->count == 2 ? d[0] / 2 : (d[0] + d[2] - d[1]) / 2);
    if (j->count == 3)
        attach(j, 2, (d[1] + d[2] - d[0]) / 2);
    j->tree->count++;
    kacs_phylogeny_link(j->tree);
}

bool kacs_neighbor_joining(kacs_phylogeny *tree, double *distances, bool bionj,
                           kacs_context *context)
{
    const size_t count = (size_t)tree->leaves;
    const size_t cells = kacs_triangle_size(count);
    joiner j = {tree, count, distances, .clusters = kacs_allocate(count, sizeof *j.clusters),
                .u = kacs_allocate(count, sizeof *j.u)};
    if (bionj && (j.variances = kacs_allocate(cells, sizeof *distances)) != NULL)
        memcpy(j.variances, distances, cells * sizeof *distances);
    if (kacs_context_require(context, j.clusters && j.u && (j.variances || !bionj))) {
        start(&j);
        kacs_progress progress = {context, 0};
        while (j.count > 3 && kacs_progress_step(&progress, JOIN_EFFORT * (int64_t)j.count)) {
            pair neighbours = find_neighbours(&j);
            join(&j, neighbours);
            remove_row(&j, neighbours.high);
            update_bounds(&j, neighbours);
        }
        if (j.count <= 3)
            finish(&j);
    }
    free(j.variances);
    free(j.clusters);
    free(j.u);
    return kacs_context_running(context);
}
