/* The first rounds align each genome with the few that may be its nearest. Each later one clusters
 * what is known, and aligns some of the open pairs: those that could still change the result, and
 * that the sketches do not rule out. The rounds grow, so there are few of them.
 *
 * Invariant: once no pair is open, single linkage gives the clusters of all pairs, and no two
 * representatives are within the limit. Neither depends on the order of the input.
 * Cost: a few alignments for each genome, where the limit parts species. Within one, the sketches
 * rule out little, and most pairs between its clusters are aligned. */
#include "cluster/rounds.h"

#include "cluster/leaders.h"
#include "compare/measure.h"
#include "compare/snps/samples.h"
#include "compare/subs.h"
#include "core/budget.h"

#include <string.h>

enum {
    /* For its nearest one, each genome is aligned with the NEIGHBOURS that look nearest. Then, so
     * many times, it asks the nearest ASKED of those that it knows for their nearest FRIENDS. */
    NEIGHBOURS = 4,
    ASKING_ROUNDS = 2,
    ASKED = 2,
    FRIENDS = 8,

    NEAR_LEADERS = 2, /* that are aligned with each genome, for its nearest representative */
    GROWTH = 4        /* of the width, from round to round */
};

typedef struct rounds {
    kacs_clusters *clusters;
    kacs_comparing *comparing;
    kacs_context *context;
    kacs_progress progress;
    kacs_samples samples;
    kacs_screen screen;
    kacs_evidence evidence;
    kacs_pair_list pairs; /* to be aligned next */
    size_t width;         /* how many of them a genome or a cluster may ask for */
    double done;          /* share of the work; each round is taken for half of the rest */
    size_t *labels;       /* [genome]: its cluster so far */
} rounds;

static bool align_pairs(rounds *r)
{
    const double part = (1 - r->done) / 2;
    kacs_context_begin_part(r->context, r->done, part);
    const bool ok = kacs_measure_extend(r->comparing->matrix, &r->comparing->params, &r->evidence,
                                        &r->pairs, r->context);
    r->done += part;
    kacs_context_begin_part(r->context, r->done, 0);
    return ok;
}

static bool is_unknown(const void *data, size_t x, size_t y)
{
    const rounds *r = data;
    return kacs_matrix_find(r->comparing->matrix, x, y) == KACS_NOT_SELECTED;
}

static bool is_open_link(const void *data, size_t x, size_t y)
{
    const rounds *r = data;
    return r->labels[x] != r->labels[y] && is_unknown(r, x, y);
}

/* Lists the pairs that a query finds, and returns their number. */
static size_t ask(rounds *r, kacs_screen_query query)
{
    query.data = r;
    const size_t count = kacs_screen_find(&r->screen, query, &r->progress);
    for (size_t n = 0; n < count; n++)
        kacs_context_require(r->context,
                             kacs_pair_list_add(&r->pairs, query.genome, r->screen.found[n]));
    return count;
}

static bool add_to_screen(rounds *r, size_t genome)
{
    return kacs_context_require(r->context, kacs_screen_add(&r->screen, genome));
}

static bool ask_for_neighbours(rounds *r, const uint32_t *order)
{
    const size_t count = r->samples.genomes->count;
    for (size_t n = 0; n < count && add_to_screen(r, order[n]); n++)
        continue;
    for (size_t x = 0; x < count && kacs_context_running(r->context); x++)
        ask(r, (kacs_screen_query){x, NEIGHBOURS, .any_relative = true});
    return kacs_context_running(r->context);
}

/* ---- The nearest neighbours ---- */

/* The nearest genomes that one is aligned with, the nearest first. Returns their number. */
static size_t list_friends(const rounds *r, size_t x, uint32_t friends[FRIENDS + 1])
{
    const kacs_criterion *criterion = &r->clusters->criterion;
    const kacs_partners row = kacs_selection_row(&criterion->matrix->selection, x);
    double distances[FRIENDS + 1];
    size_t count = 0;
    for (size_t n = row.first; n < row.end; n++) {
        const size_t y = kacs_partner(row, n);
        const double distance = y == x ? INFINITY : kacs_criterion_distance(criterion, x, y);
        if (isinf(distance))
            continue;
        size_t place = count;
        for (; place > 0 && (distances[place - 1] > distance ||
                             (distances[place - 1] == distance &&
                              kacs_matrix_wins_tie(criterion->matrix, y, friends[place - 1])));
             place--) {
            distances[place] = distances[place - 1];
            friends[place] = friends[place - 1];
        }
        distances[place] = distance;
        friends[place] = (uint32_t)y;
        count += count < FRIENDS;
    }
    return count;
}

/* Sketches rank close strains poorly, but the nearest genome is as a rule among the nearest of one
 * that is near. */
static bool ask_around(rounds *r)
{
    for (size_t x = 0; x < r->clusters->matrix->count &&
                       kacs_criterion_step(&r->clusters->criterion, x, &r->progress);
         x++) {
        uint32_t own[FRIENDS + 1];
        uint32_t theirs[FRIENDS + 1];
        const size_t count = list_friends(r, x, own);
        for (size_t m = 0; m < count && m < ASKED; m++)
            for (size_t n = list_friends(r, own[m], theirs); n-- > 0;)
                if (theirs[n] != x && is_unknown(r, x, theirs[n]))
                    kacs_context_require(r->context, kacs_pair_list_add(&r->pairs, x, theirs[n]));
    }
    return kacs_context_running(r->context);
}

static bool find_nearest(rounds *r)
{
    bool ok = align_pairs(r);
    for (int n = 0; n < ASKING_ROUNDS && ok && (ok = ask_around(r)) && r->pairs.count > 0; n++)
        ok = align_pairs(r);
    return ok;
}

/* ---- Single linkage, and those that divide its clusters ---- */

/* A pair within one cluster can change nothing. */
static bool ask_for_links(rounds *r, const uint32_t *order)
{
    kacs_clusters *c = r->clusters;
    const size_t count = c->matrix->count;
    size_t *asked = kacs_allocate_zeroed(count, sizeof *asked); /* by each cluster */
    bool ok = kacs_context_require(r->context, asked != NULL) && kacs_clusters_link(c, r->context);
    for (size_t n = 0; ok && n < count; n++)
        r->labels[c->taxa[n].number] = c->taxa[n].leader;
    for (const uint32_t *x = order; ok && c->count > 1 && x < order + count; x++) {
        size_t *own = &asked[r->labels[*x]];
        if (*own < r->width)
            *own += ask(r, (kacs_screen_query){*x, r->width - *own, .wants = is_open_link});
        ok = kacs_context_running(r->context);
    }
    free(asked);
    return ok;
}

static bool ask_within_clusters(rounds *r)
{
    const kacs_clusters *c = r->clusters;
    size_t pairs = 0;
    for (size_t n = 0; n < c->count; n++)
        pairs += kacs_triangle_size(c->items[n].group.count);
    const int64_t bytes = (int64_t)(2 * pairs * sizeof *r->pairs.items);
    bool ok = kacs_budget_fits(r->context, bytes) ||
              kacs_budget_refuse(r->context, bytes, "use single linkage",
                                 "for the genomes that are linked, this linkage needs");
    for (const kacs_cluster *item = c->items; ok && item < c->items + c->count; item++)
        for (size_t x = 0; ok && x < item->group.count; x++)
            for (size_t y = 0; ok && y < x; y++)
                ok = kacs_context_require(
                    r->context, kacs_pair_list_add(&r->pairs, item->group.members[x].number,
                                                   item->group.members[y].number));
    return ok;
}

static bool link_in_rounds(rounds *r, const uint32_t *order)
{
    r->labels = kacs_allocate(r->clusters->matrix->count, sizeof *r->labels);
    bool ok = kacs_context_require(r->context, r->labels != NULL);
    for (; ok && (ok = ask_for_links(r, order)) && r->pairs.count > 0; r->width *= GROWTH)
        ok = align_pairs(r);
    return ok && (r->clusters->criterion.linkage == KACS_LINKAGE_SINGLE ||
                  (ask_within_clusters(r) && align_pairs(r)));
}

/* ---- Representatives ---- */

/* The screen gets the leaders. A genome with only a few open pairs is taken for one meanwhile, so
 * that a round can find several among relatives. */
static bool ask_for_leaders(rounds *r, const uint32_t *turns, bool *is_leader)
{
    const kacs_criterion *criterion = &r->clusters->criterion;
    const size_t count = criterion->matrix->count;
    memset(is_leader, 0, count * sizeof *is_leader);
    kacs_markers_clear(&r->screen.index);
    for (const uint32_t *x = turns; x < turns + count && kacs_context_running(r->context); x++) {
        is_leader[*x] = kacs_nearest_leader(criterion, is_leader, *x) == *x &&
                        ask(r, (kacs_screen_query){*x, r->width, .wants = is_unknown}) < r->width &&
                        add_to_screen(r, *x);
        kacs_criterion_step(criterion, *x, &r->progress);
    }
    return kacs_context_running(r->context);
}

static bool ask_for_nearer_leaders(rounds *r, const bool *is_leader)
{
    for (size_t x = 0; x < r->clusters->matrix->count && kacs_context_running(r->context); x++)
        if (!is_leader[x])
            ask(r, (kacs_screen_query){x, .most = NEAR_LEADERS});
    return kacs_context_running(r->context);
}

/* The turns are fixed once, since a pair that is aligned for one order is of no use to another. */
static bool lead_in_rounds(rounds *r)
{
    kacs_clusters *c = r->clusters;
    const kacs_taxonomy *taxonomy = &r->samples.taxonomy;
    for (const kacs_species *s = taxonomy->species; s < taxonomy->species + taxonomy->count; s++)
        for (const uint32_t *x = s->members; x < s->members + s->count; x++)
            c->taxa[*x] = (kacs_taxon){*x, *s->members, c->matrix->names[*x]};
    kacs_clusters_gather(c);
    bool *is_leader = kacs_allocate(c->matrix->count, sizeof *is_leader);
    bool ok = kacs_context_require(r->context, is_leader != NULL) &&
              (c->turns = kacs_leaders_order(c, r->context)) != NULL;
    for (; ok && (ok = ask_for_leaders(r, c->turns, is_leader)) && r->pairs.count > 0;
         r->width *= 2)
        ok = align_pairs(r);
    ok = ok && ask_for_nearer_leaders(r, is_leader) && align_pairs(r);
    free(is_leader);
    return ok;
}

/* ---- All rounds ---- */

static bool open_screen(rounds *r)
{
    const kacs_criterion *criterion = &r->clusters->criterion;
    const kacs_closeness closeness = {criterion->by_ani ? criterion->limit / 100
                                                        : kacs_subs_share(criterion->limit),
                                      KACS_LEAST_SHARED_PERCENT / 100.0};
    return kacs_context_require(
        r->context,
        kacs_screen_init(&r->screen, r->samples.genomes, r->samples.taxonomy.sketches, closeness));
}

static bool forecast_round(rounds *r, kacs_forecast *forecast)
{
    kacs_matrix *matrix = r->comparing->matrix;
    kacs_selection_free(&matrix->selection);
    return kacs_context_require(r->context, kacs_selection_list(&matrix->selection, r->pairs.items,
                                                                r->pairs.count, NULL) == KACS_OK) &&
           kacs_measure_fill(matrix, &r->comparing->params, forecast, r->context);
}

static bool run_rounds(rounds *r, const uint32_t *order)
{
    kacs_clusters *c = r->clusters;
    kacs_matrix *matrix = r->comparing->matrix;
    if (!kacs_samples_judge(&r->samples, NULL, NULL, r->context))
        return false;
    c->criterion.verdicts = r->comparing->params.verdicts = matrix->verdicts = r->samples.verdicts;
    r->samples.verdicts = NULL;
    c->criterion.sketches = r->samples.taxonomy.sketches;
    const bool ok =
        find_nearest(r) &&
        (c->criterion.linkage == KACS_LINKAGE_REPRESENTATIVE ? lead_in_rounds(r)
                                                             : link_in_rounds(r, order)) &&
        kacs_measure_warn(matrix, &r->comparing->params, &r->evidence, r->context) &&
        kacs_clusters_fill(c, r->comparing->options.previous, r->context);
    c->criterion.sketches = NULL;
    return ok;
}

bool kacs_clusters_in_rounds(kacs_clusters *clusters, kacs_comparing *comparing,
                             kacs_forecast *forecast)
{
    kacs_context *context = &comparing->context;
    kacs_matrix *matrix = comparing->matrix;
    rounds r = {clusters, comparing, context, {context, 0}, .width = 1};
    matrix->reach.is_screened = true;
    uint32_t *order = kacs_genomes_by_digest(matrix->genomes);
    /* A round of no pairs gives the table its unit and its columns. */
    if (kacs_context_require(context, order != NULL) && align_pairs(&r) &&
        kacs_criterion_of(matrix, &comparing->options, &clusters->criterion, context) &&
        kacs_samples_group(&r.samples, matrix->genomes, comparing->options.strand, context) &&
        open_screen(&r) && ask_for_neighbours(&r, order))
        (void)(forecast ? forecast_round(&r, forecast) : run_rounds(&r, order));
    free(order);
    free(r.pairs.items);
    free(r.labels);
    kacs_evidence_free(&r.evidence);
    kacs_screen_free(&r.screen);
    kacs_samples_free(&r.samples);
    return kacs_context_running(context);
}
