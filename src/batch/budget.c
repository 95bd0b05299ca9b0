#include "batch/budget.h"

#include "io/on_demand.h"
#include "measure/bootstrap.h"

enum {
    SMALL_GENOME = 1 << 18, /* letters; its index fits a core's cache, and is too small to share */
    LARGEST_TEAM = 8,       /* threads on one large index, beyond which its serial parts show */

    /* Bytes, from the peaks of bacterial and viral runs. */
    PROGRAM = 12 << 20,
    FOR_THREAD = 2 << 20,
    FOR_INDEXED_LETTER = 17,
    FOR_TARGET = 10, /* of the descent, with each thread's groups */
    LEAST_PASS = 4 << 20
};

int64_t kacs_budget_tile_bytes(const kacs_matrix *matrix, size_t genome)
{
    const kacs_genome *g = &matrix->genomes->items[genome];
    int64_t bytes = g->text.blocks ? 0 : kacs_genome_letter_bytes(g) + kacs_genome_other_bytes(g);
    return bytes + (matrix->replicates ? (int64_t)kacs_bootstrap_bin_count(g->text.length) : 0);
}

typedef struct needs {
    int64_t fixed;
    int64_t longest;
    int64_t chunks;
    int64_t least_tile;
    int64_t whole_tile;
} needs;

static needs survey(const kacs_matrix *matrix, int threads)
{
    const int64_t cells = matrix->plan.cells.end - matrix->plan.cells.start;
    needs n = {.fixed = PROGRAM + (int64_t)threads * FOR_THREAD +
                        cells * (int64_t)(sizeof *matrix->sums +
                                          (size_t)matrix->replicates * sizeof *matrix->means)};
    for (size_t number = 0; number < matrix->count; number++) {
        const kacs_genome *g = &matrix->genomes->items[number];
        n.fixed += kacs_genome_other_bytes(g) + (g->text.blocks ? kacs_genome_letter_bytes(g) : 0);
        n.longest = kacs_max(n.longest, g->text.length);
        n.chunks += kacs_search_query_bytes(g->text.length) +
                    (matrix->replicates ? (int64_t)sizeof(kacs_classes) : 0);
        n.least_tile = kacs_max(n.least_tile, kacs_budget_tile_bytes(matrix, number));
        n.whole_tile += kacs_budget_tile_bytes(matrix, number);
    }
    return n;
}

/* With more memory the reader would also hold on to more letters, and the amount allows for that.
 */
static kacs_status refuse(int64_t needed, int64_t granted, const needs *n, kacs_error *error)
{
    needed += kacs_min(n->whole_tile, needed / (KACS_HELD_PARTS - 1));
    return kacs_fail(
        error, KACS_ERROR_MEMORY,
        "these genomes need at least %lldM of memory, and %lldM are granted; see --max-memory",
        (long long)kacs_divide_up(needed, 1 << 20), (long long)(granted >> 20));
}

/* Rows run side by side, each with a team of threads. Sharing a row saves memory and needs no spare
 * rows, so it suits large genomes. */
kacs_status kacs_budget_of(const kacs_matrix *matrix, const kacs_job *job, kacs_budget *budget,
                           kacs_error *error)
{
    const int threads = job->options.threads;
    const needs n = survey(matrix, threads);
    const int64_t words = n.longest * (job->settings.both_strands ? 2 : 1);
    const bool descends = matrix->kind == KACS_DISTANCE_ACS && !job->settings.greedy &&
                          job->settings.route != KACS_ROUTE_TRIE;
    /* A thread that scans holds about three bytes for each indexed letter, and any other one. */
    const int64_t fixed = n.fixed + threads * words * (descends ? 3 : 1);
    const int64_t team = words * (FOR_INDEXED_LETTER + (descends ? FOR_TARGET : 0)) + n.chunks;
    const int64_t least_pass = LEAST_PASS + words;
    const int64_t granted =
        (int64_t)(job->options.max_memory >> 62 ? UINT64_C(1) << 62 : job->options.max_memory);
    int64_t spare = granted - fixed - n.least_tile;
    if (spare < team + least_pass)
        return refuse(granted - spare + team + least_pass, granted, &n, error);

    int64_t teams = n.longest < SMALL_GENOME ? threads : kacs_divide_up(threads, LARGEST_TEAM);
    teams = kacs_min(teams, (int64_t)matrix->count);
    teams = kacs_max(kacs_min(teams, spare / 2 / (team + least_pass)), 1);
    spare -= teams * (team + least_pass);
    const int64_t more_tile = kacs_min(n.whole_tile - n.least_tile, spare / 2);
    const int64_t full_pass = matrix->kind == KACS_DISTANCE_ACS ? kacs_search_pass_bytes(words) : 0;
    *budget = (kacs_budget){.teams = (int)teams, .tile_bytes = n.least_tile + more_tile};
    budget->pass_bytes =
        kacs_min(least_pass + (spare - more_tile) / teams, kacs_max(full_pass, least_pass));
    budget->peak_bytes = fixed + budget->tile_bytes + teams * (team + budget->pass_bytes);
    return KACS_OK;
}
