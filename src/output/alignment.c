/* kacs writes two rows or more, of one length, each on one line of A, C, G, T and N under a name of
 * one word. So may a file of reads, or of viral genomes. What sets an alignment apart is:
 *
 *   - of the variable sites: no column is constant, and either nearly all have just two bases or
 *     most rows are named for genomes of the run;
 *   - of every position: some column is N throughout, as those outside the core are, and most rows
 *     are named for genomes of the run. No row is the whole of its genome, as it would be in a file
 *     of consensus sequences, whose ends are N too. */
#include "output/alignment.h"

#include "core/bits.h"
#include "core/memory.h"
#include "core/name_map.h"
#include "seq/genomes.h"

#include <string.h>

static const char LETTERS[] = "ACGTN";

enum {
    MISSING = 1 << 4,      /* the bit of N */
    BIALLELIC_PERCENT = 80 /* of the columns; unrelated rows reach 75 at most */
};

typedef struct scan {
    const kacs_genomes *genomes; /* of the run; or NULL */
    kacs_name_map names;         /* theirs, as they are written */
    size_t genome;               /* that the next row is named for; or KACS_NO_NUMBER */
    uint8_t *columns;            /* a bit for each of the letters that a column has */
    size_t width;
    size_t rows;
    size_t known_rows;
    bool fits; /* the layout, so far */
} scan;

static bool take_row(scan *s, const kacs_lines *line)
{
    if (s->rows++ == 0) {
        s->width = line->length;
        s->columns = kacs_allocate_zeroed(s->width, 1);
    }
    s->fits = line->length == s->width && strspn(line->text, LETTERS) == s->width;
    uint64_t bases = 0;
    for (size_t c = 0; s->columns && s->fits && c < s->width; c++) {
        s->columns[c] |= (uint8_t)(1U << (strchr(LETTERS, line->text[c]) - LETTERS));
        bases += line->text[c] != 'N';
    }
    if (s->genome != KACS_NO_NUMBER) {
        s->known_rows++;
        s->fits = s->fits && bases < kacs_genomes_length(s->genomes, s->genome);
    }
    return s->columns != NULL;
}

static kacs_status scan_rows(scan *s, kacs_lines *lines, kacs_error *error)
{
    kacs_status status = KACS_OK;
    while (s->fits &&
           (status = kacs_lines_next(lines, KACS_MAX_LETTERS, "FASTA", error)) == KACS_OK &&
           !lines->ended) {
        if (lines->number % 2 == 1) {
            s->fits = *lines->text == '>' && !strpbrk(lines->text, " \t");
            s->genome = s->fits ? kacs_name_map_get(&s->names, lines->text + 1) : KACS_NO_NUMBER;
        } else if (!take_row(s, lines)) {
            return kacs_fail_memory(error);
        }
    }
    s->fits = s->fits && s->rows >= 2 && lines->number == 2 * s->rows;
    return status;
}

static bool judge(const scan *s)
{
    size_t constant = 0;
    size_t biallelic = 0;
    size_t blank = 0;
    for (size_t c = 0; c < s->width; c++) {
        const int bases = kacs_popcount(s->columns[c] & (MISSING - 1U));
        constant += bases == 1;
        biallelic += bases == 2;
        blank += bases == 0;
    }
    const bool is_known = !s->genomes || 2 * s->known_rows > s->rows;
    if (constant + blank == 0 && 100 * biallelic >= BIALLELIC_PERCENT * s->width)
        return true;
    return is_known && (blank > 0 || constant == 0);
}

kacs_status kacs_alignment_recognise(kacs_lines *lines, const kacs_genomes *genomes, bool *is_own,
                                     kacs_error *error)
{
    scan s = {genomes, .fits = true};
    kacs_names names = {0};
    bool ok = !genomes ||
              kacs_names_format(&names, kacs_genomes_names(genomes), KACS_FORMAT_SAMPLE, NULL);
    for (size_t g = 0; ok && g < names.count; g++)
        ok = kacs_name_map_add(&s.names, names.items[g], g) != NULL;
    const kacs_status status = ok ? scan_rows(&s, lines, error) : kacs_fail_memory(error);
    *is_own = status == KACS_OK && s.fits && judge(&s);
    kacs_name_map_free(&s.names);
    kacs_names_free(&names);
    free(s.columns);
    return status;
}
