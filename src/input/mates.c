/* Mates have reads of the same names in the same order. But a simulator, or a program that renames
 * reads, numbers those of every sample alike. So the bases are asked too: where two reads of one
 * file come from one place, their mates often do as well, and the reads of another sample do not.
 * The names of the files decide only among those that the reads allow.
 *
 * Each file takes the partner that suits it best, if it is that one's best too.
 * Cost: quadratic in the files, with a few nanoseconds for two whose names share nothing. */
#include "input/mates.h"

#include "core/bits.h"
#include "core/memory.h"
#include "input/input.h"

#include <math.h>
#include <string.h>

enum {
    MOST_LINKS = 1024,
    TELLING_LINKS = 200, /* even mates that lie kilobases apart repeat some of so many */
    SHARED_NAMES = 3,    /* fewer may be hashes that collide */
    PAIR_EFFORT = 4096   /* for kacs_progress_step */
};

/* Two reads of a file that have one minimizer. */
typedef struct link {
    uint16_t earlier;
    uint16_t later;
} link;

typedef struct candidate {
    kacs_read_file *file;
    uint32_t skeleton;
    size_t link_count;
    link links[MOST_LINKS];
    struct candidate *best;
    int rank; /* of that one */
    bool is_tied;
} candidate;

typedef struct matcher {
    candidate *candidates;
    size_t count;
    kacs_progress progress;
    uint64_t scratch[2 * KACS_PREVIEW_READS];
} matcher;

static void find_links(candidate *c, uint64_t *keys)
{
    const kacs_preview *p = c->file->preview;
    for (size_t r = 0; r < p->count; r++)
        keys[r] = (uint64_t)p->minimizers[r] << 32 | r;
    qsort(keys, p->count, sizeof *keys, kacs_compare_uint64);
    for (size_t n = 1; n < p->count && c->link_count < MOST_LINKS; n++)
        if (keys[n] >> 32 && keys[n] >> 32 == keys[n - 1] >> 32)
            c->links[c->link_count++] = (link){(uint16_t)keys[n - 1], (uint16_t)keys[n]};
}

typedef enum answer {
    NO,
    UNKNOWN,
    YES
} answer;

/* The two reads that lie two places earlier show what chance gives, also if the reads are sorted or
 * their strands alternate. Two files of the very same reads are no mates either. */
static answer share_fragments(const candidate *a, const candidate *b)
{
    const kacs_preview *own = a->file->preview;
    const uint32_t *other = b->file->preview->minimizers;
    double links = 0;
    double repeated = 0;
    double by_chance = 0;
    double copied = 0;
    for (const link *l = a->links; l < a->links + a->link_count; l++) {
        if (l->later >= b->file->preview->count || !other[l->later] || l->earlier < 2)
            continue;
        links++;
        repeated += other[l->later] == other[l->earlier];
        by_chance += other[l->later - 2] == other[l->earlier - 2];
        copied += other[l->later] == own->minimizers[l->later];
    }
    const double excess = (repeated - by_chance) / sqrt(repeated + by_chance + 1);
    if (2 * copied > links + 2 * by_chance)
        return NO;
    if (excess > 3.5) /* standard deviations */
        return YES;
    return links >= TELLING_LINKS && excess < 2 && 4 * by_chance < links ? NO : UNKNOWN;
}

/* The same answer in either order. */
static answer ask_bases(const candidate *a, const candidate *b)
{
    return a < b ? share_fragments(a, b) : share_fragments(b, a);
}

bool kacs_reads_are_in_step(const kacs_preview *first, const kacs_preview *second)
{
    const size_t count = first->count < second->count ? first->count : second->count;
    return count > 0 && memcmp(first->names, second->names, count * sizeof *first->names) == 0;
}

/* As mates do that were trimmed or sorted each by itself. */
static bool share_names(matcher *m, const kacs_preview *a, const kacs_preview *b)
{
    size_t count = 0;
    for (size_t r = 0; r < a->count; r++)
        m->scratch[count++] = (uint64_t)a->names[r] << 1;
    for (size_t r = 0; r < b->count; r++)
        m->scratch[count++] = (uint64_t)b->names[r] << 1 | 1;
    qsort(m->scratch, count, sizeof *m->scratch, kacs_compare_uint64);
    size_t shared = 0;
    for (size_t n = 1; n < count; n++)
        shared += (m->scratch[n] ^ m->scratch[n - 1]) == 1;
    return shared >= SHARED_NAMES;
}

/* A bad file has no names, and some programs give all reads the same. */
static bool is_nameless(const kacs_preview *p)
{
    return p->count == 0 ||
           (p->count > 2 && memcmp(p->names, p->names + 1, (p->count - 1) * sizeof *p->names) == 0);
}

enum {
    NO_MATES = -1,
    DOUBTFUL = 0, /* any greater rank is that of mates */
    SHOWN_BY_BASES = 16
};

/* Without the bases' word, the names of the reads or of the files must mark the mates. */
static int rank_by_marks(kacs_likeness likeness, answer bases, bool reads_marked)
{
    if (likeness >= KACS_STEMS_MARKED_TWICE)
        return (int)likeness;
    if (likeness == KACS_STEMS_NUMBERED)
        return bases == UNKNOWN || reads_marked ? (int)likeness : NO_MATES;
    if (bases == NO)
        return NO_MATES;
    return reads_marked ? 1 : DOUBTFUL;
}

/* For files whose reads are not in step by their names. Renamed mates still are by their bases. */
static int rank_out_of_step(matcher *m, const candidate *a, const candidate *b,
                            kacs_likeness likeness, bool reads_marked)
{
    const kacs_preview *first = a->file->preview;
    const kacs_preview *second = b->file->preview;
    const bool both_are_reads = first->is_reads && second->is_reads;
    if (is_nameless(first) || is_nameless(second)) {
        const bool is_bad = first->count == 0 || second->count == 0;
        const bool fits = likeness >= (is_bad ? KACS_STEMS_NUMBERED : KACS_STEMS_MARKED_TWICE);
        if (fits && (first->is_reads || second->is_reads))
            return 1;
    }
    if (likeness <= KACS_STEMS_UNLIKE)
        return NO_MATES;
    if (!is_nameless(first) && !is_nameless(second) &&
        (kacs_reads_are_in_step(first, second) || share_names(m, first, second)))
        return rank_by_marks(likeness, both_are_reads ? UNKNOWN : NO, reads_marked);
    return reads_marked || (both_are_reads && ask_bases(a, b) == YES) ? DOUBTFUL : NO_MATES;
}

/* Long reads have no mates, however a simulator names them. */
static bool are_long(const kacs_preview *p)
{
    return p->is_reads && p->longest > KACS_SHORT_READ && !p->mates;
}

static int rank_of(matcher *m, const candidate *a, const candidate *b)
{
    const kacs_preview *first = a->file->preview;
    const kacs_preview *second = b->file->preview;
    const bool begin_alike = first->count && second->count && *first->names == *second->names;
    const bool reads_marked = first->mates + second->mates == 3 && first->mates && second->mates;
    if (a == b || (!begin_alike && a->skeleton != b->skeleton) ||
        a->file->realm != b->file->realm || (first->mates & second->mates) != 0 ||
        (are_long(first) && are_long(second)))
        return NO_MATES;
    kacs_progress_step(&m->progress, PAIR_EFFORT);
    const kacs_likeness likeness = kacs_stems_compare(a->file->stem, b->file->stem);
    int rank = NO_MATES;
    if (first->is_reads && second->is_reads && kacs_reads_are_in_step(first, second)) {
        const answer bases = ask_bases(a, b);
        rank = bases == YES ? SHOWN_BY_BASES + (int)likeness
                            : rank_by_marks(likeness, bases, reads_marked);
    } else {
        rank = rank_out_of_step(m, a, b, likeness, reads_marked);
    }
    return rank > 0 ? 2 * rank + kacs_share_folder(a->file->path, b->file->path) : rank;
}

static void find_best(matcher *m, candidate *a)
{
    a->best = NULL;
    a->rank = NO_MATES;
    for (candidate *b = m->candidates; b < m->candidates + m->count; b++) {
        const int rank = b->file->mate ? NO_MATES : rank_of(m, a, b);
        if (rank > a->rank) {
            a->best = b;
            a->rank = rank;
            a->is_tied = false;
        } else if (rank == a->rank && a->best) {
            /* R1, R2 and R3 are all of one sample. */
            a->is_tied |=
                kacs_stems_compare(a->best->file->stem, b->file->stem) != KACS_STEMS_MARKED;
        }
    }
}

static bool are_at_odds(const candidate *a, const candidate *b)
{
    return kacs_stems_compare(a->file->stem, b->file->stem) == KACS_STEMS_AT_ODDS;
}

/* Returns whether it has found any mates. */
static bool match_round(matcher *m)
{
    candidate *const end = m->candidates + m->count;
    for (candidate *a = m->candidates; a < end; a++)
        if (!a->file->mate && kacs_progress_step(&m->progress, (int64_t)m->count))
            find_best(m, a);
    bool found = false;
    for (candidate *a = m->candidates; a < end; a++) {
        const candidate *b = a->best;
        if (a->file->mate || a->rank <= DOUBTFUL || !b || b->best != a || a->is_tied ||
            b->is_tied || are_at_odds(a, b))
            continue;
        a->file->mate = b->file;
        b->file->mate = a->file;
        found = true;
    }
    return found && kacs_context_running(m->progress.context);
}

static const char *cause_of_doubt(const candidate *a, const candidate *b)
{
    if (!kacs_reads_are_in_step(a->file->preview, b->file->preview) && a->rank == DOUBTFUL)
        return "the files are named like paired reads, but their reads have different names";
    if (a->rank == DOUBTFUL)
        return "their reads have the same names, but nothing else shows that they are paired";
    if (are_at_odds(a, b))
        return "their reads are paired, but the files are named for different samples";
    return "their reads could be paired with each other, but also with those of another file";
}

/* A file that is left over is a third of two mates, or in doubt, or stands alone. */
static void settle(matcher *m, const candidate *a)
{
    kacs_read_file *file = a->file;
    for (const candidate *b = m->candidates; b < m->candidates + m->count && !file->mate; b++)
        if (b->skeleton == a->skeleton && b->file->mate && b->file->mate->mate == b->file &&
            b->file->realm == file->realm && kacs_share_folder(file->path, b->file->path) &&
            kacs_stems_compare(file->stem, b->file->stem) == KACS_STEMS_MARKED &&
            kacs_reads_are_in_step(file->preview, b->file->preview))
            file->mate = b->file;
    if (!file->mate && a->best && file->preview->is_reads) {
        file->doubt = a->best->file;
        file->cause = cause_of_doubt(a, a->best);
    }
}

bool kacs_mates_find(kacs_read_file *files, size_t count, kacs_context *context)
{
    matcher *m = kacs_allocate(1, sizeof *m);
    candidate *candidates = m ? kacs_allocate_zeroed(count, sizeof *candidates) : NULL;
    if (kacs_context_require(context, candidates != NULL)) {
        m->candidates = candidates;
        m->count = 0;
        m->progress = (kacs_progress){context, 0};
        for (kacs_read_file *file = files; file < files + count; file++) {
            if (kacs_stem_is_unpaired(file->stem))
                continue;
            candidate *c = &candidates[m->count++];
            c->file = file;
            c->skeleton = kacs_stem_skeleton(file->stem);
            find_links(c, m->scratch);
        }
        while (match_round(m))
            continue;
        for (size_t n = 0; n < m->count && kacs_progress_step(&m->progress, (int64_t)m->count); n++)
            if (!candidates[n].file->mate)
                settle(m, &candidates[n]);
    }
    free(candidates);
    free(m);
    return kacs_context_running(context);
}
