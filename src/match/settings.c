/* From a caller's options to the settings of a search. */
#include "match/search.h"

kacs_status kacs_settings_of(const kacs_options *options, kacs_alphabet alphabet,
                             kacs_settings *settings, kacs_error *error)
{
    bool dna = alphabet == KACS_ALPHABET_DNA;
    *settings = (kacs_settings){.costs = &kacs_default_costs,
                                .errors = options->errors,
                                .edit = options->model == KACS_MODEL_EDIT && options->errors > 0,
                                .both_strands = dna && options->strand != KACS_STRAND_FORWARD,
                                .greedy = options->method == KACS_METHOD_GREEDY,
                                .route = options->method == KACS_METHOD_AUTO ? KACS_ROUTE_CHEAPEST
                                                                             : KACS_ROUTE_TRIE,
                                .threads = options->threads};
    if (!dna && options->strand == KACS_STRAND_BOTH && !options->translate)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the input is protein, which has only the forward strand");
    return kacs_kernel_select(&settings->kernel, error);
}
