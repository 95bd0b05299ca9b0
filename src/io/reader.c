#include "io/reader.h"

#include "core/memory.h"
#include "core/options.h"
#include "io/fastx.h"
#include "io/stream.h"
#include "seq/digest.h"

#include <inttypes.h>
#include <string.h>

enum {
    /* A record this long is clearly of its own alphabet, whatever the rest of its file is. */
    TELLING_RECORD = 200,
    LETTERS_AT_ONCE = 1 << 16, /* from memory */

    /* The arrays of a record and of a segment while they are filled, with room to grow. */
    RECORD_BYTES = 16,
    SEGMENT_BYTES = 24
};

/* A genome whose alphabet the rest of its file has to tell. */
typedef struct undecided {
    size_t genome;
    uint8_t *symbols;
} undecided;

typedef struct reader {
    const char *label;
    const char *name;
    kacs_alphabet alphabet;
    kacs_monitor *monitor;
    kacs_ledger *ledger;
    int64_t lent; /* what the ledger has been charged for the genomes in the making */
    int64_t window_bytes;
    kacs_parser *parser;
    kacs_file_genomes *file;
    size_t genome_room;
    uint64_t records;
    uint64_t letters;
    kacs_census file_census;
    uint64_t telling_line[KACS_ALPHABET_PROTEIN + 1]; /* of a record that is clearly each */
    undecided *undecided;
    size_t undecided_count;
    size_t undecided_room;
    size_t undecided_letters;

    kacs_genome genome; /* in the making, */
    size_t record_room;
    size_t names_size;
    size_t names_room;
    uint8_t *symbols;
    size_t symbol_count;
    size_t symbol_room;

    uint64_t record_line; /* and its last record; 0 when that has been closed */
    kacs_census census;
} reader;

static kacs_status fail_limit(const reader *r, const char *what, long limit, kacs_error *error)
{
    return kacs_fail(error, KACS_ERROR_INPUT, "%s: %s %" PRIu64 ": past the limit of %ld %s",
                     r->label, r->file->line_word, r->record_line, limit, what);
}

static const char *alphabet_term(const reader *r)
{
    return kacs_term_text(&r->monitor->options, KACS_TERM_ALPHABET);
}

static kacs_status charge(const reader *r, int64_t bytes, kacs_error *error)
{
    if (!r->ledger ||
        kacs_ledger_charge(r->ledger, bytes,
                           "%s: a search takes about 60 bytes for each letter of a genome, and "
                           "reading the first %" PRIu64 " here alone needs at least",
                           r->label, r->letters))
        return KACS_OK;
    return kacs_fail_memory(error);
}

/* Before the genome in the making grows by so many letters. Its buffers serve the next one too. */
static kacs_status borrow(reader *r, size_t letters, kacs_error *error)
{
    const int64_t needed =
        r->window_bytes + (int64_t)(r->undecided_letters + r->symbol_count + letters +
                                    RECORD_BYTES * r->genome.record_count + 2 * r->names_size);
    const int64_t more = kacs_max(needed - r->lent, 0);
    r->lent += more;
    return more ? charge(r, more, error) : KACS_OK;
}

/* Every other letter may end a segment. They are counted only if that many would not fit. */
static int64_t packing_bytes(const reader *r, const kacs_genome *genome, kacs_alphabet alphabet,
                             const uint8_t *symbols)
{
    int64_t letters = 0;
    for (size_t n = 0; n < genome->record_count; n++)
        letters += genome->records[n].length;
    if (!r->ledger || SEGMENT_BYTES * letters < kacs_ledger_spare(r->ledger))
        return 0;
    uint8_t codes[KACS_SYMBOLS];
    kacs_alphabet_codes(alphabet, codes);
    int64_t segments = (int64_t)genome->record_count;
    for (int64_t s = 1; s < letters; s++)
        segments += codes[symbols[s - 1]] == KACS_NO_CODE && codes[symbols[s]] != KACS_NO_CODE;
    const int planes = alphabet == KACS_ALPHABET_DNA ? KACS_DNA_PLANES : KACS_PROTEIN_PLANES;
    return SEGMENT_BYTES * segments + letters * planes / 8;
}

static kacs_status pack(const reader *r, kacs_genome *genome, kacs_alphabet alphabet,
                        uint8_t *symbols, kacs_error *error)
{
    const char *record = r->name ? "" : genome->name;
    const char *open = r->name ? "" : "record '";
    const char *close = r->name ? "" : "': ";
    if (alphabet == KACS_ALPHABET_AUTO)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: %s%.100s%scannot tell DNA from protein; give %s dna or %s protein",
                         r->label, open, record, close, alphabet_term(r), alphabet_term(r));
    const int64_t for_packing = packing_bytes(r, genome, alphabet, symbols);
    if (charge(r, for_packing, error) != KACS_OK || !kacs_genome_pack(genome, alphabet, symbols) ||
        !kacs_genome_digest(genome))
        return kacs_fail_memory(error);
    if (genome->text.length == 0)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: %s%.100s%sno letters of the %s alphabet, only ambiguous ones",
                         r->label, open, record, close, kacs_alphabet_name(alphabet));
    const int64_t kept = kacs_genome_other_bytes(genome) + kacs_genome_letter_bytes(genome);
    return charge(r, kept - for_packing, error);
}

static kacs_status close_genome(reader *r, const kacs_census *census, kacs_error *error)
{
    kacs_file_genomes *file = r->file;
    if (file->count == KACS_MAX_GENOMES)
        return fail_limit(r, "genomes", KACS_MAX_GENOMES, error);
    const char *name = r->name ? r->name : r->genome.record_names;
    r->genome.name = kacs_copy_text(name, strlen(name));
    if (!r->genome.name || !KACS_RESERVE(file->genomes, r->genome_room, file->count + 1))
        return kacs_fail_memory(error);
    kacs_genome *genome = &file->genomes[file->count++];
    *genome = r->genome;
    genome->label = r->label;
    r->genome = (kacs_genome){0};
    r->record_room = r->names_size = r->names_room = r->symbol_count = 0;

    kacs_alphabet alphabet = r->alphabet ? r->alphabet : kacs_census_verdict(census);
    bool telling = r->name || r->alphabet || genome->records->length >= TELLING_RECORD;
    if (telling && (alphabet || r->name))
        return pack(r, genome, alphabet, r->symbols, error);
    if (!KACS_RESERVE(r->undecided, r->undecided_room, r->undecided_count + 1))
        return kacs_fail_memory(error);
    r->undecided[r->undecided_count++] = (undecided){file->count - 1, r->symbols};
    r->undecided_letters += genome->records->length + sizeof *genome;
    r->symbols = NULL;
    r->symbol_room = 0;
    return KACS_OK;
}

static kacs_status check_alphabets(reader *r, uint32_t length, kacs_error *error)
{
    uint64_t *lines = r->telling_line;
    if (r->alphabet || length < TELLING_RECORD || kacs_census_count(&r->census, "NX") * 2 > length)
        return KACS_OK;
    lines[kacs_census_verdict(&r->census)] = r->record_line;
    if (!lines[KACS_ALPHABET_DNA] || !lines[KACS_ALPHABET_PROTEIN])
        return KACS_OK;
    return kacs_fail(error, KACS_ERROR_INPUT,
                     "%s: the record at %s %" PRIu64 " is DNA, but that at %s %" PRIu64
                     " is protein; separate them, or give %s",
                     r->label, r->file->line_word, lines[KACS_ALPHABET_DNA], r->file->line_word,
                     lines[KACS_ALPHABET_PROTEIN], alphabet_term(r));
}

static kacs_status close_record(reader *r, kacs_error *error)
{
    if (r->record_line == 0)
        return KACS_OK;
    const kacs_record *record = &r->genome.records[r->genome.record_count - 1];
    if (record->length == 0) {
        if (r->file->empty_records++ == 0)
            r->file->first_empty_line = r->record_line;
        r->names_size = record->name;
        r->genome.record_count--;
        return KACS_OK;
    }
    for (int symbol = 0; symbol < KACS_SYMBOLS; symbol++)
        r->file_census.counts[symbol] += r->census.counts[symbol];
    kacs_status status = check_alphabets(r, record->length, error);
    return status == KACS_OK && !r->name ? close_genome(r, &r->census, error) : status;
}

static bool keep_header(kacs_genome *genome, const kacs_header *header)
{
    free(genome->header);
    genome->header = NULL;
    if (!*header->description)
        return true;
    genome->header = malloc(strlen(header->name) + strlen(header->description) + 1);
    if (genome->header)
        stpcpy(stpcpy(genome->header, header->name), header->description);
    return genome->header != NULL;
}

static kacs_status open_record(void *context, const kacs_header *header, kacs_error *error)
{
    reader *r = context;
    const char *name = header->name;
    kacs_status status = close_record(r, error);
    if (status != KACS_OK)
        return status;
    r->record_line = header->line;
    r->census = (kacs_census){{0}};
    if (++r->records > KACS_MAX_RECORDS)
        return fail_limit(r, "records in a file", KACS_MAX_RECORDS, error);
    char numbered[32];
    if (!*name) {
        (void)snprintf(numbered, sizeof numbered, "record%" PRIu64, r->records);
        name = numbered;
    }
    kacs_genome *genome = &r->genome;
    size_t size = strlen(name) + 1;
    genome->from_fastq = header->is_fastq;
    if ((!r->name && !keep_header(genome, header)) ||
        !KACS_RESERVE(genome->records, r->record_room, genome->record_count + 1) ||
        !KACS_RESERVE(genome->record_names, r->names_room, r->names_size + size))
        return kacs_fail_memory(error);
    genome->records[genome->record_count++] = (kacs_record){r->names_size, 0};
    memcpy(genome->record_names + r->names_size, name, size);
    r->names_size += size;
    return borrow(r, 0, error);
}

static kacs_status add_letters(void *context, const uint8_t *symbols, size_t count,
                               kacs_error *error)
{
    reader *r = context;
    if (r->symbol_count + count > KACS_MAX_LETTERS)
        return fail_limit(r, "letters in a genome", KACS_MAX_LETTERS, error);
    if (borrow(r, count, error) != KACS_OK)
        return KACS_ERROR_MEMORY;
    if (!KACS_RESERVE(r->symbols, r->symbol_room, r->symbol_count + count))
        return kacs_fail(error, KACS_ERROR_MEMORY,
                         "%s: out of memory after %zu letters, with %lldM granted; a search takes "
                         "about 60 bytes for each",
                         r->label, r->symbol_count,
                         (long long)(kacs_granted_bytes(&r->monitor->options) >> 20));
    memcpy(r->symbols + r->symbol_count, symbols, count);
    r->symbol_count += count;
    r->letters += count;
    r->genome.records[r->genome.record_count - 1].length += (uint32_t)count;
    kacs_census_add(&r->census, symbols, count);
    return KACS_OK;
}

static kacs_status close_file(reader *r, kacs_error *error)
{
    kacs_status status = close_record(r, error);
    if (status == KACS_OK && r->genome.record_count > 0)
        status = close_genome(r, &r->file_census, error);
    for (size_t u = 0; status == KACS_OK && u < r->undecided_count; u++)
        status = pack(r, &r->file->genomes[r->undecided[u].genome],
                      kacs_census_verdict(&r->file_census), r->undecided[u].symbols, error);
    if (status == KACS_OK && r->file->count == 0)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: only headers, and no sequence letters",
                         r->label);
    return status;
}

static kacs_status take_file(reader *r, const char *path, kacs_error *error)
{
    kacs_stream *stream = NULL;
    kacs_status status = kacs_stream_open(path, &stream, error);
    for (size_t size = 1; status == KACS_OK && size > 0;) {
        const uint8_t *text = NULL;
        status = kacs_stream_next(stream, &text, &size, error);
        r->window_bytes = kacs_stream_window_bytes(stream);
        if (status == KACS_OK && size > 0)
            status = kacs_monitor_poll(r->monitor) ? kacs_parser_feed(r->parser, text, size, error)
                                                   : kacs_explain(error, KACS_ERROR_CANCELLED);
    }
    return kacs_stream_close(stream, status, error);
}

static kacs_status take_sequences(const reader *r, const kacs_read_request *request,
                                  kacs_error *error)
{
    kacs_pacer pacer = {r->monitor, 0};
    kacs_status status = KACS_OK;
    for (size_t n = 0; n < request->sequence_count && status == KACS_OK; n++) {
        const kacs_sequence *s = &request->sequences[n];
        status = kacs_parser_begin_record(r->parser, s->name, error);
        for (size_t at = 0; at < s->length && status == KACS_OK; at += LETTERS_AT_ONCE) {
            const int64_t size = kacs_min((int64_t)(s->length - at), LETTERS_AT_ONCE);
            status = kacs_pacer_step(&pacer, size)
                         ? kacs_parser_feed_letters(r->parser, (const uint8_t *)s->letters + at,
                                                    (size_t)size, error)
                         : kacs_explain(error, KACS_ERROR_CANCELLED);
        }
    }
    return status;
}

static kacs_status read_source(reader *r, const kacs_read_request *request, kacs_error *error)
{
    kacs_status status =
        request->sequences ? take_sequences(r, request, error) : take_file(r, request->path, error);
    if (status == KACS_OK)
        status = kacs_parser_finish(r->parser, error);
    return status == KACS_OK ? close_file(r, error) : status;
}

kacs_status kacs_read_genomes(const kacs_read_request *request, kacs_file_genomes *file,
                              kacs_error *error)
{
    *file = (kacs_file_genomes){.line_word = request->sequences ? "number" : "line"};
    reader r = {.label = request->sequences ? request->path : kacs_stream_label(request->path),
                .name = request->name,
                .alphabet = request->alphabet,
                .monitor = request->monitor,
                .ledger = request->ledger,
                .file = file};
    r.parser = kacs_parser_create(r.label, &r.monitor->options,
                                  (kacs_parser_sink){open_record, add_letters, &r});
    kacs_status status = r.parser ? read_source(&r, request, error) : kacs_fail_memory(error);
    kacs_parser_free(r.parser);
    kacs_genome_free(&r.genome);
    free(r.symbols);
    for (size_t u = 0; u < r.undecided_count; u++)
        free(r.undecided[u].symbols);
    free(r.undecided);
    if (r.ledger)
        kacs_ledger_refund(r.ledger, r.lent);
    if (status != KACS_OK)
        kacs_file_genomes_free(file);
    return status;
}

void kacs_file_genomes_free(kacs_file_genomes *file)
{
    for (size_t g = 0; g < file->count; g++)
        kacs_genome_free(&file->genomes[g]);
    free(file->genomes);
    *file = (kacs_file_genomes){0};
}
