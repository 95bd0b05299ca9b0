/* The sorted lookup: many short windows are looked up in the order of the trie.
 *
 * Related genomes leave too few short windows to repay scattering all of y, as the descent does,
 * yet each alone waits for dozens of subtrees to come from memory. So they are sorted by their
 * first letters, and each section of the trie is read once, for all the lookups that lead into it.
 *
 * A window is cut into halves. If the first has more than k / 2 errors, the second has at most
 * (k - 1) / 2, and is read leftwards on the other strand.
 *
 * Invariant: every match of `depth` letters is found from one of its halves.
 * Cost: two passes over the trie, and for each query the words of the subtrees that its halves can
 * reach. */
#include "match/bulk/bulk.h"

#include "core/parallel.h"
#include "match/index/sort.h"

#include <string.h>

enum {
    SECTION_WORDS_BITS = 15, /* a section of the trie stays in the second-level cache */
    SMALL_SUBTREE = 256,
    SKEW = 16,        /* a larger subtree with this many times its share of the words is a repeat */
    MOST_MATCHES = 16 /* and so is any with more matches than this */
};

typedef struct half {
    bool mirrored;
    int letters; /* that are looked up */
    int errors;  /* among them */
} half;

static half half_of(const kacs_lookup_plan *plan, bool mirrored)
{
    return mirrored ? (half){true, plan->depth - plan->head, (plan->errors - 1) / 2}
                    : (half){false, plan->head, plan->errors / 2};
}

static double half_cost(half h, const kacs_chance *chance, const kacs_times *ns)
{
    double subtrees = 1;
    double with_errors = 1;
    for (int e = 1; e <= h.errors; e++) {
        with_errors *= (KACS_DNA_LETTERS - 1.0) * (h.letters - e + 1) / e;
        subtrees += with_errors;
    }
    const double filtering = ns->lookup_word * chance->words * pow(chance->collision, h.letters);
    return ns->lookup_query + subtrees * (ns->lookup_subtree + filtering);
}

/* What a query costs whichever way its `depth` letters are halved. */
static double query_cost(const kacs_bulk_load *load, int depth, double unsettled)
{
    return unsettled +
           load->costs->ns.lookup_match * kacs_chance_occurrences(load->chance, depth - 1);
}

static double total_cost(const kacs_lookup_plan *plan, const kacs_bulk_load *load, double query)
{
    const kacs_times *ns = &load->costs->ns;
    return 2 * ns->lookup_stream * load->chance->words +
           (double)load->queries * (query + half_cost(half_of(plan, false), load->chance, ns) +
                                    half_cost(half_of(plan, true), load->chance, ns));
}

double kacs_lookup_plan_cost(const kacs_lookup_plan *plan, const kacs_bulk_load *load)
{
    return total_cost(plan, load, query_cost(load, plan->depth, 0));
}

kacs_lookup_plan kacs_lookup_plan_choose(const kacs_bulk_load *load, const kacs_word_index *index)
{
    const kacs_chance *chance = load->chance;
    kacs_lookup_plan best = {.cost = INFINITY};
    kacs_lookup_plan plan = {.errors = chance->errors};
    if (chance->edit || chance->errors == 0 || !chance->both_strands)
        return best;
    const int deepest = index->trie.top_level / KACS_DNA_PLANES + 1;
    for (plan.depth = plan.errors + 1; plan.depth < KACS_KMER_BASES; plan.depth++) {
        const double share = kacs_bulk_unsettled(load, plan.depth);
        if (share > load->costs->most_unsettled && isfinite(best.cost))
            break;
        const double query =
            query_cost(load, plan.depth, share * load->window_costs[plan.depth - 1]);
        for (plan.head = 1; plan.head < plan.depth && plan.head <= deepest; plan.head++) {
            plan.cost = total_cost(&plan, load, query);
            if (plan.cost < best.cost)
                best = plan;
        }
    }
    return best;
}

typedef struct lookup {
    const kacs_bulk_task *task;
    const kacs_lookup_plan *plan;
    size_t sections;
    const kacs_yfast *trie;
    half half;
    int section_shift;    /* a word's section is its bits from this one up */
    int64_t crowd;        /* the most words of a subtree that is no repeat */
    kacs_pattern pattern; /* without its word */

    kacs_entries sorted; /* the queries' words by section, with their numbers for places */
    uint32_t *ends;      /* of each section's queries */

    /* For each query, a length in the high half and a place in the low. The greatest such number
     * stays, whichever thread comes first. */
    _Atomic uint64_t *best;
} lookup;

static uint64_t word_of(const lookup *l, size_t query)
{
    const uint64_t word = kacs_dna_word(l->task->queries.kmers[query]);
    if (!l->half.mirrored)
        return word;
    const int bits = l->plan->depth * KACS_DNA_PLANES;
    return ~kacs_reverse_pairs(word >> (KACS_WORD_BITS - bits)) >> (64 - KACS_WORD_BITS);
}

static void sort_queries(const lookup *l)
{
    const size_t sections = l->sections;
    const size_t count = l->task->queries.count;
    memset(l->ends, 0, sections * sizeof *l->ends);
    for (size_t query = 0; query < count; query++)
        l->ends[word_of(l, query) >> l->section_shift]++;
    kacs_counts_to_cursors(l->ends, 1, sections, 0);
    for (size_t query = 0; query < count; query++) {
        const uint64_t word = word_of(l, query);
        const uint32_t slot = l->ends[word >> l->section_shift]++;
        l->sorted.words[slot] = word;
        l->sorted.places[slot] = (uint32_t)query;
    }
}

static void offer(const lookup *l, uint32_t query, int64_t length, int64_t place)
{
    const uint64_t match = (uint64_t)length << 32 | (uint64_t)place;
    uint64_t known = atomic_load(&l->best[query]);
    while (known < match && !atomic_compare_exchange_weak(&l->best[query], &known, match))
        continue;
}

/* Whether the query has a length past the cap, which nothing can improve. */
static bool is_left_to_others(const lookup *l, uint32_t query)
{
    return atomic_load(&l->best[query]) >> 32 == KACS_KMER_BASES;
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

/* Offers the match that a word of the trie stands for. A mirrored word ends where the match's first
 * `depth` letters do, on the other strand, so the match itself is read from the text. */
static void try_word(const lookup *l, size_t slot, int64_t rank)
{
    const kacs_bulk_task *task = l->task;
    const kacs_text *y = &task->index->text;
    const uint32_t query = l->sorted.places[slot];
    int64_t place = l->trie->places[rank];
    uint64_t word = l->sorted.words[slot];
    uint64_t target = l->trie->words[rank];
    if (l->half.mirrored) {
        place = y->length - l->plan->depth - place;
        if (place < 0)
            return;
        word = kacs_dna_word(task->queries.kmers[query]);
        target = kacs_text_word(y, place);
    }
    if (task->queries.places && llabs(place - task->queries.places[query]) <= task->exclusion)
        return;
    const int64_t room = kacs_text_segment_at(y, place).end - place;
    offer(l, query, kacs_min(common_letters(word, target, l->plan->errors), room), place);
}

/* Tries the words of a subtree that pass the filter. False if they are a repeat, whose copies the
 * search of a single window can pass over. */
static bool try_subtree(const lookup *l, size_t slot, kacs_span ranks, const kacs_pattern *pattern)
{
    if (ranks.end - ranks.start > l->crowd)
        return false;
    int matches = 0;
    for (int64_t first = ranks.start; first < ranks.end; first += KACS_FILTER_BLOCK) {
        const size_t count = (size_t)kacs_min(ranks.end - first, KACS_FILTER_BLOCK);
        uint64_t passed = l->task->kernel->filter_words(l->trie->words + first, count, pattern);
        for (; passed; passed &= passed - 1) {
            if (++matches > MOST_MATCHES || is_left_to_others(l, l->sorted.places[slot]))
                return false;
            try_word(l, slot, first + __builtin_ctzll(passed));
        }
    }
    return true;
}

/* Looks up the queries that `changes` to their words bring into a section. */
static void look_up(const lookup *l, size_t section, uint64_t changes)
{
    const size_t source = section ^ changes >> l->section_shift;
    kacs_pattern pattern = l->pattern;
    for (size_t slot = source ? l->ends[source - 1] : 0; slot < l->ends[source]; slot++) {
        pattern.word = l->sorted.words[slot];
        const kacs_span ranks =
            kacs_yfast_subtree(l->trie, pattern.word ^ changes, l->half.letters * KACS_DNA_PLANES);
        if (!try_subtree(l, slot, ranks, &pattern))
            offer(l, l->sorted.places[slot], KACS_KMER_BASES, 0);
    }
}

/* The same with every way to add up to `errors` substitutions, from a letter on. */
static void look_up_variants(const lookup *l, size_t section, uint64_t changes, int letter,
                             int errors)
{
    look_up(l, section, changes);
    for (; errors > 0 && letter < l->half.letters; letter++) {
        const int shift = KACS_WORD_BITS - (letter + 1) * KACS_DNA_PLANES;
        for (uint64_t change = 1; change < KACS_DNA_LETTERS; change++)
            look_up_variants(l, section, changes | change << shift, letter + 1, errors - 1);
    }
}

/* Reads a byte of each cache line. The processor would drop most of so many prefetches. */
static void load(const void *start, const void *end)
{
    for (const volatile char *byte = start; byte < (const char *)end; byte += KACS_CACHE_LINE)
        (void)*byte;
}

static void look_up_section(void *data, size_t section, int worker)
{
    (void)worker;
    const lookup *l = data;
    const uint32_t *first = kacs_yfast_top(l->trie, (uint64_t)section << l->section_shift);
    const uint32_t *last = kacs_yfast_top(l->trie, (uint64_t)(section + 1) << l->section_shift);
    load(first, last);
    load(l->trie->words + *first, l->trie->words + *last);
    load(l->trie->places + *first, l->trie->places + *last);
    look_up_variants(l, section, 0, 0, l->half.errors);
    kacs_context_advance(l->task->context, l->task->work / 2 / (double)l->sections);
}

static void look_up_half(lookup *l, half h, int section_letters)
{
    const kacs_bulk_task *task = l->task;
    l->half = h;
    l->sections = (size_t)1 << kacs_min(section_letters, h.letters) * KACS_DNA_PLANES;
    l->section_shift = KACS_WORD_BITS + 1 - kacs_bit_width(l->sections);
    l->crowd = SMALL_SUBTREE + SKEW * (int64_t)(l->trie->count >> h.letters * KACS_DNA_PLANES);
    /* Since no match of `depth` letters is missed, one of `depth - 1` is known to be the longest,
     * and spares its query another search. So the filter lets those pass too. A mirrored word
     * begins with letter `depth`, and cannot do without it. */
    l->pattern = kacs_pattern_of(task->index, 0, l->plan->depth - !h.mirrored, l->plan->errors);
    sort_queries(l);
    kacs_parallel_for(task->context, task->threads, l->sections, look_up_section, l);
}

void kacs_sorted_lookup_run(const kacs_bulk_task *task, const kacs_lookup_plan *plan)
{
    const kacs_word_index *index = task->index;
    const size_t count = task->queries.count;
    const int section_letters = (int)kacs_max(
        (kacs_bit_width(index->trie.count) - SECTION_WORDS_BITS + 1) / KACS_DNA_PLANES, 1);
    const size_t sections = (size_t)1 << section_letters * KACS_DNA_PLANES;
    lookup l = {.task = task, .plan = plan, .trie = &index->trie};
    /* One buffer holds the words, their numbers and the sections' ends. */
    l.sorted.words = kacs_buffer_fit(&task->space->queries, 3 * count + sections, sizeof *l.ends);
    l.best = kacs_buffer_fit(&task->space->results, count, sizeof *l.best);
    if (!kacs_context_require(task->context, l.sorted.words && l.best))
        return;
    l.sorted.places = (uint32_t *)(l.sorted.words + count);
    l.ends = l.sorted.places + count;
    for (size_t query = 0; query < count; query++)
        atomic_init(&l.best[query], 0);
    look_up_half(&l, half_of(plan, false), section_letters);
    look_up_half(&l, half_of(plan, true), section_letters);
    for (size_t query = 0; query < count; query++) {
        const uint64_t match = atomic_load(&l.best[query]);
        task->lengths[query] = (uint8_t)(match >> 32);
        if (task->places)
            task->places[query] = (uint32_t)match;
    }
}
