/* Spelling out the unitigs of a graph. */
#ifndef KACS_ASSEMBLE_CONTIGS_H
#define KACS_ASSEMBLE_CONTIGS_H

#include "assemble/draft.h"
#include "assemble/graph.h"

/* Sets the draft's contigs: the stretches of unitigs whose every letter lies in a trusted word.
 * `usual_count` is the mean count in the contig of their median letter, or 0 if there are none.
 * False if the context has stopped. */
bool kacs_contigs_spell(kacs_graph *graph, uint32_t trusted, kacs_draft *draft,
                        uint32_t *usual_count);

#endif
