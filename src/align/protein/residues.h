/* Proteins as bytes, and the scores of their letters. */
#ifndef KACS_ALIGN_PROTEIN_RESIDUES_H
#define KACS_ALIGN_PROTEIN_RESIDUES_H

#include "core/memory.h"
#include "seq/text.h"

enum {
    KACS_PADDING = KACS_PROTEIN_LETTERS, /* the code between segments, which nothing aligns with */
    KACS_PADDING_SCORE = -32,
    KACS_MARGIN =
        32, /* codes of padding before and after each segment, so that no loop needs its bounds */
    KACS_CODE_ROOM = 32
};

/* BLOSUM62 (Henikoff and Henikoff 1992), in half bits, with the void as a further letter. */
extern const int8_t kacs_blosum62[KACS_PADDING + 1][KACS_CODE_ROOM];

/* A text with a byte for each letter. Its positions count the padding too. It starts as zeros. */
typedef struct kacs_residues {
    const kacs_text *text;
    const uint8_t *codes;
    int64_t length;
    kacs_buffer buffer;
} kacs_residues;

static inline int64_t kacs_residues_length(const kacs_text *text)
{
    return text->length + KACS_MARGIN * ((int64_t)text->segments + 1);
}

/* Replaces what they held. False if memory ran out, or the positions do not fit 32 bits. */
bool kacs_residues_unpack(kacs_residues *residues, const kacs_text *text);

static inline void kacs_residues_free(kacs_residues *residues)
{
    kacs_buffer_free(&residues->buffer);
}

/* The text's own position for that of a letter. */
int64_t kacs_residues_origin(const kacs_residues *residues, int64_t position);

/* Columns without a gap. */
typedef struct kacs_run {
    uint32_t x;
    uint32_t y;
    uint32_t length;
} kacs_run;

/* It starts as zeros, and the caller frees the items. */
typedef struct kacs_runs {
    kacs_run *items;
    size_t count;
    size_t room;
} kacs_runs;

#endif
