#include "compare/screening.h"

#include "compare/nearest.h"
#include "compare/subs.h"
#include "core/budget.h"

typedef struct screening {
    const kacs_matrix *matrix;
    const kacs_compare_params *params;
    kacs_context *context;
    double share; /* of differences, at most */
    kacs_sketch *sketches;
    kacs_pair_list pairs;
} screening;

static bool add_pair(screening *s, size_t x, size_t y)
{
    const int64_t bytes = (int64_t)(s->pairs.count * sizeof *s->pairs.items);
    return (kacs_budget_fits(s->context, 2 * bytes) ||
            kacs_budget_refuse(s->context, 2 * bytes, NULL,
                               "the close pairs of these genomes need at least")) &&
           kacs_context_require(s->context, kacs_pair_list_add(&s->pairs, x, y));
}

/* Each genome is held against those before it, or against the queries. */
static void list_close_pairs(screening *s)
{
    const kacs_genomes *genomes = s->matrix->genomes;
    const size_t queries = s->matrix->selection.queries;
    kacs_progress progress = {s->context, 0};
    kacs_screen screen;
    bool ok = kacs_context_require(
        s->context,
        kacs_screen_init(&screen, genomes, s->sketches, kacs_subs_closeness(s->params, s->share)));
    for (size_t x = 0; ok && x < genomes->count; x++) {
        const size_t count =
            x < queries
                ? 0
                : kacs_screen_find(&screen, (kacs_screen_query){x, .most = SIZE_MAX}, &progress);
        for (size_t n = 0; ok && n < count; n++)
            ok = add_pair(s, x, screen.found[n]);
        ok = ok && kacs_context_running(s->context) &&
             ((queries && x >= queries) ||
              kacs_context_require(s->context, kacs_screen_add(&screen, x)));
    }
    kacs_screen_free(&screen);
}

static void list_nearest(screening *s, size_t wanted)
{
    const kacs_genomes *genomes = s->matrix->genomes;
    const size_t queries = s->matrix->selection.queries;
    kacs_candidate *candidates = kacs_allocate(genomes->count, sizeof *candidates);
    bool ok = kacs_context_require(s->context, candidates != NULL);
    s->context->total = (double)queries;
    for (size_t query = 0; ok && query < queries; query++) {
        size_t count = genomes->count - queries;
        for (size_t n = 0; n < count; n++)
            candidates[n] = (kacs_candidate){.genome = queries + n};
        const kacs_nearest_request request = {genomes, s->sketches, query,
                                              wanted,  s->share,    s->params};
        ok = kacs_nearest_screen(&request, candidates, &count, s->context) &&
             kacs_context_advance(s->context, 1);
        for (size_t n = 0; ok && n < count; n++)
            ok = add_pair(s, query, candidates[n].genome);
    }
    free(candidates);
}

static bool screen_bases(kacs_matrix *matrix, const kacs_compare_params *params,
                         kacs_pair_filter filter, kacs_context *context)
{
    screening s = {matrix, params, context,
                   .share = filter.max_distance < 0 ? 1 : kacs_subs_share(filter.max_distance)};
    const size_t nearest = matrix->selection.queries ? filter.nearest : 0;
    if (!nearest && !kacs_can_screen(kacs_subs_closeness(params, s.share)))
        return true;
    const double part = nearest ? 0.9 : 0; /* of the call's work */
    kacs_context_begin_part(context, 0, part);
    s.sketches = kacs_sketches_make(matrix->genomes, 0,
                                    params->run.search.strand != KACS_STRAND_FORWARD, context);
    if (s.sketches && nearest)
        list_nearest(&s, nearest);
    else if (s.sketches)
        list_close_pairs(&s);
    kacs_sketches_free(s.sketches, matrix->count);
    kacs_context_begin_part(context, part, 1 - part);
    matrix->reach = (kacs_reach){true, .distance = filter.max_distance};
    if (kacs_context_running(context))
        kacs_context_require(context, kacs_selection_list(&matrix->selection, s.pairs.items,
                                                          s.pairs.count, NULL) == KACS_OK);
    free(s.pairs.items);
    return kacs_context_running(context);
}

bool kacs_screen_table(kacs_matrix *matrix, const kacs_compare_params *params,
                       kacs_pair_filter filter, kacs_context *context)
{
    if (matrix->selection.partners || params->run.bootstrap > 0 || params->nested)
        return true;
    if (kacs_compares_bases(params, matrix->genomes))
        return screen_bases(matrix, params, filter, context);
    if (params->method->unit == KACS_UNIT_SNPS && filter.max_distance >= 0 &&
        kacs_selection_is_all(&matrix->selection))
        matrix->reach = (kacs_reach){true, .distance = filter.max_distance};
    return true;
}
