/* Choosing pieces that have few occurrences, for a window in a repeat.
 *
 * Of any k + 1 disjoint pieces of a window, one occurs exactly in each match. In a repeat most
 * pieces have a great many occurrences, but those that hold one of the copy's own mutations are
 * rare, and so are long ones.
 *
 * Invariant: the pieces are disjoint and lie within the window, so any choice finds every match.
 * Cost: a successor query for about each word of the window. */
#include "search/window/exact_pieces.h"

#include "index/ties.h"
#include "kacs.h"

enum {
    RARE_SHARE = 24, /* a rare piece has one in so many of an ordinary piece's occurrences */
    LEAST_RARE = 8,
    PERIOD_SAMPLES = 4 /* gaps between occurrences, of which the least is taken for the period */
};

static kacs_exact_piece find_piece(const kacs_exact_pieces *s, int64_t start, int64_t end)
{
    const kacs_yfast *trie = &s->index->trie;
    kacs_exact_piece piece = {{start, end},
                              .found = kacs_min(end - start, kacs_text_word_letters(s->x))};
    piece.ranks =
        kacs_yfast_subtree(trie, kacs_text_word(s->x, start), (int)piece.found * s->x->planes);
    if (piece.found < end - start)
        piece.found =
            kacs_ties_narrow(&s->index->text, trie->places, &piece.ranks, s->x, piece.letters);
    return piece;
}

int64_t kacs_exact_pieces_of_words(const kacs_exact_pieces *s, int64_t most)
{
    for (int n = 0; n < s->count; n++) {
        int64_t start = kacs_exact_word_start(s, n);
        s->pieces[n] = find_piece(s, start, start + kacs_text_word_letters(s->x));
        if (kacs_exact_piece_count(&s->pieces[n]) > most)
            return kacs_exact_piece_count(&s->pieces[n]);
    }
    return 0;
}

/* A period of a word that it repeats at least twice; else 0. */
static int64_t word_period(const kacs_exact_pieces *s, uint64_t word)
{
    const int bits = s->index->trie.word_bits;
    for (int shift = s->x->planes; 2 * shift <= bits; shift += s->x->planes)
        if (word >> shift == (word & kacs_low_bits(bits - shift)))
            return shift / s->x->planes;
    return 0;
}

/* The letters of x from `start` on, up to `end`, that have this period. */
static int64_t periodic_letters(const kacs_text *x, int64_t start, int64_t end, int64_t period)
{
    if (period == 0 || period >= end - start)
        return 0;
    return period + kacs_text_lce(x, start, x, start + period, end - start - period);
}

kacs_recurrence kacs_exact_piece_recurrence(const kacs_exact_pieces *s,
                                            const kacs_exact_piece *piece)
{
    const uint32_t *places = s->index->trie.places + piece->ranks.start;
    if (piece->found == piece->letters.end - piece->letters.start ||
        kacs_exact_piece_count(piece) <= PERIOD_SAMPLES)
        return (kacs_recurrence){0, 0};
    int64_t period = INT64_MAX;
    for (int n = 0; n < PERIOD_SAMPLES; n++)
        period = kacs_min(period, places[n + 1] - places[n]);
    int64_t letters = periodic_letters(s->x, piece->letters.start, piece->letters.end, period);
    return (kacs_recurrence){period, kacs_max(letters - piece->found, 0) / period};
}

/* The length of the shortest prefix of `word` that the words `rare` ranks away do not share. */
static int64_t rare_length(const kacs_exact_pieces *s, uint64_t word, int64_t rank, int64_t rare)
{
    const kacs_yfast *trie = &s->index->trie;
    uint64_t nearest = UINT64_MAX;
    if (rank > rare)
        nearest = trie->words[rank - rare - 1] ^ word;
    if (rank + rare < (int64_t)trie->count && (trie->words[rank + rare] ^ word) < nearest)
        nearest = trie->words[rank + rare] ^ word;
    return kacs_max(trie->word_bits - kacs_bit_width(nearest), 0) / s->x->planes + 1;
}

/* Takes the shortest rare pieces from left to right, and returns how many there were. */
static int mark_rare(const kacs_exact_pieces *s, int64_t rare)
{
    const kacs_yfast *trie = &s->index->trie;
    const int64_t letters = kacs_text_word_letters(s->x);
    const int64_t end = s->window.end;
    int count = 0;
    for (int64_t start = s->window.start; count < s->count && start < end;) {
        uint64_t word = kacs_text_word(s->x, start);
        int64_t rank = (int64_t)kacs_yfast_successor(trie, word);
        int64_t length = rare_length(s, word, rank, rare);
        if (length <= kacs_min(letters, end - start)) {
            s->pieces[count++].letters = (kacs_span){start, start + length};
            start += length;
        } else if (end - start > letters) {
            /* A mutation needs some letters before it to be rare, so the next word overlaps. */
            int64_t alike = periodic_letters(s->x, start, end, word_period(s, word));
            start = kacs_min(start + kacs_max(alike, letters) - letters / 4, end - letters);
        } else {
            break;
        }
    }
    return count;
}

/* Gives one more piece to the gap where it will be longest. `shares` counts the pieces of each. */
static bool share_gap(const kacs_span *gaps, int *shares, int gap_count)
{
    int best = 0;
    for (int g = 1; g < gap_count; g++)
        if ((gaps[g].end - gaps[g].start) * (shares[best] + 1) >
            (gaps[best].end - gaps[best].start) * (shares[g] + 1))
            best = g;
    return gaps[best].end - gaps[best].start >= ++shares[best];
}

/* Completes the `rare` pieces with long ones from between them. */
static bool fill_gaps(const kacs_exact_pieces *s, int rare)
{
    kacs_span gaps[KACS_MAX_ERRORS + 1];
    int shares[KACS_MAX_ERRORS + 1];
    for (int g = 0; g <= rare; g++) {
        gaps[g] = (kacs_span){g ? s->pieces[g - 1].letters.end : s->window.start,
                              g < rare ? s->pieces[g].letters.start : s->window.end};
        shares[g] = 0;
    }
    for (int n = rare; n < s->count; n++)
        if (!share_gap(gaps, shares, rare + 1))
            return false;
    kacs_exact_piece *next = s->pieces + rare;
    for (int g = 0; g <= rare; g++) {
        int64_t length = gaps[g].end - gaps[g].start;
        for (int part = 0; part < shares[g]; part++)
            (next++)->letters = (kacs_span){gaps[g].start + length * part / shares[g],
                                            gaps[g].start + length * (part + 1) / shares[g]};
    }
    return true;
}

int64_t kacs_exact_pieces_choose_rare(const kacs_exact_pieces *s, int64_t crowd)
{
    int rare = mark_rare(s, kacs_max(crowd / RARE_SHARE, LEAST_RARE));
    if (rare < s->count && !fill_gaps(s, rare))
        return INT64_MAX;
    int64_t total = 0;
    for (int n = 0; n < s->count; n++) {
        kacs_span letters = s->pieces[n].letters;
        if (rare == s->count)
            letters.end = n + 1 < rare ? s->pieces[n + 1].letters.start : s->window.end;
        s->pieces[n] = find_piece(s, letters.start, letters.end);
        total += kacs_exact_piece_count(&s->pieces[n]);
    }
    return total;
}
