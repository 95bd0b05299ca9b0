/* The table of clusters: a row for each genome, in input order. */
#include "cluster/clusters.h"
#include "core/context.h"
#include "core/writer.h"
#include "pairs/matrix.h"

static void put_neighbour(kacs_writer *writer, const kacs_clusters *clusters,
                          const kacs_names *names, size_t x)
{
    const kacs_matrix *matrix = clusters->matrix;
    const int64_t nearest = kacs_clusters_nearest(clusters, x);
    if (nearest == KACS_NO_NODE) {
        kacs_put_text(writer, "NA\tNA");
        return;
    }
    const size_t y = (size_t)nearest;
    kacs_put_field(writer, names->items[y]);
    if (clusters->criterion.by_ani) {
        kacs_put_value(writer, kacs_matrix_ani(matrix, x, y),
                       kacs_column_heading(KACS_COLUMN_ANI).decimals);
        return;
    }
    /* A file does not say that it has counts, but its whole numbers stay whole. */
    const double distance = kacs_matrix_distance(matrix, x, y);
    const bool is_whole = distance == floor(distance) && distance < KACS_NO_COUNT;
    kacs_put_value(writer, distance,
                   matrix->genomes ? kacs_distance_decimals(matrix)
                                   : (is_whole ? 0 : KACS_DISTANCE_DECIMALS));
}

static void put_row(kacs_writer *writer, const kacs_clusters *clusters, const kacs_names *names,
                    size_t x)
{
    static const char *const changes[] = {[KACS_CHANGE_NEW] = "\tnew",
                                          [KACS_CHANGE_SAME] = "\tsame",
                                          [KACS_CHANGE_GROWN] = "\tgrown",
                                          [KACS_CHANGE_MERGED] = "\tmerged"};
    const size_t number = kacs_clusters_number(clusters, x);
    const char *status = kacs_sample_status_name(kacs_clusters_status(clusters, x));
    kacs_put_field(writer, names->items[x]);
    kacs_put_column(writer, number);
    kacs_put_field(writer, names->items[kacs_clusters_representative(clusters, number)]);
    kacs_put_field(writer, status ? status : "NA");
    put_neighbour(writer, clusters, names, x);
    if (clusters->has_previous)
        kacs_put_text(writer, changes[kacs_clusters_change(clusters, number)]);
    kacs_put_char(writer, '\n');
}

kacs_status kacs_clusters_write(const kacs_clusters *clusters, const kacs_options *options,
                                FILE *stream, kacs_error *error)
{
    kacs_context context;
    const kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    kacs_names names;
    if (!kacs_names_format(&names, kacs_matrix_names(clusters->matrix), KACS_FORMAT_TSV, &context))
        return kacs_fail_memory(error);

    kacs_writer writer;
    kacs_writer_open(&writer, stream);
    kacs_put_format(&writer, "genome\tcluster\trepresentative\tstatus\tnearest\t%s%s\n",
                    clusters->criterion.by_ani ? "ani" : "distance",
                    clusters->has_previous ? "\tchange" : "");
    for (size_t x = 0; x < names.count; x++)
        put_row(&writer, clusters, &names, x);
    kacs_names_free(&names);
    return kacs_writer_close(&writer, error);
}
