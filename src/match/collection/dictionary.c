/* Words are numbered as they first appear, so a relative of an earlier genome mostly goes on with
 * the next number. The hash table is asked only where it does not.
 *
 * The chunks of one genome are parsed side by side, against the words of the genomes before it. So
 * a word that is new, and that the genome repeats, gets several numbers. That costs only time.
 *
 * Invariant: the number at each position is one of that position's word.
 * Cost: one comparison for each position, and one lookup for each run and each new word. */
#include "match/collection/dictionary.h"

#include "match/bulk/kmers.h"

enum {
    CHUNK = 1 << 12, /* positions, whose words fit the first-level cache */
    LOOK_AHEAD = 12  /* a word that breaks a run is often followed by 30 more that do */
};

/* Until they are numbered, a run of new words has the number KACS_NO_WORD. */
typedef struct chunk {
    kacs_run *runs;
    size_t run_count;
    size_t run_room;
    size_t new_words;
    size_t first_number;
} chunk;

typedef struct parser {
    kacs_dictionary *dictionary;
    const kacs_text *text;
    const kacs_workers *workers;
    chunk *chunks;
    size_t chunk_count;
} parser;

bool kacs_dictionary_init(kacs_dictionary *dictionary, size_t capacity, size_t expected)
{
    *dictionary = (kacs_dictionary){kacs_allocate(capacity, sizeof *dictionary->words),
                                    .capacity = capacity, .table.expected = expected};
    return dictionary->words != NULL;
}

void kacs_dictionary_clear(kacs_dictionary *dictionary)
{
    kacs_word_table_free(&dictionary->table);
    dictionary->count = 0;
}

void kacs_dictionary_free(kacs_dictionary *dictionary)
{
    free(dictionary->words);
    kacs_word_table_free(&dictionary->table);
    *dictionary = (kacs_dictionary){0};
}

void kacs_dictionary_rest(kacs_dictionary *dictionary)
{
    kacs_word_table_free(&dictionary->table);
}

bool kacs_dictionary_wake(kacs_dictionary *dictionary, const kacs_workers *workers)
{
    return dictionary->count == 0 ||
           kacs_word_table_extend(&dictionary->table, dictionary->words, dictionary->count,
                                  dictionary->count, workers);
}

void kacs_parse_free(kacs_parse *parse)
{
    kacs_text_free(&parse->turned);
    free(parse->runs);
    *parse = (kacs_parse){0};
}

static kacs_span positions_of(const parser *p, size_t number)
{
    const int64_t start = (int64_t)number * CHUNK;
    return (kacs_span){start, kacs_min(start + CHUNK, p->text->length)};
}

/* How many of some words, at least one, follow each other in the dictionary from `number` on. */
static size_t run_length(const kacs_dictionary *dictionary, uint32_t number, const kacs_word *words,
                         size_t count)
{
    const kacs_word *known = dictionary->words + number;
    const size_t most = (size_t)kacs_min((int64_t)count, (int64_t)(dictionary->count - number));
    size_t length = 1;
    while (length < most && words[length] == known[length])
        length++;
    return length;
}

static void parse_chunk(void *data, size_t number, int worker)
{
    (void)worker;
    const parser *p = data;
    const kacs_dictionary *dictionary = p->dictionary;
    const kacs_span positions = positions_of(p, number);
    const size_t count = (size_t)(positions.end - positions.start);
    kacs_word words[CHUNK];
    kacs_words_extract(words, p->workers->kernel, p->text, positions);
    chunk c = {0};
    bool in_new_run = false;
    for (size_t w = 0; w < count;) {
        if (w + LOOK_AHEAD < count)
            kacs_word_table_prefetch(&dictionary->table, words[w + LOOK_AHEAD]);
        const uint32_t found =
            kacs_word_table_find(&dictionary->table, dictionary->words, words[w]);
        if (found != KACS_NO_WORD || !in_new_run) {
            if (!kacs_context_require(p->workers->context,
                                      KACS_RESERVE(c.runs, c.run_room, c.run_count + 1)))
                break;
            c.runs[c.run_count++] = (kacs_run){(uint32_t)((size_t)positions.start + w), found};
        }
        in_new_run = found == KACS_NO_WORD;
        c.new_words += in_new_run;
        w += in_new_run ? 1 : run_length(dictionary, found, words + w, count - w);
    }
    p->chunks[number] = c;
    kacs_context_poll(p->workers->context);
}

static void number_chunk(void *data, size_t number, int worker)
{
    (void)worker;
    const parser *p = data;
    const chunk *c = &p->chunks[number];
    size_t next = c->first_number;
    for (size_t r = 0; r < c->run_count; r++) {
        if (c->runs[r].number != KACS_NO_WORD)
            continue;
        const int64_t end =
            r + 1 < c->run_count ? c->runs[r + 1].start : positions_of(p, number).end;
        kacs_words_extract(p->dictionary->words + next, p->workers->kernel, p->text,
                           (kacs_span){c->runs[r].start, end});
        c->runs[r].number = (uint32_t)next;
        next += (size_t)end - c->runs[r].start;
    }
}

/* A run that only the end of a chunk had broken becomes one again. */
static bool gather_runs(const parser *p, kacs_parse *parse)
{
    size_t most = 1;
    for (size_t n = 0; n < p->chunk_count; n++)
        most += p->chunks[n].run_count;
    kacs_run *runs = parse->runs = kacs_allocate(most, sizeof *runs);
    if (!kacs_context_require(p->workers->context, runs != NULL))
        return false;
    size_t count = 0;
    for (const chunk *c = p->chunks; c < p->chunks + p->chunk_count; c++) {
        const bool joins = count > 0 && c->runs->number - runs[count - 1].number ==
                                            c->runs->start - runs[count - 1].start;
        for (size_t r = joins; r < c->run_count; r++)
            runs[count++] = c->runs[r];
    }
    runs[count] = (kacs_run){(uint32_t)p->text->length, 0};
    parse->run_count = count;
    return true;
}

/* Gives each chunk the first number for its new words, and returns the count of all words. */
static size_t share_numbers(const parser *p)
{
    size_t count = p->dictionary->count;
    for (size_t n = 0; n < p->chunk_count; n++) {
        p->chunks[n].first_number = count;
        count += p->chunks[n].new_words;
    }
    return count;
}

bool kacs_dictionary_add(kacs_dictionary *dictionary, kacs_parse *parse, size_t most_words,
                         const kacs_workers *workers)
{
    const size_t chunk_count = (size_t)kacs_divide_up(parse->text->length, CHUNK);
    parser p = {dictionary, parse->text, workers, kacs_allocate_zeroed(chunk_count, sizeof(chunk)),
                chunk_count};
    bool added = kacs_context_require(workers->context, p.chunks != NULL) &&
                 kacs_workers_for(workers, chunk_count, parse_chunk, &p);
    const size_t count = added ? share_numbers(&p) : 0;
    added = added && count <= most_words && count <= dictionary->capacity &&
            kacs_workers_for(workers, chunk_count, number_chunk, &p) &&
            kacs_word_table_extend(&dictionary->table, dictionary->words, dictionary->count, count,
                                   workers) &&
            gather_runs(&p, parse);
    if (added)
        dictionary->count = count;
    for (size_t n = 0; p.chunks && n < chunk_count; n++)
        free(p.chunks[n].runs);
    free(p.chunks);
    return added;
}

/* Turning the segments of a draft to face the way that its relatives do.
 *
 * An assembler writes each contig on either strand, which would put most words into the dictionary
 * twice. A sample of each segment's words votes on its strand.
 *
 * Invariant: with both strands, the sum of lambda counts the substrings of x that match. So it is
 * the same however the segments of x and y are turned. Single values of lambda are not.
 * Cost: two lookups for each sampled word, and a copy of the text if any segment turns. */

enum {
    VOTE_STRIDE = 509,      /* a prime, so that no repeat of a round length takes every vote */
    SLICE_LETTERS = 1 << 16 /* that a thread takes at a time */
};

typedef struct poll {
    const kacs_dictionary *dictionary;
    const kacs_text *text;
    _Atomic int32_t *votes; /* for each segment: its words that are known turned, less the others */
} poll;

static bool is_known(const kacs_dictionary *dictionary, kacs_word word)
{
    return kacs_word_table_find(&dictionary->table, dictionary->words, word) != KACS_NO_WORD;
}

static void vote_slice(void *data, size_t slice, int worker)
{
    (void)worker;
    const poll *p = data;
    const int64_t first = (int64_t)slice * SLICE_LETTERS;
    const int64_t end = kacs_min(first + SLICE_LETTERS, p->text->length);
    for (size_t s = kacs_text_find_segment(p->text, first);
         s < p->text->segments && p->text->bounds[s] < end; s++) {
        const kacs_span segment = kacs_text_segment(p->text, s);
        int32_t votes = 0;
        for (int64_t i = kacs_max(segment.start, first);
             i < end && i + KACS_KMER_BASES <= segment.end; i += VOTE_STRIDE) {
            const kacs_word word = kacs_word_at(p->text, i, segment.end);
            votes += is_known(p->dictionary, kacs_word_reverse_complement(word)) -
                     is_known(p->dictionary, word);
        }
        p->votes[s] += votes;
    }
}

/* Replaces the letters of a segment by the reverse complement of those of `source`. */
static void turn_segment(kacs_text *text, const kacs_text *source, kacs_span segment)
{
    for (int64_t i = segment.start; i < segment.end;) {
        const int64_t count = kacs_min(64 - (i & 63), segment.end - i);
        const uint64_t replaced = kacs_low_bits(count) << (i & 63);
        uint64_t *block = kacs_text_block(text, i);
        for (int p = 0; p < KACS_DNA_PLANES; p++) {
            const uint64_t mirrored =
                kacs_text_plane(source, p, segment.start + segment.end - i - 64);
            block[p] =
                (block[p] & ~replaced) | (~kacs_reverse_bits(mirrored) << (i & 63) & replaced);
        }
        i += count;
    }
}

bool kacs_orient(kacs_parse *parse, const kacs_dictionary *dictionary, const kacs_workers *workers)
{
    const kacs_text *source = parse->text;
    poll p = {dictionary, source, kacs_allocate_zeroed(source->segments, sizeof *p.votes)};
    bool ok = kacs_context_require(workers->context, p.votes != NULL) &&
              kacs_workers_for(workers, (size_t)kacs_divide_up(source->length, SLICE_LETTERS),
                               vote_slice, &p);
    for (size_t s = 0; ok && s < source->segments; s++) {
        if (p.votes[s] <= 0)
            continue;
        if (parse->text == source)
            ok = kacs_context_require(workers->context,
                                      kacs_text_copy(&parse->turned, source, false));
        parse->text = &parse->turned;
        if (ok)
            turn_segment(&parse->turned, source, kacs_text_segment(source, s));
    }
    free(p.votes);
    return ok;
}
