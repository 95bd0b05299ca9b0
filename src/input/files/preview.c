/* The format does not tell reads from an assembly, since either may be FASTA or FASTQ. What tells
 * is that reads carry an instrument's names, are short or noisy, and overlap each other.
 *
 * Cost: an assembly in FASTA shows itself by its first long contig, within the first block. */
#include "input/files/preview.h"

#include "core/budget.h"
#include "core/memory.h"
#include "core/splitmix.h"
#include "input/files/in_memory.h"

#include <fnmatch.h>
#include <string.h>
#include <zlib.h>

/* What the header of a read says. */

typedef enum name_origin {
    NAME_OTHER,
    NAME_ARCHIVE,   /* as SRR123.4, which contigs are sometimes called too */
    NAME_INSTRUMENT /* as Illumina, Oxford Nanopore or PacBio name their reads */
} name_origin;

typedef struct read_name {
    uint32_t hash; /* which is the same for both mates */
    int mate;      /* 1 or 2; 0 if it does not say */
    name_origin origin;
    uint32_t barcode;  /* a hash of Illumina's; else 0 */
    int lane;          /* of an Illumina flow cell; else 0 */
    char flowcell[32]; /* or empty */
} read_name;

enum {
    WORD_ROOM = 256,

    /* Illumina's names are instrument:run:flowcell:lane:tile:x:y, or before 2011 had no run and no
     * flow cell. */
    ILLUMINA_COLONS = 6,
    OLD_ILLUMINA_COLONS = 4
};

static const char ILLUMINA_MATE[] = "[12]:[YN]:*";

static bool fits(const char *pattern, const char *word)
{
    return fnmatch(pattern, word, 0) == 0;
}

/* The ways to end a name with a mark of the mate. `fastq-dump -I` adds it after a second dot. Only
 * after Illumina's coordinates is _1 sure to be no serial number. */
static const char *const marked_names[] = {"*?/[12]", "*?[./][fr]", "[DES]RR[0-9]*.[0-9]*.[12]",
                                           "*:[0-9]*:[0-9]*:[0-9]*[._][12]"};

/* Cuts such a mark off a word, and returns its mate; else 0. */
static int cut_mate(char *word)
{
    for (size_t n = 0; n < sizeof marked_names / sizeof *marked_names; n++) {
        if (!fits(marked_names[n], word))
            continue;
        char *mark = word + strlen(word) - 2;
        *mark = '\0';
        return strchr("1f", mark[1]) ? 1 : 2;
    }
    return 0;
}

static uint32_t hash_of(const char *word)
{
    return (uint32_t)crc32(0, (const Bytef *)word, (uInt)strlen(word));
}

static bool parse_illumina(const char *word, read_name *name)
{
    const char *fields[ILLUMINA_COLONS + 1] = {word};
    int colons = 0;
    while (colons < ILLUMINA_COLONS && (word = strchr(word, ':')) != NULL)
        fields[++colons] = ++word;
    if (colons != ILLUMINA_COLONS && colons != OLD_ILLUMINA_COLONS)
        return false;
    const char *lane = fields[colons - 3];
    if (!fits("[1-8]:[0-9]*:[0-9]*:[0-9]*", lane))
        return false;
    name->lane = *lane - '0';
    if (colons == ILLUMINA_COLONS)
        (void)snprintf(name->flowcell, sizeof name->flowcell, "%.*s", (int)(lane - 1 - fields[2]),
                       fields[2]);
    return true;
}

/* Oxford Nanopore names a read by a UUID, and PacBio as movie/hole/ccs. */
static bool is_long_read(const char *word)
{
    const size_t uuid = strlen("01234567-89ab-cdef-0123-456789abcdef");
    return (strlen(word) == uuid && strspn(word, "0123456789abcdef-") == uuid &&
            fits("*-*-*-*-*", word)) ||
           fits("m[0-9]*_[0-9]*/[0-9]*/?*", word);
}

/* An archive keeps the instrument's name as the second word. Illumina has the mate and the barcode
 * there, and some programs join that word to the first. */
static read_name read_name_of(const kacs_header *header)
{
    char first[WORD_ROOM];
    char second[WORD_ROOM];
    const char *rest = header->description + strspn(header->description, " ");
    size_t length = strlen(header->name);
    const char *joint = strrchr(header->name, '_');
    if (joint && fits(ILLUMINA_MATE, joint + 1)) {
        rest = joint + 1;
        length = (size_t)(joint - header->name);
    }
    (void)snprintf(first, sizeof first, "%.*s", (int)length, header->name);
    (void)snprintf(second, sizeof second, "%.*s", (int)strcspn(rest, " "), rest);
    read_name name = {.mate = cut_mate(first)};
    const bool has_mate = fits(ILLUMINA_MATE, second);
    const int later_mate = has_mate ? *second - '0' : cut_mate(second);
    if (!name.mate)
        name.mate = header->mate ? header->mate : later_mate;
    name.hash = hash_of(first);
    if (has_mate && fits(":[ACGTN]*", strrchr(second, ':')))
        name.barcode = hash_of(strrchr(second, ':'));
    if (parse_illumina(first, &name) || parse_illumina(second, &name) || is_long_read(first))
        name.origin = NAME_INSTRUMENT;
    else if (fits("[DES]RR[0-9]*.[0-9]*", first))
        name.origin = NAME_ARCHIVE;
    return name;
}

/* ---- The first records together ---- */

enum {
    WINDOW_BYTES = 24 << 20, /* holds a bacterium as FASTQ, or covers it twice with reads */
    WINDOW_PARTS = 4,        /* and is at most one in so many of the memory */
    KMER_BASES = 21,
    SAMPLED_PARTS = 64, /* one k-mer in so many is counted */

    FEWEST_READS = 20,         /* fewer records are the replicons of a genome */
    MANY_READS = 1000,         /* short records; fewer may be genes */
    LEAST_REPEATED_KMERS = 16, /* different ones; a simple repeat has fewer */
    NOISY_QUALITY = 20         /* a mean Phred score below this is that of raw long reads */
};

/* The share of the k-mers that an earlier record has too. Reads reach the first at a depth of 0.6,
 * and repeats stay far below it. A draft of two strains stays below the second. */
static const double OVERLAPPING = 0.25;
static const double DEEP = 0.6;

typedef struct viewer {
    kacs_preview *preview;
    const kacs_input_params *params;
    const kacs_context *context;
    bool is_fasta;
    name_origin origin; /* of the first record's name */
    int barcode_lead;

    uint64_t length; /* of the current record */
    uint64_t run;    /* its last bases, since any other letter */
    uint64_t forward;
    uint64_t reverse;
    uint64_t least; /* hash of a k-mer in it */
    uint64_t letters;
    uint64_t others; /* than bases and N */
    uint8_t codes[KACS_SYMBOLS];

    uint32_t *kmers; /* the sampled ones */
    size_t kmer_count;
    size_t kmer_room;

    uint64_t qualities;
    uint64_t quality_sum;
    uint8_t first_quality;
    bool qualities_vary;
    bool is_assembly; /* whatever follows */
} viewer;

static bool is_short(const viewer *v)
{
    return v->preview->longest <= KACS_SHORT_READ;
}

static bool is_plainly_reads(const viewer *v)
{
    const kacs_preview *p = v->preview;
    if (p->format == KACS_FILE_SAM || p->format == KACS_FILE_BAM)
        return true;
    if (v->is_fasta)
        return v->origin == NAME_INSTRUMENT && p->records >= FEWEST_READS;
    return v->params->reads || (is_short(v) && p->records >= MANY_READS);
}

/* Any status but KACS_OK ends the scan. */
static kacs_status take_record(void *data, const kacs_header *header, kacs_error *error)
{
    (void)error;
    viewer *v = data;
    kacs_preview *p = v->preview;
    if (p->count == KACS_PREVIEW_READS && is_plainly_reads(v))
        return KACS_ERROR_CANCELLED;
    v->length = v->run = 0;
    v->least = UINT64_MAX;
    if (p->records++ >= KACS_PREVIEW_READS)
        return KACS_OK;
    const read_name name = read_name_of(header);
    if (p->count == 0) {
        v->origin = name.origin;
        p->lane = name.lane;
        memcpy(p->flowcell, name.flowcell, sizeof p->flowcell);
    }
    p->barcode = v->barcode_lead == 0 ? name.barcode : p->barcode; /* Boyer and Moore's vote */
    v->barcode_lead += p->barcode == name.barcode ? 1 : -1;
    p->mates |= (unsigned)name.mate;
    p->names[p->count] = name.hash;
    p->minimizers[p->count++] = 0;
    return KACS_OK;
}

static bool take_base(viewer *v, uint64_t code)
{
    v->forward = (v->forward << 2 | code) & (UINT64_MAX >> (64 - 2 * KMER_BASES));
    v->reverse = v->reverse >> 2 | (3 - code) << 2 * (KMER_BASES - 1);
    if (++v->run < KMER_BASES)
        return true;
    const uint64_t own = kacs_scramble(v->forward + 1);
    if (own < v->least && v->preview->records <= KACS_PREVIEW_READS) {
        v->least = own;
        v->preview->minimizers[v->preview->count - 1] = (uint32_t)own;
    }
    const uint64_t hash = v->forward < v->reverse ? own : kacs_scramble(v->reverse + 1);
    if (hash % SAMPLED_PARTS != 0)
        return true;
    if (!KACS_RESERVE(v->kmers, v->kmer_room, v->kmer_count + 1))
        return false;
    v->kmers[v->kmer_count++] = (uint32_t)(hash >> 32);
    return true;
}

static kacs_status take_letters(void *data, const uint8_t *symbols, size_t count, kacs_error *error)
{
    viewer *v = data;
    v->length += count;
    v->letters += count;
    if (v->length > v->preview->longest)
        v->preview->longest = v->length;
    const bool may_be_long = !v->is_fasta || v->origin != NAME_OTHER || v->params->reads;
    v->is_assembly = !is_short(v) && !may_be_long;
    for (size_t s = 0; s < count && !v->is_assembly; s++) {
        const uint8_t code = v->codes[symbols[s]];
        if (code != KACS_NO_CODE && !take_base(v, code))
            return kacs_fail_memory(error);
        v->run = code == KACS_NO_CODE ? 0 : v->run;
        v->others += code == KACS_NO_CODE && symbols[s] != 'N' - 'A';
    }
    v->is_assembly |= 2 * v->others > v->letters; /* of protein */
    return v->is_assembly && v->letters > KACS_SHORT_READ ? KACS_ERROR_CANCELLED : KACS_OK;
}

static void take_qualities(void *data, const uint8_t *characters, size_t count)
{
    viewer *v = data;
    if (v->qualities == 0)
        v->first_quality = *characters;
    v->qualities += count;
    for (size_t c = 0; c < count; c++) {
        v->quality_sum += characters[c] - (unsigned)'!';
        v->qualities_vary |= characters[c] != v->first_quality;
    }
}

static double repeated_share(const viewer *v)
{
    if (v->kmer_count == 0)
        return 0;
    qsort(v->kmers, v->kmer_count, sizeof *v->kmers, kacs_compare_uint32);
    size_t copies = 0;
    size_t repeated = 0;
    for (size_t n = 1; n < v->kmer_count; n++) {
        copies += v->kmers[n] == v->kmers[n - 1];
        repeated += v->kmers[n] == v->kmers[n - 1] && (n < 2 || v->kmers[n] != v->kmers[n - 2]);
    }
    return repeated >= LEAST_REPEATED_KMERS ? (double)copies / (double)v->kmer_count : 0;
}

typedef enum verdict {
    ASSEMBLY,
    READS,
    UNCLEAR
} verdict;

/* `whole` says that the window held all of the file. */
static verdict judge_fasta(const viewer *v, bool whole)
{
    const bool is_suspect = v->origin != NAME_OTHER || v->params->reads;
    if (v->preview->records < (is_suspect ? FEWEST_READS : MANY_READS) || v->kmer_count == 0)
        return ASSEMBLY;
    if (repeated_share(v) >= (is_short(v) ? OVERLAPPING : DEEP))
        return READS;
    return whole || !is_short(v) ? ASSEMBLY : UNCLEAR;
}

/* A program that writes an assembly as FASTQ gives it one quality throughout, or a high one. */
static verdict judge_fastq(const viewer *v, bool whole, bool by_records)
{
    const kacs_preview *p = v->preview;
    if (v->params->records && by_records)
        return ASSEMBLY;
    if (is_short(v) && (p->mates || v->origin == NAME_INSTRUMENT))
        return READS;
    if (p->records < FEWEST_READS) {
        const bool of_one_length = p->records > 2 && v->letters == p->records * p->longest;
        return is_short(v) && of_one_length && !by_records ? READS : ASSEMBLY;
    }
    if (is_short(v) || v->origin == NAME_INSTRUMENT ||
        (v->qualities_vary && v->quality_sum < NOISY_QUALITY * v->qualities))
        return READS;
    if (by_records)
        return ASSEMBLY;
    if (repeated_share(v) >= OVERLAPPING)
        return READS;
    return whole ? ASSEMBLY : UNCLEAR;
}

static kacs_status judge(const viewer *v, const char *label, bool whole, bool by_records,
                         kacs_error *error)
{
    verdict result = READS;
    if (v->is_assembly)
        result = ASSEMBLY;
    else if (!is_plainly_reads(v))
        result = v->is_fasta ? judge_fasta(v, whole) : judge_fastq(v, whole, by_records);
    v->preview->is_reads = result != ASSEMBLY;
    if (result != UNCLEAR || v->params->reads)
        return KACS_OK;
    return kacs_fail(
        error, KACS_ERROR_INPUT,
        "%s: cannot tell whether this file holds raw reads or an assembly; say which with %s or %s",
        label, kacs_term_text(v->context, KACS_TERM_READS),
        kacs_term_text(v->context, KACS_TERM_NO_READS));
}

kacs_status kacs_preview_take(kacs_preview *preview, kacs_record_file *file,
                              const kacs_input_params *params, bool by_records, kacs_error *error)
{
    kacs_lines *lines = &file->lines;
    memset(preview, 0, offsetof(kacs_preview, names));
    preview->format = file->format;
    preview->is_empty = file->format == KACS_FILE_FASTA && lines->rest_size == 0;
    viewer v = {preview, params, lines->context, .is_fasta = file->format == KACS_FILE_FASTA};
    if (kacs_kind_is_annotation(file->format) || preview->is_empty || (v.is_fasta && by_records))
        return KACS_OK;
    kacs_alphabet_codes(KACS_ALPHABET_DNA, v.codes);
    const int64_t window = kacs_min(WINDOW_BYTES, lines->context->max_memory / WINDOW_PARTS);
    kacs_status status = kacs_lines_mark(lines, (size_t)window, error);
    if (status == KACS_OK)
        status = kacs_record_file_scan(
            file, (kacs_parser_sink){take_record, take_letters, &v, take_qualities}, error);
    kacs_lines_rewind(lines);
    if (status == KACS_OK ||
        (status == KACS_ERROR_CANCELLED && kacs_context_running(lines->context)))
        status = judge(&v, lines->label, status == KACS_OK, by_records, error);
    free(v.kmers);
    return status;
}

kacs_status kacs_preview_sequences(const kacs_sequence *sequences, size_t count, const char *label,
                                   const kacs_input_params *params, kacs_context *context,
                                   bool *is_reads, kacs_error *error)
{
    *is_reads = false;
    if (count < FEWEST_READS)
        return KACS_OK;
    size_t seen = 0;
    for (size_t letters = 0; seen < count && letters < WINDOW_BYTES; seen++)
        letters += sequences[seen].length;
    kacs_preview *preview = kacs_allocate_zeroed(1, sizeof *preview);
    if (!preview)
        return kacs_fail_memory(error);
    viewer v = {preview, params, context, .is_fasta = true};
    kacs_alphabet_codes(KACS_ALPHABET_DNA, v.codes);
    kacs_status status = kacs_sequences_scan(
        sequences, seen, label, (kacs_parser_sink){take_record, take_letters, &v, NULL}, context,
        error);
    if (status == KACS_OK || (status == KACS_ERROR_CANCELLED && kacs_context_running(context)))
        status = judge(&v, label, status == KACS_OK && seen == count, false, error);
    *is_reads = preview->is_reads;
    free(v.kmers);
    free(preview);
    return status;
}
