/* Where two genomes differ, the one that agrees with the outgroup has the ancestral base. So the
 * SNPs between them tell how far along their path the root lies, and the path on which it lies
 * furthest passes through it. No other site of the outgroup counts, so its distance adds no noise.
 *
 * An outgroup may have made the same change itself, which draws the root towards long branches.
 * Each site is weighted so that this cancels out.
 *
 * Cost: one projection, and for each replicate O(1) for each genome and variable site. */
#include "compare/snps/root.h"

#include "compare/snps/steps.h"

#include <math.h>
#include <string.h>

static const double MOST_ERROR = 0.4; /* at a half, the outgroup would tell nothing */

enum {
    LEAST_KNOWN = 20 /* variable sites; a sample of fewer puts the root almost anywhere */
};

/* An outgroup that aligns only here and there has bases for just a sample of the variable sites. */
static bool knows_too_few(const char *bases, size_t count)
{
    size_t known = 0;
    for (size_t s = 0; s < count; s++)
        known += bases[s] != 'N';
    return known < LEAST_KNOWN && 2 * known < count;
}

static void estimate_errors(kacs_rooting *r, const kacs_projection *outgroup)
{
    double changed[KACS_DNA_LETTERS] = {0};
    for (size_t v = 0; v < outgroup->variants.count; v++)
        changed[kacs_variant_change(outgroup->variants.items[v])]++;
    const double kept =
        (double)kacs_projection_sites(outgroup, &r->snps->core) - (double)outgroup->variants.count;
    for (int change = 1; change < KACS_DNA_LETTERS; change++)
        r->errors[change] = fmin(changed[change] / fmax(kept + changed[change], 1), MOST_ERROR);
}

bool kacs_rooting_prepare(kacs_rooting *rooting, kacs_snp_run *run, const kacs_genome *outgroup)
{
    kacs_rooting *r = rooting;
    const kacs_snps *snps = run->snps;
    const size_t count = (size_t)snps->variable.count;
    *r = (kacs_rooting){snps, run->order[0], kacs_allocate(count, sizeof *r->sites),
                        .bases = kacs_allocate(count, 3)};
    for (size_t rank = snps->genomes->count; rank-- > 0;)
        r->first = kacs_snps_is_sound(snps, run->order[rank]) ? run->order[rank] : r->first;
    kacs_projection projection = {0};
    const bool ok = kacs_context_require(run->context, r->sites && r->bases) &&
                    kacs_align_outsider(run, outgroup, &projection);
    if (ok) {
        kacs_sites_list(&snps->variable, &(int64_t){0}, r->sites, count);
        kacs_snps_bases(snps, &projection, r->sites, count, r->bases);
        if (knows_too_few(r->bases, count))
            memset(r->bases, 'N', count);
        kacs_snps_bases(snps, &snps->projections[r->first], r->sites, count, r->bases + count);
        estimate_errors(r, &projection);
    }
    kacs_projection_free(&projection);
    return ok;
}

void kacs_rooting_free(kacs_rooting *rooting)
{
    free(rooting->sites);
    free(rooting->bases);
}

static unsigned code_of(char base)
{
    static const char bases[] = "ACGT";
    return (unsigned)(strchr(bases, base) - bases);
}

/* The SNPs between the first genome and another at which the outgroup has the base of either. */
typedef struct path {
    double snps;
    double derived; /* an estimate of those that arose on the first genome's side of the root */
} path;

static path path_to(const kacs_rooting *r, size_t genome, const uint8_t *weights)
{
    const size_t count = (size_t)r->snps->variable.count;
    const char *outgroup = r->bases;
    const char *first = outgroup + count;
    char *other = r->bases + 2 * count;
    kacs_snps_bases(r->snps, &r->snps->projections[genome], r->sites, count, other);
    path p = {0, 0};
    for (size_t s = 0; s < count; s++) {
        if (first[s] == other[s] || first[s] == 'N' || other[s] == 'N' ||
            (outgroup[s] != first[s] && outgroup[s] != other[s]))
            continue;
        const double error = r->errors[code_of(first[s]) ^ code_of(other[s])];
        const double weight = weights ? weights[s] : 1;
        p.snps += weight;
        p.derived += weight * ((outgroup[s] == other[s]) - error) / (1 - 2 * error);
    }
    return p;
}

kacs_root kacs_rooting_find(const kacs_rooting *rooting, const uint8_t *weights)
{
    const kacs_snps *snps = rooting->snps;
    const kacs_genome *genomes = snps->genomes->items;
    kacs_root root = {rooting->first, rooting->first, 0};
    double furthest = -INFINITY;
    for (size_t g = 0; g < snps->genomes->count; g++) {
        const path p = kacs_snps_is_sound(snps, g) ? path_to(rooting, g, weights) : (path){0, 0};
        if (p.snps > 0 &&
            (p.derived > furthest ||
             (p.derived == furthest && strcmp(genomes[g].name, genomes[root.to].name) < 0))) {
            root = (kacs_root){rooting->first, g, fmin(fmax(p.derived / p.snps, 0), 1)};
            furthest = p.derived;
        }
    }
    return root;
}
