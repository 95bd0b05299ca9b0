/* A search goes from the species down:
 *
 *   1. the query's markers find the species that it may be of;
 *   2. it is placed among those as a newcomer would be, which gives its SNPs and its lineage;
 *   3. if that has too few genomes, the nearest of the others are found by aligning them;
 *   4. if those are too few as well, more distant species are tried;
 *   5. each hit is aligned with the query in both directions, for its ANI.
 *
 * Invariant: the values of a hit are those that `subs` and `snps` give for the pair.
 * Cost: linear in the query's species, and a few alignments. */
#include "placement/search.h"

#include "compare/nearest.h"
#include "compare/snps/lineages.h"
#include "compare/snps/samples.h"
#include "pairs/write/neighbours.h"
#include "placement/relatives.h"

#include <string.h>

enum {
    QUERY = 0, /* its number among the relatives */

    /* Below an ANI of about 80%, two genomes may share no marker. If a database has only so many
     * species, one genome of each is aligned all the same. */
    FEW_SPECIES = 256
};

/* The count on the species' reference sees only the shared sites outside repeats. The share of
 * differences of the whole pair is no less than this part of that. */
static const double OF_COUNTED_SHARE = 0.85;

/* What is known of a genome beside the query. */
typedef struct fact {
    double snps;     /* NaN if there is no count */
    double cautious; /* by which it is ranked; NaN unless it is a hit in the query's lineage */
    double share;    /* of the sites of the species' reference, at which the two differ */
    bool is_doubtful;

    /* For ties: the differences that were set aside, and the sites that it has. */
    uint32_t imports;
    int64_t sites;
} fact;

typedef struct searcher {
    kacs_context *context;
    kacs_compare_params params;
    size_t wanted;
    kacs_relatives relatives;
    kacs_samples samples;
    const kacs_snp_run *run; /* whose counts come in */
    bool on_species;

    /* Each has room for all the relatives. */
    fact *facts;
    kacs_candidate *candidates;
    uint32_t *ranking; /* the query, and then its hits */
    size_t ranked;
    kacs_matrix *table; /* of the query and some genomes, */
    uint32_t *aligned;  /* which are these */
} searcher;

static bool make_room(searcher *s, size_t known)
{
    const size_t count = s->relatives.genomes.count;
    size_t rooms[4] = {0};
    if (!kacs_context_require(s->context, KACS_RESERVE(s->facts, rooms[0], count) &&
                                              KACS_RESERVE(s->candidates, rooms[1], count) &&
                                              KACS_RESERVE(s->ranking, rooms[2], count) &&
                                              KACS_RESERVE(s->aligned, rooms[3], count)))
        return false;
    for (size_t g = known; g < count; g++)
        s->facts[g] = (fact){NAN, NAN, .is_doubtful = s->relatives.genomes.items[g].stored.is_bad};
    return true;
}

/* ---- The SNPs ---- */

/* The query is the first of any run, and so the one partner of each row. */
static void take_count(void *data, const kacs_count_row *row)
{
    const searcher *s = data;
    fact *f = &s->facts[s->run->members[row->genome]];
    if (row->count == 0)
        return;
    f->snps = row->counts[0] == KACS_NO_COUNT ? (double)NAN : row->counts[0];
    const int64_t *sites = s->run->snps->site_counts;
    f->imports = row->imports ? row->imports[0] : 0;
    f->sites = sites[row->genome];
    if (s->on_species && !isnan(f->snps))
        f->share = f->snps / (double)kacs_max(kacs_min(sites[0], sites[row->genome]), 1);
}

static bool count_lineage(void *data, const kacs_lineage *lineage, kacs_snp_run *run,
                          const kacs_genome *reference)
{
    searcher *s = data;
    s->run = run;
    s->on_species = false;
    for (size_t n = 1; n < lineage->count; n++)
        s->facts[lineage->members[n]].cautious = 0;
    return !kacs_snp_run_is_on(run, reference) ||
           kacs_own_counts(run, true, (kacs_count_sink){1, take_count, s});
}

static bool count_species(void *data, kacs_snp_run *run, size_t species)
{
    (void)species;
    searcher *s = data;
    if (run->members[0] != QUERY)
        return true;
    s->run = run;
    s->on_species = true;
    for (size_t g = 0; g < run->snps->genomes->count; g++)
        s->facts[run->members[g]].is_doubtful = !kacs_snps_is_sound(run->snps, g);
    kacs_lineages lineages;
    const bool ok =
        kacs_lineages_find(&lineages, run, (kacs_count_sink){1, take_count, s}) &&
        kacs_lineages_align(&lineages, kacs_samples_all(&s->samples), 1, count_lineage, s);
    kacs_lineages_free(&lineages);
    return ok;
}

static bool is_copy(const searcher *s, uint32_t genome)
{
    const kacs_genome *items = s->relatives.genomes.items;
    return kacs_digests_agree(&items[genome].digest, &items[QUERY].digest);
}

static int fewest_snps_first(const void *first, const void *second, void *data)
{
    const searcher *s = data;
    const uint32_t x = *(const uint32_t *)first;
    const uint32_t y = *(const uint32_t *)second;
    const fact *a = &s->facts[x];
    const fact *b = &s->facts[y];
    if (is_copy(s, x) != is_copy(s, y))
        return is_copy(s, x) ? -1 : 1;
    if (a->cautious != b->cautious)
        return a->cautious < b->cautious ? -1 : 1;
    if (a->is_doubtful != b->is_doubtful)
        return a->is_doubtful - b->is_doubtful;
    if (a->imports != b->imports)
        return a->imports < b->imports ? -1 : 1;
    if (a->sites != b->sites)
        return a->sites > b->sites ? -1 : 1;
    return strcmp(s->relatives.genomes.items[x].name, s->relatives.genomes.items[y].name);
}

/* Keeps as many as are wanted, and beyond those only a first sound one. */
static void rank_lineage(searcher *s)
{
    const kacs_verdict *verdicts = s->samples.verdicts;
    s->ranking[QUERY] = QUERY;
    s->ranked = 1;
    for (uint32_t g = 1; g < s->relatives.genomes.count; g++) {
        fact *f = &s->facts[g];
        f->is_doubtful |= verdicts[g].status != KACS_SAMPLE_OK;
        f->cautious =
            isnan(f->cautious) ? NAN : kacs_cautious_count(verdicts, &verdicts[g], f->snps);
        if (!isnan(f->cautious))
            s->ranking[s->ranked++] = g;
    }
    qsort_r(s->ranking + 1, s->ranked - 1, sizeof *s->ranking, fewest_snps_first, s);
    size_t kept = 1;
    bool has_sound = false;
    for (size_t n = 1; n < s->ranked; n++) {
        const bool is_sound = !s->facts[s->ranking[n]].is_doubtful;
        if (kept <= s->wanted || (is_sound && !has_sound))
            s->ranking[kept++] = s->ranking[n];
        has_sound |= is_sound;
    }
    s->ranked = kept;
}

static bool place_query(searcher *s, const kacs_sketch *sketch)
{
    kacs_context *context = s->context;
    kacs_ids species = {0};
    bool ok = kacs_species_marked(s->relatives.database, sketch, KACS_SPECIES_MARKERS, &species,
                                  context) &&
              kacs_relatives_add_species(&s->relatives, &species, context) && make_room(s, 0) &&
              kacs_samples_group(&s->samples, &s->relatives.genomes, KACS_STRAND_BOTH, context);
    free(species.items);
    s->samples.leading = 1;
    if ((ok = ok && kacs_samples_judge(&s->samples, count_species, s, context)))
        rank_lineage(s);
    return ok;
}

/* ---- The ANI ---- */

static size_t count_sound(const searcher *s)
{
    size_t count = 0;
    for (size_t n = 1; n < s->ranked; n++)
        count += !s->facts[s->ranking[n]].is_doubtful;
    return count;
}

static bool screen(const searcher *s, const kacs_sketch *sketches, size_t wanted,
                   kacs_candidate *candidates, size_t *count)
{
    const kacs_nearest_request request = {
        &s->relatives.genomes, sketches, QUERY, wanted, 1, &s->params};
    return kacs_nearest_screen(&request, candidates, count, s->context);
}

/* Aligns the query with the hits so far and some candidates, and puts the candidates that prove to
 * be hits after those. Returns how many of them are more than a mere part. */
static size_t rank_by_ani(searcher *s, size_t count)
{
    const size_t before = s->ranked;
    memcpy(s->aligned, s->ranking, before * sizeof *s->aligned);
    for (size_t n = 0; n < count; n++)
        s->aligned[before + n] = (uint32_t)s->candidates[n].genome;
    kacs_matrix_free(s->table);
    s->table = NULL;
    if (before + count < 2)
        return 0;
    const kacs_level level = s->context->least_level;
    s->context->least_level = KACS_LEVEL_ERROR;
    s->table = kacs_compare_subset(&s->relatives.genomes, s->aligned,
                                   (kacs_selection){before + count, .queries = 1}, &s->params, NULL,
                                   s->context);
    kacs_neighbours hits = {0};
    size_t major = 0;
    if (s->table &&
        kacs_context_require(
            s->context,
            kacs_neighbours_init(&hits, s->table, (kacs_pair_filter){SIZE_MAX, -1}, s->context))) {
        const size_t listed = kacs_neighbours_list(&hits, QUERY);
        for (const kacs_neighbour *hit = hits.items; hit < hits.items + listed; hit++) {
            if (hit->genome >= before)
                s->ranking[s->ranked++] = s->aligned[hit->genome];
            major += hit->genome >= before && !hit->is_minor;
        }
    }
    s->context->least_level = level;
    kacs_neighbours_free(&hits);
    return major;
}

static size_t list_outsiders(const searcher *s)
{
    size_t count = 0;
    for (size_t g = 1; g < s->relatives.genomes.count; g++)
        if (isnan(s->facts[g].cautious))
            s->candidates[count++] =
                (kacs_candidate){g, OF_COUNTED_SHARE * s->facts[g].share, s->facts[g].is_doubtful};
    return count;
}

/* ---- Distant species ---- */

/* A plasmid has too few k-mers to show in the sketches of its hosts. */
static bool add_distant_species(searcher *s, const kacs_sketch *sketch)
{
    kacs_database *database = s->relatives.database;
    const int64_t length = s->relatives.genomes.items[QUERY].text.length;
    const size_t known = s->relatives.genomes.count;
    kacs_ids species = {0};
    bool ok = kacs_database_species(database, FEW_SPECIES + 1, &species, s->context);
    species.count = species.count > FEW_SPECIES ? 0 : species.count;
    ok = ok && kacs_species_marked(database, sketch, 1, &species, s->context) &&
         kacs_database_longer(database, KACS_FRAGMENT_PARTS * length, &species, s->context) &&
         kacs_relatives_add_species(&s->relatives, &species, s->context) && make_room(s, known);
    free(species.items);
    return ok;
}

/* The genomes of the species that starts at `first` and, by its place, the longest of them. */
static size_t find_longest(const kacs_genomes *genomes, size_t first, size_t *longest)
{
    const kacs_genome *items = genomes->items;
    size_t end = *longest = first;
    for (; end < genomes->count && items[end].stored.species == items[first].stored.species; end++)
        *longest = items[end].text.length > items[*longest].text.length ? end : *longest;
    return end - first;
}

/* One genome shows whether a species is related to the query at all, though not which of its
 * genomes carry a plasmid. Appends the candidates among the genomes from `first` on. */
static bool list_distant(const searcher *s, const kacs_sketch *sketches, size_t first,
                         size_t *count)
{
    const kacs_genomes *genomes = &s->relatives.genomes;
    kacs_candidate *leads = kacs_allocate(genomes->count, sizeof *leads);
    bool *is_related = kacs_allocate_zeroed(genomes->count, sizeof *is_related);
    bool ok = kacs_context_require(s->context, leads && is_related);
    size_t lead_count = 0;
    for (size_t g = first, size = 0, longest = 0; ok && g < genomes->count; g += size) {
        size = find_longest(genomes, g, &longest);
        is_related[longest] = size == 1 || kacs_is_fragment(genomes->items[QUERY].text.length,
                                                            genomes->items[longest].text.length);
        if (!is_related[longest])
            leads[lead_count++] = (kacs_candidate){.genome = longest};
    }
    ok = ok && screen(s, sketches, SIZE_MAX, leads, &lead_count);
    for (size_t n = 0; ok && n < lead_count; n++)
        is_related[leads[n].genome] = true;
    for (size_t g = first, size = 0, longest = 0; ok && g < genomes->count; g += size) {
        size = find_longest(genomes, g, &longest);
        for (size_t member = g; is_related[longest] && member < g + size; member++)
            s->candidates[(*count)++] = (kacs_candidate){member, 0, s->facts[member].is_doubtful};
    }
    free(leads);
    free(is_related);
    return ok;
}

/* The first `count` candidates are those that the near species gave. */
static void search_further(searcher *s, const kacs_sketch *sketch, size_t wanted, size_t count)
{
    const size_t known = s->relatives.genomes.count;
    if (!add_distant_species(s, sketch) || s->relatives.genomes.count == known)
        return;
    kacs_sketch *sketches = kacs_sketches_make(&s->relatives.genomes, 0, true, s->context);
    if (sketches && list_distant(s, sketches, known, &count) &&
        screen(s, sketches, wanted, s->candidates, &count)) {
        while (s->ranked > 1 && isnan(s->facts[s->ranking[s->ranked - 1]].cautious))
            s->ranked--;
        rank_by_ani(s, count);
    }
    kacs_sketches_free(sketches, s->relatives.genomes.count);
}

static bool find_hits(searcher *s, const kacs_sketch *sketch)
{
    if (!place_query(s, sketch))
        return false;
    const size_t in_lineage = s->ranked - 1;
    const size_t wanted = in_lineage < s->wanted ? s->wanted - in_lineage : count_sound(s) == 0;
    size_t count = wanted > 0 ? list_outsiders(s) : 0;
    if (screen(s, s->samples.taxonomy.sketches, wanted, s->candidates, &count) &&
        rank_by_ani(s, count) < wanted && kacs_context_running(s->context))
        search_further(s, sketch, wanted, count);
    return kacs_context_running(s->context);
}

/* ---- The rows ---- */

static size_t place_in_table(const searcher *s, uint32_t genome)
{
    size_t place = 1;
    while (s->aligned[place] != genome)
        place++;
    return place;
}

/* A bad sample may be nearest, but it is not what the query is, unless it is that very sample. */
static void put_whole_relative_first(const searcher *s)
{
    uint32_t *hits = s->ranking + 1;
    const size_t count = s->ranked - 1;
    size_t whole = 0;
    while (whole < count &&
           (s->facts[hits[whole]].is_doubtful ||
            !(kacs_matrix_covered(s->table, QUERY, place_in_table(s, hits[whole])) >=
              KACS_WHOLE_SHARE)))
        whole++;
    if (whole == count || !s->facts[*hits].is_doubtful || is_copy(s, *hits))
        return;
    const uint32_t first = hits[whole];
    memmove(hits + 1, hits, whole * sizeof *hits);
    *hits = first;
}

static bool append_rows(const searcher *s, size_t query, kacs_hits *hits)
{
    const size_t count = s->ranked - 1 < s->wanted ? s->ranked - 1 : s->wanted;
    if (!KACS_RESERVE(hits->rows, hits->room, hits->count + count + 1))
        return false;
    put_whole_relative_first(s);
    if (count == 0)
        hits->rows[hits->count++] = (kacs_hit_row){{query, NULL, NAN, NAN, NAN, NAN}, NULL};
    for (const uint32_t *g = s->ranking + 1; g <= s->ranking + count; g++) {
        const char *name = s->relatives.genomes.items[*g].name;
        const size_t y = place_in_table(s, *g);
        char *copy = kacs_copy_text(name, strlen(name));
        if (!copy)
            return false;
        hits->rows[hits->count++] =
            (kacs_hit_row){{query, copy, kacs_matrix_ani(s->table, QUERY, y),
                            kacs_matrix_covered(s->table, QUERY, y),
                            kacs_matrix_covered(s->table, y, QUERY), s->facts[*g].snps},
                           copy};
    }
    return true;
}

bool kacs_hits_append(kacs_database *database, size_t query, size_t wanted, kacs_hits *hits,
                      kacs_context *context)
{
    searcher s = {
        context,
        {kacs_method_of(KACS_DISTANCE_SUBS), .expects_strangers = true, .min_covered = -1},
        wanted,
        .relatives = {.database = database}};
    kacs_sketch *sketch =
        kacs_relatives_add_newcomer(&s.relatives, &hits->queries->items[query], context)
            ? kacs_sketches_make(&s.relatives.genomes, 0, true, context)
            : NULL;
    if (sketch && find_hits(&s, sketch))
        kacs_context_require(context, append_rows(&s, query, hits));
    kacs_sketches_free(sketch, 1);
    kacs_matrix_free(s.table);
    kacs_samples_free(&s.samples);
    kacs_relatives_free(&s.relatives);
    free(s.facts);
    free(s.candidates);
    free(s.ranking);
    free(s.aligned);
    return kacs_context_running(context);
}
