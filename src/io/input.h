/* The sources of a run's genomes, gathered from paths, folders, lists and memory. */
#ifndef KACS_IO_INPUT_H
#define KACS_IO_INPUT_H

#include "core/roll.h"

typedef struct kacs_source {
    char *path;
    char *name;
    bool empty_folder; /* kept, so that it is reported together with the bad files */

    /* A genome from memory has records in place of a file. Their texts follow the array. */
    kacs_sequence *sequences;
    size_t sequence_count;
} kacs_source;

struct kacs_input {
    kacs_source *sources;
    size_t count;
    size_t room;
    bool has_standard_input;
    size_t passed_over; /* entries of folders that are not sequence files, and the first of them */
    char *first_passed_over;
    kacs_roll unread_samples; /* those of other formats, with no sequence file of their name */
};

#endif
