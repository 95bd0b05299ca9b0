/* The table of clusters: a row for each genome, in input order. */
#include "cluster/clusters.h"
#include "pairs/matrix.h"

static void put_neighbour(kacs_cells *cells, const kacs_clusters *clusters, size_t x)
{
    const kacs_matrix *matrix = clusters->matrix;
    const int64_t nearest = kacs_clusters_nearest(clusters, x);
    if (nearest == KACS_NO_NODE) {
        kacs_cells_put_text(cells, NULL);
        kacs_cells_put_real(cells, NAN, 0);
        return;
    }
    const size_t y = (size_t)nearest;
    kacs_cells_put_name(cells, y);
    if (clusters->criterion.by_ani) {
        kacs_cells_put_real(cells, kacs_matrix_ani(matrix, x, y),
                            kacs_column_heading(KACS_COLUMN_ANI).decimals);
        return;
    }
    /* A file does not say that it has counts, but its whole numbers stay whole. */
    const double distance = kacs_matrix_distance(matrix, x, y);
    const bool is_whole = distance == floor(distance) && distance < KACS_NO_COUNT;
    kacs_cells_put_real(cells, distance,
                        matrix->genomes ? kacs_distance_decimals(matrix)
                                        : (is_whole ? 0 : KACS_DISTANCE_DECIMALS));
}

static void put_row(kacs_cells *cells, const kacs_clusters *clusters, size_t x)
{
    static const char *const changes[] = {[KACS_CHANGE_NEW] = "new",
                                          [KACS_CHANGE_SAME] = "same",
                                          [KACS_CHANGE_GROWN] = "grown",
                                          [KACS_CHANGE_MERGED] = "merged"};
    const size_t number = kacs_clusters_number(clusters, x);
    kacs_cells_put_name(cells, x);
    kacs_cells_put_integer(cells, number);
    kacs_cells_put_name(cells, (size_t)kacs_clusters_representative(clusters, number));
    kacs_cells_put_text(cells, kacs_sample_status_name(kacs_clusters_status(clusters, x)));
    put_neighbour(cells, clusters, x);
    if (clusters->has_previous)
        kacs_cells_put_text(cells, changes[kacs_clusters_change(clusters, number)]);
    kacs_cells_end_row(cells);
}

kacs_status kacs_clusters_tabulate(const kacs_clusters *clusters, const kacs_options *options,
                                   kacs_outlet outlet, kacs_error *error)
{
    kacs_context context;
    const kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    const kacs_heading headings[] = {
        {"genome", .type = KACS_VALUE_TEXT},
        {"cluster", .type = KACS_VALUE_INTEGER},
        {"representative", .type = KACS_VALUE_TEXT},
        {"status", .type = KACS_VALUE_TEXT},
        {"nearest", .type = KACS_VALUE_TEXT},
        {clusters->criterion.by_ani ? "ani" : "distance", .type = KACS_VALUE_REAL},
        {"change", .type = KACS_VALUE_TEXT}};
    const size_t columns = sizeof headings / sizeof *headings - !clusters->has_previous;
    kacs_cells cells;
    if (!kacs_cells_open(&cells, outlet, headings, columns, kacs_matrix_names(clusters->matrix),
                         &context))
        return kacs_context_finish(&context, error);
    for (size_t x = 0; x < clusters->matrix->count; x++)
        put_row(&cells, clusters, x);
    return kacs_cells_close(&cells, error);
}

kacs_status kacs_clusters_write(const kacs_clusters *clusters, const kacs_options *options,
                                FILE *stream, kacs_error *error)
{
    return kacs_clusters_tabulate(clusters, options, (kacs_outlet){.stream = stream}, error);
}
