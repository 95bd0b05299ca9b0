/* The table of clusters: a row for each genome, in input order. */
#include "cluster/clusters.h"
#include "core/context.h"
#include "core/writer.h"
#include "pairs/matrix.h"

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
    kacs_put_text(&writer, "genome\tcluster\trepresentative\n");
    for (size_t x = 0; x < names.count; x++) {
        const size_t number = kacs_clusters_number(clusters, x);
        kacs_put_field(&writer, names.items[x]);
        kacs_put_column(&writer, number);
        kacs_put_text(&writer, names.items[kacs_clusters_representative(clusters, number)]);
        kacs_put_char(&writer, '\n');
    }
    kacs_names_free(&names);
    return kacs_writer_close(&writer, error);
}
