#include "compare/sites.h"

enum {
    RECENT_PERCENT = 10 /* of the sites; the distance is then too small by as much */
};

static const double OTHER_SPECIES = 0.05; /* the share of differences; strains trade much DNA */

/* A wrong copy of a repeat can only add differences, so it is the one with the smaller share. */
kacs_site_count kacs_sites_of(const kacs_comparison *pair)
{
    const kacs_site_count a = kacs_site_count_of(*pair->xy.cell.record);
    const kacs_site_count b = kacs_site_count_of(*pair->yx.cell.record);
    const uint64_t a_share = (uint64_t)a.differences * b.sites;
    const uint64_t b_share = (uint64_t)b.differences * a.sites;
    return a_share < b_share || (a_share == b_share && a.sites > b.sites) ? a : b;
}

double kacs_sites_covered(const kacs_comparison *pair)
{
    return kacs_sites_of(pair).sites /
           (double)kacs_min(pair->xy.genome->text.length, pair->yx.genome->text.length);
}

/* Relatives share the less the more they differ. What is much closer than its share suggests is a
 * plasmid, a phage or contamination, and says nothing of the genomes. */
double kacs_sites_least_covered(const kacs_compare_params *params, double share, double distant)
{
    if (params->min_covered >= 0)
        return params->min_covered;
    return share >= distant
               ? KACS_COVERED_IF_DISTANT
               : KACS_COVERED_IF_EQUAL -
                     (KACS_COVERED_IF_EQUAL - KACS_COVERED_IF_DISTANT) * share / distant;
}

bool kacs_sites_suffice(const kacs_comparison *pair, double distant, double greatest)
{
    const kacs_site_count count = kacs_sites_of(pair);
    const double share = kacs_site_share(count);
    return count.sites > 0 && share < greatest &&
           kacs_sites_covered(pair) >= kacs_sites_least_covered(pair->params, share, distant);
}

/* A replicate scales the share by its change in both directions, whose classes err apart. */
double kacs_sites_share(const kacs_comparison *pair, int replicate)
{
    const double share = kacs_site_share(kacs_sites_of(pair));
    if (replicate == KACS_NO_REPLICATE || !(share > 0))
        return share;
    return share * (((double)pair->xy.cell.means[replicate] + pair->yx.cell.means[replicate]) /
                    (kacs_site_share(kacs_site_count_of(*pair->xy.cell.record)) +
                     kacs_site_share(kacs_site_count_of(*pair->yx.cell.record))));
}

void kacs_sites_fill_details(const kacs_comparison *pair, kacs_matrix *matrix, size_t number)
{
    const kacs_site_count count = kacs_sites_of(pair);
    matrix->sites[number] = (kacs_pair_sites){count.differences, count.sites,
                                              kacs_site_count_of(*pair->xy.cell.record).sites,
                                              kacs_site_count_of(*pair->yx.cell.record).sites};
}

double kacs_sites_recent(const kacs_comparison *pair)
{
    const int64_t percent = kacs_max(kacs_qc_metric(&pair->xy, KACS_QC_RECENT),
                                     kacs_qc_metric(&pair->yx, KACS_QC_RECENT));
    return percent >= RECENT_PERCENT && kacs_site_share(kacs_sites_of(pair)) >= OTHER_SPECIES
               ? (double)percent
               : 0;
}
