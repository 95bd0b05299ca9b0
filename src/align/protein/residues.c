#include "align/protein/residues.h"

#include <string.h>

enum {
    V = KACS_PADDING_SCORE
};

/* clang-format off */
const int8_t kacs_blosum62[KACS_PADDING + 1][KACS_CODE_ROOM] = {
    /*A   C   D   E   F   G   H   I   K   L   M   N   P   Q   R   S   T   V   W   Y */
    { 4,  0, -2, -1, -2,  0, -2, -1, -1, -1, -1, -2, -1, -1, -1,  1,  0,  0, -3, -2,  V}, /* A */
    { 0,  9, -3, -4, -2, -3, -3, -1, -3, -1, -1, -3, -3, -3, -3, -1, -1, -1, -2, -2,  V}, /* C */
    {-2, -3,  6,  2, -3, -1, -1, -3, -1, -4, -3,  1, -1,  0, -2,  0, -1, -3, -4, -3,  V}, /* D */
    {-1, -4,  2,  5, -3, -2,  0, -3,  1, -3, -2,  0, -1,  2,  0,  0, -1, -2, -3, -2,  V}, /* E */
    {-2, -2, -3, -3,  6, -3, -1,  0, -3,  0,  0, -3, -4, -3, -3, -2, -2, -1,  1,  3,  V}, /* F */
    { 0, -3, -1, -2, -3,  6, -2, -4, -2, -4, -3,  0, -2, -2, -2,  0, -2, -3, -2, -3,  V}, /* G */
    {-2, -3, -1,  0, -1, -2,  8, -3, -1, -3, -2,  1, -2,  0,  0, -1, -2, -3, -2,  2,  V}, /* H */
    {-1, -1, -3, -3,  0, -4, -3,  4, -3,  2,  1, -3, -3, -3, -3, -2, -1,  3, -3, -1,  V}, /* I */
    {-1, -3, -1,  1, -3, -2, -1, -3,  5, -2, -1,  0, -1,  1,  2,  0, -1, -2, -3, -2,  V}, /* K */
    {-1, -1, -4, -3,  0, -4, -3,  2, -2,  4,  2, -3, -3, -2, -2, -2, -1,  1, -2, -1,  V}, /* L */
    {-1, -1, -3, -2,  0, -3, -2,  1, -1,  2,  5, -2, -2,  0, -1, -1, -1,  1, -1, -1,  V}, /* M */
    {-2, -3,  1,  0, -3,  0,  1, -3,  0, -3, -2,  6, -2,  0,  0,  1,  0, -3, -4, -2,  V}, /* N */
    {-1, -3, -1, -1, -4, -2, -2, -3, -1, -3, -2, -2,  7, -1, -2, -1, -1, -2, -4, -3,  V}, /* P */
    {-1, -3,  0,  2, -3, -2,  0, -3,  1, -2,  0,  0, -1,  5,  1,  0, -1, -2, -2, -1,  V}, /* Q */
    {-1, -3, -2,  0, -3, -2,  0, -3,  2, -2, -1,  0, -2,  1,  5, -1, -1, -3, -3, -2,  V}, /* R */
    { 1, -1,  0,  0, -2,  0, -1, -2,  0, -2, -1,  1, -1,  0, -1,  4,  1, -2, -3, -2,  V}, /* S */
    { 0, -1, -1, -1, -2, -2, -2, -1, -1, -1, -1,  0, -1, -1, -1,  1,  5,  0, -2, -2,  V}, /* T */
    { 0, -1, -3, -2, -1, -3, -3,  3, -2,  1,  1, -3, -2, -2, -3, -2,  0,  4, -3, -1,  V}, /* V */
    {-3, -2, -4, -3,  1, -2, -2, -3, -3, -2, -1, -4, -4, -2, -3, -3, -2, -3, 11,  2,  V}, /* W */
    {-2, -2, -3, -2,  3, -3,  2, -1, -2, -1, -1, -2, -3, -1, -2, -2, -2, -1,  2,  7,  V}, /* Y */
    { V,  V,  V,  V,  V,  V,  V,  V,  V,  V,  V,  V,  V,  V,  V,  V,  V,  V,  V,  V,  V}};
/* clang-format on */

static int64_t start_of(const kacs_text *text, size_t segment)
{
    return text->bounds[segment] + KACS_MARGIN * ((int64_t)segment + 1);
}

bool kacs_residues_unpack(kacs_residues *residues, const kacs_text *text)
{
    const int64_t length = kacs_residues_length(text);
    uint8_t *codes =
        length <= UINT32_MAX ? kacs_buffer_fit(&residues->buffer, (size_t)length, 1) : NULL;
    if (!codes)
        return false;
    memset(codes, KACS_PADDING, (size_t)length);
    for (size_t s = 0; s < text->segments; s++)
        kacs_text_unpack(text, kacs_text_segment(text, s), codes + start_of(text, s));
    *residues = (kacs_residues){text, codes, length, residues->buffer};
    return true;
}

int64_t kacs_residues_origin(const kacs_residues *residues, int64_t position)
{
    size_t first = 0;
    for (size_t count = residues->text->segments; count > 1; count -= count / 2)
        first += start_of(residues->text, first + count / 2) <= position ? count / 2 : 0;
    return position - KACS_MARGIN * ((int64_t)first + 1);
}
