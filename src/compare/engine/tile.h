/* An engine's unit of work: the cells of every y whose x are in memory together. */
#ifndef KACS_COMPARE_ENGINE_TILE_H
#define KACS_COMPARE_ENGINE_TILE_H

#include "compare/engine/engine.h"

/* A genome whose letters are at hand. It starts as zeros. */
typedef struct kacs_member {
    const kacs_text *text; /* the genome's own, or `loaded` */
    kacs_text loaded;
    uint8_t *bins; /* their classes, for a bootstrap */
} kacs_member;

/* Reads the letters again if the genome has let go of them. False if the context has stopped; the
 * member can then still be unloaded. */
bool kacs_member_load(kacs_member *member, const kacs_genome *genome, bool with_bins,
                      kacs_context *context);
void kacs_member_unload(kacs_member *member);

/* The memory that loading a genome takes. */
int64_t kacs_member_bytes(const kacs_genome *genome, bool with_bins);

/* What the budget gives an engine. */
typedef struct kacs_resources {
    int threads;       /* in all */
    int groups;        /* of those threads, each with a row in hand */
    int64_t scratch;   /* bytes for each group, */
    int64_t for_group; /* beside those that it cannot do without */
} kacs_resources;

struct kacs_tile {
    const kacs_evidence *evidence;
    kacs_span xs;
    const kacs_member *members; /* by genome; those of `xs` that some cell lacks are loaded */
    const uint16_t *weights;    /* of the bootstrap */
    kacs_resources resources;

    /* To be told, soon and from any thread, of cells of one y that have been filled. */
    void (*on_filled)(void *data, int64_t y, const int64_t *xs, size_t count);
    void *data;
};

/* The x of the tile that one y is paired with. */
static inline kacs_partners kacs_tile_partners(const kacs_tile *tile, int64_t y)
{
    return kacs_partners_between(kacs_selection_row(tile->evidence->selection, (size_t)y),
                                 (size_t)tile->xs.start, (size_t)tile->xs.end);
}

/* Lists the x of the cells that the tile lacks for one y, and returns their number. */
size_t kacs_tile_lacking(const kacs_tile *tile, int64_t y, int64_t *xs);

/* The letters of those x. */
double kacs_tile_lacking_letters(const kacs_tile *tile, int64_t y);

#endif
