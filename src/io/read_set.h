/* The draft of a sample's files of reads. */
#ifndef KACS_IO_READ_SET_H
#define KACS_IO_READ_SET_H

#include "io/reader.h"
#include "io/record_file.h"

/* `file` is the first of the request's, which is open and has not been scanned. It then serves for
 * the others. Sets `stored` if the store had the draft. Fails if that has no contigs. */
kacs_status kacs_read_set_draft(const kacs_read_request *request, kacs_record_file *file,
                                kacs_draft *draft, bool *stored, kacs_error *error);

#endif
