/* The sources of a run's genomes, gathered from paths, folders, lists, sheets and memory. */
#ifndef KACS_INPUT_INPUT_H
#define KACS_INPUT_INPUT_H

#include "input/files/params.h"
#include "seq/genomes.h"

#include <dirent.h>

typedef enum kacs_division {
    KACS_DIVISION_OPEN, /* the option `records` decides */
    KACS_DIVISION_WHOLE,
    KACS_DIVISION_RECORDS
} kacs_division;

typedef struct kacs_source {
    kacs_location location;
    char *name;  /* NULL unless one was given */
    char *fault; /* if not NULL, why it cannot be read; it is reported with the bad files */
    kacs_division division;
    bool continues; /* it is another file of the last source's sample */
    bool is_found;  /* in a folder or a download; nobody has named it */
    bool is_database;
    bool dispensable; /* it is left out if it has only annotation */

    /* A genome from memory has records in place of a file. Their texts follow the array. */
    kacs_sequence *sequences;
    size_t sequence_count;
} kacs_source;

/* Entries of folders that are left out for one reason. */
typedef struct kacs_leftovers {
    size_t count;
    char *first;
} kacs_leftovers;

struct kacs_input {
    kacs_input_params params;
    kacs_context context; /* for messages */
    kacs_source *sources;
    size_t count;
    size_t room;
    size_t queries; /* the first so many sources */
    bool has_standard_input;
    kacs_leftovers unknown;   /* not named like sequence files */
    kacs_leftovers namesakes; /* other files of a sample that is read */
};

kacs_input_params kacs_input_params_of(const kacs_options *options);

/* Adds a copy of a path and of a name, which may be NULL. It does not look at the file. */
kacs_status kacs_input_add_file(kacs_input *input, const char *path, const char *name,
                                kacs_error *error);

/* Adds a source that cannot be read, for the reason in `fault`. Only lack of memory fails now. */
kacs_status kacs_input_add_fault(kacs_input *input, const char *path, const kacs_error *fault,
                                 kacs_error *error);

/* Drops the sources after the first so many. */
void kacs_input_cut(kacs_input *input, size_t count);

static inline kacs_source *kacs_input_last(const kacs_input *input)
{
    return &input->sources[input->count - 1];
}

/* Says which entries of the input's folders were left out. */
void kacs_input_tell_of_leftovers(const kacs_input *input, const kacs_context *context);

/* ---- The entries of a folder ---- */

/* The visible ones, in byte order of their names. */
typedef struct kacs_listing {
    struct dirent **entries;
    int count;
} kacs_listing;

/* On failure it is empty. */
kacs_status kacs_listing_read(kacs_listing *listing, const char *folder, kacs_error *error);
void kacs_listing_free(kacs_listing *listing);

bool kacs_is_folder(const char *path);

/* Whether two paths are spelled alike up to their last parts. */
bool kacs_share_folder(const char *first, const char *second);

/* The path of an entry, which the caller frees; NULL if memory ran out. */
char *kacs_join_path(const char *folder, const char *entry);

/* The name of the folder at the first `length` bytes of a path, even if they are "." or none. The
 * caller frees it; NULL if memory ran out. */
char *kacs_folder_name(const char *path, size_t length);

#endif
