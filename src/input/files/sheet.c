#include "input/files/sheet.h"

#include "core/memory.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_BYTES = 256 << 20
};

static size_t count_separators(const char *text)
{
    size_t count = 0;
    for (; (text = strpbrk(text, KACS_SEPARATORS)) != NULL; text++)
        count++;
    return count;
}

static kacs_status read_rows(kacs_sheet *sheet, kacs_lines *lines, kacs_error *error)
{
    static const kacs_row_format format = {"a sheet", KACS_SHEET_ROW_BYTES, .has_comments = true};
    for (size_t bytes = 0; bytes <= MOST_BYTES;) {
        if (!KACS_RESERVE(sheet->rows, sheet->room, sheet->count + 1))
            return kacs_fail_memory(error);
        kacs_text_row *row = &sheet->rows[sheet->count];
        const kacs_status status = kacs_rows_next(row, lines, &format, error);
        sheet->count += row->text != NULL;
        if (status != KACS_OK || !row->text)
            return status;
        const size_t length = strlen(row->text);
        if (length > KACS_SHEET_ROW_BYTES || count_separators(row->text) >= KACS_SHEET_COLUMNS)
            return kacs_line_fail(lines, error,
                                  "the row from line %" PRIu64
                                  " is past the limit of %d bytes or %d cells",
                                  row->line, KACS_SHEET_ROW_BYTES, KACS_SHEET_COLUMNS);
        bytes += length + sizeof *row;
    }
    return kacs_line_fail(lines, error, "past the limit of 256 MiB for a sheet");
}

kacs_status kacs_sheet_read(kacs_sheet *sheet, const char *path, kacs_error *error)
{
    *sheet = (kacs_sheet){.label = kacs_stream_label(path)};
    kacs_lines lines;
    kacs_status status = kacs_rows_open(&lines, path, NULL, error);
    if (status == KACS_OK)
        status = read_rows(sheet, &lines, error);
    return kacs_lines_close(&lines, status, error);
}

kacs_status kacs_sheet_close(kacs_sheet *sheet, kacs_status status, kacs_error *error)
{
    for (size_t r = 0; r < sheet->count; r++)
        free(sheet->rows[r].text);
    free(sheet->rows);
    kacs_fields_free(&sheet->cells);
    return sheet->cells.failed ? kacs_fail_memory(error) : status;
}

const kacs_fields *kacs_sheet_split(kacs_sheet *sheet, size_t row)
{
    kacs_fields_split(&sheet->cells, sheet->rows[row].text, sheet->separator);
    return &sheet->cells;
}

/* A wrong separator cuts through quoted cells, so a row with regular quotes counts for more. */
bool kacs_sheet_find_separator(kacs_sheet *sheet, kacs_row_score_fn *score, const void *data)
{
    size_t most = 0;
    char best = 0;
    for (const char *separator = KACS_SEPARATORS; *separator; separator++) {
        sheet->separator = *separator;
        size_t sum = 0;
        for (size_t r = 0; r < sheet->count && (*separator != ' ' || !best); r++) {
            const kacs_fields *cells = kacs_sheet_split(sheet, r);
            sum += score(data, cells) * (cells->is_regular ? 2 : 1);
        }
        if (sum > most) {
            most = sum;
            best = *separator;
        }
    }
    sheet->separator = best;
    return best != 0;
}

kacs_heading_kind kacs_heading_kind_of(const char *cell)
{
    static const struct {
        const char *word;
        kacs_heading_kind kind;
    } words[] = {{"sample", KACS_HEADS_SAMPLE},    {"isolate", KACS_HEADS_ISOLATE},
                 {"strain", KACS_HEADS_STRAIN},    {"genome", KACS_HEADS_ISOLATE},
                 {"specimen", KACS_HEADS_ISOLATE}, {"name", KACS_HEADS_ISOLATE},
                 {"id", KACS_HEADS_ISOLATE},       {"patient", KACS_HEADS_SOURCE},
                 {"accession", KACS_HEADS_SOURCE}, {"label", KACS_HEADS_SOURCE},
                 {"labno", KACS_HEADS_ISOLATE},    {"labnumber", KACS_HEADS_ISOLATE},
                 {"labid", KACS_HEADS_ISOLATE}};
    static const char *const endings[] = {"", "s", "id", "name", "no", "number", "code"};
    char plain[32];
    size_t length = 0;
    for (; *cell && length + 1 < sizeof plain; cell++)
        if (!strchr(" _-.#", *cell))
            plain[length++] = *cell;
    plain[length] = '\0';
    for (size_t w = 0; w < sizeof words / sizeof *words; w++) {
        const size_t size = strlen(words[w].word);
        for (size_t e = 0; e < sizeof endings / sizeof *endings; e++)
            if (strncasecmp(plain, words[w].word, size) == 0 &&
                strcasecmp(plain + size, endings[e]) == 0)
                return words[w].kind;
    }
    return KACS_HEADS_OTHER;
}
