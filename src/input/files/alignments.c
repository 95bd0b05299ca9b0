/* htslib gets only lines and blocks, and never a file to open: it would follow a URL or an htsget
 * ticket. The headers are passed over, since where a read is mapped does not matter. */
#include "input/files/scanners.h"

#include "core/bits.h"

#include <errno.h>
#include <htslib/bgzf.h>
#include <htslib/hts_endian.h>
#include <htslib/sam.h>
#include <inttypes.h>
#include <string.h>

enum {
    LETTERS_AT_ONCE = 4096,
    LONGEST_LINE = 64 << 20,
    MOST_IDLE_BYTES = 1 << 30 /* of a header, or of records in a row that give no letters */
};

typedef struct scanner {
    kacs_lines *lines;
    kacs_parser_sink sink;
    bam1_t *read;
    uint64_t idle_bytes;
} scanner;

static kacs_status pass_over(scanner *s, size_t bytes, kacs_error *error)
{
    s->idle_bytes += bytes;
    if (s->idle_bytes <= MOST_IDLE_BYTES)
        return KACS_OK;
    return kacs_fail(
        error, KACS_ERROR_INPUT,
        "%s: no read with bases in over 1 GiB of SAM or BAM; check that this is a file of reads",
        s->lines->label);
}

static kacs_status take_read(scanner *s, kacs_error *error)
{
    const bam1_core_t *core = &s->read->core;
    if (core->flag & (BAM_FSECONDARY | BAM_FSUPPLEMENTARY | BAM_FQCFAIL) || core->l_qseq == 0)
        return pass_over(s, sizeof *core + (size_t)s->read->l_data, error);
    s->idle_bytes = 0;
    const uint8_t *letters = bam_get_seq(s->read);
    /* A read that maps to the reverse strand is stored turned, and its own strand matters. */
    const bool is_turned = core->flag & BAM_FREVERSE;
    const char *bases = is_turned ? "=TGNCNNNANNNNNNN" : "=ACNGNNNTNNNNNNN";
    const int mate = core->flag & BAM_FREAD1 ? 1 : (core->flag & BAM_FREAD2 ? 2 : 0);
    kacs_status status = s->sink.record(
        s->sink.data, &(kacs_header){bam_get_qname(s->read), "", s->lines->number, mate}, error);
    for (int64_t first = 0; first < core->l_qseq && status == KACS_OK; first += LETTERS_AT_ONCE) {
        uint8_t symbols[LETTERS_AT_ONCE];
        const int64_t count = kacs_min(core->l_qseq - first, LETTERS_AT_ONCE);
        for (int64_t i = 0; i < count; i++) {
            const int64_t at = is_turned ? core->l_qseq - 1 - first - i : first + i;
            symbols[i] = (uint8_t)(bases[bam_seqi(letters, at)] - 'A');
        }
        if (memchr(symbols, (uint8_t)('=' - 'A'), (size_t)count))
            return kacs_fail(error, KACS_ERROR_INPUT,
                             "%s: the read '%.100s' has '=' for the bases that equal its "
                             "reference, which kacs does not have; give the reads as they were "
                             "before 'samtools calmd -e' or the mapping",
                             s->lines->label, bam_get_qname(s->read));
        status = s->sink.letters(s->sink.data, symbols, (size_t)count, error);
    }
    return status;
}

static kacs_status take_line(scanner *s, sam_hdr_t *header, kacs_error *error)
{
    kacs_lines *lines = s->lines;
    if (*lines->text == '@' || !lines->text[strspn(lines->text, " \t")])
        return pass_over(s, lines->length + 1, error);
    errno = 0;
    if (sam_parse1(&(kstring_t){lines->length, lines->room, lines->text}, header, s->read) >= 0)
        return take_read(s, error);
    return errno == ENOMEM
               ? kacs_fail_memory(error)
               : kacs_line_fail(lines, error, "the SAM record is malformed or cut short");
}

/* With some reference in its header, htslib takes a read on any other for unmapped. */
kacs_status kacs_sam_scan(kacs_lines *lines, kacs_parser_sink sink, kacs_error *error)
{
    static const char stand_in[] = "@SQ\tSN:none\tLN:1\n";
    scanner s = {lines, sink, bam_init1(), 0};
    sam_hdr_t *header = sam_hdr_parse(strlen(stand_in), stand_in);
    kacs_status status = s.read && header ? KACS_OK : kacs_fail_memory(error);
    while (status == KACS_OK &&
           (status = kacs_lines_next(lines, LONGEST_LINE, "SAM", error)) == KACS_OK &&
           !lines->ended)
        status = take_line(&s, header, error);
    sam_hdr_destroy(header);
    bam_destroy1(s.read);
    return status;
}

static kacs_status fail_bam(const scanner *s, kacs_error *error)
{
    return kacs_fail(error, KACS_ERROR_INPUT,
                     "%s: the BAM data is corrupt or cut short after %" PRIu64
                     " records; copy or download it again",
                     s->lines->label, s->lines->number);
}

/* Reads past so many bytes, and then the number that follows them. */
static kacs_status number_after(scanner *s, BGZF *file, uint64_t bytes, uint32_t *number,
                                kacs_error *error)
{
    uint8_t block[LETTERS_AT_ONCE];
    const kacs_status status = pass_over(s, bytes + sizeof *number, error);
    if (status != KACS_OK)
        return status;
    for (int64_t left = (int64_t)bytes; left > 0; left -= (int64_t)sizeof block) {
        const int64_t size = kacs_min(left, sizeof block);
        if (bgzf_read(file, block, (size_t)size) != size)
            return fail_bam(s, error);
    }
    if (bgzf_read(file, block, sizeof *number) != sizeof *number)
        return fail_bam(s, error);
    *number = le_to_u32(block);
    return kacs_context_poll(s->lines->context) ? KACS_OK
                                                : kacs_explain(error, KACS_ERROR_CANCELLED);
}

/* It has four bytes of magic, a text, and the references: each a name and a length. A text or a
 * name follows its size. htslib would keep them all in memory. */
static kacs_status skip_header(scanner *s, BGZF *file, kacs_error *error)
{
    uint32_t size = 0;
    uint32_t references = 0;
    kacs_status status = number_after(s, file, 4, &size, error);
    if (status == KACS_OK)
        status = number_after(s, file, size, &references, error);
    for (uint32_t r = 0; r < references && status == KACS_OK; r++) {
        status = number_after(s, file, 0, &size, error);
        if (status == KACS_OK)
            status = number_after(s, file, size, &size, error);
    }
    return status;
}

kacs_status kacs_bam_scan(kacs_lines *lines, kacs_parser_sink sink, kacs_error *error)
{
    BGZF *file = kacs_stream_bam(lines->stream);
    scanner s = {lines, sink, bam_init1(), 0};
    kacs_progress progress = {lines->context, 0};
    kacs_status status = s.read ? skip_header(&s, file, error) : kacs_fail_memory(error);
    int size = 0;
    while (status == KACS_OK && (size = bam_read1(file, s.read)) >= 0) {
        lines->number++;
        status = kacs_progress_step(&progress, size) ? take_read(&s, error)
                                                     : kacs_explain(error, KACS_ERROR_CANCELLED);
    }
    bam_destroy1(s.read);
    const bool whole =
        size == -1 && !file->errcode && (file->last_block_eof || bgzf_compression(file) != bgzf);
    return status == KACS_OK && !whole ? fail_bam(&s, error) : status;
}
