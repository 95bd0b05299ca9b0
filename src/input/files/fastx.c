#include "input/files/fastx.h"

#include "core/bits.h"
#include "core/bytes.h"
#include "core/memory.h"

#include <inttypes.h>
#include <string.h>

enum {
    SYMBOL_BUFFER = 1 << 14,
    DESCRIPTION_ROOM = 1024, /* bytes that are kept */
    /* Text that is not sequence draws on a credit, which each letter tops up. That stops a
     * small compressed file of endless blank lines, and no real file comes near it. */
    MOST_FILLER = 64 << 20,
    FILLER_PER_LETTER = 256
};

/* What the rest of the current line is. */
typedef enum line_kind {
    UNDECIDED,
    NAME,
    DESCRIPTION,
    IGNORED,
    SEQUENCE,
    QUALITY
} line_kind;

/* What the next line may be. */
typedef enum expectation {
    A_HEADER,
    FASTA_SEQUENCE,
    FASTQ_SEQUENCE,
    FASTQ_QUALITY
} expectation;

struct kacs_parser {
    const char *label;
    kacs_parser_sink sink;
    line_kind kind;
    expectation expected;
    uint64_t line;
    bool after_return; /* so that a line feed now is not another line */
    int mark_bytes;    /* of a byte-order mark that `cat` left at the start of a line */
    bool from_memory;
    bool any_text;
    bool any_record;
    int64_t filler_credit;

    char *name;
    size_t name_length;
    size_t name_room;
    size_t header_length;
    char description[DESCRIPTION_ROOM + 1];
    size_t description_length;
    uint64_t columns; /* of the record's sequence, less those of its quality so far */

    size_t symbol_count;
    uint8_t symbols[SYMBOL_BUFFER];
};

kacs_parser *kacs_parser_create(const char *label, kacs_parser_sink sink)
{
    kacs_parser *parser = kacs_allocate_zeroed(1, sizeof *parser);
    if (!parser || !KACS_RESERVE(parser->name, parser->name_room, 64)) {
        free(parser);
        return NULL;
    }
    parser->label = label;
    parser->sink = sink;
    parser->line = 1;
    parser->filler_credit = MOST_FILLER;
    return parser;
}

void kacs_parser_free(kacs_parser *parser)
{
    if (parser)
        free(parser->name);
    free(parser);
}

static kacs_status fail_line(const kacs_parser *p, const char *cause, kacs_error *error)
{
    if (p->from_memory)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: record %" PRIu64 ", '%.100s': %s", p->label,
                         p->line, p->name, cause);
    if (p->any_record && p->kind != NAME && p->kind != DESCRIPTION && p->expected != A_HEADER)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: line %" PRIu64 ", record '%.100s': %s",
                         p->label, p->line, p->name, cause);
    return kacs_fail(error, KACS_ERROR_INPUT, "%s: line %" PRIu64 ": %s", p->label, p->line, cause);
}

static kacs_status fail_character(const kacs_parser *p, uint8_t c, kacs_error *error)
{
    char cause[128];
    if (c == '>' && p->kind == SEQUENCE)
        return fail_line(p,
                         "'>' in the middle of a sequence line; if files were joined with cat, end "
                         "each with a newline first",
                         error);
    if (c > ' ' && c < 0x7f)
        (void)snprintf(cause, sizeof cause, "'%c' is not a sequence letter", c);
    else
        (void)snprintf(cause, sizeof cause, "byte 0x%02x does not belong here; %s", c,
                       c < ' ' ? "the file is binary or damaged"
                               : "a sequence must be plain ASCII text");
    return fail_line(p, cause, error);
}

static bool is_blank(uint8_t c)
{
    return c == ' ' || c == '\t' || c == '\v' || c == '\f';
}

static bool is_line_end(uint8_t c)
{
    return c == '\n' || c == '\r';
}

static kacs_status flush_symbols(kacs_parser *p, kacs_error *error)
{
    size_t count = p->symbol_count;
    p->symbol_count = 0;
    p->filler_credit += (int64_t)count * FILLER_PER_LETTER;
    return count ? p->sink.letters(p->sink.data, p->symbols, count, error) : KACS_OK;
}

static kacs_status end_line(kacs_parser *p, kacs_error *error)
{
    line_kind kind = p->kind;
    p->kind = UNDECIDED;
    if (p->expected == FASTQ_QUALITY && p->columns == 0)
        p->expected = A_HEADER;
    if (kind != NAME && kind != DESCRIPTION)
        return KACS_OK;
    p->name[p->name_length] = '\0';
    while (p->description_length > 0 && p->description[p->description_length - 1] == ' ')
        p->description_length--;
    p->description[p->description_length] = '\0';
    p->any_record = true;
    const kacs_header header = {p->name, p->description, p->line, 0};
    return p->sink.record(p->sink.data, &header, error);
}

static kacs_status begin_header(kacs_parser *p, uint8_t c, kacs_error *error)
{
    p->kind = NAME;
    p->expected = c == '>' ? FASTA_SEQUENCE : FASTQ_SEQUENCE;
    p->name_length = p->header_length = p->description_length = 0;
    p->columns = 0;
    return flush_symbols(p, error);
}

/* Decides a line by its first character, and sets *used if that needs no more attention. */
static kacs_status begin_line(kacs_parser *p, uint8_t c, bool *used, kacs_error *error)
{
    static const uint8_t mark[] = {0xef, 0xbb, 0xbf};
    *used = true;
    if (c == mark[p->mark_bytes]) {
        p->mark_bytes = (p->mark_bytes + 1) % 3;
        return KACS_OK;
    }
    if (p->mark_bytes)
        return fail_character(p, mark[0], error);
    if (is_blank(c))
        return KACS_OK;
    if (p->expected == FASTQ_QUALITY) {
        p->kind = QUALITY;
        *used = false;
    } else if (c == ';') {
        p->kind = IGNORED;
    } else if (p->expected == FASTQ_SEQUENCE && c == '+') {
        p->kind = IGNORED;
        p->expected = FASTQ_QUALITY;
    } else if (p->expected == FASTQ_SEQUENCE && (c == '@' || c == '>')) {
        return fail_line(p, "the FASTQ record is cut short: it has no '+' line", error);
    } else if (c == '>' || (c == '@' && p->expected == A_HEADER)) {
        return begin_header(p, c, error);
    } else if (p->expected == A_HEADER) {
        return fail_line(p,
                         p->any_record ? "text after a complete FASTQ record, and no '@' header"
                                       : "no header; FASTA begins with a line such as '>name'",
                         error);
    } else {
        p->kind = SEQUENCE;
        *used = false;
    }
    return KACS_OK;
}

static kacs_status take_header(kacs_parser *p, uint8_t c, kacs_error *error)
{
    if (++p->header_length > KACS_MAX_HEADER)
        return fail_line(p, "the header is longer than the limit of 16 MiB", error);
    if (c == '\0')
        return fail_character(p, c, error);
    if (p->kind == NAME && is_blank(c)) {
        p->kind = p->name_length ? DESCRIPTION : NAME;
    } else if (p->kind == NAME) {
        if (!KACS_RESERVE(p->name, p->name_room, p->name_length + 2))
            return kacs_fail_memory(error);
        p->name[p->name_length++] = (char)c;
    }
    if (p->kind == DESCRIPTION && p->description_length < DESCRIPTION_ROOM)
        p->description[p->description_length++] = (char)(is_blank(c) ? ' ' : c);
    return KACS_OK;
}

static bool is_quality(uint8_t c)
{
    return c >= '!' && c <= '~';
}

/* Takes one character or a run of qualities, and says how many bytes that was. */
static kacs_status take_quality(kacs_parser *p, const uint8_t *text, size_t size, size_t *taken,
                                kacs_error *error)
{
    size_t count = 0;
    while (count < size && is_quality(text[count]))
        count++;
    if (count == 0)
        return is_blank(*text) ? KACS_OK : fail_character(p, *text, error);
    if (count > p->columns)
        return fail_line(
            p, "the quality line is not as long as the sequence; the file may be cut short", error);
    if (p->sink.qualities)
        p->sink.qualities(p->sink.data, text, count);
    p->columns -= count;
    p->filler_credit += (int64_t)count;
    *taken = count;
    return KACS_OK;
}

/* Anything in a sequence line but a letter. Digits are position numbers, '-' and '.' gaps, and
 * '?' is a missing letter. */
static kacs_status take_other(kacs_parser *p, uint8_t c, kacs_error *error)
{
    if (c == '*' || c == '?')
        p->symbols[p->symbol_count++] = c == '*' ? KACS_SYMBOL_STOP : 'N' - 'A';
    if (c == '*' || c == '?' || c == '-' || c == '.')
        p->columns++;
    else if (!is_blank(c) && (c < '0' || c > '9'))
        return fail_character(p, c, error);
    return KACS_OK;
}

/* Turns letters into symbols a word at a time, and returns how many. It stops at anything else, or
 * where no whole word is left. Only a byte that is no letter borrows from the next or carries into
 * it, so the bytes up to the first of those are right. */
static size_t convert_words(const uint8_t *text, size_t size, uint8_t *symbols)
{
    size_t count = 0;
    for (; count + 8 <= size; count += 8) {
        const uint64_t lower_case = kacs_load_bytes(text + count) | kacs_in_each_byte(0x20);
        const uint64_t word = lower_case - kacs_in_each_byte('a');
        const uint64_t past_z = word + kacs_in_each_byte(0x80 - KACS_SYMBOL_STOP);
        const uint64_t others = (word | past_z) & kacs_in_each_byte(0x80);
        kacs_store_bytes(symbols + count, word);
        if (others)
            return count + (size_t)__builtin_ctzll(others) / 8;
    }
    return count;
}

/* The common case: a run of letters. Returns how many. */
static size_t take_letters(kacs_parser *p, const uint8_t *text, size_t size)
{
    uint8_t *restrict symbols = p->symbols + p->symbol_count;
    size = (size_t)kacs_min((int64_t)size, SYMBOL_BUFFER - (int64_t)p->symbol_count);
    size_t count = convert_words(text, size, symbols);
    for (; count < size; count++) {
        uint8_t symbol = (uint8_t)((text[count] | 0x20) - 'a');
        if (symbol >= KACS_SYMBOL_STOP)
            break;
        symbols[count] = symbol;
    }
    p->symbol_count += count;
    p->columns += count;
    return count;
}

/* Each of these two takes one character or a run of letters, and says how many bytes that was. */
static kacs_status take_sequence(kacs_parser *p, const uint8_t *text, size_t size, size_t *taken,
                                 kacs_error *error)
{
    size_t letters = take_letters(p, text, size);
    *taken = letters ? letters : 1;
    kacs_status status = letters || is_line_end(*text) ? KACS_OK : take_other(p, *text, error);
    return status == KACS_OK && p->symbol_count == SYMBOL_BUFFER ? flush_symbols(p, error) : status;
}

static kacs_status take_some(kacs_parser *p, const uint8_t *text, size_t size, size_t *taken,
                             kacs_error *error)
{
    uint8_t c = text[0];
    bool second_half = c == '\n' && p->after_return;
    p->after_return = c == '\r';
    *taken = 1;
    if (is_line_end(c)) {
        kacs_status status = second_half ? KACS_OK : end_line(p, error);
        p->line += !second_half;
        return status;
    }
    if (p->kind == UNDECIDED) {
        bool used = false;
        kacs_status status = begin_line(p, c, &used, error);
        if (used)
            return status;
    }
    if (p->kind == SEQUENCE)
        return take_sequence(p, text, size, taken, error);
    if (p->kind == QUALITY)
        return take_quality(p, text, size, taken, error);
    return p->kind == IGNORED ? KACS_OK : take_header(p, c, error);
}

kacs_status kacs_parser_feed(kacs_parser *parser, const uint8_t *text, size_t size,
                             kacs_error *error)
{
    kacs_parser *p = parser;
    p->any_text = true;
    kacs_status status = KACS_OK;
    for (size_t at = 0, taken = 0; at < size && status == KACS_OK; at += taken)
        status = take_some(p, text + at, size - at, &taken, error);
    if (status == KACS_OK)
        status = flush_symbols(p, error);
    p->filler_credit = kacs_min(p->filler_credit - (int64_t)size, MOST_FILLER);
    if (status == KACS_OK && p->filler_credit < 0)
        return fail_line(
            p, "over 64 MiB of text with almost no sequence; check that this is a sequence file",
            error);
    return status;
}

void kacs_parser_skip_to(kacs_parser *parser, uint64_t line)
{
    parser->line = line;
}

kacs_status kacs_parser_put_header(kacs_parser *parser, const kacs_header *header,
                                   kacs_error *error)
{
    const size_t size = strlen(header->name) + 1;
    if (!KACS_RESERVE(parser->name, parser->name_room, size))
        return kacs_fail_memory(error);
    memcpy(parser->name, header->name, size);
    parser->line = header->line;
    parser->any_record = true;
    parser->expected = FASTA_SEQUENCE;
    return parser->sink.record(parser->sink.data, header, error);
}

kacs_status kacs_parser_begin_record(kacs_parser *parser, const char *name, kacs_error *error)
{
    parser->from_memory = true;
    return kacs_parser_put_header(
        parser, &(kacs_header){name, "", parser->line + parser->any_record, 0}, error);
}

kacs_status kacs_parser_feed_letters(kacs_parser *parser, const uint8_t *text, size_t size,
                                     kacs_error *error)
{
    kacs_status status = KACS_OK;
    for (size_t at = 0, taken = 0; at < size && status == KACS_OK; at += taken)
        status = take_sequence(parser, text + at, size - at, &taken, error);
    return status == KACS_OK ? flush_symbols(parser, error) : status;
}

kacs_status kacs_parser_finish(kacs_parser *parser, kacs_error *error)
{
    kacs_status status = end_line(parser, error);
    if (status != KACS_OK)
        return status;
    if (parser->expected == FASTQ_SEQUENCE || parser->expected == FASTQ_QUALITY)
        return fail_line(parser, "the FASTQ record is cut short", error);
    if (!parser->any_record)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: the file is empty%s", parser->label,
                         parser->any_text ? " except for blank lines or comments" : "");
    return KACS_OK;
}

kacs_status kacs_fastx_scan(kacs_lines *lines, kacs_parser_sink sink, kacs_error *error)
{
    kacs_parser *parser = kacs_parser_create(lines->label, sink);
    if (!parser)
        return kacs_fail_memory(error);
    parser->line = lines->number + 1;
    kacs_status status = kacs_lines_fill(lines, error);
    while (status == KACS_OK && lines->rest_size > 0) {
        status = kacs_parser_feed(parser, lines->rest, lines->rest_size, error);
        lines->rest_size = 0;
        if (status == KACS_OK)
            status = kacs_lines_fill(lines, error);
    }
    if (status == KACS_OK)
        status = kacs_parser_finish(parser, error);
    kacs_parser_free(parser);
    return status;
}
