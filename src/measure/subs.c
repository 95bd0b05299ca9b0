/* Substitutions per site: Jukes and Cantor's distance for the differences among homologous sites.
 */
#include "measure/site_engine.h"

#include <math.h>

enum {
    /* Of the shorter genome, that a measurable pair shares. Unrelated bacteria share about 1%, in
     * their slowest genes. */
    LEAST_PERCENT = 2
};

/* The direction that the distance rests on. A wrong copy of a repeat can only add differences, so
 * it is the one with the smaller share of them. */
static kacs_site_count better_count(const kacs_comparison *pair)
{
    const kacs_site_count a = kacs_site_count_of(&pair->xy);
    const kacs_site_count b = kacs_site_count_of(&pair->yx);
    const uint64_t a_share = (uint64_t)a.differences * b.sites;
    const uint64_t b_share = (uint64_t)b.differences * a.sites;
    return a_share < b_share || (a_share == b_share && a.sites > b.sites) ? a : b;
}

static double share_of(kacs_site_count count)
{
    return count.sites ? (double)count.differences / count.sites : 0;
}

static double distance(const kacs_comparison *pair, int replicate)
{
    const kacs_site_count count = better_count(pair);
    const int64_t shorter = kacs_min(pair->xy.genome->text.length, pair->yx.genome->text.length);
    if ((int64_t)count.sites * 100 < shorter * LEAST_PERCENT)
        return KACS_SUBS_CEILING;
    double share = share_of(count);
    /* A replicate scales the share by its change in both directions, whose classes err apart. */
    if (replicate != KACS_NO_REPLICATE && share > 0)
        share *=
            ((double)pair->xy.cell.means[replicate] + pair->yx.cell.means[replicate]) /
            (share_of(kacs_site_count_of(&pair->xy)) + share_of(kacs_site_count_of(&pair->yx)));
    return share > 0 ? fmin(-0.75 * log1p(-fmin(share, 0.7) / 0.75), KACS_SUBS_CEILING) : 0;
}

static double differences(const kacs_comparison *pair)
{
    return better_count(pair).differences;
}

static double sites(const kacs_comparison *pair)
{
    return better_count(pair).sites;
}

static double covered_x(const kacs_comparison *pair)
{
    return kacs_site_count_of(&pair->xy).sites / (double)pair->xy.genome->text.length;
}

static double covered_y(const kacs_comparison *pair)
{
    return kacs_site_count_of(&pair->yx).sites / (double)pair->yx.genome->text.length;
}

static double ani(const kacs_comparison *pair)
{
    return distance(pair, KACS_NO_REPLICATE) < KACS_SUBS_CEILING
               ? 100 * (1 - share_of(better_count(pair)))
               : NAN;
}

static const kacs_column columns[] = {
    {"differences", 0, differences},
    {"sites", 0, sites},
    {"covered_x", 6, covered_x},
    {"covered_y", 6, covered_y},
    {"ani", 6, ani}, /* enough decimals to show one difference in 100 million sites */
    {0},
};

/* In one order only, since it holds for both. */
static bool is_capped(const kacs_comparison *pair, const kacs_options *options)
{
    (void)options;
    return pair->xy.genome < pair->yx.genome &&
           distance(pair, KACS_NO_REPLICATE) >= KACS_SUBS_CEILING;
}

static void warn_of_cap(const kacs_comparison *pair, const kacs_options *options)
{
    kacs_say(options, KACS_LEVEL_WARNING,
             "'%.200s' and '%.200s' have too little homology; their distance is set to %g",
             pair->xy.genome->name, pair->yx.genome->name, KACS_SUBS_CEILING);
}

static const kacs_caveat caveats[] = {
    {is_capped, warn_of_cap, .once = false},
    {0},
};

const kacs_measure kacs_subs_measure = {.name = "subs",
                                        .title = "substitutions per site",
                                        .engine = &kacs_site_engine,
                                        .distance = distance,
                                        .columns = columns,
                                        .caveats = caveats};
