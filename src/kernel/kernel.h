/* The inner comparisons of the search. A kernel is one set of them for one instruction set; all
 * kernels give the same results, bit for bit. */
#ifndef KACS_KERNEL_KERNEL_H
#define KACS_KERNEL_KERNEL_H

#include "kacs.h"
#include "kernel/colors.h"

enum {
    /* Arrays that a kernel reads or writes have this many spare items past their end. */
    KACS_KERNEL_SLACK = 32,
    KACS_FILTER_BLOCK = 64, /* the most that a filter takes at once: a bit of its result each */

    KACS_PANEL = 16,                /* queries that are compared with a target at once */
    KACS_KMER_LETTERS = 31,         /* see kacs_kmer */
    KACS_PROTEIN_KMER_LETTERS = 12, /* and for protein */
    KACS_PANEL_MAX_HAMMING = 8,     /* the most errors that compare_panels takes, */
    KACS_PANEL_MAX_EDIT = 4,        /* under each model */
    KACS_SHAPE_MAX_FIELDS = 8,      /* see kacs_shape */
    KACS_COUNTER_BLOCK_WORDS = 8    /* a plane of counters is a whole number of these */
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
    int shifts; /* a counted letter also agrees with one up to this many places away */
} kacs_pattern;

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

/* ---- K-mers: short stretches of text for the descent ---- */

/* 31 letters of DNA as two bit planes, one in each half, with the first letter in bit 0. A target
 * that its segment cuts short has the top bit set, and a 1 after its letters in the low half. */
typedef uint64_t kacs_kmer;

#define KACS_KMER_SHORT (UINT64_C(1) << 63)

/* A k-mer of protein is five planes of 12 letters; these bits are its first letter. */
#define KACS_PROTEIN_FIRST_LETTER UINT64_C(0x001001001001001)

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
} kacs_shape;

typedef struct kacs_range {
    uint32_t start;
    uint32_t end;
} kacs_range;

/* Panel t is the KACS_PANEL queries from t * KACS_PANEL on, and meets the targets of ranges[t]. The
 * starts of the ranges never fall. */
typedef struct kacs_panels {
    size_t count;
    const kacs_range *ranges;
    const kacs_kmer *queries;
    const kacs_kmer *targets;
    size_t target_count;
    int errors;
    bool edit; /* only for DNA */
    bool protein;

    /* Out, for each query: 2^l - 1, where l is the length of its longest prefix that matches a
     * prefix of a target. Exact below the letters of a k-mer (less k, under edit distance);
     * otherwise at least that. */
    uint32_t *reach;

    /* If target_places is not NULL, `places` gets the place of the first target that attains each
     * reach. If query_places is not NULL as well, targets up to `band` away from it are ignored. */
    const uint32_t *target_places;
    const uint32_t *query_places;
    uint32_t band;
    uint32_t *places;
} kacs_panels;

/* Queries and targets of DNA, sorted into the same buckets, under Hamming distance. */
typedef struct kacs_buckets {
    size_t count;
    const uint32_t *query_ends;    /* a bucket starts where the last one ends */
    const uint32_t *target_bounds; /* bucket b is target_bounds[b] to target_bounds[b + 1] */
    const kacs_kmer *queries;
    const kacs_kmer *targets;
    uint32_t shared; /* a bit for each letter in which a bucket's k-mers agree; at most 15 */
    int errors;
    uint32_t *reach;   /* out: as in kacs_panels, over the targets of the query's own bucket */
    uint16_t *scratch; /* two items for each query and target, and for the slack of both */
} kacs_buckets;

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

typedef struct kacs_kernel {
    const char *name;

    /* Bit w is set if words[w] passes; `count` is from 1 to KACS_FILTER_BLOCK. */
    uint64_t (*filter_words)(const uint64_t *words, size_t count, const kacs_pattern *pattern);

    /* Keeps bit p of `chosen` if the packed window has few enough errors at places[p]. */
    uint64_t (*filter_places)(const uint32_t *places, uint64_t chosen,
                              const kacs_packed_window *packed);

    /* The 32 k-mers that start in the first half of 64 letters, given as two planes. */
    void (*extract_kmers)(uint64_t low, uint64_t high, kacs_kmer *kmers);

    void (*extract_keys)(const kacs_kmer *kmers, size_t count, const kacs_shape *shape,
                         uint16_t *keys);

    void (*compare_panels)(const kacs_panels *panels);

    /* Adds to each counter, or subtracts from it, its bit of `mask`, which starts at bit `offset`.
     * Returns whether any counter is then negative. */
    bool (*count_mask)(const kacs_counters *counters, const uint64_t *mask, size_t offset,
                       bool add);

    void (*find_ends)(const kacs_myers *search);

    /* Up to KACS_FILTER_LETTERS letters of each k-mer, a plane in each byte, the first in bit 0. */
    void (*extract_filters)(const kacs_kmer *kmers, size_t count, const kacs_shape *shape,
                            uint16_t *filters);

    /* Raises each query's row by the targets of its bucket that the leaf takes. */
    void (*join_buckets)(const kacs_color_buckets *buckets);

    void (*compare_buckets)(const kacs_buckets *buckets);

    /* For each x and y: the sites that both have, and differ at. */
    void (*count_differences)(const kacs_site_groups *groups);
} kacs_kernel;

extern const kacs_kernel kacs_kernel_portable;
extern const kacs_kernel kacs_kernel_avx2;
extern const kacs_kernel kacs_kernel_avx512;

/* The kernels that this processor can run, from the plainest; NULL past the last. */
const kacs_kernel *kacs_kernel_available(size_t rank);

/* The best available kernel, or the one that KACS_KERNEL names. */
kacs_status kacs_kernel_select(const kacs_kernel **kernel, kacs_error *error);

#endif
