/* Two halves of a virus share nothing, and are both close to the whole. So are two species to a bin
 * that mixes them. The other close relatives of the two tell which it is: most have both halves,
 * but few have both species.
 *
 * Cost: O(n / 64) for each missing pair. */
#include "tree/chimeras.h"

#include "core/memory.h"

enum {
    PLASMID_PARTS = 10 /* a host links its plasmid with other strains, and is no mixture for that */
};

/* Two whole genomes that are both so close to a third share enough to be measured. */
static const double CLOSE = KACS_FADING_DISTANCE / 2;

typedef struct jury {
    kacs_measured *measured;
    const kacs_matrix *matrix;
    uint64_t *close; /* [x][y], as the measured pairs */
} jury;

static void find_close(const jury *j, size_t x)
{
    for (size_t y = 0; y < x; y++)
        if (kacs_measured_has(j->measured, x, y) && kacs_matrix_distance(j->matrix, x, y) < CLOSE)
            kacs_mark_pair(j->close, j->measured->words, x, y);
}

static kacs_trust trust_in_links(const jury *j, size_t x, size_t y)
{
    const size_t words = j->measured->words;
    int64_t linking = 0;
    int64_t one_sided = 0;
    for (size_t w = 0; w < words; w++) {
        const uint64_t near_x = j->close[x * words + w];
        const uint64_t near_y = j->close[y * words + w];
        linking += kacs_popcount(near_x & near_y);
        one_sided += kacs_popcount((near_x & ~kacs_measured_row(j->measured, y)[w]) |
                                   (near_y & ~kacs_measured_row(j->measured, x)[w]));
    }
    if (linking <= one_sided)
        return KACS_CHIMERA;
    return linking == 1 ? KACS_SOLE_LINK : KACS_TRUSTED;
}

static void judge_links(const jury *j, size_t x, size_t y)
{
    const int64_t x_length = kacs_matrix_length(j->matrix, x);
    const int64_t y_length = kacs_matrix_length(j->matrix, y);
    if (PLASMID_PARTS * kacs_min(x_length, y_length) < kacs_max(x_length, y_length))
        return;
    const size_t words = j->measured->words;
    const kacs_trust trust = trust_in_links(j, x, y);
    for (size_t w = 0; w < words && trust != KACS_TRUSTED; w++) {
        uint64_t links = j->close[x * words + w] & j->close[y * words + w];
        for (; links; links &= links - 1) {
            const size_t a = 64 * w + (size_t)__builtin_ctzll(links);
            if (trust > j->measured->trust[a] && kacs_is_long_enough(j->matrix, a, x, y))
                j->measured->trust[a] = trust;
        }
    }
}

bool kacs_chimeras_find(kacs_measured *measured, const kacs_matrix *matrix, kacs_context *context)
{
    if (measured->missing == 0)
        return true;
    const size_t count = matrix->count;
    const jury j = {measured, matrix,
                    kacs_allocate_zeroed(count * measured->words, sizeof *j.close)};
    measured->trust = kacs_allocate_zeroed(count, sizeof *measured->trust);
    kacs_progress progress = {context, 0};
    /* SNPs are all on one reference, which leaves no room for a second species. */
    if (kacs_context_require(context, j.close && measured->trust) && !matrix->counts) {
        for (size_t x = 0;
             x < count && kacs_progress_step(&progress, KACS_PAIR_EFFORT * (int64_t)x); x++)
            find_close(&j, x);
        for (size_t x = 0;
             x < count && kacs_progress_step(&progress, (int64_t)(x * measured->words)); x++)
            for (size_t y = 0; y < x; y++)
                if (!kacs_measured_has(measured, x, y))
                    judge_links(&j, x, y);
    }
    free(j.close);
    return kacs_context_running(context);
}
