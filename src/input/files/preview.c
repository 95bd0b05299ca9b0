/* The format does not tell reads from an assembly, since either may be FASTA or FASTQ. What tells
 * is that reads carry an instrument's names, are short or noisy, and overlap each other.
 *
 * Cost: an assembly in FASTA shows itself by its first long contig, within the first block. */
#include "input/files/preview.h"

#include "core/budget.h"
#include "core/context.h"
#include "core/memory.h"
#include "core/splitmix.h"
#include "input/files/read_name.h"

#include <string.h>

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
    kacs_name_origin origin; /* of the first record's name */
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
        return v->origin == KACS_NAME_INSTRUMENT && p->records >= FEWEST_READS;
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
    const kacs_read_name name = kacs_read_name_of(header);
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
    const bool may_be_long = !v->is_fasta || v->origin != KACS_NAME_OTHER || v->params->reads;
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
    const bool is_suspect = v->origin != KACS_NAME_OTHER || v->params->reads;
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
    if (is_short(v) && (p->mates || v->origin == KACS_NAME_INSTRUMENT))
        return READS;
    if (p->records < FEWEST_READS) {
        const bool of_one_length = p->records > 2 && v->letters == p->records * p->longest;
        return is_short(v) && of_one_length && !by_records ? READS : ASSEMBLY;
    }
    if (is_short(v) || v->origin == KACS_NAME_INSTRUMENT ||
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
    return kacs_fail(error, KACS_ERROR_INPUT,
                     "%s: its first records could be the reads of a large genome, or an assembly; "
                     "say which with %s or %s",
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
