/* Making genomes of the records that a parser finds: telling their alphabet, and packing them. */
#ifndef KACS_INPUT_FILES_GENOME_BUILDER_H
#define KACS_INPUT_FILES_GENOME_BUILDER_H

#include "input/files/fastx.h"
#include "input/files/reader.h"

typedef struct kacs_builder kacs_builder;

/* The genomes go to `file`, which says already whether they are records or come from reads. NULL if
 * memory ran out. */
kacs_builder *kacs_builder_create(const kacs_read_request *request, kacs_file_genomes *file);
void kacs_builder_free(kacs_builder *builder);

/* The records of each file go to the sink, between these two. The memory of the stream, which may
 * be NULL, is charged with that of the genomes. */
kacs_parser_sink kacs_builder_begin_file(kacs_builder *builder, const char *label,
                                         const kacs_stream *stream);
kacs_status kacs_builder_end_file(kacs_builder *builder, kacs_error *error);

kacs_status kacs_builder_finish(kacs_builder *builder, kacs_error *error);

#endif
