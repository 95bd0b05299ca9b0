/* The draft of a sample's files of reads. */
#ifndef KACS_INPUT_FILES_READ_SET_H
#define KACS_INPUT_FILES_READ_SET_H

#include "input/files/reader.h"

/* Hands the records of the request's file with this number to the sink. */
typedef kacs_status kacs_scan_fn(void *data, size_t number, kacs_parser_sink sink,
                                 kacs_error *error);

/* Sets `stored` if the store had the draft. Fails if that has no contigs. */
kacs_status kacs_read_set_draft(const kacs_read_request *request, kacs_scan_fn *scan, void *data,
                                kacs_draft *draft, bool *stored, kacs_error *error);

#endif
