/* Signs that the numbers of a matrix file are not plain distances. */
#ifndef KACS_FORMAT_PARSE_CAVEATS_H
#define KACS_FORMAT_PARSE_CAVEATS_H

#include "batch/given_matrix.h"

void kacs_given_warn(const kacs_given *given, const char *label, const kacs_options *options);

#endif
