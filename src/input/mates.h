/* Which files of reads are mates: the two ends of the same fragments. */
#ifndef KACS_INPUT_MATES_H
#define KACS_INPUT_MATES_H

#include "input/files/preview.h"

#include <limits.h>

typedef struct kacs_read_file {
    const char *path;
    const char *stem;
    const kacs_preview *preview; /* it has no reads if the file is bad */
    size_t realm;                /* only files with the same one can be mates */

    struct kacs_read_file *mate;  /* or NULL. A third file of two mates has one of them. */
    struct kacs_read_file *doubt; /* a file that may or may not be its mate; or NULL */
    const char *cause;            /* of that doubt */
} kacs_read_file;

/* Sets the last three fields, which start as NULL. False if the context has stopped. */
bool kacs_mates_find(kacs_read_file *files, size_t count, kacs_context *context);

/* Whether two files have reads of the same names in the same order, as far as was seen. */
bool kacs_reads_are_in_step(const kacs_preview *first, const kacs_preview *second);

/* What the names of files of reads say of their samples. A stem is a file's name less its folder
 * and its suffixes, and its fields are parted by '_', '.' or '-'. */

/* How two stems differ, from the least like mates to the most. */
typedef enum kacs_likeness {
    KACS_STEMS_AT_ODDS,      /* in a mark of the mate, and in more: tumour_R1 and normal_R2 */
    KACS_STEMS_UNLIKE,       /* in no such mark */
    KACS_STEMS_NUMBERED,     /* in a mark that may as well name a sample: x_1 and x_2 */
    KACS_STEMS_MARKED_TWICE, /* in several, one of them plain: x_R1_val_1 and x_R2_val_2 */
    KACS_STEMS_MARKED        /* in one plain mark: x_R1 and x_R2 */
} kacs_likeness;

kacs_likeness kacs_stems_compare(const char *first, const char *second);

/* A hash that is equal for stems that differ only in such marks. */
uint32_t kacs_stem_skeleton(const char *stem);

/* Whether the stem is that of reads that lost their mates, as x_R1_unpaired and x_1U are. */
bool kacs_stem_is_unpaired(const char *stem);

/* Whether the stem is that of reads which a trimmer or a merger set aside from this sample's pairs,
 * as x_R1.unpaired and x.merged are from x.trimmed. If so, the number of fields that they share. */
size_t kacs_stem_fit_leftover(const char *stem, const char *sample, const char *part);

/* A stem taken apart. */
typedef struct kacs_stem_parts {
    char sample[NAME_MAX + 1]; /* the rest, which may be empty */
    char part[NAME_MAX + 1];   /* the flow cell, lane and chunk that it names; or empty */
    bool is_guess; /* its lane may as well be a lineage, as in Mtb_L2, and the reads do not say */
} kacs_stem_parts;

/* `mate` is the stem of the file's mate, or NULL. `boldly` also takes out the fields that may be a
 * part of the sample's name, such as L2. */
kacs_stem_parts kacs_stem_split(const char *stem, const char *mate, const kacs_preview *preview,
                                bool boldly);

#endif
