/* Choosing pieces that have few occurrences, for a window in a repeat.
 *
 * Of any k + 1 disjoint pieces of a window, one occurs exactly in each match. In a repeat most
 * pieces have a great many occurrences, but those that hold one of the copy's own mutations are
 * rare, and so are long ones. So the mutations are found, and shared out among the pieces. At k = 0
 * the one piece starts at the first of them, and must go on doing so: see seed_rules.h.
 *
 * Invariant: the pieces are disjoint and lie within the window, so any choice finds every match.
 * Cost: a successor query for about each word of the window. */
#include "match/window/exact_pieces.h"

#include "match/index/sort.h"

#include <string.h>

enum {
    RARE_SHARE = 24, /* a rare piece has one in so many of an ordinary piece's occurrences */
    LEAST_RARE = 8,
    MARKS_PER_PIECE = 2,  /* a piece with two mutations is all but unique */
    LEAD_WORDS = 2,       /* before a mark; each thins the crowd, but costs two binary searches */
    MUTATION_CONTEXT = 8, /* letters before one, without which its piece may occur anywhere */
    COPY_SAMPLES = 8,     /* enough that one is clear of mutations */
    PERIOD_SAMPLES = 4    /* gaps between occurrences, of which the least is taken for the period */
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
    int64_t letters = kacs_periodic_letters(s->x, piece->letters.start, piece->letters.end, period);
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

/* A string that is just long enough to be rare, most likely because it ends with a mutation. */
typedef struct mark {
    kacs_span letters;
    int64_t mutation;
    int joined; /* the later marks that its letters have taken in */
} mark;

/* Takes up to `most` disjoint marks with at most about `rare` occurrences, from left to right, and
 * returns how many there were. */
static int find_marks(const kacs_exact_pieces *s, int64_t rare, mark *marks, int most)
{
    const kacs_yfast *trie = &s->index->trie;
    const int64_t letters = kacs_text_word_letters(s->x);
    const int64_t end = s->window.end;
    int count = 0;
    for (int64_t start = s->window.start; count < most && start < end;) {
        uint64_t word = kacs_text_word(s->x, start);
        int64_t rank = (int64_t)kacs_yfast_successor(trie, word);
        int64_t length = rare_length(s, word, rank, rare);
        if (length <= kacs_min(letters, end - start)) {
            marks[count++] = (mark){{start, start + length}, start + length - 1, 0};
            start += length;
        } else if (end - start > letters) {
            /* A mutation needs some letters before it to be rare, so the next word overlaps. */
            int64_t alike = kacs_periodic_letters(s->x, start, end, word_period(s, word));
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

/* Makes a piece of each of the `rare` marks, and the others of the letters between them. */
static bool fill_gaps(const kacs_exact_pieces *s, const mark *marks, int rare)
{
    kacs_span gaps[KACS_MAX_ERRORS + 1];
    int shares[KACS_MAX_ERRORS + 1];
    for (int g = 0; g <= rare; g++) {
        gaps[g] = (kacs_span){g ? marks[g - 1].letters.end : s->window.start,
                              g < rare ? marks[g].letters.start : s->window.end};
        shares[g] = 0;
    }
    for (int n = rare; n < s->count; n++)
        if (!share_gap(gaps, shares, rare + 1))
            return false;
    kacs_exact_piece *next = s->pieces;
    for (int n = 0; n < rare; n++)
        *next++ = find_piece(s, marks[n].letters.start, marks[n].letters.end);
    for (int g = 0; g <= rare; g++) {
        int64_t length = gaps[g].end - gaps[g].start;
        for (int part = 0; part < shares[g]; part++)
            *next++ = find_piece(s, gaps[g].start + length * part / shares[g],
                                 gaps[g].start + length * (part + 1) / shares[g]);
    }
    return true;
}

/* Joins neighbouring marks until one is left for each piece. Two marks make a piece all but unique,
 * so single ones are joined first, and of those the nearest, which leaves the others more room. */
static void join_marks(mark *marks, int count, int pieces)
{
    for (; count > pieces; count--) {
        int best = 0;
        int64_t least = INT64_MAX;
        for (int n = 0; n + 1 < count; n++) {
            const int64_t price = (int64_t)(marks[n].joined + marks[n + 1].joined) << 32 |
                                  (marks[n + 1].letters.end - marks[n].letters.end);
            best = price < least ? n : best;
            least = kacs_min(price, least);
        }
        marks[best].letters.end = marks[best + 1].letters.end;
        marks[best].joined += marks[best + 1].joined + 1;
        memmove(marks + best + 1, marks + best + 2, (size_t)(count - best - 2) * sizeof *marks);
    }
}

/* Where the piece of a mark begins, if that of the mark before it ends there. The letters between
 * their mutations go to the piece that has only one, or else half to each. */
static int64_t cut_between(const mark *before, const mark *after)
{
    const int64_t first = before->letters.end;
    const int64_t last = kacs_max(after->mutation - MUTATION_CONTEXT, first);
    if (!before->joined == !after->joined)
        return (first + last) / 2;
    return before->joined ? first : last;
}

/* Makes a piece of each mark and the letters around it. */
static void widen_marks(const kacs_exact_pieces *s, const mark *marks)
{
    const int64_t most_lead = LEAD_WORDS * kacs_text_word_letters(s->x);
    int64_t end = s->window.end;
    for (int n = s->count - 1; n >= 0; n--) {
        int64_t start = n > 0 ? cut_between(&marks[n - 1], &marks[n]) : s->window.start;
        start = kacs_max(start, marks[n].letters.start - (marks[n].joined ? 0 : most_lead));
        s->pieces[n] = find_piece(s, start, end);
        /* In a repeat with few mutations, the ties are not sorted far enough to reach the mark. */
        if (start < marks[n].letters.start && start + s->pieces[n].found <= marks[n].mutation &&
            kacs_exact_piece_count(&s->pieces[n]) > KACS_TIES_CROWD)
            s->pieces[n] = find_piece(s, marks[n].letters.start, end);
        end = s->pieces[n].letters.start;
    }
}

/* Returns the number of their occurrences. */
static int64_t put_rarest_first(const kacs_exact_pieces *s)
{
    int64_t total = 0;
    for (int n = 0; n < s->count; n++) {
        const kacs_exact_piece piece = s->pieces[n];
        const int64_t occurrences = kacs_exact_piece_count(&piece);
        int slot = n;
        for (; slot > 0 && kacs_exact_piece_count(&s->pieces[slot - 1]) > occurrences; slot--)
            s->pieces[slot] = s->pieces[slot - 1];
        s->pieces[slot] = piece;
        total += occurrences;
    }
    return total;
}

int64_t kacs_exact_pieces_copies(const kacs_exact_pieces *s)
{
    const kacs_yfast *trie = &s->index->trie;
    const int64_t length = s->window.end - s->window.start;
    int64_t copies = 0;
    for (int n = 0; n < COPY_SAMPLES; n++) {
        const uint32_t *top =
            kacs_yfast_top(trie, kacs_text_word(s->x, s->window.start + length * n / COPY_SAMPLES));
        copies = kacs_max(copies, top[1] - top[0]);
    }
    return copies;
}

int64_t kacs_exact_pieces_choose_rare(const kacs_exact_pieces *s, int64_t crowd)
{
    mark marks[MARKS_PER_PIECE * (KACS_MAX_ERRORS + 1)];
    const int count = find_marks(s, kacs_max(crowd / RARE_SHARE, LEAST_RARE), marks,
                                 s->count > 1 ? MARKS_PER_PIECE * s->count : 1);
    if (count < s->count) {
        if (!fill_gaps(s, marks, count))
            return INT64_MAX;
    } else if (s->count > 1) {
        join_marks(marks, count, s->count);
        widen_marks(s, marks);
    } else if (count == 1) {
        s->pieces[0] = find_piece(s, marks->letters.start, s->window.end);
    }
    return put_rarest_first(s);
}
