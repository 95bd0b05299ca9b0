/* What the name of a file says of it. */
#ifndef KACS_IO_SUFFIXES_H
#define KACS_IO_SUFFIXES_H

#include <stddef.h>

/* Both give the length of a name less its suffix and any of compression; 0 if it has no such
 * suffix. The first is for FASTA and FASTQ, and the second for formats of sequence that kacs does
 * not read.
 */
size_t kacs_sequence_stem(const char *name, size_t length);
size_t kacs_foreign_stem(const char *name, size_t length);

/* The length less a suffix of compression, if there is one. */
size_t kacs_uncompressed_stem(const char *name, size_t length);

#endif
