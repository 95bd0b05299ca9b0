/* The columns of the chains in windows, and which of them are sites of true homologues. A stripe
 * is up to 64 columns of a run without gaps. An island is a stretch of a chain that is far more
 * diverged than the pair. */
#ifndef KACS_ALIGN_WINDOWS_H
#define KACS_ALIGN_WINDOWS_H

#include "align/likelihood.h"

/* Up to 64 columns of a run, from x[start] on. A column that is left out has neither bit. */
typedef struct kacs_stripe {
    uint64_t sites;
    uint64_t differ;
    uint32_t start;
    uint8_t site_count; /* of those two words */
    uint8_t difference_count;
    uint8_t window_sites; /* the same of the window that it belongs to */
    uint8_t window_differences;
} kacs_stripe;

static inline void kacs_stripe_set(kacs_stripe *stripe, uint64_t sites, uint64_t differ)
{
    stripe->sites = sites;
    stripe->differ = differ & sites;
    stripe->site_count = sites == UINT64_MAX ? 64 : (uint8_t)kacs_popcount(sites);
    stripe->difference_count = (uint8_t)kacs_popcount(differ & sites);
}

static inline void kacs_stripe_keep(kacs_stripe *stripe, uint64_t columns)
{
    kacs_stripe_set(stripe, stripe->sites & columns, stripe->differ);
}

kacs_site_count kacs_stripes_count(const kacs_stripe *stripes, size_t count);

/* The stripes of one chain, in order. */
typedef struct kacs_striped_chain {
    const kacs_text *x;
    kacs_stripe *stripes;
    size_t count;
    bool open_left; /* a segment ends there, so the homology may go on unseen */
    bool open_right;
} kacs_striped_chain;

/* Sets the windows of one chain's stripes. */
void kacs_windows_form(kacs_stripe *stripes, size_t count);

/* From the stripes of all chains, the share of differences above which a window is diverged:
 * unrelated DNA explains it better than the rest of the pair does. */
double kacs_windows_bar(const kacs_stripe *stripes, size_t count, double collision);

/* Leaves out the diverged windows of a chain, but for those of homologous islands. */
void kacs_windows_filter(const kacs_striped_chain *chain, double bar, double collision);

#endif
