/* Clusters change only at the length of an edge of the forest, so they are made anew at each such
 * length and held against those before. As a rule they merge, and the largest part keeps its label
 * and its range. But a genome that was only attached leaves its cluster once it has a link.
 *
 * Cost: a few passes over the taxa for each length, and about one look at each pair. */
#include "cluster/history.h"

#include "core/components.h"
#include "core/memory.h"

#include <string.h>

#define NONE UINT32_MAX

/* The nearest or the furthest pair of a cluster. */
typedef struct extreme {
    double distance; /* NaN if the cluster has no pair */
    uint32_t x;
    uint32_t y;
} extreme;

/* What is known of a cluster, under its label. */
typedef struct labelled {
    size_t count;
    extreme least;
    extreme greatest;
} labelled;

typedef struct sweep {
    kacs_criterion criterion;
    kacs_cluster_step_fn *visit;
    void *data;
    kacs_progress progress;
    kacs_link *links;             /* shortest first */
    const kacs_link *attachments; /* likewise */
    size_t linked;                /* of the links, so far */
    kacs_link *taken;
    labelled *clusters;

    /* [taxon], all in one block. */
    uint32_t *sets;    /* components of the links */
    uint32_t *parents; /* of the clusters at this threshold */
    uint32_t *labels;  /* at the one before */
    uint32_t *heads;   /* [root]: the first of a list of its members, */
    uint32_t *next;    /* which goes on here */
    uint32_t *spare;
} sweep;

enum {
    ARRAYS = 6
};

static void make_clusters(sweep *s, double threshold)
{
    const size_t count = s->criterion.matrix->count;
    for (; s->linked < count && s->links[s->linked].distance <= threshold; s->linked++)
        kacs_components_join(s->sets, s->links[s->linked].taxon, s->links[s->linked].other);
    uint32_t *sizes = memset(s->spare, 0, count * sizeof *sizes);
    kacs_components_measure(s->sets, count, sizes);
    size_t taken = 0;
    for (const kacs_link *a = s->attachments;
         a < s->attachments + count && a->distance <= threshold; a++)
        if (kacs_needs_attachment(&s->criterion, a->taxon, sizes[s->sets[a->taxon]]))
            s->taken[taken++] = *a;
    kacs_attachments_join(s->taken, taken, s->sets, count, s->spare, s->parents);
    memset(s->heads, 0xff, count * sizeof *s->heads);
    for (uint32_t x = (uint32_t)count; x-- > 0;) {
        uint32_t *head = &s->heads[kacs_component_of(s->parents, x)];
        s->next[x] = *head;
        *head = x;
    }
}

/* That of the largest earlier cluster whose labelling taxon is in the list; else its first. */
static uint32_t label_of(const sweep *s, uint32_t head)
{
    uint32_t best = NONE;
    for (uint32_t x = head; x != NONE; x = s->next[x])
        if (s->labels[x] == x && (best == NONE || s->clusters[x].count > s->clusters[best].count))
            best = x;
    return best != NONE ? best : head;
}

static bool still_has(const sweep *s, uint32_t root, extreme pair)
{
    return isnan(pair.distance) || (kacs_component_of(s->parents, pair.x) == root &&
                                    kacs_component_of(s->parents, pair.y) == root);
}

/* Takes in the pairs of each member from `first` on with those before it. */
static void widen_range(sweep *s, labelled *cluster, const uint32_t *members, size_t first)
{
    for (size_t m = first; m < cluster->count; m++) {
        for (const uint32_t *y = members; y < members + m; y++) {
            const extreme pair = {
                kacs_matrix_value(s->criterion.matrix, KACS_NO_REPLICATE, members[m], *y),
                members[m], *y};
            if (!isfinite(pair.distance))
                continue;
            cluster->least = pair.distance >= cluster->least.distance ? cluster->least : pair;
            cluster->greatest =
                pair.distance <= cluster->greatest.distance ? cluster->greatest : pair;
        }
        if (!kacs_progress_step(&s->progress, KACS_PAIR_EFFORT * (int64_t)m))
            return;
    }
}

static void update_cluster(sweep *s, uint32_t root, double threshold)
{
    uint32_t *members = s->spare;
    kacs_cluster_step step = {threshold, label_of(s, s->heads[root]), members, .count = 0};
    for (uint32_t x = s->heads[root]; x != NONE; x = s->next[x])
        if (s->labels[x] == step.label)
            members[step.kept++] = x;
    step.count = step.kept;
    for (uint32_t x = s->heads[root]; x != NONE; x = s->next[x])
        if (s->labels[x] != step.label)
            members[step.count++] = x;

    labelled *cluster = &s->clusters[step.label];
    const bool has_range = step.kept > 0 && still_has(s, root, cluster->least) &&
                           still_has(s, root, cluster->greatest);
    cluster->count = step.count;
    if (has_range && step.kept == step.count)
        return;
    if (!has_range)
        cluster->least.distance = cluster->greatest.distance = NAN;
    widen_range(s, cluster, members, has_range ? step.kept : 0);
    for (size_t m = step.kept; m < step.count; m++)
        s->labels[members[m]] = step.label;
    step.least = cluster->least.distance;
    step.greatest = cluster->greatest.distance;
    s->visit(s->data, &step);
}

/* The least length of an edge above `threshold`; infinity if there is none. */
static double next_threshold(const sweep *s, double threshold)
{
    const size_t count = s->criterion.matrix->count;
    double next = s->linked < count ? s->links[s->linked].distance : INFINITY;
    for (const kacs_link *a = s->attachments; a < s->attachments + count && a->distance < next; a++)
        next = a->distance > threshold ? a->distance : next;
    return next;
}

static void run(sweep *s)
{
    const kacs_matrix *matrix = s->criterion.matrix;
    kacs_edges_sort(s->links, matrix->count, matrix);
    kacs_components_init(s->sets, matrix->count);
    kacs_components_init(s->labels, matrix->count);
    for (size_t x = 0; x < matrix->count; x++)
        s->clusters[x] = (labelled){1, {.distance = NAN}, {.distance = NAN}};
    double threshold = next_threshold(s, -1);
    while (!isinf(threshold) &&
           kacs_progress_step(&s->progress, KACS_PAIR_EFFORT * (int64_t)matrix->count)) {
        make_clusters(s, threshold);
        for (uint32_t root = 0; root < matrix->count; root++)
            if (s->heads[root] != NONE)
                update_cluster(s, root, threshold);
        threshold = next_threshold(s, threshold);
    }
}

bool kacs_history_visit(const kacs_matrix *matrix, const kacs_link *forest,
                        kacs_cluster_step_fn *visit, void *data, kacs_context *context)
{
    const size_t count = matrix->count;
    kacs_link *links = kacs_allocate(count, 2 * sizeof *links);
    labelled *clusters = kacs_allocate(count, sizeof *clusters);
    uint32_t *block = kacs_allocate(count, ARRAYS * sizeof *block);
    if (kacs_context_require(context, links && clusters && block))
        run(&(sweep){kacs_criterion_within(matrix, INFINITY),
                     visit,
                     data,
                     {context, 0},
                     .links = memcpy(links, forest, count * sizeof *links),
                     .attachments = forest + count,
                     .taken = links + count,
                     .clusters = clusters,
                     .sets = block,
                     .parents = block + count,
                     .labels = block + 2 * count,
                     .heads = block + 3 * count,
                     .next = block + 4 * count,
                     .spare = block + 5 * count});
    free(links);
    free(clusters);
    free(block);
    return kacs_context_running(context);
}
