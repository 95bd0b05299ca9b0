/* What users must know before they read a tree, and the genomes that it cannot trust. */
#include "tree/tree.h"

#include "core/notices.h"

/* Genomes that are close to both of a pair which is not measured.
 *
 * For each missing pair, this counts the genomes that are close to both and to one alone, and
 * sketch/verdict.c judges by that.
 *
 * Cost: O(n / 64) for each missing pair. */

/* Two whole genomes that are both so close to a third share enough to be measured. */
static const double CLOSE = KACS_FADING_DISTANCE / 2;

typedef struct neighbourhood {
    kacs_measured *measured;
    const kacs_matrix *matrix;
    uint64_t *close; /* [x][y], as the measured pairs */
} neighbourhood;

static void find_close(const neighbourhood *n, size_t x)
{
    for (size_t y = 0; y < x; y++)
        if (kacs_measured_has(n->measured, x, y) && kacs_matrix_distance(n->matrix, x, y) < CLOSE)
            kacs_mark_pair(n->close, n->measured->words, x, y);
}

static kacs_trust trust_in_links(const neighbourhood *n, size_t x, size_t y)
{
    const size_t words = n->measured->words;
    int64_t linking = 0;
    int64_t one_sided = 0;
    for (size_t w = 0; w < words; w++) {
        const uint64_t near_x = n->close[x * words + w];
        const uint64_t near_y = n->close[y * words + w];
        linking += kacs_popcount(near_x & near_y);
        one_sided += kacs_popcount((near_x & ~kacs_measured_row(n->measured, y)[w]) |
                                   (near_y & ~kacs_measured_row(n->measured, x)[w]));
    }
    return kacs_judge_link(linking, one_sided);
}

static void judge_links(const neighbourhood *n, size_t x, size_t y)
{
    const int64_t x_length = kacs_matrix_length(n->matrix, x);
    const int64_t y_length = kacs_matrix_length(n->matrix, y);
    /* A host links its plasmid with other strains, and is no mixture for that. */
    if (kacs_is_fragment(kacs_min(x_length, y_length), kacs_max(x_length, y_length)))
        return;
    const size_t words = n->measured->words;
    const kacs_trust trust = trust_in_links(n, x, y);
    for (size_t w = 0; w < words && trust != KACS_TRUSTED; w++) {
        uint64_t links = n->close[x * words + w] & n->close[y * words + w];
        for (; links; links &= links - 1) {
            const size_t a = 64 * w + (size_t)__builtin_ctzll(links);
            if (trust > n->measured->trust[a] && kacs_is_long_enough(n->matrix, a, x, y))
                n->measured->trust[a] = trust;
        }
    }
}

bool kacs_chimeras_find(kacs_measured *measured, const kacs_matrix *matrix, kacs_context *context)
{
    if (measured->missing == 0)
        return true;
    const size_t count = matrix->count;
    const neighbourhood n = {measured, matrix,
                             kacs_allocate_zeroed(count * measured->words, sizeof *n.close)};
    measured->trust = kacs_allocate_zeroed(count, sizeof *measured->trust);
    kacs_progress progress = {context, 0};
    /* Under SNPs each genome is counted within one species, and links no other. */
    if (kacs_context_require(context, n.close && measured->trust) &&
        !kacs_matrix_has_counts(matrix)) {
        for (size_t x = 0;
             x < count && kacs_progress_step(&progress, KACS_PAIR_EFFORT * (int64_t)x); x++)
            find_close(&n, x);
        for (size_t x = 0;
             x < count && kacs_progress_step(&progress, (int64_t)(x * measured->words)); x++)
            for (size_t y = 0; y < x; y++)
                if (!kacs_measured_has(measured, x, y))
                    judge_links(&n, x, y);
    }
    free(n.close);
    return kacs_context_running(context);
}

/* ---- The warnings ---- */

/* Proteins reach so far that a small bacterium's nearest relative may be a large one. From this
 * distance on, it is not taken for a part of that. */
static const double REMOTE_PROTEOMES = 0.25;

static void tell_of_missing_pairs(const kacs_tree *tree, const kacs_context *context)
{
    const size_t missing = tree->measured.missing;
    if (tree->groups > 1)
        kacs_notify(context,
                    (kacs_notice){KACS_NOTICE_UNCONNECTED_GROUPS, .value = (double)tree->groups});
    else if (missing > 0)
        kacs_say(context, KACS_LEVEL_NOTE,
                 "%zu %s no distance, so the tree estimates %s from the other pairs", missing,
                 missing > 1 ? "pairs have" : "pair has", missing > 1 ? "them" : "it");
}

static void warn_of_chimeras(const kacs_tree *tree, const kacs_context *context)
{
    kacs_notices links = {context, .code = KACS_NOTICE_CHIMERA};
    for (size_t x = 0; x < tree->measured.taxa; x++)
        if (tree->measured.trust[x] != KACS_TRUSTED)
            kacs_notices_add(&links, (kacs_notice){.genome = tree->matrix->names[x],
                                                   .value = tree->measured.trust[x]});
    kacs_notices_report(&links);
}

/* A distance over shared sites alone is right for a plasmid and its host. But it is then on other
 * sites than those between the hosts, and one tree cannot fit both. */
static void warn_of_fragments(const kacs_matrix *matrix, kacs_context *context)
{
    const kacs_genome *genomes = matrix->genomes->items;
    int64_t longest = 0;
    for (size_t x = 0; x < matrix->count; x++)
        longest = kacs_max(longest, genomes[x].text.length);
    kacs_notices fragments = {context, .code = KACS_NOTICE_FRAGMENT};
    kacs_progress progress = {context, 0};
    for (size_t x = 0; x < matrix->count; x++) {
        const int64_t length = genomes[x].text.length;
        if (!kacs_is_fragment(length, longest))
            continue;
        if (!kacs_progress_step(&progress, KACS_PAIR_EFFORT * (int64_t)matrix->count))
            return;
        const size_t nearest = kacs_matrix_nearest(matrix, x);
        const kacs_genome *host = &genomes[nearest];
        const double share = (double)length / (double)host->text.length;
        const bool remote = host->alphabet == KACS_ALPHABET_PROTEIN &&
                            kacs_matrix_distance(matrix, x, nearest) > REMOTE_PROTEOMES;
        /* A very partial draft shares too little with its own species for that to be nearest. */
        const bool passes_over_kin = matrix->groups &&
                                     matrix->groups[x] != matrix->groups[nearest] &&
                                     matrix->verdicts[x].status == KACS_SAMPLE_PARTIAL;
        if (kacs_is_fragment(length, host->text.length) && !remote && !passes_over_kin)
            kacs_notices_add(&fragments, (kacs_notice){.genome = genomes[x].name,
                                                       .other = host->name,
                                                       .value = 100 * share});
    }
    kacs_notices_report(&fragments);
}

void kacs_tree_warn(const kacs_tree *tree, kacs_context *context)
{
    const kacs_matrix *matrix = tree->matrix;
    tell_of_missing_pairs(tree, context);
    warn_of_chimeras(tree, context);
    /* ACS and SNPs have warned of partial genomes themselves. */
    if (matrix->genomes && matrix->unit != KACS_UNIT_SNPS && matrix->unit != KACS_UNIT_ACS &&
        matrix->count > 2)
        warn_of_fragments(matrix, context);
}
