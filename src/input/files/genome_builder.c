/* Making genomes of the records that a parser finds: telling their alphabet, and packing them. */
#include "input/files/reader.h"

#include "core/memory.h"
#include "seq/digest.h"
#include "translate/proteome.h"

#include <inttypes.h>
#include <string.h>

enum {
    /* A record this long is clearly of its own alphabet, whatever the rest of its file is. */
    TELLING_RECORD = 200,

    /* The arrays of a record and of a segment while they are filled, with room to grow. */
    RECORD_BYTES = 16,
    SEGMENT_BYTES = 24,

    LONG_GENOME = 1 << 18, /* letters; a file with more probably holds a bacterium */
    BACTERIAL_LETTERS = 6 << 20
};

/* A genome whose alphabet the rest of its file has to tell. */
typedef struct undecided {
    size_t genome;
    uint8_t *symbols;
} undecided;

struct kacs_builder {
    const char *first_label;
    const char *label;
    const char *name; /* NULL for a genome of each record */
    kacs_alphabet alphabet;
    const kacs_input_params *params;
    kacs_context *context;
    bool is_charged;
    int64_t lent;              /* what the budget has been charged for the genomes in the making */
    const kacs_stream *stream; /* of the current file, or NULL */
    kacs_file_genomes *file;
    size_t genome_room;
    uint64_t records;
    uint64_t letters;
    uint64_t earlier_letters; /* of the files before the current one */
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
};

static kacs_status fail_limit(const kacs_builder *b, const char *what, long limit,
                              kacs_error *error)
{
    return kacs_fail(error, KACS_ERROR_INPUT, "%s: %s %" PRIu64 ": past the limit of %ld %s",
                     b->label, b->file->line_word, b->record_line, limit, what);
}

static const char *alphabet_term(const kacs_builder *b)
{
    return kacs_term_text(b->context, KACS_TERM_ALPHABET);
}

static kacs_status charge(const kacs_builder *b, int64_t bytes, kacs_error *error)
{
    if (!b->is_charged ||
        kacs_budget_charge(b->context, bytes,
                           "%s: comparing takes about 60 bytes for each base of a genome, and just "
                           "reading the first %" PRIu64 " bases of this one needs at least",
                           b->label, b->letters))
        return KACS_OK;
    return kacs_fail_memory(error);
}

/* Before the genome in the making grows by so many letters. Its buffers serve the next one too. */
static kacs_status borrow(kacs_builder *b, size_t letters, kacs_error *error)
{
    const int64_t needed = (b->stream ? kacs_stream_window_bytes(b->stream) : 0) +
                           (int64_t)(b->undecided_letters + b->symbol_count + letters +
                                     RECORD_BYTES * b->genome.record_count + 2 * b->names_size);
    const int64_t more = kacs_max(needed - b->lent, 0);
    b->lent += more;
    return more ? charge(b, more, error) : KACS_OK;
}

/* Every other letter may end a segment. They are counted only if that many would not fit. */
static int64_t packing_bytes(const kacs_builder *b, const kacs_genome *genome,
                             kacs_alphabet alphabet, const uint8_t *symbols)
{
    int64_t letters = 0;
    for (size_t n = 0; n < genome->record_count; n++)
        letters += genome->records[n].length;
    if (!b->is_charged || SEGMENT_BYTES * letters < kacs_budget_spare(b->context))
        return 0;
    uint8_t codes[KACS_SYMBOLS];
    kacs_alphabet_codes(alphabet, codes);
    int64_t segments = (int64_t)genome->record_count;
    for (int64_t s = 1; s < letters; s++)
        segments += codes[symbols[s - 1]] == KACS_NO_CODE && codes[symbols[s]] != KACS_NO_CODE;
    const int planes = alphabet == KACS_ALPHABET_DNA ? KACS_DNA_PLANES : KACS_PROTEIN_PLANES;
    return SEGMENT_BYTES * segments + letters * planes / 8;
}

/* Puts its proteome in a genome's place. One that has none is left with no letters. */
static kacs_status translate(const kacs_builder *b, kacs_genome *genome, kacs_error *error)
{
    const int64_t bytes = kacs_proteome_work_bytes(genome);
    if (charge(b, bytes, error) != KACS_OK)
        return KACS_ERROR_MEMORY;
    kacs_genome proteome;
    const kacs_status status = kacs_proteome_make(genome, &genome->text, b->params->translation,
                                                  b->context, &proteome, error);
    kacs_genome_free(genome);
    *genome = proteome;
    if (b->is_charged)
        kacs_budget_refund(b->context, bytes);
    return status;
}

static kacs_status pack(const kacs_builder *b, kacs_genome *genome, kacs_alphabet alphabet,
                        uint8_t *symbols, kacs_error *error)
{
    const char *record = b->name ? "" : genome->name;
    const char *open = b->name ? "" : "record '";
    const char *close = b->name ? "" : "': ";
    if (alphabet == KACS_ALPHABET_AUTO)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: %s%.100s%scannot tell DNA from protein; give %s dna or %s protein",
                         b->label, open, record, close, alphabet_term(b), alphabet_term(b));
    const int64_t for_packing = packing_bytes(b, genome, alphabet, symbols);
    if (charge(b, for_packing, error) != KACS_OK || !kacs_genome_pack(genome, alphabet, symbols) ||
        !kacs_genome_digest(genome))
        return kacs_fail_memory(error);
    if (genome->text.length == 0)
        return kacs_fail(
            error, KACS_ERROR_INPUT,
            "%s: %s%.100s%sno usable %s sequence, only ambiguous characters such as N or X",
            b->label, open, record, close, kacs_alphabet_name(alphabet));
    const kacs_status status = b->params->translation.code && alphabet == KACS_ALPHABET_DNA
                                   ? translate(b, genome, error)
                                   : KACS_OK;
    if (status != KACS_OK)
        return status;
    const int64_t kept = kacs_genome_other_bytes(genome) + kacs_genome_letter_bytes(genome);
    return charge(b, kept - for_packing, error);
}

/* A bad record that is skipped is left with no letters. */
static kacs_status pack_or_skip(const kacs_builder *b, kacs_genome *genome, kacs_alphabet alphabet,
                                uint8_t *symbols, kacs_error *error)
{
    const kacs_status status = pack(b, genome, alphabet, symbols, error);
    if (status != KACS_ERROR_INPUT || b->name || !b->params->skip_bad)
        return status;
    if (b->file->skipped_count++ == 0)
        b->file->skipped = kacs_copy_text(error->message, strlen(error->message));
    return b->file->skipped ? KACS_OK : kacs_fail_memory(error);
}

static kacs_status close_genome(kacs_builder *b, const kacs_census *census, kacs_error *error)
{
    kacs_file_genomes *file = b->file;
    if (file->count == KACS_MAX_GENOMES)
        return fail_limit(b, "genomes", KACS_MAX_GENOMES, error);
    const char *name = b->name ? b->name : b->genome.record_names;
    b->genome.name = kacs_copy_text(name, strlen(name));
    if (!b->genome.name || !KACS_RESERVE(file->genomes, b->genome_room, file->count + 1))
        return kacs_fail_memory(error);
    kacs_genome *genome = &file->genomes[file->count++];
    *genome = b->genome;
    genome->label = b->first_label;
    b->genome = (kacs_genome){0};
    b->record_room = b->names_size = b->names_room = b->symbol_count = 0;

    kacs_alphabet alphabet = b->alphabet ? b->alphabet : kacs_census_verdict(census);
    bool telling = b->name || b->alphabet || genome->records->length >= TELLING_RECORD;
    if (telling && (alphabet || b->name))
        return pack_or_skip(b, genome, alphabet, b->symbols, error);
    if (!KACS_RESERVE(b->undecided, b->undecided_room, b->undecided_count + 1))
        return kacs_fail_memory(error);
    b->undecided[b->undecided_count++] = (undecided){file->count - 1, b->symbols};
    b->undecided_letters += genome->records->length + sizeof *genome;
    b->symbols = NULL;
    b->symbol_room = 0;
    return KACS_OK;
}

static kacs_status check_alphabets(kacs_builder *b, uint32_t length, kacs_error *error)
{
    uint64_t *lines = b->telling_line;
    if (b->alphabet || length < TELLING_RECORD || kacs_census_count(&b->census, "NX") * 2 > length)
        return KACS_OK;
    lines[kacs_census_verdict(&b->census)] = b->record_line;
    if (!lines[KACS_ALPHABET_DNA] || !lines[KACS_ALPHABET_PROTEIN])
        return KACS_OK;
    return kacs_fail(error, KACS_ERROR_INPUT,
                     "%s: the record at %s %" PRIu64 " is DNA, but that at %s %" PRIu64
                     " is protein; separate them, or give %s",
                     b->label, b->file->line_word, lines[KACS_ALPHABET_DNA], b->file->line_word,
                     lines[KACS_ALPHABET_PROTEIN], alphabet_term(b));
}

static kacs_status close_record(kacs_builder *b, kacs_error *error)
{
    if (b->record_line == 0)
        return KACS_OK;
    const kacs_record *record = &b->genome.records[b->genome.record_count - 1];
    if (record->length == 0) {
        if (b->file->empty_records++ == 0)
            b->file->first_empty_line = b->record_line;
        b->names_size = record->name;
        b->genome.record_count--;
        return KACS_OK;
    }
    for (int symbol = 0; symbol < KACS_SYMBOLS; symbol++)
        b->file_census.counts[symbol] += b->census.counts[symbol];
    kacs_status status = check_alphabets(b, record->length, error);
    return status == KACS_OK && !b->name ? close_genome(b, &b->census, error) : status;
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

static kacs_status open_record(void *data, const kacs_header *header, kacs_error *error)
{
    kacs_builder *b = data;
    const char *name = header->name;
    kacs_status status = close_record(b, error);
    if (status != KACS_OK)
        return status;
    b->record_line = header->line;
    b->census = (kacs_census){{0}};
    if (++b->records > KACS_MAX_RECORDS)
        return fail_limit(b, "records in a file", KACS_MAX_RECORDS, error);
    char numbered[32];
    if (!*name) {
        (void)snprintf(numbered, sizeof numbered, "record%" PRIu64, b->records);
        name = numbered;
    }
    kacs_genome *genome = &b->genome;
    size_t size = strlen(name) + 1;
    if ((!b->name && !keep_header(genome, header)) ||
        !KACS_RESERVE(genome->records, b->record_room, genome->record_count + 1) ||
        !KACS_RESERVE(genome->record_names, b->names_room, b->names_size + size))
        return kacs_fail_memory(error);
    genome->records[genome->record_count++] = (kacs_record){b->names_size, 0};
    memcpy(genome->record_names + b->names_size, name, size);
    b->names_size += size;
    return borrow(b, 0, error);
}

static kacs_status add_letters(void *data, const uint8_t *symbols, size_t count, kacs_error *error)
{
    kacs_builder *b = data;
    if (b->symbol_count + count > KACS_MAX_LETTERS)
        return fail_limit(b, "bases or amino acids in a genome", KACS_MAX_LETTERS, error);
    if (borrow(b, count, error) != KACS_OK)
        return KACS_ERROR_MEMORY;
    /* Growing by steps would copy the letters twice, and pages that are not touched cost nothing.
     */
    const size_t least_room = b->name && b->symbol_count > LONG_GENOME ? BACTERIAL_LETTERS : 0;
    const size_t needed = b->symbol_count + count;
    if (!KACS_RESERVE(b->symbols, b->symbol_room, needed > least_room ? needed : least_room))
        return kacs_fail(error, KACS_ERROR_MEMORY,
                         "%s: out of memory after reading %zu bases, with a limit of %lldM; "
                         "comparing takes about 60 bytes for each base",
                         b->label, b->symbol_count, (long long)(b->context->max_memory >> 20));
    memcpy(b->symbols + b->symbol_count, symbols, count);
    b->symbol_count += count;
    b->letters += count;
    b->genome.records[b->genome.record_count - 1].length += (uint32_t)count;
    kacs_census_add(&b->census, symbols, count);
    return KACS_OK;
}

kacs_builder *kacs_builder_create(const kacs_read_request *request, kacs_file_genomes *file)
{
    kacs_builder *b = kacs_allocate(1, sizeof *b);
    if (b)
        *b = (kacs_builder){.name = file->by_records ? NULL : request->name,
                            .alphabet =
                                file->figures.reads ? KACS_ALPHABET_DNA : request->params->alphabet,
                            .params = request->params,
                            .context = request->context,
                            .is_charged = request->is_charged,
                            .file = file};
    return b;
}

kacs_parser_sink kacs_builder_begin_file(kacs_builder *builder, const char *label,
                                         const kacs_stream *stream)
{
    builder->first_label = builder->first_label ? builder->first_label : label;
    builder->label = label;
    builder->stream = stream;
    return (kacs_parser_sink){open_record, add_letters, builder, NULL};
}

kacs_status kacs_builder_end_file(kacs_builder *builder, kacs_error *error)
{
    kacs_builder *b = builder;
    const kacs_status status = close_record(b, error);
    const bool has_letters = b->letters > b->earlier_letters;
    b->record_line = 0;
    b->earlier_letters = b->letters;
    b->stream = NULL;
    if (status == KACS_OK && !has_letters)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: the file has only headers, and no sequence",
                         b->label);
    return status;
}

static void drop_skipped(kacs_file_genomes *file)
{
    size_t kept = 0;
    for (size_t g = 0; g < file->count; g++)
        if (file->genomes[g].text.length > 0)
            file->genomes[kept++] = file->genomes[g];
        else
            kacs_genome_free(&file->genomes[g]);
    file->count = kept;
}

kacs_status kacs_builder_finish(kacs_builder *builder, kacs_error *error)
{
    kacs_builder *b = builder;
    kacs_status status =
        b->genome.record_count > 0 ? close_genome(b, &b->file_census, error) : KACS_OK;
    for (size_t u = 0; status == KACS_OK && u < b->undecided_count; u++)
        status = pack_or_skip(b, &b->file->genomes[b->undecided[u].genome],
                              kacs_census_verdict(&b->file_census), b->undecided[u].symbols, error);
    if (status != KACS_OK)
        return status;
    drop_skipped(b->file);
    return b->file->count > 0 ? KACS_OK
                              : kacs_fail(error, KACS_ERROR_INPUT, "%s", b->file->skipped);
}

void kacs_builder_free(kacs_builder *builder)
{
    if (!builder)
        return;
    kacs_genome_free(&builder->genome);
    free(builder->symbols);
    for (size_t u = 0; u < builder->undecided_count; u++)
        free(builder->undecided[u].symbols);
    free(builder->undecided);
    if (builder->is_charged)
        kacs_budget_refund(builder->context, builder->lent);
    free(builder);
}
