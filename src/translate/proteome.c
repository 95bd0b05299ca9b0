#include "translate/proteome.h"

#include "core/memory.h"
#include "core/notices.h"
#include "seq/digest.h"
#include "translate/frames.h"

#include <inttypes.h>
#include <string.h>

enum {
    /* For each letter: its codon, and at worst the frames, symbols and records of its proteins. */
    WORK_BYTES = 6,

    NAME_LETTERS = 40, /* of a contig's name, in those of its proteins */
    PLACE_ROOM = sizeof ":4294967295-4294967295:+",
    LEAST_CODING_PERCENT = 50 /* bacteria have about 90, plastids 65, and random DNA 40 */
};

typedef struct protein {
    const kacs_frame *gene;
    const uint8_t *symbols;
} protein;

kacs_translation kacs_translation_of(const kacs_options *options)
{
    const int code = options->genetic_code ? options->genetic_code : KACS_OWN_CODE;
    return (kacs_translation){code, options->strand != KACS_STRAND_FORWARD};
}

int64_t kacs_proteome_work_bytes(const kacs_genome *dna)
{
    return WORK_BYTES * dna->text.length;
}

static int by_letters(const void *first, const void *second)
{
    const protein *a = first;
    const protein *b = second;
    if (a->gene->codons != b->gene->codons)
        return a->gene->codons < b->gene->codons ? 1 : -1;
    const int order = memcmp(a->symbols, b->symbols, a->gene->codons);
    return order ? order : (a->gene->start > b->gene->start) - (a->gene->start < b->gene->start);
}

static void translate_genes(const kacs_frames *genes, protein *proteins, uint8_t *symbols)
{
    for (size_t g = 0; g < genes->count; g++) {
        const kacs_frame *gene = &genes->items[g];
        proteins[g] = (protein){gene, symbols};
        for (size_t n = 0; n < gene->codons; n++)
            *symbols++ =
                (uint8_t)(genes->code->amino_acids[kacs_frame_codon(genes, gene, n)] - 'A');
    }
    qsort(proteins, genes->count, sizeof *proteins, by_letters);
}

/* Each is named for where its gene lies. */
static bool add_records(kacs_genome *proteome, const kacs_genome *dna, const protein *proteins,
                        size_t count)
{
    proteome->records = kacs_allocate(count, sizeof *proteome->records);
    if (!proteome->records)
        return false;
    size_t size = 0;
    size_t room = 0;
    for (const protein *p = proteins; p < proteins + count; p++) {
        const kacs_locus locus = kacs_genome_locate(dna, p->gene->start);
        const char *contig = kacs_genome_record_name(dna, locus.record);
        if (!KACS_RESERVE(proteome->record_names, room, size + NAME_LETTERS + PLACE_ROOM))
            return false;
        proteome->records[proteome->record_count++] = (kacs_record){size, p->gene->codons};
        size += 1 + (size_t)snprintf(proteome->record_names + size, room - size,
                                     "%.*s:%" PRIu32 "-%" PRIu32 ":%c", NAME_LETTERS, contig,
                                     locus.position, locus.position + 3 * p->gene->codons,
                                     p->gene->reverse ? '-' : '+');
    }
    return true;
}

static bool pack_proteins(kacs_genome *proteome, const kacs_genome *dna, const kacs_frames *genes,
                          size_t letters)
{
    protein *proteins = kacs_allocate(genes->count, sizeof *proteins);
    uint8_t *unsorted = kacs_allocate(letters, 1);
    uint8_t *sorted = kacs_allocate(letters, 1);
    bool ok = proteins && unsorted && sorted;
    if (ok) {
        translate_genes(genes, proteins, unsorted);
        for (size_t g = 0, done = 0; g < genes->count; done += proteins[g++].gene->codons)
            memcpy(sorted + done, proteins[g].symbols, proteins[g].gene->codons);
        ok = add_records(proteome, dna, proteins, genes->count) &&
             kacs_genome_pack(proteome, KACS_ALPHABET_PROTEIN, sorted) &&
             kacs_genome_digest(proteome);
    }
    free(proteins);
    free(unsorted);
    free(sorted);
    return ok;
}

static kacs_status make(const kacs_genome *dna, kacs_frames *frames, kacs_context *context,
                        kacs_genome *proteome, kacs_error *error)
{
    if (!kacs_frames_find(frames) || !kacs_genes_select(frames))
        return kacs_explain(error, kacs_context_running(context) ? KACS_ERROR_MEMORY
                                                                 : KACS_ERROR_CANCELLED);
    size_t letters = 0;
    for (size_t g = 0; g < frames->count; g++)
        letters += frames->items[g].codons;
    if (letters == 0)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: '%.200s' has no open reading frame of %d codons under genetic code "
                         "%d; try another %s, or compare it without %s",
                         dna->label, dna->name, KACS_LEAST_CODONS, frames->code->number,
                         kacs_term_text(context, KACS_TERM_GENETIC_CODE),
                         kacs_term_text(context, KACS_TERM_TRANSLATE));
    if (letters > KACS_MAX_LETTERS)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: the proteins of '%.200s' have more than the limit of %d amino acids",
                         dna->label, dna->name, KACS_MAX_LETTERS);
    proteome->name = kacs_copy_text(dna->name, strlen(dna->name));
    proteome->header = dna->header ? kacs_copy_text(dna->header, strlen(dna->header)) : NULL;
    if (!proteome->name || (dna->header && !proteome->header) ||
        !pack_proteins(proteome, dna, frames, letters))
        return kacs_fail_memory(error);
    return KACS_OK;
}

kacs_status kacs_proteome_make(const kacs_genome *dna, const kacs_text *letters,
                               kacs_translation how, kacs_context *context, kacs_genome *proteome,
                               kacs_error *error)
{
    *proteome = (kacs_genome){.label = dna->label,
                              .stored = {dna->stored.database, .id = dna->stored.id},
                              .from_reads = dna->from_reads,
                              .reads = dna->reads,
                              .file = dna->file,
                              .ambiguous = dna->ambiguous,
                              .source = {how, dna->text.length, .records = dna->record_count}};
    kacs_genetic_code code;
    kacs_frames frames = {letters, &code, how.both_strands, .context = context};
    const bool is_own = how.code == KACS_OWN_CODE;
    kacs_status status =
        kacs_genetic_code_of(is_own ? KACS_BACTERIAL_CODE : how.code, &code, error);
    if (status == KACS_OK && !kacs_frames_read(&frames))
        status = kacs_fail_memory(error);
    if (status == KACS_OK && is_own)
        status = kacs_genetic_code_of(kacs_own_genetic_code(&frames), &code, error);
    if (status == KACS_OK) {
        proteome->source.translation.code = code.number;
        proteome->source.reads_through = !is_own && kacs_frames_read_through(&frames);
        status = make(dna, &frames, context, proteome, error);
    }
    kacs_frames_free(&frames);
    if (status != KACS_OK)
        kacs_genome_free(proteome);
    return status;
}

static void notify_of_doubts(const kacs_genomes *genomes, const kacs_context *context)
{
    kacs_notices miscoded = {context, .code = KACS_NOTICE_WRONG_GENETIC_CODE};
    kacs_notices noncoding = {context, .code = KACS_NOTICE_NONCODING};
    for (const kacs_genome *g = genomes->items; g < genomes->items + genomes->count; g++) {
        const int64_t percent = 300 * g->text.length / kacs_max(g->source.letters, 1);
        if (g->source.reads_through)
            kacs_notices_add(&miscoded, (kacs_notice){.genome = g->name});
        else if (kacs_genome_is_translated(g) && percent < LEAST_CODING_PERCENT)
            kacs_notices_add(&noncoding,
                             (kacs_notice){.genome = g->name, .value = (double)percent});
    }
    kacs_notices_report(&miscoded);
    kacs_notices_report(&noncoding);
}

/* One line for each code but the usual one. */
static void notify_of_codes(const kacs_genomes *genomes, const kacs_context *context)
{
    for (int code = 1; code <= KACS_LAST_GENETIC_CODE; code++) {
        kacs_notices users = {context, .code = KACS_NOTICE_OWN_GENETIC_CODE};
        for (const kacs_genome *g = genomes->items; g < genomes->items + genomes->count; g++)
            if (g->source.translation.code == code && code != KACS_BACTERIAL_CODE)
                kacs_notices_add(&users, (kacs_notice){.genome = g->name, .value = code});
        kacs_notices_report(&users);
    }
}

kacs_status kacs_proteomes_check(const kacs_genomes *genomes, kacs_translation how,
                                 const kacs_context *context, kacs_error *error)
{
    if (how.code == KACS_OWN_CODE)
        notify_of_codes(genomes, context);
    notify_of_doubts(genomes, context);
    for (size_t g = 0; g < genomes->count; g++)
        if (kacs_genome_is_translated(&genomes->items[g]))
            return KACS_OK;
    return kacs_fail(error, KACS_ERROR_INPUT, "the input is protein already, and %s is for DNA",
                     kacs_term_text(context, KACS_TERM_TRANSLATE));
}
