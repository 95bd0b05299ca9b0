#include "translate/genetic_code.h"

#include "core/error.h"

#include <string.h>

static const char STANDARD[] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF";

/* How each code departs from the standard one. In 27, 28 and 31 each stop may also be a letter. */
static const char *const CHANGES[] = {
    [1] = "",
    [2] = "AGA=* AGG=* ATA=M TGA=W ",
    [3] = "ATA=M CTA=T CTC=T CTG=T CTT=T TGA=W ",
    [4] = "TGA=W ",
    [5] = "AGA=S AGG=S ATA=M TGA=W ",
    [6] = "TAA=Q TAG=Q ",
    [9] = "AAA=N AGA=S AGG=S TGA=W ",
    [10] = "TGA=C ",
    [11] = "",
    [12] = "CTG=S ",
    [13] = "AGA=G AGG=G ATA=M TGA=W ",
    [14] = "AAA=N AGA=S AGG=S TAA=Y TGA=W ",
    [15] = "TAG=Q ",
    [16] = "TAG=L ",
    [21] = "AAA=N AGA=S AGG=S ATA=M TGA=W ",
    [22] = "TAG=L TCA=* ",
    [23] = "TTA=* ",
    [24] = "AGA=S AGG=K TGA=W ",
    [25] = "TGA=G ",
    [26] = "CTG=A ",
    [29] = "TAA=Y TAG=Y ",
    [30] = "TAA=E TAG=E ",
    [32] = "TAG=W ",
    [33] = "AGA=S AGG=K TAA=Y TGA=W ",
};

static size_t codon_of(const char *letters)
{
    static const char bases[] = "ACGT";
    size_t codon = 0;
    for (int n = 0; n < 3; n++)
        codon = 4 * codon + (size_t)(strchrnul(bases, letters[n]) - bases);
    return codon;
}

kacs_status kacs_genetic_code_of(int number, kacs_genetic_code *code, kacs_error *error)
{
    code->number = number ? number : KACS_BACTERIAL_CODE;
    if ((size_t)code->number >= sizeof CHANGES / sizeof *CHANGES || !CHANGES[code->number])
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "genetic code %d is not supported; use one of NCBI's codes 1 to 6, 9 to "
                         "16, 21 to 26, 29, 30, 32 and 33",
                         number);
    memcpy(code->amino_acids, STANDARD, KACS_CODONS);
    for (const char *change = CHANGES[code->number]; *change; change += strlen("TGA=W "))
        code->amino_acids[codon_of(change)] = change[strlen("TGA=")];
    return KACS_OK;
}
