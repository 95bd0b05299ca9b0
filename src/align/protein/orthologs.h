/* The sites that two sets of proteins share, and the differences among them. */
#ifndef KACS_ALIGN_PROTEIN_ORTHOLOGS_H
#define KACS_ALIGN_PROTEIN_ORTHOLOGS_H

#include "align/protein/band.h"
#include "align/protein/seeds.h"
#include "align/windows.h"
#include "match/result.h"

/* One thread's workspace, which holds the orthologs of its last pair. It starts as zeros. */
typedef struct kacs_orthologs {
    _Alignas(KACS_CACHE_LINE) kacs_residues x; /* apart from its neighbours' cache lines */
    const kacs_residues *y;
    kacs_site_count count;
    uint32_t recent; /* sites in orthologs with under a tenth of the share of differences of all */

    kacs_hsps hsps;
    kacs_band_space band;
    kacs_runs runs;
    struct kacs_alignment *alignments;
    size_t alignment_count;
    size_t alignment_room;
    kacs_buffer owners;
} kacs_orthologs;

/* About the most memory that a workspace takes, if no text is longer or in more pieces than this.
 */
int64_t kacs_orthologs_bytes(const kacs_text *text);

/* False if the context has stopped, as it does if memory runs out. */
bool kacs_orthologs_find(kacs_orthologs *orthologs, const kacs_seed_index *index,
                         const kacs_text *x, kacs_context *context);

/* The same for a text and its copy, which agree in repeats too. There is nothing to classify. */
static inline void kacs_orthologs_of_copy(kacs_orthologs *orthologs, const kacs_text *text)
{
    orthologs->count = (kacs_site_count){.sites = (uint32_t)text->length};
    orthologs->recent = 0;
    orthologs->alignment_count = 0;
}

/* Adds each site and difference to the class of its bin: of x, or else of y. */
void kacs_orthologs_classify(const kacs_orthologs *orthologs, bool of_x, const uint8_t *bins,
                             kacs_classes *classes);

void kacs_orthologs_free(kacs_orthologs *orthologs);

#endif
