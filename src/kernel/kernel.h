/* The inner comparisons of the search. A kernel is one set of them for one instruction set; all
 * kernels give the same results, bit for bit. */
#ifndef KACS_KERNEL_KERNEL_H
#define KACS_KERNEL_KERNEL_H

#include "kacs.h"
#include "kernel/kmer.h"
#include "seq/text.h"

enum {
    /* Arrays that a kernel reads or writes have this many spare items past their end. */
    KACS_KERNEL_SLACK = 32,
    KACS_FILTER_BLOCK = 64, /* the most that a filter takes at once: a bit of its result each */

    KACS_PANEL = 16,             /* queries that are compared with a target at once */
    KACS_PANEL_MAX_ERRORS = 8,   /* that compare_panels takes */
    KACS_SHAPE_MAX_FIELDS = 8,   /* see kacs_shape */
    KACS_COUNTER_BLOCK_WORDS = 8 /* a plane of counters is a whole number of these */
};

/* ---- Words of the trie ---- */

/* A necessary condition for a word to begin with a string near a pattern. */
typedef struct kacs_pattern {
    uint64_t word;
    uint64_t exact;   /* all the bits of the letters that must agree */
    uint64_t counted; /* the top bit of each letter that counts as an error if it disagrees */
    uint64_t lower;   /* the other bits of those letters */
    int errors;
    int letter_bits;
    bool edit; /* the errors may be indels; the word must then have as many letters to spare */
} kacs_pattern;

enum {
    KACS_PATTERN_MAX_EDIT = 15 /* with more errors, no word has room for a letter to test */
};

/* A stretch of DNA, to be laid against places of a text under Hamming distance. Both are bit planes
 * [block][plane], and both are read in whole groups of blocks. */
typedef struct kacs_packed_window {
    const uint64_t *text;
    int64_t text_length;
    const uint64_t *letters;
    int64_t length;
    int64_t offset; /* from its start to the letter that lies at a place */
    int errors;
} kacs_packed_window;

enum {
    KACS_PACKED_GROUP = 4
};

/* ---- K-mers: short stretches of text for the descent, which is under Hamming distance ---- */

enum {
    /* From this bit on, a target of protein counts its letters that lie past its segment's end. */
    KACS_PROTEIN_MISSING_SHIFT = 60,

    /* So many targets for one query lie in a repeat. The query gets the greatest reach, which
     * leaves it to the trie, where equal words are handled together. */
    KACS_CROWDED_TARGETS = 1 << 16
};

/* Some letters of a k-mer, as a key of up to 16 bits. */
typedef struct kacs_shape {
    int fields;
    struct {
        int offset;
        int letters;
    } field[KACS_SHAPE_MAX_FIELDS];
    bool protein;

    /* If not 0, a key of DNA has one plane from bit 0 and the other from this bit, each with the
     * first letter lowest. It then does not matter how the letters are divided into fields. */
    int second_plane;
} kacs_shape;

/* A bit for each letter that a shape takes. */
static inline uint32_t kacs_shape_letters(const kacs_shape *shape)
{
    uint32_t letters = 0;
    for (int f = 0; f < shape->fields; f++)
        letters |= (uint32_t)kacs_low_bits(shape->field[f].letters) << shape->field[f].offset;
    return letters;
}

static inline size_t kacs_shape_key_count(const kacs_shape *shape)
{
    const int planes = shape->protein ? KACS_PROTEIN_PLANES : KACS_DNA_PLANES;
    return (size_t)1 << planes * kacs_popcount(kacs_shape_letters(shape));
}

typedef struct kacs_range {
    uint32_t start;
    uint32_t end;
} kacs_range;

/* Panel t is the KACS_PANEL queries from t * KACS_PANEL on, and meets the targets of ranges[t]. The
 * starts of the ranges never fall. */
typedef struct kacs_panels {
    size_t count;
    const kacs_range *ranges;
    const kacs_kmer_planes *queries;
    const kacs_kmer_planes *targets;
    size_t target_count;
    int errors;
    bool protein;

    /* Out, for each query: 2^l - 1, where l is the length of its longest prefix that matches a
     * prefix of a target. Exact below the letters of a k-mer; otherwise at least that. */
    uint32_t *reach;

    /* If target_places is not NULL, `places` gets the place of the first target that attains each
     * reach. If query_places is not NULL as well, targets up to `exclusion` away from it are
     * ignored. */
    const uint32_t *target_places;
    const uint32_t *query_places;
    uint32_t exclusion;
    uint32_t *places;
} kacs_panels;

/* Queries and targets of DNA, sorted into the same buckets. */
typedef struct kacs_buckets {
    size_t count;
    const uint32_t *query_ends;    /* a bucket starts where the last one ends */
    const uint32_t *target_bounds; /* bucket b is target_bounds[b] to target_bounds[b + 1] */
    const kacs_kmer_planes *queries;
    const kacs_kmer_planes *targets;
    uint32_t shared; /* a bit for each letter in which a bucket's k-mers agree; at most 15 */
    int errors;
    uint32_t *reach;   /* out: as in kacs_panels, over the targets of the query's own bucket */
    uint16_t *scratch; /* two items for each query and target, and for the slack of both */
} kacs_buckets;

/* ---- The join (match/join/tier.h) ---- */

enum {
    KACS_COLORS = 64,    /* genomes that are searched at once; a color is a set of them */
    KACS_TAG_LANES = 32, /* those of them that one tag holds */
    KACS_JOIN_MAX_HAMMING = 6,
    KACS_JOIN_MAX_EDIT = 4,
    KACS_MOST_SPOILED = 14,
    KACS_FILTER_LETTERS = 8
};

/* A word's reach in a genome is the length of its longest prefix that matches there, or one of
 * these. It matches whole if 31 letters do; under edit distance 31 - k, since a longer match may
 * outgrow the word of the genome. */
enum {
    KACS_REACH_SHORT = 0,   /* it is shorter than the join looked for */
    KACS_REACH_ONCE = 31,   /* it matches whole, and each such match touches the same diagonal */
    KACS_REACH_OFTEN = 32,  /* it matches whole, and perhaps in several places */
    KACS_REACH_CROWDED = 64 /* the word lies in a large repeat, and nothing is known */
};

/* The bit of a color that stands for a lane. This order lets a kernel spread a tag over its lanes
 * without a shuffle. */
static inline uint64_t kacs_lane_color(size_t lane)
{
    const size_t byte = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 3 - lane % 4 : lane % 4;
    return UINT64_C(1) << (lane - lane % KACS_TAG_LANES + 8 * byte + lane % KACS_TAG_LANES / 4);
}

/* The pairs of words that one leaf of the join takes. */
typedef struct kacs_leaf_rule {
    int errors;
    bool edit;
    int least; /* letters of the query that must match */

    /* Under Hamming distance: the letters that have no mismatch, and sets of them that have one,
     * since an earlier leaf would else take the pair. */
    uint32_t kept;
    int spoiled_count;
    uint32_t spoiled[KACS_MOST_SPOILED];

    /* Under edit distance. */
    int shift;      /* of the first kept block in the query, from its place in the target */
    bool unshifted; /* whether every kept block lies in the same place in both */

    /* The letters of a query's filter that lie past a kept block, and that e errors cannot reach
     * on diagonal d - k by way of that block's shift. */
    uint8_t walls[KACS_JOIN_MAX_EDIT + 1][2 * KACS_JOIN_MAX_EDIT + 1];
} kacs_leaf_rule;

/* Where the join puts what it finds: a row of reaches for each query, by its number. */
typedef struct kacs_join_found {
    uint8_t *reaches;
    size_t width; /* of a row: KACS_TAG_LANES for each tag of a target's color */

    /* Or the width is 1, and a target's tag is its place in the one genome. A whole match then has
     * its length too, and these are as in kacs_panels. */
    uint32_t *places;
    const uint32_t *query_places;
    uint32_t exclusion;
} kacs_join_found;

/* Words are laid out as k-mers, with a 1 after the last letter in the low half. A filter has a
 * plane in each byte. */
typedef struct kacs_join_buckets {
    kacs_leaf_rule leaf;
    uint8_t spoiled[KACS_JOIN_MAX_HAMMING]; /* k of the leaf's within a filter, or zeros */

    /* Under edit distance, the letters of a query's filter that a match must have if it is to be
     * kept, and longer than one of so many letters. */
    uint8_t asked[KACS_REACH_CROWDED + 1];

    const uint64_t *targets;
    const uint32_t *tags;

    /* The targets by bucket, and then slack. Those with a key lie from its bound to the next. */
    const uint32_t *bounds;
    const uint32_t *ranks; /* in the two arrays above */
    const uint8_t *low;    /* the bytes of their filters */
    const uint8_t *high;
    uint32_t crowd; /* a query whose bucket is larger gets KACS_REACH_CROWDED */

    size_t count; /* of the queries */
    const uint64_t *queries;
    const uint16_t *keys;
    const uint16_t *filters;
    const uint32_t *numbers;
    kacs_join_found found;
} kacs_join_buckets;

/* ---- Scans of a whole text ---- */

/* Signed counters in two's complement, one bit of each in every plane. */
typedef struct kacs_counters {
    uint64_t *planes;
    size_t stride; /* words from one plane to the next */
    size_t words;
    int depth; /* planes in use; the last is the sign */
} kacs_counters;

/* Approximate matching of a pattern against a text, both as bit planes [block][plane]. The text is
 * read as if letters of code 0 came before it. */
typedef struct kacs_myers {
    const uint64_t *text;
    int64_t text_blocks;
    const uint64_t *pattern;
    int64_t length; /* of the pattern */
    int planes;
    int errors;
    uint64_t *scratch; /* KACS_MYERS_SCRATCH words for each block of the pattern, aligned */
    uint64_t *ends;    /* out: bit j is set if a substring that ends with letter j is near enough */
} kacs_myers;

enum {
    KACS_MYERS_SCRATCH = 32
};

/* ---- Sites of a reference ---- */

enum {
    KACS_GROUP = 16 /* genomes whose sites lie side by side: the counts of the widest vector */
};

/* 64 sites of each genome of a group: two planes of letters, and one of the sites that it lacks. */
typedef struct kacs_site_block {
    uint64_t low[KACS_GROUP];
    uint64_t high[KACS_GROUP];
    uint64_t lacks[KACS_GROUP];
} kacs_site_block;

/* The genomes x of one group, and the genomes y of several. */
typedef struct kacs_site_groups {
    const kacs_site_block *xs; /* [block] */
    const kacs_site_block *ys; /* [group][block] */
    size_t groups;
    size_t blocks;
    uint32_t *counts; /* out: [x][y] */
    size_t stride;    /* from one x to the next */
} kacs_site_groups;

/* ---- The diagonals of an alignment (align/gapped.c) ---- */

enum {
    KACS_TRUSTED_RUN = 12, /* matches; a wrong diagonal has such a run in 17 million letters */
    KACS_CLUSTER = 7,      /* mismatches; fewer cost less than a jump, so they hide no indel */

    KACS_BAND = 32, /* diagonals; a set of them has a bit for each */
    KACS_BAND_CENTRE = KACS_BAND / 2,
    KACS_BAND_ROWS = 512, /* of one pass, after which the band is centred anew */
    KACS_CLEAR_ROWS = 24, /* matches in a row, after which a walk is the quicker way */
    KACS_MOST_JUMP = 40
};

/* Two texts of DNA from x[i] and y[j] on, or leftwards from x[i - 1] and y[j - 1]. */
typedef struct kacs_ray {
    const kacs_text *x;
    const kacs_text *y;
    int64_t i;
    int64_t j;
    bool leftwards;
    int64_t x_room; /* the letters that may be taken */
    int64_t y_room;
    int64_t y_behind; /* and those before the start, for the lower diagonals of a band */
} kacs_ray;

typedef struct kacs_walked {
    int64_t letters;
    int64_t mismatches; /* among them */
} kacs_walked;

/* The best paths from the centre of a band. A row is one letter of x, and on diagonal d, row r
 * faces letter r + d - KACS_BAND_CENTRE of y. A match scores 1, and a mismatch -1. */
typedef struct kacs_band {
    int jump; /* the price of a change to any other diagonal, from 2 to KACS_MOST_JUMP */
    int drop;

    /* Out. The pass ends with its room, once the score is more than `drop` below the best so far,
     * or once that has risen in each of the last KACS_CLEAR_ROWS rows. */
    int rows;
    int best;
    uint32_t matches[KACS_BAND_ROWS];     /* the diagonals on which a row matches */
    int scores[KACS_BAND_ROWS + 1];       /* the best after so many rows */
    uint64_t leaders[KACS_BAND_ROWS + 1]; /* see kacs_band_leader */
} kacs_band;

/* The highest diagonal that has the best score after so many rows. */
static inline int kacs_band_leader(const kacs_band *band, int rows)
{
    return (63 - __builtin_clzll(band->leaders[rows])) % KACS_BAND;
}

typedef struct kacs_kernel {
    const char *name;

    /* Bit w is set if words[w] passes; `count` is from 1 to KACS_FILTER_BLOCK. */
    uint64_t (*filter_words)(const uint64_t *words, size_t count, const kacs_pattern *pattern);

    /* Keeps bit p of `chosen` if the packed window has few enough errors at places[p]. */
    uint64_t (*filter_places)(const uint32_t *places, uint64_t chosen,
                              const kacs_packed_window *packed);

    /* The 32 k-mers that start in the first half of 64 letters, given as two planes. */
    void (*extract_kmers)(uint64_t low, uint64_t high, kacs_kmer_planes *kmers);

    void (*extract_keys)(const kacs_kmer_planes *kmers, size_t count, const kacs_shape *shape,
                         uint16_t *keys);

    void (*compare_panels)(const kacs_panels *panels);

    /* Adds to each counter, or subtracts from it, its bit of `mask`, which starts at bit `offset`.
     * Returns whether any counter is then negative. */
    bool (*count_mask)(const kacs_counters *counters, const uint64_t *mask, size_t offset,
                       bool add);

    void (*find_ends)(const kacs_myers *search);

    /* Raises each query's row by the targets of its bucket that the leaf takes. */
    void (*join_buckets)(const kacs_join_buckets *buckets);

    void (*compare_buckets)(const kacs_buckets *buckets);

    /* For each x and y: the sites that both have, and differ at. */
    void (*count_differences)(const kacs_site_groups *groups);

    /* Follows a ray up to the first KACS_CLUSTER mismatches that no trusted run parts, or to the
     * end of its room. The walk ends with the last trusted run before that, or else with the first
     * run. */
    kacs_walked (*walk_diagonal)(const kacs_ray *ray);

    void (*search_band)(const kacs_ray *ray, kacs_band *band);
} kacs_kernel;

extern const kacs_kernel kacs_kernel_portable;
extern const kacs_kernel kacs_kernel_avx2;
extern const kacs_kernel kacs_kernel_avx512;

/* The kernels that this processor can run, from the plainest; NULL past the last. */
const kacs_kernel *kacs_kernel_available(size_t rank);

/* The best available kernel, or the one that KACS_KERNEL names. */
kacs_status kacs_kernel_select(const kacs_kernel **kernel, kacs_error *error);

#endif
