/* The sorted lookup: many short windows are looked up in the order of the trie.
 *
 * Related genomes leave too few short windows to repay scattering all of y, as the descent does,
 * yet each alone waits for dozens of subtrees to come from memory. So they are sorted by their
 * first letters, and each section of the trie is read once, for all the lookups that lead into it.
 *
 * A window is cut into halves. If the first has more than k / 2 errors, the second has at most
 * (k - 1) / 2, and is read leftwards on the other strand. The cost is two passes over the words,
 * and for each query the words of the subtrees that its halves can reach. */
#include "search/bulk/sorted_lookup.h"

#include "index/sort.h"
#include "search/window/partition.h"

#include <math.h>
#include <string.h>

enum {
    SECTION_WORDS_BITS = 15, /* a section of the trie stays in the second-level cache */
    SMALL_SUBTREE = 256,
    SKEW = 16,        /* a larger subtree with this many times its share of the words is a repeat */
    MOST_MATCHES = 16 /* and so is any with more matches than this */
};

/* Nanoseconds, from profiles of simulated and bacterial pairs. */
static const double STREAM_COST = 0.8; /* to bring a word into the cache */
static const double QUERY_COST = 20;
static const double LOOKUP_COST = 10;
static const double WORD_COST = 0.3;
static const double MATCH_COST = 60;

typedef struct half {
    bool mirrored;
    int letters; /* that are looked up */
    int errors;  /* among them */
} half;

static half half_of(const kacs_block_plan *plan, bool mirrored)
{
    return mirrored ? (half){true, plan->depth - plan->head, (plan->errors - 1) / 2}
                    : (half){false, plan->head, plan->errors / 2};
}

static double half_cost(half h, const kacs_chance *chance)
{
    double subtrees = 1;
    double with_errors = 1;
    for (int e = 1; e <= h.errors; e++) {
        with_errors *= (KACS_DNA_LETTERS - 1.0) * (h.letters - e + 1) / e;
        subtrees += with_errors;
    }
    return QUERY_COST +
           subtrees * (LOOKUP_COST + WORD_COST * chance->words * pow(chance->collision, h.letters));
}

kacs_block_plan kacs_lookup_plan_choose(const kacs_word_index *index, const kacs_chance *chance,
                                        size_t queries, const double *window_costs)
{
    kacs_block_plan best = {.cost = INFINITY};
    kacs_block_plan plan = {.errors = chance->errors};
    if (chance->edit || chance->errors == 0 || !chance->both_strands)
        return best;
    const int deepest = index->trie.top_level / KACS_DNA_PLANES + 1;
    for (plan.depth = plan.errors + 1; plan.depth < KACS_KMER_LETTERS; plan.depth++) {
        const double share = kacs_bulk_unsettled(&plan, chance);
        if (share > KACS_MOST_UNSETTLED && isfinite(best.cost))
            break;
        const double rest = share * window_costs[plan.depth - 1] +
                            MATCH_COST * kacs_chance_occurrences(chance, plan.depth - 1);
        for (plan.head = 1; plan.head < plan.depth && plan.head <= deepest; plan.head++) {
            plan.cost = 2 * STREAM_COST * chance->words +
                        (double)queries * (rest + half_cost(half_of(&plan, false), chance) +
                                           half_cost(half_of(&plan, true), chance));
            if (plan.cost < best.cost)
                best = plan;
        }
    }
    return best;
}

typedef struct lookup {
    const kacs_descent *job;
    const kacs_yfast *trie;
    half half;
    int section_shift;    /* a word's section is its bits from this one up */
    int64_t crowd;        /* the most words of a subtree that is no repeat */
    kacs_pattern pattern; /* without its word */

    kacs_entries sorted; /* the queries' words by section, with their numbers for places */
    uint32_t *ends;      /* of each section's queries */

    /* For each query, a length above a place. The greatest stays, whichever thread comes first. */
    _Atomic uint64_t *best;
} lookup;

static uint64_t word_of(const lookup *j, size_t query)
{
    const uint64_t word = kacs_dna_word(j->job->queries.kmers[query]);
    if (!j->half.mirrored)
        return word;
    const int bits = j->job->plan.depth * KACS_DNA_PLANES;
    return ~kacs_reverse_pairs(word >> (KACS_WORD_BITS - bits)) >> (64 - KACS_WORD_BITS);
}

static void sort_queries(const lookup *j, size_t sections)
{
    const size_t count = j->job->queries.count;
    memset(j->ends, 0, sections * sizeof *j->ends);
    for (size_t query = 0; query < count; query++)
        j->ends[word_of(j, query) >> j->section_shift]++;
    kacs_counts_to_cursors(j->ends, 1, sections, 0);
    for (size_t query = 0; query < count; query++) {
        const uint64_t word = word_of(j, query);
        const uint32_t slot = j->ends[word >> j->section_shift]++;
        j->sorted.words[slot] = word;
        j->sorted.places[slot] = (uint32_t)query;
    }
}

static void offer(const lookup *j, uint32_t query, int64_t length, int64_t place)
{
    const uint64_t match = (uint64_t)length << 32 | (uint64_t)place;
    uint64_t known = atomic_load(&j->best[query]);
    while (known < match && !atomic_compare_exchange_weak(&j->best[query], &known, match))
        continue;
}

static bool is_left_to_others(const lookup *j, uint32_t query)
{
    return atomic_load(&j->best[query]) >> 32 == KACS_KMER_LETTERS;
}

/* The letters that two words agree on, but for so many errors. */
static int64_t common_letters(uint64_t word, uint64_t other, int errors)
{
    const uint64_t differ = kacs_reverse_pairs((word ^ other) << (64 - KACS_WORD_BITS));
    uint64_t marks = (differ | differ >> 1) & UINT64_C(0x5555555555555555);
    for (; errors > 0; errors--)
        marks &= marks - 1;
    return __builtin_ctzll(marks | UINT64_C(1) << KACS_WORD_BITS) / KACS_DNA_PLANES;
}

/* Offers the match that a word of the trie stands for. Only a mirrored one needs the text. */
static void try_word(const lookup *j, size_t slot, int64_t rank)
{
    const kacs_descent *job = j->job;
    const uint32_t query = j->sorted.places[slot];
    int64_t place = j->trie->places[rank];
    uint64_t word = j->sorted.words[slot];
    uint64_t target = j->trie->words[rank];
    if (j->half.mirrored) {
        place = job->y->length - job->plan.depth - place;
        if (place < 0)
            return;
        word = kacs_dna_word(job->queries.kmers[query]);
        target = kacs_text_word(job->y, place);
    }
    if (job->queries.places && llabs(place - job->queries.places[query]) <= job->band)
        return;
    const int64_t room = kacs_text_segment_at(job->y, place).end - place;
    offer(j, query, kacs_min(common_letters(word, target, job->plan.errors), room), place);
}

/* Tries the words of a subtree that pass the filter. False if they are a repeat, whose copies the
 * search of a single window can pass over. */
static bool try_subtree(const lookup *j, size_t slot, kacs_span ranks, const kacs_pattern *pattern)
{
    if (ranks.end - ranks.start > j->crowd)
        return false;
    int matches = 0;
    for (int64_t first = ranks.start; first < ranks.end; first += KACS_FILTER_BLOCK) {
        const size_t count = (size_t)kacs_min(ranks.end - first, KACS_FILTER_BLOCK);
        uint64_t passed = j->job->kernel->filter_words(j->trie->words + first, count, pattern);
        for (; passed; passed &= passed - 1) {
            if (++matches > MOST_MATCHES || is_left_to_others(j, j->sorted.places[slot]))
                return false;
            try_word(j, slot, first + __builtin_ctzll(passed));
        }
    }
    return true;
}

/* Looks up the queries that `changes` to their words bring into a section. */
static void look_up(const lookup *j, size_t section, uint64_t changes)
{
    const size_t source = section ^ changes >> j->section_shift;
    kacs_pattern pattern = j->pattern;
    for (size_t slot = source ? j->ends[source - 1] : 0; slot < j->ends[source]; slot++) {
        pattern.word = j->sorted.words[slot];
        const kacs_span ranks =
            kacs_yfast_subtree(j->trie, pattern.word ^ changes, j->half.letters * KACS_DNA_PLANES);
        if (!try_subtree(j, slot, ranks, &pattern))
            offer(j, j->sorted.places[slot], KACS_KMER_LETTERS, 0);
    }
}

/* The same with every way to add up to `errors` substitutions, from a letter on. */
static void look_up_variants(const lookup *j, size_t section, uint64_t changes, int letter,
                             int errors)
{
    look_up(j, section, changes);
    for (; errors > 0 && letter < j->half.letters; letter++) {
        const int shift = KACS_WORD_BITS - (letter + 1) * KACS_DNA_PLANES;
        for (uint64_t change = 1; change < KACS_DNA_LETTERS; change++)
            look_up_variants(j, section, changes | change << shift, letter + 1, errors - 1);
    }
}

/* Reads a byte of each cache line. The processor would drop most of so many prefetches. */
static void load(const void *start, const void *end)
{
    for (const volatile char *byte = start; byte < (const char *)end; byte += KACS_CACHE_LINE)
        (void)*byte;
}

static void look_up_section(const lookup *j, size_t section)
{
    const uint32_t *first = kacs_yfast_top(j->trie, (uint64_t)section << j->section_shift);
    const uint32_t *last = kacs_yfast_top(j->trie, (uint64_t)(section + 1) << j->section_shift);
    load(first, last);
    load(j->trie->words + *first, j->trie->words + *last);
    load(j->trie->places + *first, j->trie->places + *last);
    look_up_variants(j, section, 0, 0, j->half.errors);
}

static void look_up_half(lookup *j, const kacs_word_index *index, half h, int section_letters)
{
    const kacs_descent *job = j->job;
    const size_t sections = (size_t)1 << kacs_min(section_letters, h.letters) * KACS_DNA_PLANES;
    j->half = h;
    j->section_shift = KACS_WORD_BITS + 1 - kacs_bit_width(sections);
    j->crowd = SMALL_SUBTREE + SKEW * (int64_t)(j->trie->count >> h.letters * KACS_DNA_PLANES);
    /* A match one letter short of sure settles its query too, and forwards it can be seen. */
    j->pattern = kacs_pattern_of(index, 0, job->plan.depth - !h.mirrored, job->plan.errors);
    sort_queries(j, sections);
#pragma omp parallel for num_threads(job->threads) schedule(dynamic)
    for (size_t section = 0; section < sections; section++) {
        if (!kacs_monitor_running(job->monitor))
            continue;
        look_up_section(j, section);
        kacs_monitor_advance(job->monitor, job->work / 2 / (double)sections);
    }
}

void kacs_sorted_lookup_run(const kacs_descent *descent, const kacs_word_index *index)
{
    const size_t count = descent->queries.count;
    const int section_letters = (int)kacs_max(
        (kacs_bit_width(index->trie.count) - SECTION_WORDS_BITS + 1) / KACS_DNA_PLANES, 1);
    const size_t sections = (size_t)1 << section_letters * KACS_DNA_PLANES;
    lookup j = {.job = descent, .trie = &index->trie};
    /* One buffer holds the words, their numbers and the sections' ends. */
    j.sorted.words =
        kacs_buffer_fit(&descent->space->queries, 3 * count + sections, sizeof *j.ends);
    j.best = kacs_buffer_fit(&descent->space->results, count, sizeof *j.best);
    if (!kacs_monitor_require(descent->monitor, j.sorted.words && j.best))
        return;
    j.sorted.places = (uint32_t *)(j.sorted.words + count);
    j.ends = j.sorted.places + count;
    for (size_t query = 0; query < count; query++)
        atomic_init(&j.best[query], 0);
    look_up_half(&j, index, half_of(&descent->plan, false), section_letters);
    look_up_half(&j, index, half_of(&descent->plan, true), section_letters);
    for (size_t query = 0; query < count; query++) {
        const uint64_t match = atomic_load(&j.best[query]);
        descent->lengths[query] = (uint8_t)(match >> 32);
        if (descent->places)
            descent->places[query] = (uint32_t)match;
    }
}
