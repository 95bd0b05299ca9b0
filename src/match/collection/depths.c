/* The last tier goes so deep that nearly every word finds a chance match in every y. With 32 y,
 * that is a hundred hits for each word. A middle tier before it has few hits, and settles most
 * words. Among near-identical genomes a tier of whole words, which has few leaves, settles nearly
 * all. Among very diverse ones it would settle none, and a first tier serves to cut the words
 * short.
 *
 * Invariant: any falling depths above k give the same lambda; the walk searches what they leave.
 * Cost: up to four lists of tiers are priced. */
#include "match/collection/depths.h"

#include <math.h>

static int depth_for(const kacs_settings *settings, double y_places, double occurrences)
{
    const kacs_chance even = kacs_even_chance(settings, y_places);
    return (int)kacs_clamp(kacs_chance_length(&even, occurrences) - 1, settings->errors + 1,
                           KACS_KMER_LETTERS);
}

int kacs_last_depth(const kacs_settings *settings, double y_places)
{
    return depth_for(settings, y_places, settings->costs->collection.last_occurrences);
}

static void add_tier(kacs_depths *depths, kacs_join_load *load, int depth)
{
    if (depths->count > 0 && depth >= depths->items[depths->count - 1])
        return;
    load->depth = depth;
    kacs_join_plan plan;
    kacs_join_plan_choose(load, &plan);
    if (depths->count > 0)
        plan.cost += load->settings->costs->collection.thin_word * (load->queries + load->targets);
    depths->items[depths->count] = depth;
    depths->costs[depths->count++] = plan.cost;
    depths->cost += plan.cost;
}

kacs_depths kacs_depths_choose(const kacs_settings *settings, const kacs_join_size *size)
{
    const kacs_collection_costs *c = &settings->costs->collection;
    const int last = kacs_last_depth(settings, size->y_places);
    const int middle = depth_for(settings, size->y_places, c->middle_occurrences);
    const bool diverse = size->targets > c->diverse_targets * size->y_places;
    const int first =
        diverse ? depth_for(settings, size->y_places, c->diverse_occurrences) : KACS_KMER_LETTERS;
    kacs_depths best = {.cost = INFINITY};
    for (int with_first = 0; with_first < 2; with_first++) {
        for (int with_middle = 0; with_middle < 2; with_middle++) {
            kacs_depths depths = {0};
            kacs_join_load load = {settings, 0, size->queries, size->targets};
            if (with_first) {
                add_tier(&depths, &load, first);
                load.queries = size->variable * (diverse ? c->diverse_open : c->variable_open);
            }
            if (with_middle && middle > last) {
                add_tier(&depths, &load, middle);
                load.queries *= c->middle_open;
                load.targets *= c->middle_targets;
            }
            add_tier(&depths, &load, last);
            best = depths.cost < best.cost ? depths : best;
        }
    }
    return best;
}
