/* The open reading frames of some DNA: its stretches between stop codons. A frame's core is its
 * stretch that is likeliest to be a gene. */
#ifndef KACS_TRANSLATE_FRAMES_H
#define KACS_TRANSLATE_FRAMES_H

#include "core/context.h"
#include "seq/text.h"
#include "translate/genetic_code.h"

enum {
    KACS_LEAST_CODONS = 80 /* of a frame, unless it is nearly all of a short segment */
};

typedef struct kacs_frame {
    uint32_t start; /* the least position of its letters */
    uint32_t codons;
    bool reverse;

    /* Its likeliest stretch, as kacs_genes_select finds it: the positions, and the score. */
    uint32_t core_start;
    uint32_t core_end;
    int64_t score;
} kacs_frame;

/* Some DNA, read as codons. It starts as zeros but for its first four fields. */
typedef struct kacs_frames {
    const kacs_text *text;
    const kacs_genetic_code *code;
    bool both_strands;
    kacs_context *context; /* which is only polled */

    uint8_t *codons;              /* the one that starts at each position, on the forward strand */
    uint64_t census[KACS_CODONS]; /* of those within segments, on the strands that are read */
    kacs_frame *items;
    size_t count;
    size_t room;
} kacs_frames;

/* Fills in the codons and their census. False if memory ran out. */
bool kacs_frames_read(kacs_frames *frames);

/* Then lists the frames. False if the context has stopped, or memory ran out. */
bool kacs_frames_find(kacs_frames *frames);

/* Whether the genes seem to read through TGA, though the code has it as a stop. It needs only the
 * codons. */
bool kacs_frames_read_through(const kacs_frames *frames);

/* Adds to `usage` the codons of all frames that have at least `least` of them under a code. */
void kacs_frames_count_codons(const kacs_frames *frames, const kacs_genetic_code *code,
                              int64_t least, uint64_t usage[KACS_CODONS]);

void kacs_frames_free(kacs_frames *frames);

/* Codon `number` of a frame, counted in its own direction. */
static inline unsigned kacs_frame_codon(const kacs_frames *frames, const kacs_frame *frame,
                                        size_t number)
{
    const uint8_t *codons = frames->codons + frame->start;
    return frame->reverse ? kacs_codon_reverse_complement(codons[3 * (frame->codons - 1 - number)])
                          : codons[3 * number];
}

/* Drops each frame that is unlikely, or that likelier ones overlap. False if the context has
 * stopped, or memory ran out. */
bool kacs_genes_select(kacs_frames *frames);

/* NCBI's number of the genetic code that the DNA shows. It needs only the codons of the frames,
 * whose own code is the bacterial one. */
int kacs_own_genetic_code(const kacs_frames *frames);

#endif
