/* If two genomes differ at a share p of the sites in a share f of the shorter, then at least
 * f exp(-p k) of its k-mers are in the other. That is the case of evenly spread differences, and
 * any clustering spares more k-mers. The hashes that their sketches share are then about Poisson.
 *
 * Invariant: the index is relied on only for genomes whose close relatives are sure to share a
 * marker with them. The others are blind, and all their pairs are tested by the whole sketches.
 * Cost: that of the index, and a comparison of sketches for each genome that is found. */
#include "sketch/screen.h"

#include "core/memory.h"

#include <math.h>

/* Indels spoil k-mers too, and are not among the differences. Bacteria have about one for ten
 * substitutions, and an unpolished assembly of long reads one in 200 bases. */
static const double WITH_INDELS = 1.15;
static const double FALSE_INDELS = 0.005;

static const double LOG_ODDS = 13.8; /* a million to one */

enum {
    /* Markers rank the genomes only roughly, so the sketches get to choose among more. */
    SPARE_FACTOR = 4,
    LEAST_SPARE = 24,
    STRANGER_PARTS = 8,

    MOST_SHARED = 1023,  /* markers; more than any item has */
    SKETCH_EFFORT = 2048 /* for kacs_progress_step */
};

typedef struct kacs_scored_genome {
    double containment;
    uint32_t item;
} scored_genome;

/* Each end of a contig, or of a run of N, spoils k-mers as a difference does. */
static double breaks_of(const kacs_genome *genome)
{
    return (double)genome->text.segments / (double)genome->text.length;
}

static double least_containment(kacs_closeness closeness, double breaks)
{
    return closeness.covered *
           exp(-KACS_SKETCH_K * (WITH_INDELS * closeness.differing + FALSE_INDELS + breaks));
}

/* By Chernoff's bound on the lower tail. */
bool kacs_may_be_close(kacs_closeness closeness, const kacs_genome *x, const kacs_genome *y,
                       kacs_containment hashes)
{
    const double expected =
        (double)hashes.fewer * least_containment(closeness, breaks_of(x) + breaks_of(y));
    const double shared = (double)hashes.shared;
    return shared >= expected ||
           expected - shared + (shared > 0 ? shared * log(shared / expected) : 0) < LOG_ODDS;
}

bool kacs_can_screen(kacs_closeness closeness)
{
    return KACS_USUAL_HASHES * least_containment(closeness, 0) >= LOG_ODDS;
}

/* Of a pair that is not blind, the one with more breaks has allowed for those of both. */
static kacs_marked marked(const kacs_screen *screen, size_t number)
{
    const kacs_genome *genome = &screen->genomes->items[number];
    const kacs_sketch *sketch = &screen->sketches[number];
    const double expected = (double)kacs_marker_count(sketch) *
                            least_containment(screen->closeness, 2 * breaks_of(genome));
    return (kacs_marked){sketch, genome->text.length, expected < LOG_ODDS};
}

bool kacs_screen_init(kacs_screen *screen, const kacs_genomes *genomes, const kacs_sketch *sketches,
                      kacs_closeness closeness)
{
    const size_t count = genomes->count;
    *screen = (kacs_screen){genomes,
                            sketches,
                            closeness,
                            .members = kacs_allocate(count, sizeof *screen->members),
                            .found = kacs_allocate(count, sizeof *screen->found),
                            .scored = kacs_allocate(count, sizeof *screen->scored)};
    return kacs_markers_init(&screen->index, genomes, count) && screen->members && screen->found &&
           screen->scored;
}

void kacs_screen_free(kacs_screen *screen)
{
    kacs_markers_free(&screen->index);
    free(screen->members);
    free(screen->found);
    free(screen->scored);
}

bool kacs_screen_add(kacs_screen *screen, size_t genome)
{
    screen->members[screen->index.count] = (uint32_t)genome;
    return kacs_markers_add(&screen->index, marked(screen, genome));
}

/* A stable counting sort, of the items that were found into `found`: the most markers first. */
static void sort_by_markers(const kacs_screen *screen)
{
    const kacs_marker_index *index = &screen->index;
    uint32_t cursors[MOST_SHARED + 1] = {0};
    for (size_t n = 0; n < index->found_count; n++)
        cursors[MOST_SHARED - kacs_min(index->shared[index->found[n]], MOST_SHARED)]++;
    kacs_counts_to_cursors(cursors, 1, MOST_SHARED + 1, 0);
    for (size_t n = 0; n < index->found_count; n++)
        screen->found[cursors[MOST_SHARED - kacs_min(index->shared[index->found[n]],
                                                     MOST_SHARED)]++] = index->found[n];
}

static int nearest_first(const void *first, const void *second)
{
    const scored_genome *a = first;
    const scored_genome *b = second;
    if (a->containment != b->containment)
        return a->containment > b->containment ? -1 : 1;
    return a->item < b->item ? -1 : 1;
}

size_t kacs_screen_find(kacs_screen *screen, kacs_screen_query query, kacs_progress *progress)
{
    const kacs_genome *genomes = screen->genomes->items;
    const size_t x = query.genome;
    kacs_markers_find(&screen->index, marked(screen, x));
    sort_by_markers(screen);
    const size_t most = query.most < screen->genomes->count ? query.most : screen->genomes->count;
    const size_t enough = SPARE_FACTOR * most + LEAST_SPARE;
    /* Among very many genomes, each shares a marker with some strangers by chance. Those are not
     * worth a look beside enough genomes that share far more. */
    const uint32_t too_few = most < screen->index.found_count
                                 ? screen->index.shared[screen->found[most]] / STRANGER_PARTS
                                 : 0;
    size_t count = 0;
    for (size_t n = 0; n < screen->index.found_count && count < enough; n++) {
        const uint32_t item = screen->found[n];
        const size_t y = screen->members[item];
        if (query.any_relative && screen->index.shared[item] <= too_few)
            break;
        if (y == x || (query.wants && !query.wants(query.data, x, y)))
            continue;
        const kacs_containment hashes =
            kacs_sketch_containment(&screen->sketches[x], &screen->sketches[y]);
        if (query.any_relative ||
            kacs_may_be_close(screen->closeness, &genomes[x], &genomes[y], hashes))
            screen->scored[count++] =
                (scored_genome){(double)hashes.shared / fmax((double)hashes.fewer, 1), item};
        kacs_progress_step(progress, SKETCH_EFFORT);
    }
    kacs_progress_step(progress, SKETCH_EFFORT + (int64_t)screen->index.found_count);
    qsort(screen->scored, count, sizeof *screen->scored, nearest_first);
    count = count < most ? count : most;
    for (size_t n = 0; n < count; n++)
        screen->found[n] = screen->members[screen->scored[n].item];
    return count;
}
