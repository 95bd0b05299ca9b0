/* Which of two rates explains some aligned sites better. */
#ifndef KACS_ALIGN_LIKELIHOOD_H
#define KACS_ALIGN_LIKELIHOOD_H

#include "seq/text.h"

#include <math.h>

typedef struct kacs_site_count {
    uint32_t differences;
    uint32_t sites;
} kacs_site_count;

static inline double kacs_site_share(kacs_site_count count)
{
    return count.sites ? (double)count.differences / count.sites : 0;
}

/* The logarithm of the factor by which the sites are likelier at a `share` of differences than as
 * unrelated DNA, whose letters agree with the chance `collision`. */
static inline double kacs_log_odds(kacs_site_count count, double share, double collision)
{
    const uint32_t agreeing = count.sites - count.differences;
    return (agreeing ? agreeing * log((1 - share) / collision) : 0) +
           (count.differences ? count.differences * log(share / (1 - collision)) : 0);
}

/* Whether the sites agree more than unrelated DNA does in one of some 10,000 tries. Over many sites
 * the least bias would do that, so they must also exceed chance by a clear margin. */
static inline bool kacs_is_homologous(kacs_site_count count, double collision)
{
    const double least_log_odds = 7;
    const double margin = 0.1;
    const double share = kacs_site_share(count);
    return share < 1 - collision - margin &&
           kacs_log_odds(count, share, collision) >= least_log_odds;
}

/* Adds some of the 64 letters from x[i] on, each set against those a few codons further. They agree
 * as often as those of unrelated DNA would that has the same local composition and codon usage. */
static inline void kacs_add_background(kacs_site_count *background, const kacs_text *x, int64_t i,
                                       uint64_t letters)
{
    for (int lag = 3; lag <= 9; lag += 3) {
        background->differences +=
            (uint32_t)kacs_popcount(kacs_text_mismatches(x, i, x, i + lag) & letters);
        background->sites += (uint32_t)kacs_popcount(letters);
    }
}

/* The chance that unrelated letters agree there, and no less than that of the whole genome. */
static inline double kacs_local_collision(kacs_site_count background, double collision)
{
    return fmax(1 - kacs_site_share(background), collision);
}

enum {
    KACS_SHARE_STEPS = 1024
};

/* The share of differences that is as likely at this `share` as in unrelated DNA. It is rounded up
 * to one of KACS_SHARE_STEPS steps, so that the last bit of a logarithm decides nothing. */
static inline double kacs_break_even(double share, double collision)
{
    const double agreeing = log((1 - share) / collision);
    return ceil(KACS_SHARE_STEPS * agreeing / (agreeing + log((1 - collision) / share))) /
           KACS_SHARE_STEPS;
}

#endif
