/* What the names of files of reads say of their samples. A stem is a file's name less its folder
 * and its suffixes, and its fields are parted by '_', '.' or '-'. */
#include "input/mates.h"

#include <ctype.h>
#include <string.h>
#include <zlib.h>

static const char SEPARATORS[] = "_.-";

/* Lists of words, in lower case and with '#' for any digit. */
static const char PLAIN_MARKS[] = "r1 r2 r3 r4 i1 i2 read1 read2 mate1 mate2 pair1 pair2 end1 end2 "
                                  "pe1 pe2 1p 2p forward reverse fwd rev left right";
static const char WEAK_MARKS[] = "1 2 f r";
static const char UNPAIRED_MARKS[] = "1u 2u 1un 2un u1 u2 unpaired unpaired# singles singletons "
                                     "orphans singleton unmatched";
static const char LEFTOVER_WORDS[] = "0 se single merged assembled extendedfrags collapsed";
static const char STAGE_WORDS[] =
    "trim trimmed clean cleaned filtered fastp kneaddata truncated pe "
    "unmerged unassembled notcombined";
static const char TRIMMERS_WORDS[] = "paired val";

typedef struct field {
    const char *text;
    size_t length;
} field;

/* Moves on to the next field, or for NULL text to the first. False after the last. */
static bool next_field(field *f, const char *stem)
{
    if (f->text && !f->text[f->length])
        return false;
    f->text = f->text ? f->text + f->length + 1 : stem;
    f->length = strcspn(f->text, SEPARATORS);
    return true;
}

static bool is_among(field f, const char *words)
{
    for (size_t size = 0; *words; words += size + (words[size] == ' ')) {
        size = strcspn(words, " ");
        size_t c = 0;
        while (c < size && size == f.length &&
               (words[c] == '#' ? isdigit((unsigned char)f.text[c])
                                : tolower((unsigned char)f.text[c]) == words[c]))
            c++;
        if (c == size)
            return true;
    }
    return false;
}

static bool is_mark(field f)
{
    return is_among(f, PLAIN_MARKS) || is_among(f, WEAK_MARKS);
}

/* The field less a mark that is written onto its end, as in sampleR1; else the whole. */
static field without_glued_mark(field f)
{
    for (size_t size = strlen("read1"); size >= strlen("r1"); size--)
        if (f.length > size && is_among((field){f.text + f.length - size, size}, "read# r#"))
            return (field){f.text, f.length - size};
    return f;
}

static bool are_equal(field a, field b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

static bool has_later_mark(field f)
{
    while (next_field(&f, NULL))
        if (is_mark(f))
            return true;
    return false;
}

/* A plain mark is weak as the first field, or alone before another mark, as in WT_R1_1. */
kacs_likeness kacs_stems_compare(const char *first, const char *second)
{
    field a = {0};
    field b = {0};
    int marks = 0;
    int others = 0;
    bool is_plain = false;
    bool is_last = false;
    for (;;) {
        const bool more = next_field(&a, first);
        if (more != next_field(&b, second))
            return KACS_STEMS_UNLIKE;
        if (!more)
            break;
        if (are_equal(a, b))
            continue;
        if ((is_mark(a) && is_mark(b)) || are_equal(without_glued_mark(a), without_glued_mark(b)))
            marks++;
        else
            others++;
        is_plain |= a.text != first && is_among(a, PLAIN_MARKS) && is_among(b, PLAIN_MARKS);
        is_last = !has_later_mark(a);
    }
    if (marks == 0 || others > 0)
        return marks > 0 ? KACS_STEMS_AT_ODDS : KACS_STEMS_UNLIKE;
    if (!is_plain || !is_last)
        return KACS_STEMS_NUMBERED;
    return marks > 1 ? KACS_STEMS_MARKED_TWICE : KACS_STEMS_MARKED;
}

uint32_t kacs_stem_skeleton(const char *stem)
{
    uLong hash = 0;
    for (field f = {0}; next_field(&f, stem);) {
        const size_t length = is_mark(f) ? 0 : without_glued_mark(f).length;
        hash = crc32(crc32(hash, (const Bytef *)f.text, (uInt)length), (const Bytef *)"_", 1);
    }
    return (uint32_t)hash;
}

/* In x_1U_R1, the short mark is a part of the name. */
bool kacs_stem_is_unpaired(const char *stem)
{
    for (field f = {0}; next_field(&f, stem);)
        if (is_among(f, f.text != stem ? UNPAIRED_MARKS : "unpaired") &&
            (f.length > strlen("1un") || !has_later_mark(f)))
            return true;
    return false;
}

static bool is_leftover_word(field f)
{
    return is_among(f, UNPAIRED_MARKS) || is_among(f, LEFTOVER_WORDS);
}

/* Moves on to the next field that is no word of a trimmer. */
static bool next_own_field(field *f, const char *stem)
{
    while (next_field(f, stem))
        if (!is_among(*f, STAGE_WORDS) && !is_among(*f, TRIMMERS_WORDS))
            return true;
    return false;
}

size_t kacs_stem_fit_leftover(const char *stem, const char *sample, const char *part)
{
    char name[2 * NAME_MAX + 2];
    (void)snprintf(name, sizeof name, "%s%s%s", sample, *part ? "_" : "", part);
    field wanted = {0};
    bool wants = next_own_field(&wanted, name);
    bool is_leftover = false;
    size_t shared = 0;
    for (field f = {0}; next_own_field(&f, stem);) {
        if (wants && are_equal(f, wanted)) {
            shared++;
            wants = next_own_field(&wanted, name);
        } else if (is_leftover_word(f)) {
            is_leftover = true;
        } else if (shared == 0 || !is_mark(f)) {
            return 0;
        }
    }
    return is_leftover && !wants ? shared : 0;
}

/* Adds a field to a name, with the separator that it has before it. */
static void append(char *name, field f, const char *stem)
{
    const size_t used = strlen(name);
    const int separators = used > 0 && f.text != stem;
    if (f.length > 0 || separators)
        (void)snprintf(name + used, NAME_MAX + 1 - used, "%.*s", (int)f.length + separators,
                       f.text - separators);
}

static bool is_short_lane(field f, const kacs_preview *preview)
{
    return is_among(f, "l# l0#") && (!preview->lane || preview->lane == f.text[f.length - 1] - '0');
}

/* A flow cell's name has five or more capitals and digits. */
static bool looks_like_flowcell(field f)
{
    return f.length >= strlen("A1B2C") &&
           strspn(f.text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == f.length;
}

/* MinKNOW writes a barcode's reads as FAX1_pass_barcode01_run_0, _1 and so on. */
static bool is_nanopore_chunk(field f, const char *stem)
{
    return strstr(stem, "_pass_") && !f.text[strspn(f.text, "0123456789")];
}

static bool is_flowcell(field f, const kacs_preview *preview)
{
    return *preview->flowcell &&
           are_equal(f, (field){preview->flowcell, strlen(preview->flowcell)});
}

static bool names_part(field f, const char *stem, const kacs_preview *preview, bool boldly)
{
    if (f.text == stem)
        return f.text[f.length] && is_among(f, "lane#") && boldly;
    return is_among(f, "l00# lane#") || is_nanopore_chunk(f, stem) ||
           (boldly && (is_short_lane(f, preview) || is_flowcell(f, preview)));
}

/* In a file without a mate, R1 is sure to be a mark only at the end, or before Illumina's chunk. */
static bool is_lone_mark(field f)
{
    field next = f;
    return is_among(f, "r#") && (!next_field(&next, NULL) || is_among(next, "00#"));
}

/* What two fields that differ have in common, if that is a word: reads of reads1 and reads2. */
static field common_word(field a, field b)
{
    if (is_mark(a) && is_mark(b))
        return (field){a.text, 0};
    if (are_equal(without_glued_mark(a), without_glued_mark(b)))
        return without_glued_mark(a);
    const bool at_end =
        a.length == b.length && a.length > 0 && memcmp(a.text, b.text, a.length - 1) == 0;
    return (field){a.text, at_end ? a.length - 1 : 0};
}

kacs_stem_parts kacs_stem_split(const char *stem, const char *mate, const kacs_preview *preview,
                                bool boldly)
{
    kacs_stem_parts parts = {"", "", false};
    field other = {0};
    field before = {0};
    bool after_mark = false;
    for (field f = {0}; next_field(&f, stem); before = f) {
        const bool is_later = f.text != stem;
        const bool differs =
            mate ? next_field(&other, mate) && !are_equal(f, other) : is_later && is_lone_mark(f);
        const field kept = mate && differs ? common_word(f, other) : (field){f.text, 0};
        if (differs && kept.length > 0)
            append(parts.sample, kept, stem);
        else if (differs)
            after_mark = true;
        else if (names_part(f, stem, preview, boldly) || (after_mark && is_among(f, "00#")))
            append(parts.part, f, stem);
        else if (!is_later || !is_among(f, TRIMMERS_WORDS))
            append(parts.sample, f, stem);
        parts.is_guess |= is_later && is_short_lane(f, preview) && !preview->lane &&
                          (before.text == stem || !looks_like_flowcell(before));
        after_mark = after_mark && differs;
    }
    return parts;
}
