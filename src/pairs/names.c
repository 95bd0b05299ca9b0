#include "pairs/names.h"

#include "core/writer.h"
#include "pairs/matrix.h"

static const char *genome_name(const void *genomes, size_t number)
{
    return kacs_genomes_name(genomes, number);
}

static kacs_name_list list_of(const kacs_genomes *genomes)
{
    return (kacs_name_list){genome_name, genomes, kacs_genomes_count(genomes), 0};
}

bool kacs_names_of_genomes(kacs_names *names, const kacs_genomes *genomes, kacs_format format,
                           const kacs_options *options)
{
    return kacs_names_format(names, list_of(genomes), format, options);
}

bool kacs_names_of_matrix(kacs_names *names, const kacs_matrix *matrix, kacs_format format,
                          const kacs_options *options)
{
    return kacs_names_format(names, kacs_matrix_names(matrix), format, options);
}

static kacs_status write_map(kacs_name_list list, kacs_format format, FILE *stream,
                             kacs_error *error)
{
    kacs_names names;
    if (!kacs_names_format(&names, list, format, NULL))
        return kacs_fail_memory(error);
    kacs_writer writer;
    kacs_writer_open(&writer, stream);
    kacs_put_text(&writer, "written\tname\n");
    for (size_t n = 0; n < names.count; n++) {
        kacs_put_cell(&writer, names.items[n]);
        kacs_put_char(&writer, '\t');
        kacs_put_cell(&writer, list.name_of(list.owner, n));
        kacs_put_char(&writer, '\n');
    }
    kacs_names_free(&names);
    return kacs_writer_close(&writer, error);
}

kacs_status kacs_genomes_write_names(const kacs_genomes *genomes, kacs_format format, FILE *stream,
                                     kacs_error *error)
{
    return write_map(list_of(genomes), format, stream, error);
}

kacs_status kacs_matrix_write_names(const kacs_matrix *matrix, kacs_format format, FILE *stream,
                                    kacs_error *error)
{
    return write_map(kacs_matrix_names(matrix), format, stream, error);
}
