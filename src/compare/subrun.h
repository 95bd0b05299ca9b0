/* A part of a call that is a whole run in itself, on some of the call's genomes. */
#ifndef KACS_COMPARE_SUBRUN_H
#define KACS_COMPARE_SUBRUN_H

#include "core/context.h"
#include "seq/genomes.h"

/* It must not move, since its options point to it. It starts as zeros. */
typedef struct kacs_subrun {
    kacs_genomes genomes; /* they borrow all that they hold */
    kacs_options options; /* those of the call, for the user of the subrun to change */
    kacs_context *parent;
    kacs_level least_level; /* of the messages that the call passes on as they are */
    bool silent;            /* it passes on none, not even as details */
    double work;            /* of the call's total, that the subrun is */
    double reported;
} kacs_subrun;

/* Takes the genomes with these numbers. False, and the parent
 * stopped, if memory ran out. */
bool kacs_subrun_init(kacs_subrun *subrun, const kacs_genomes *all, const uint32_t *numbers,
                      size_t count, kacs_context *parent);
void kacs_subrun_free(kacs_subrun *subrun);

#endif
