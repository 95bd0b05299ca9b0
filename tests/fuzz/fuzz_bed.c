/* BED files, as the mask of a reference with two records and some N. */
#include "fuzz/fuzz.h"
#include "input/files/bed_reader.h"
#include "seq/genomes.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static kacs_genomes *genomes;
    if (!genomes) {
        const kacs_sequence records[] = {{"a", "NNACGTTGCANNNGGCTA", 18}, {"b", "GATTACA", 7}};
        kacs_input *input = NULL;
        require(kacs_input_create(&input, NULL) == KACS_OK &&
                kacs_input_add_sequences(input, "reference", records, 2, NULL) == KACS_OK &&
                kacs_genomes_read(input, NULL, &genomes, NULL) == KACS_OK);
        kacs_input_free(input);
    }
    kacs_error error;
    kacs_bit_set masked;
    require(kacs_bit_set_create(&masked, genomes->items->text.length));
    require_message(kacs_bed_read(file_of(data, size), genomes->items, &masked, &error), &error);
    require(masked.words[0] >> masked.bound == 0);
    kacs_bit_set_free(&masked);
    return 0;
}
