/* The automatic choice of a method. */
#ifndef KACS_COMPARE_CHOICE_H
#define KACS_COMPARE_CHOICE_H

#include "compare/method.h"

/* What the table is wanted for. */
typedef struct kacs_purpose {
    bool is_pairwise; /* some pairs, rather than the tree of all */
    bool is_refined;  /* that tree */
    bool is_shard;    /* it only fills a store */
} kacs_purpose;

/* Looks at a sample of the genomes, sets the method and the parameters that go with it, and names
 * them in a note. False if the context has stopped. */
bool kacs_method_choose(const kacs_genomes *genomes, kacs_purpose purpose,
                        kacs_compare_params *params, kacs_context *context);

#endif
