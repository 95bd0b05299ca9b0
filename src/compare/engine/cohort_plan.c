/* A sketch of the tile says how many different words its genomes have. That gives the cohorts that
 * the memory allows, and the cost model then sets their time against that of plain rows. */
#include "compare/engine/cohort_plan.h"

#include "compare/engine/cohort_rows.h"
#include "match/collection/join.h"
#include "sketch/hash_counts.h"

#include <math.h>

enum {
    LEAST_GENOMES = 3, /* a pair has nothing to share */
    SKETCHES = 32      /* the tile gets as many hashes as so many genomes would */
};

/* The dictionary gets room for this many times the estimate. Inversions and repeats add words. */
static const double WORD_MARGIN = 1.6;

/* Of a collection. */
static const double Y_SHARE = 0.8;

/* Seconds. A kill loses the join in hand, so a run with a store has no slower one. */
static const double LONGEST_STORED_JOIN = 150;

static int64_t letters_of(const kacs_genomes *genomes)
{
    int64_t letters = 0;
    for (size_t g = 0; g < genomes->count; g++)
        letters += genomes->items[g].text.length;
    return letters;
}

static bool is_possible(const kacs_rows *rows)
{
    const kacs_settings *settings = &rows->settings;
    return rows->genomes->alphabet == KACS_ALPHABET_DNA && rows->genomes->count >= LEAST_GENOMES &&
           !settings->greedy && kacs_join_possible(settings->errors, settings->edit) &&
           settings->route == KACS_ROUTE_CHEAPEST;
}

static int64_t bytes_for(const kacs_rows *rows, int threads, double words, int64_t letters)
{
    const int64_t room = (int64_t)fmin(WORD_MARGIN * words, KACS_COLLECTION_MOST_WORDS);
    const int64_t groups = kacs_min(kacs_min(threads, KACS_COLORS), (int64_t)rows->genomes->count);
    return kacs_collection_bytes_for(room, letters, rows->genomes->count) +
           groups * kacs_cohort_group_bytes(rows, room);
}

int64_t kacs_cohorts_most_bytes(const kacs_rows *rows, int threads)
{
    const int64_t letters = letters_of(rows->genomes);
    return is_possible(rows) ? bytes_for(rows, threads, (double)letters, letters) : 0;
}

/* The texts that are sketched: first those of one batch of y, and then those of the other x. */
typedef struct census {
    const kacs_text **texts;
    double *words;
    size_t count;
    size_t y_count;
    size_t own_ys; /* of a batch, that are no x of the tile */
    kacs_collection_size size;
} census;

/* NULL if the genome has let go of its letters, and the tile has not loaded them. */
static const kacs_text *text_at_hand(const kacs_tile *tile, int64_t genome)
{
    const kacs_text *own = &tile->evidence->genomes->items[genome].text;
    return own->blocks ? own : tile->members[genome].text;
}

static bool is_listed(const census *s, const kacs_text *text)
{
    for (size_t n = 0; n < s->y_count; n++)
        if (s->texts[n] == text)
            return true;
    return false;
}

/* If no y is at hand, the first x stand for them. */
static void list_texts(census *s, const kacs_tile *tile)
{
    const kacs_genomes *genomes = tile->evidence->genomes;
    for (int64_t y = 0; y < (int64_t)genomes->count; y++) {
        const double starts = kacs_tile_lacking_letters(tile, y);
        if (starts == 0)
            continue;
        s->size.ys++;
        s->size.y_letters += (double)genomes->items[y].text.length;
        s->size.starts += starts;
        s->own_ys += s->own_ys < KACS_COLORS && (y < tile->xs.start || y >= tile->xs.end);
        if (s->count < KACS_COLORS && text_at_hand(tile, y))
            s->texts[s->count++] = text_at_hand(tile, y);
    }
    s->y_count = s->count;
    for (int64_t x = tile->xs.start; x < tile->xs.end; x++) {
        const kacs_text *text = tile->members[x].text;
        s->size.x_letters += text ? (double)text->length : 0;
        if (text && !is_listed(s, text))
            s->texts[s->count++] = text;
    }
    s->size.y_letters /= fmax(s->size.ys, 1);
    if (s->y_count == 0)
        s->y_count = (size_t)fmin(fmin(s->size.ys, KACS_COLORS), (double)s->count);
}

/* words[n] becomes about the number of different words in texts 0 to n. A word is longer than the
 * k-mers of a sketch, and so more often new. False if the context has stopped. */
static bool count_words(census *s, bool either_strand, kacs_context *context)
{
    int64_t letters = 0;
    for (size_t n = 0; n < s->count; n++)
        letters += s->texts[n]->length;
    const int scale = kacs_sketch_scale(letters / SKETCHES);
    kacs_hash_counts seen = {0};
    for (size_t n = 0; n < s->count && kacs_context_poll(context); n++) {
        kacs_sketch sketch;
        const int64_t fresh = kacs_sketch_text(&sketch, s->texts[n], scale, either_strand)
                                  ? kacs_hash_counts_add(&seen, &sketch)
                                  : -1;
        free(sketch.hashes);
        kacs_context_require(context, fresh >= 0);
        const double known = sketch.count > 0 ? 1 - (double)fresh / (double)sketch.count : 0;
        s->words[n] =
            (n > 0 ? s->words[n - 1] : 0) +
            (1 - pow(known, (double)KACS_KMER_BASES / KACS_SKETCH_K)) * (double)s->texts[n]->length;
    }
    kacs_hash_counts_free(&seen);
    return kacs_context_running(context);
}

static int64_t letters_in_hand(const census *s)
{
    const kacs_collection_size *size = &s->size;
    return (int64_t)(size->x_letters + (double)s->own_ys * size->y_letters);
}

/* The y of a cohort leave room for other x, unless one cohort can have every genome as a y. */
static double y_share(const census *s, size_t most_ys)
{
    const bool all = s->count == s->y_count && s->count <= most_ys;
    return all && s->size.words <= s->size.cohort_words ? 1 : Y_SHARE;
}

/* Sets the size of the cohorts that some memory holds. False if it holds no y. */
static bool fit_cohorts(census *s, int64_t memory, size_t most_ys)
{
    kacs_collection_size *size = &s->size;
    size->cohort_words = (double)kacs_collection_words_in(memory, letters_in_hand(s), most_ys);
    size_t ys = (size_t)kacs_min((int64_t)s->y_count, (int64_t)most_ys);
    while (ys > 0 && s->words[ys - 1] > y_share(s, most_ys) * size->cohort_words)
        ys--;
    size->cohort_ys = (double)ys;
    size->y_words = ys > 0 ? s->words[ys - 1] : 0;
    return ys > 0;
}

/* Completes a plan that has its memory and its sizes. */
static kacs_cohort_plan price(const kacs_rows *rows, const kacs_tile *tile, census *s,
                              kacs_cohort_plan plan)
{
    if (!fit_cohorts(s, plan.memory, plan.most_ys))
        return (kacs_cohort_plan){0};
    const kacs_collection_times ns = kacs_collection_forecast(&rows->settings, &s->size);
    const double cost = ns.joins + ns.walks;
    const double seconds = 1e-9 / tile->resources.threads; /* of the run, for 1 ns of work */
    plan.pays = cost * rows->settings.costs->collection.least_gain < ns.plain &&
                (!rows->params->store || seconds * ns.one_join <= LONGEST_STORED_JOIN);
    plan.y_share = y_share(s, plan.most_ys);
    plan.join_share = ns.joins / cost;
    plan.seconds = seconds * cost * rows->context->total / s->size.starts;
    return plan.pays ? plan : (kacs_cohort_plan){0};
}

/* Wide cohorts need fewer joins, and narrow ones less memory for each word. With a store, less
 * memory is tried too, since it makes the joins shorter. */
static kacs_cohort_plan choose(const kacs_rows *rows, const kacs_tile *tile, census *s)
{
    const kacs_resources *resources = &tile->resources;
    s->size.words = s->words[s->count - 1];
    const int64_t useful = bytes_for(rows, resources->threads, s->size.words, letters_in_hand(s));
    const int64_t granted = resources->groups * (resources->scratch + resources->for_group);
    kacs_cohort_plan best = {0};
    for (int64_t memory = kacs_min(granted, useful);
         !best.pays && fit_cohorts(s, memory, KACS_TAG_LANES); memory /= 2) {
        for (size_t ys = KACS_TAG_LANES; ys <= kacs_row_width(s->y_count); ys += KACS_TAG_LANES) {
            const kacs_cohort_plan plan = price(
                rows, tile, s, (kacs_cohort_plan){.memory = memory, (int64_t)s->size.words, ys});
            best = plan.pays && (!best.pays || plan.seconds < best.seconds) ? plan : best;
        }
        if (!rows->params->store)
            break;
    }
    return best;
}

kacs_cohort_plan kacs_cohort_plan_of(const kacs_rows *rows, const kacs_tile *tile)
{
    kacs_cohort_plan plan = {0};
    if (!is_possible(rows))
        return plan;
    /* The bootstrap needs the single values of lambda. */
    const bool may_turn = rows->settings.both_strands && tile->evidence->replicates == 0;
    census s = {kacs_allocate(rows->genomes->count, sizeof(const kacs_text *)),
                .words = kacs_allocate(rows->genomes->count, sizeof *s.words),
                .size.shares_walks = tile->evidence->replicates == 0};
    if (kacs_context_require(rows->context, s.texts && s.words)) {
        list_texts(&s, tile);
        if (s.y_count > 0 && count_words(&s, may_turn, rows->context))
            plan = choose(rows, tile, &s);
    }
    free(s.texts);
    free(s.words);
    plan.may_turn = plan.pays && may_turn;
    return plan;
}
