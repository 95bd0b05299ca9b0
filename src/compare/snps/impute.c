/* Filling the gaps of bad samples, for a tree.
 *
 * A sample that lacks a fifth of the sites lacks a fifth of its SNPs to every distant genome, and
 * a tree would draw it that far towards the root. So it is given the letters of its nearest sound
 * relatives. Where those differ among themselves, the gap stays.
 *
 * Invariant: no sound genome changes, and no letter speaks for one near relative against another.
 * Cost: one counting of all pairs, and O(PEERS) for each variable site in a bad sample's gaps. */
#include "compare/snps/steps.h"

#include "compare/snps/pair_counts.h"

#include <string.h>

enum {
    PEERS = 16,
    SLACK = 10, /* SNPs; a peer is within twice the count of the nearest, and so many more */
    SITES_AT_ONCE = 1024
};

typedef struct imputer {
    const kacs_snp_run *run;
    uint32_t *order; /* the sound genomes, and then the others */
    size_t sound;
    kacs_projection *filled; /* of the others */
} imputer;

/* Each is a count, and below it the place of that genome in the order. They ascend. */
typedef struct peers {
    uint64_t keys[PEERS + 1];
    size_t count;
} peers;

static peers find_peers(const uint32_t *counts, size_t sound)
{
    peers p = {.count = 0};
    for (size_t other = 0; other < sound; other++) {
        const uint64_t key = (uint64_t)counts[other] << 32 | other;
        size_t slot = p.count;
        for (; slot > 0 && p.keys[slot - 1] > key; slot--)
            p.keys[slot] = p.keys[slot - 1];
        p.keys[slot] = key;
        p.count += p.count < PEERS;
    }
    while (p.count > 1 && p.keys[p.count - 1] >> 32 > 2 * (p.keys[0] >> 32) + SLACK)
        p.count--;
    return p;
}

/* Replaces each N by the letter that all peers agree on, if they have any. */
static void fill_letters(const imputer *m, const peers *p, const uint32_t *sites, size_t count,
                         char *letters)
{
    const kacs_snps *snps = m->run->snps;
    char agreed[SITES_AT_ONCE] = {0};
    char theirs[SITES_AT_ONCE];
    for (const uint64_t *key = p->keys; key < p->keys + p->count; key++) {
        kacs_snps_bases(snps, &snps->projections[m->order[(uint32_t)*key]], sites, count, theirs);
        for (size_t s = 0; s < count; s++)
            if (theirs[s] != 'N')
                agreed[s] = (char)(!agreed[s] || agreed[s] == theirs[s] ? theirs[s] : 'N');
    }
    for (size_t s = 0; s < count; s++)
        if (letters[s] == 'N' && agreed[s])
            letters[s] = agreed[s];
}

/* False if memory ran out. */
static bool list_letter(kacs_projection *lists, const kacs_text *reference, uint32_t site,
                        char letter)
{
    static const char LETTERS[] = "ACGT";
    kacs_ranges *gaps = &lists->gaps;
    if (letter != 'N') {
        const unsigned code = (unsigned)(strchr(LETTERS, letter) - LETTERS);
        const unsigned change = code ^ kacs_text_letter(reference, site);
        return change == 0 || kacs_variants_append(&lists->variants, site << 2 | change);
    }
    if (!KACS_RESERVE(gaps->items, gaps->room, gaps->count + 1))
        return false;
    gaps->items[gaps->count++] = (kacs_range){site, site + 1};
    return true;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is kacs_counts_fn */
static void fill_genome(void *data, size_t row, uint32_t *counts, int worker)
{
    (void)worker;
    const imputer *m = data;
    const kacs_snps *snps = m->run->snps;
    if (row < m->sound)
        return;
    const peers p = find_peers(counts, m->sound);
    uint32_t sites[SITES_AT_ONCE];
    char letters[SITES_AT_ONCE];
    bool ok = true;
    for (int64_t position = 0; ok && position < snps->variable.bound;) {
        const size_t count = kacs_sites_list(&snps->variable, &position, sites, SITES_AT_ONCE);
        kacs_snps_bases(snps, &snps->projections[m->order[row]], sites, count, letters);
        if (memchr(letters, 'N', count))
            fill_letters(m, &p, sites, count, letters);
        for (size_t s = 0; ok && s < count; s++)
            ok = list_letter(&m->filled[row - m->sound], &snps->reference.text, sites[s],
                             letters[s]);
    }
    kacs_context_require(m->run->context, ok);
}

static size_t count_sound(const kacs_snps *snps)
{
    size_t sound = 0;
    for (size_t g = 0; g < snps->genomes->count; g++)
        sound += kacs_snps_is_sound(snps, g);
    return sound;
}

bool kacs_impute_is_needed(const kacs_snp_run *run)
{
    const size_t sound = count_sound(run->snps);
    return run->params.core < 0 && sound > 0 && sound < run->snps->genomes->count;
}

bool kacs_impute(const kacs_snp_run *run)
{
    const kacs_snps *snps = run->snps;
    const size_t count = snps->genomes->count;
    imputer m = {run, kacs_allocate(count, sizeof *m.order), count_sound(snps), NULL};
    m.filled = kacs_allocate_zeroed(count - m.sound, sizeof *m.filled);
    if (kacs_context_require(run->context, m.order && m.filled)) {
        for (size_t n = 0, sound = 0, bad = m.sound; n < count; n++)
            m.order[kacs_snps_is_sound(snps, run->order[n]) ? sound++ : bad++] = run->order[n];
        kacs_pair_counts(
            (kacs_pair_counting){
                {snps, .order = m.order}, run->settings.kernel, fill_genome, .data = &m},
            run->context);
        for (size_t row = m.sound; row < count; row++) {
            kacs_projection_free(&snps->projections[m.order[row]]);
            snps->projections[m.order[row]] = m.filled[row - m.sound];
        }
    }
    free(m.order);
    free(m.filled);
    return kacs_context_running(run->context);
}
